//! Times, memory, and how they are printed.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicIsize};
use std::time::Instant;

pub const ROUNDS: usize = 5;

pub fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

/// The median and the range.
pub fn spread(values: impl IntoIterator<Item = f64>, decimals: usize) -> String {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    let [low, middle, high] = [0, values.len() / 2, values.len() - 1].map(|at| values[at]);
    format!("{middle:.decimals$} ({low:.decimals$} to {high:.decimals$})")
}

/// Runs `work` once to warm up, and then in turn with its peer, which is told the round and gives its own rate.
pub fn race(
    name: &str,
    (count, unit): (usize, &str),
    work: impl Fn(),
    peer_name: &str,
    mut peer: impl FnMut(usize) -> f64,
) {
    work();
    let rates: Vec<(f64, f64)> =
        (0..ROUNDS).map(|round| (count as f64 / seconds(&work), peer(round))).collect();
    println!("{name}: {} {unit} a second", spread(rates.iter().map(|rate| rate.0), 0));
    println!("  {peer_name}: {}", spread(rates.iter().map(|rate| rate.1), 0));
    let decimals = (3.0 - (rates[0].0 / rates[0].1).log10()) as usize;
    println!("  ratio of rates: {}", spread(rates.iter().map(|rate| rate.0 / rate.1), decimals));
}

/// The same against a peer in this process, which does the same amount.
pub fn compare(name: &str, amount: (usize, &str), work: impl Fn(), peer_name: &str, peer: impl Fn()) {
    race(name, amount, work, peer_name, |_| amount.0 as f64 / seconds(&peer));
}

/// A process's largest resident size so far, in MB.
pub fn peak_memory(process: impl std::fmt::Display) -> usize {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    line.split_whitespace().next().unwrap().parse::<usize>().unwrap() * 1024 / 1_000_000
}

/// Counts bytes only while [`peak_heap`] runs, so that it costs the timed runs nothing.
struct Counting;

static IS_COUNTING: AtomicBool = AtomicBool::new(false);
static HELD: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn count(bytes: isize) {
    if IS_COUNTING.load(Relaxed) {
        PEAK.fetch_max(HELD.fetch_add(bytes, Relaxed) + bytes, Relaxed);
    }
}

#[expect(unsafe_code)]
// SAFETY: every call is passed on to the system's allocator as it is.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: as above.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: as above.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        // SAFETY: as above.
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}

/// The most that `work` adds to the heap, in MB.
pub fn peak_heap(work: impl FnOnce()) -> f64 {
    [&HELD, &PEAK].iter().for_each(|count| count.store(0, Relaxed));
    IS_COUNTING.store(true, Relaxed);
    work();
    IS_COUNTING.store(false, Relaxed);
    PEAK.load(Relaxed) as f64 / 1e6
}

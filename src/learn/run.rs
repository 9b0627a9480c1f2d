//! What the stages of one training run share: the seed, the threads and the listener for progress.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub seed: u64,
    pub threads: usize,
    /// Hears a stage's name and the share of it that is done.
    pub progress: &'a (dyn Fn(&str, f32) + Sync),
    /// Hears of data that training skips.
    pub warn: &'a (dyn Fn(&str) + Sync),
}

impl<'a> Run<'a> {
    /// A listener for one stage.
    pub fn stage(self, name: impl AsRef<str>) -> impl Fn(f32) {
        move |done| (self.progress)(name.as_ref(), done)
    }

    /// Runs `task(0)` to `task(count - 1)`. Each is computed alone, so results do not depend on the threads.
    pub fn map<T: Send>(self, count: usize, task: impl Fn(usize) -> T + Sync) -> Vec<T> {
        let (next, done) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
        let work = || {
            while let Some(at) = Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&at| at < count) {
                let result = task(at);
                done.lock().unwrap_or_else(|poisoned| poisoned.into_inner()).push((at, result));
            }
        };
        std::thread::scope(|scope| {
            (1..self.threads.min(count)).for_each(|_| drop(scope.spawn(work)));
            work();
        });
        let mut done = done.into_inner().unwrap_or_else(|poisoned| poisoned.into_inner());
        done.sort_by_key(|&(at, _)| at);
        done.into_iter().map(|(_, result)| result).collect()
    }

    /// Runs two tasks, side by side if there are threads for it.
    pub fn join<A: Send, B>(self, first: impl FnOnce() -> A + Send, second: impl FnOnce() -> B) -> (A, B) {
        if self.threads < 2 {
            return (first(), second());
        }
        std::thread::scope(|scope| {
            let (first, second) = (scope.spawn(first), second());
            (first.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), second)
        })
    }
}

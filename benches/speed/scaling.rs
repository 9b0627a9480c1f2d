//! One record beside the same repeated ten times.

use rhetor::{Chat, Options, Thread};

use crate::corpora;
use crate::jobs::{parse_chats, parse_texts, parse_threads};
use crate::measure::{ROUNDS, peak_heap, seconds, spread};

/// The short record is timed ten times over, so that both are as open to the machine's noise.
fn tenfold<T>(name: &str, (count, unit): (usize, &str), [short, long]: [T; 2], work: impl Fn(&T)) {
    work(&short);
    let round = |_| (seconds(|| work(&long)), seconds(|| (0..10).for_each(|_| work(&short))) / 10.0);
    let times: Vec<(f64, f64)> = (0..ROUNDS).map(round).collect();
    let [less, more] = [&short, &long].map(|record| peak_heap(|| work(record)));
    let rates = times.iter().map(|time| 10.0 * count as f64 / time.0);
    println!("{name}, one record of {} {unit}: {} a second", 10 * count, spread(rates, 0));
    println!("  {} times the time of a tenth of it", spread(times.iter().map(|time| time.0 / time.1), 1));
    println!("  {:.1} times its memory: {more:.0} MB beside the model", more / less);
}

pub fn text(name: &str) {
    let text = corpora::texts().join("\n\n");
    let end = text.split_whitespace().nth(10_000).unwrap().as_ptr().addr() - text.as_ptr().addr();
    let texts = [1, 10].map(|times| [vec![&text[..end]; times].join("\n\n")]);
    tenfold(name, (10_000, "words"), texts, |text| parse_texts(name, text));
}

pub fn chat(name: &str, count: usize) {
    let chats = corpora::chats();
    let messages = || chats.iter().flat_map(Chat::messages).cycle().take(count).cloned();
    let chats = [1, 10].map(|times| [Chat::from_messages(messages().cycle().take(count * times)).unwrap()]);
    tenfold(name, (count, "units"), chats, |chat| parse_chats(name, chat));
}

pub fn thread() {
    let threads = corpora::threads();
    let posts = || threads.iter().flat_map(Thread::posts).take(2000).cloned();
    let threads = [1, 10].map(|times| [Thread::new("", posts().cycle().take(2000 * times)).unwrap()]);
    tenfold("thread", (2000, "posts"), threads, |thread| parse_threads(thread, &Options::new()));
}

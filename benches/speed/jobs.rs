//! Each job and method, beside the least work that reads the same text.

use std::hint::black_box;

use rhetor::{Chat, Job, Method, Model, Options, Thread};
use unicode_segmentation::UnicodeSegmentation;

use crate::corpora::{self, words};
use crate::measure::{compare, seconds};

pub fn parse_texts(name: &str, texts: &[String]) {
    let model = Model::builtin(name).unwrap();
    texts.iter().for_each(|text| drop(black_box(model.tree(text, &Options::new()).unwrap())));
}

pub fn parse_chats(name: &str, chats: &[Chat]) {
    let model = Model::builtin(name).unwrap();
    chats.iter().for_each(|chat| drop(black_box(model.graph(chat.clone(), &Options::new()).unwrap())));
}

pub fn parse_threads(threads: &[Thread], options: &Options) {
    let model = Model::builtin("thread").unwrap();
    threads.iter().for_each(|thread| drop(black_box(model.thread(thread.clone(), options).unwrap())));
}

/// Unicode's rule-based sentence and word boundaries.
fn boundaries<'a>(texts: impl Iterator<Item = &'a String>) {
    for sentence in texts.flat_map(|text| text.unicode_sentences()) {
        black_box(sentence.split_word_bounds().count());
    }
}

pub fn batch() {
    for (name, copies) in [("text-fast", 4), ("text-accurate", 1)] {
        let (model, texts) = (Model::builtin(name).unwrap(), vec![corpora::texts(); copies].concat());
        let run = |threads: usize| model.tree_batch(&texts, threads, &Options::new());
        assert!(run(1) == run(2), "threads changed the output");
        compare(
            &format!("{name}, two threads"),
            (words(&texts), "words"),
            || drop(run(2)),
            "one thread",
            || drop(run(1)),
        );
    }
}

/// Every run of 200 words in GUM dev that starts at a multiple of 50, far ones in turn so that none is in the cache.
pub fn latency() {
    let mut texts = Vec::new();
    for text in corpora::texts() {
        let starts: Vec<usize> =
            text.split_whitespace().map(|word| word.as_ptr().addr() - text.as_ptr().addr()).collect();
        texts
            .extend(starts.windows(201).step_by(50).map(|run| text[run[0]..run[200]].to_owned()).enumerate());
    }
    texts.sort_by_key(|&(place, _)| place);
    for name in ["text-fast", "text-accurate"] {
        let time = |(_, text): &(usize, String)| {
            (
                seconds(|| parse_texts(name, std::slice::from_ref(text))),
                seconds(|| boundaries([text].into_iter())),
            )
        };
        time(&texts[0]);
        let (mut times, mut peers): (Vec<f64>, Vec<f64>) = texts.iter().map(time).unzip();
        [&mut times, &mut peers].into_iter().for_each(|times| times.sort_by(f64::total_cmp));
        let [median, slow] = [50, 99].map(|percent| times[times.len() * percent / 100]);
        println!(
            "{name}, {} texts of 200 words: median {:.1} ms, 99th percentile {:.1} ms",
            times.len(),
            1e3 * median,
            1e3 * slow
        );
        println!("  the median is {:.0} times that of Unicode's boundaries", median / peers[peers.len() / 2]);
    }
}

/// Each method for text and syntax, on a third of GUM dev, beside `crf` with `1s1s`. Those that are not built in are
/// taken from the file that `RHETOR_TRAINED` names.
pub fn methods() {
    let texts: Vec<String> = corpora::texts().into_iter().step_by(3).collect();
    let [fast, syntax] = ["text-fast", "syntax"].map(|name| Model::builtin(name).unwrap());
    let trained = std::env::var_os("RHETOR_TRAINED").map(|path| Model::open(path).unwrap());
    let run = |model: &Model, job: Job, method: Method| {
        let options = Options::new().method(method);
        for text in &texts {
            match job {
                Job::Segment => drop(black_box(model.segment(text, &options).unwrap())),
                Job::Tree => drop(black_box(model.tree(text, &options).unwrap())),
                _ => drop(black_box(model.syntax(text, &options).unwrap())),
            }
        }
    };
    for job in [Job::Segment, Job::Tree, Job::Syntax] {
        for &method in Method::ALL.iter().filter(|method| method.does(job)) {
            let has = |model: &&Model| model.check(job, &Options::new().method(method)).is_ok();
            if let Some(model) = [&fast, &syntax].into_iter().chain(&trained).find(has) {
                let peer = || run(&fast, Job::Tree, Method::OneSentenceOneSubtree);
                compare(
                    &format!("{job} --method {method}"),
                    (words(&texts), "words"),
                    || run(model, job, method),
                    "1s1s",
                    peer,
                );
            }
        }
    }
}

/// Every fourth chat of the three dev sets.
pub fn graph(name: &str) {
    let chats: Vec<Chat> = corpora::chats().into_iter().step_by(4).collect();
    let texts = || chats.iter().flat_map(Chat::messages).map(|message| &message.text);
    compare(
        name,
        (texts().count(), "units"),
        || parse_chats(name, &chats),
        "Unicode's boundaries",
        || boundaries(texts()),
    );
}

pub fn thread() {
    let threads = corpora::threads();
    let texts = || threads.iter().flat_map(Thread::posts).map(|post| &post.text);
    let work = || parse_threads(&threads, &Options::new());
    compare("thread", (texts().count(), "posts"), work, "Unicode's boundaries", || boundaries(texts()));
}

/// The slowest of the threads that are cut from the dev sets' posts, 50 at a time, and the real ones of over 30.
pub fn lcfrs() {
    let threads = corpora::threads();
    let posts: Vec<_> = threads.iter().flat_map(Thread::posts).cloned().collect();
    let cut = posts.chunks(50).step_by(8).map(|posts| Thread::new("", posts.to_vec()).unwrap());
    let long: Vec<[Thread; 1]> = cut
        .chain(threads.iter().filter(|thread| thread.posts().len() > 30).cloned())
        .map(|thread| [thread])
        .collect();
    let [lcfrs, pcfg] = [Method::Lcfrs, Method::Pcfg].map(|method| Options::new().method(method));
    let timed = long.iter().map(|thread| (seconds(|| parse_threads(thread, &lcfrs)), thread));
    let slowest = timed.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap().1;
    let name = format!("lcfrs, the slowest of {} long threads", long.len());
    let amount = (slowest[0].posts().len(), "posts");
    compare(&name, amount, || parse_threads(slowest, &lcfrs), "pcfg", || parse_threads(slowest, &pcfg));
}

//! Throughput and peak memory on one core: `RHETOR_CORPORA=... cargo bench --bench speed --features internals [-- NAME]`.
//!
//! Each case runs in a process of its own, so that its peak memory is its own. Beside each rate stands its
//! ratio to a peer measured in the same run, which carries over between machines better than the rate does.

use std::cell::RefCell;
use std::hint::black_box;
use std::io::{BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

use rhetor::internals::Spelt;
use rhetor::{Chat, Format, Job, Message, Method, Model, Options, Record, Records, Thread};
use unicode_segmentation::UnicodeSegmentation;

const ROUNDS: usize = 5;
const CASES: &[(&str, fn())] = &[
    ("tree", || tree("text-fast")),
    ("graph", || graph("chat-fast")),
    ("long-graph", long_graph),
    ("thread", thread),
    ("lcfrs", lcfrs),
    ("accurate-tree", || tree("text-accurate")),
    ("accurate-graph", || graph("chat-accurate")),
    ("encoder", encoder),
    ("methods", methods),
];

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    for (name, case) in CASES.iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|w| w == name))
    {
        if wanted.len() == 1 {
            case();
            println!("  peak memory: {}", peak_memory().unwrap_or("unknown".into()));
        } else {
            assert!(Command::new(std::env::current_exe().unwrap()).arg(name).status().unwrap().success());
        }
    }
}

fn peak_memory() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(format!("{} MB", line.split_whitespace().next()?.parse::<usize>().ok()? / 1000))
}

fn records(path: &str) -> Vec<Record> {
    let corpora = PathBuf::from(std::env::var_os("RHETOR_CORPORA").expect("set RHETOR_CORPORA"));
    Records::new(
        BufReader::new(std::fs::File::open(corpora.join(path)).unwrap()),
        Format::Json,
        &Options::new(),
    )
    .collect()
}

fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

/// The median and the range.
fn spread(mut values: Vec<f64>, decimals: usize) -> String {
    values.sort_by(f64::total_cmp);
    let [low, middle, high] = [0, values.len() / 2, values.len() - 1].map(|at| values[at]);
    format!("{middle:.decimals$} ({low:.decimals$} to {high:.decimals$})")
}

/// Runs `work` and its peer in turn, and prints the rate of `work` and the ratio of their times.
fn compare(name: &str, (count, unit): (usize, &str), work: impl Fn(), peer_name: &str, peer: impl Fn()) {
    let times: Vec<(f64, f64)> = (0..ROUNDS).map(|_| (seconds(&work), seconds(&peer))).collect();
    println!(
        "{name}: {} {unit} a second",
        spread(times.iter().map(|time| count as f64 / time.0).collect(), 0)
    );
    println!(
        "  {} times as long as {peer_name}",
        spread(times.iter().map(|time| time.0 / time.1).collect(), 2)
    );
}

/// The peer of least work: Unicode's rule-based sentence and word boundaries.
fn unicode_boundaries(texts: &[String]) {
    for sentence in texts.iter().flat_map(|text| text.unicode_sentences()) {
        black_box(sentence.split_word_bounds().count());
    }
}

fn dev_texts() -> Vec<String> {
    let text = |record: &Record| record.passage(&Options::new()).unwrap().text().to_owned();
    records("gum/raw/dev.jsonl").iter().map(text).collect()
}

/// Needs `benches/peers/requirements.txt`, and the pretrained encoder's folder in `RHETOR_MINILM`.
fn encoder() {
    let Some(folder) = std::env::var_os("RHETOR_MINILM") else {
        return println!(
            "encoder: skipped, since RHETOR_MINILM does not name the folder of all-MiniLM-L6-v2"
        );
    };
    let model = Model::builtin("text-accurate").unwrap();
    let texts: Vec<Spelt> = dev_texts().iter().map(|text| Spelt::new(&model, text).unwrap()).collect();
    let windows: Vec<&[u32]> = texts.iter().flat_map(|text| text.windows().unwrap()).collect();
    let mut command = Command::new("python3");
    command.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/onnx_encoder.py")).arg(folder);
    let mut peer = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let pipes = RefCell::new((peer.stdin.take().unwrap(), peer.stdout.take().unwrap()));
    let request = serde_json::to_string(&windows).unwrap();
    let onnx = || {
        let (input, output) = &mut *pipes.borrow_mut();
        writeln!(input, "{request}").unwrap();
        output.read_exact(&mut [0]).expect("the peer stopped");
    };
    onnx();
    let work = || texts.iter().for_each(|text| _ = black_box(text.encode().unwrap()));
    let pieces = windows.iter().map(|window| window.len() + 2).sum();
    compare("encoder, GUM dev", (pieces, "pieces"), work, "ONNX Runtime in int8", onnx);
    drop(pipes);
    peer.wait().unwrap();
}

fn tree(name: &str) {
    let (model, options, texts) = (Model::builtin(name).unwrap(), Options::new(), dev_texts());
    let words = |text: &String| text.split_whitespace().count();
    let parse =
        |texts: &[String]| texts.iter().for_each(|text| drop(black_box(model.tree(text, &options).unwrap())));
    let count = texts.iter().map(words).sum();
    compare(
        &format!("{name}, GUM dev"),
        (count, "words"),
        || parse(&texts),
        "Unicode segmentation",
        || unicode_boundaries(&texts),
    );
    let short = [texts[..12].join("\n\n")];
    let long = [[short[0].as_str(); 10].join("\n\n")];
    compare(
        &format!("{name}, one long text"),
        (words(&long[0]), "words"),
        || parse(&long),
        "a tenth of it",
        || parse(&short),
    );
}

/// Each method for text and syntax, on a third of GUM dev, beside `crf` with `1s1s`. Those that are not built in are
/// taken from the file that `RHETOR_TRAINED` names.
fn methods() {
    let texts: Vec<String> = dev_texts().into_iter().step_by(3).collect();
    let count = texts.iter().map(|text| text.split_whitespace().count()).sum();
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
                    (count, "words"),
                    || run(model, job, method),
                    "1s1s",
                    peer,
                );
            }
        }
    }
}

fn dev_chats() -> Vec<Chat> {
    let records =
        ["stac", "molweni", "msdc"].into_iter().flat_map(|corpus| records(&format!("{corpus}/dev.json")));
    records.map(|record| record.chat(&Options::new()).unwrap()).collect()
}

fn parse_chats(name: &str, chats: &[Chat]) {
    let model = Model::builtin(name).unwrap();
    chats.iter().for_each(|chat| drop(black_box(model.graph(chat.clone(), &Options::new()).unwrap())));
}

fn graph(name: &str) {
    let chats = dev_chats();
    let texts: Vec<String> =
        chats.iter().flat_map(Chat::messages).map(|message| message.text.clone()).collect();
    parse_chats(name, &chats[..1]);
    compare(
        &format!("{name}, three dev sets"),
        (texts.len(), "units"),
        || parse_chats(name, &chats),
        "Unicode segmentation",
        || unicode_boundaries(&texts),
    );
}

fn long_graph() {
    let messages: Vec<Message> = dev_chats().iter().flat_map(Chat::messages).cloned().collect();
    let [short, long] = [10_000, 100_000]
        .map(|count| [Chat::from_messages(messages.iter().cycle().take(count).cloned()).unwrap()]);
    parse_chats("chat-fast", &short);
    compare(
        "chat-fast, one long log",
        (100_000, "units"),
        || parse_chats("chat-fast", &long),
        "a tenth of it",
        || parse_chats("chat-fast", &short),
    );
}

fn dev_threads() -> Vec<Thread> {
    let records = ["r-help", "reddit", "irc"]
        .into_iter()
        .flat_map(|corpus| records(&format!("threads/{corpus}/dev.jsonl")));
    records.map(|record| record.thread(&Options::new()).unwrap()).collect()
}

fn parse_threads(threads: &[Thread], options: &Options) {
    let model = Model::builtin("thread").unwrap();
    threads.iter().for_each(|thread| drop(black_box(model.thread(thread.clone(), options).unwrap())));
}

fn thread() {
    let (threads, options) = (dev_threads(), Options::new());
    let posts = || threads.iter().flat_map(Thread::posts).cloned();
    let texts: Vec<String> = posts().map(|post| post.text).collect();
    parse_threads(&threads[..1], &options);
    compare(
        "thread, three dev sets",
        (texts.len(), "posts"),
        || parse_threads(&threads, &options),
        "Unicode segmentation",
        || unicode_boundaries(&texts),
    );
    let [short, long] =
        [1, 10].map(|times| [Thread::new("", posts().take(2000).cycle().take(2000 * times)).unwrap()]);
    compare(
        "thread, one long thread",
        (20_000, "posts"),
        || parse_threads(&long, &options),
        "a tenth of it",
        || parse_threads(&short, &options),
    );
}

/// The slowest of the threads that are cut from the dev sets' posts, 50 at a time, and the real ones of over 30.
fn lcfrs() {
    let threads = dev_threads();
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
    compare(
        &name,
        (slowest[0].posts().len(), "posts"),
        || parse_threads(slowest, &lcfrs),
        "pcfg",
        || parse_threads(slowest, &pcfg),
    );
}

//! rhetor and its peers in turn on the same text, as ratios with their spread. Run it with `make bench`.
//!
//! Each case has a process of its own, so that its peak memory is its own, and all but `batch` are held to one core.

mod corpora;
mod jobs;
mod measure;
mod peers;
mod process;
mod scaling;

use std::process::Command;

const CASES: &[(&str, fn())] = &[
    ("feng-hirst", peers::feng_hirst),
    ("crf", peers::crf),
    ("encoder", peers::encoder),
    ("large-encoder", peers::large_encoder),
    ("batch", jobs::batch),
    ("latency", jobs::latency),
    ("chat-fast", || jobs::graph("chat-fast")),
    ("chat-accurate", || jobs::graph("chat-accurate")),
    ("thread", jobs::thread),
    ("lcfrs", jobs::lcfrs),
    ("methods", jobs::methods),
    ("long-text-fast", || scaling::text("text-fast")),
    ("long-text-accurate", || scaling::text("text-accurate")),
    ("long-chat-fast", || scaling::chat("chat-fast", 10_000)),
    ("long-chat-accurate", || scaling::chat("chat-accurate", 1000)),
    ("long-thread", scaling::thread),
    ("start", process::start),
    ("stream", process::stream),
];
/// Names the one case that a child process runs.
const CHILD: &str = "RHETOR_CASE";

fn main() {
    if let Ok(wanted) = std::env::var(CHILD) {
        CASES.iter().filter(|(name, _)| *name == wanted).for_each(|(_, case)| case());
        return println!("  peak memory of the benchmark: {} MB", measure::peak_memory("self"));
    }
    let names: Vec<&str> = CASES.iter().map(|case| case.0).collect();
    let wanted: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    assert!(wanted.iter().all(|name| names.contains(&name.as_str())), "choose from {names:?}");
    for name in names.into_iter().filter(|name| wanted.is_empty() || wanted.iter().any(|other| other == name))
    {
        let mut command = Command::new("taskset");
        command
            .args(["--cpu-list", if name == "batch" { "0,1" } else { "0" }])
            .arg(std::env::current_exe().unwrap());
        assert!(command.env(CHILD, name).status().unwrap().success());
    }
}

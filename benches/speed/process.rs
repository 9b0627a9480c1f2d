//! The command, from the start of its process.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use crate::corpora;
use crate::measure::{peak_memory, seconds, spread};

/// Feeds `input` to the command and waits for a line for each of its lines. Gives the time to the last of them, and
/// the command's peak memory then.
fn run(arguments: &str, input: &str) -> (f64, usize) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rhetor"));
    command
        .args(arguments.split(' '))
        .args(["--from", "json", "--format", "json"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped());
    let mut running = None;
    let time = seconds(|| {
        let child = running.insert(command.spawn().unwrap());
        let (feed, output) = (child.stdin.as_mut().unwrap(), BufReader::new(child.stdout.as_mut().unwrap()));
        std::thread::scope(|scope| {
            scope.spawn(|| feed.write_all(input.as_bytes()).unwrap());
            assert_eq!(output.lines().take(input.lines().count()).count(), input.lines().count());
        });
    });
    let mut child = running.unwrap();
    let memory = peak_memory(child.id());
    assert!(child.wait().unwrap().success());
    (time, memory)
}

pub fn start() {
    let text = "{\"text\": \"We stayed in because it snowed. The roads were shut.\"}\n";
    let chat = "{\"edus\": [{\"speaker\": \"a\", \"text\": \"we need rope\"}, {\"speaker\": \"b\", \"text\": \"Bo has it\"}]}\n";
    let thread =
        "{\"posts\": [{\"text\": \"No sound.\"}, {\"text\": \"Unmute it.\"}, {\"text\": \"Thanks.\"}]}\n";
    for (arguments, input) in [
        ("tree --model fast", text),
        ("tree --model accurate", text),
        ("graph --model fast", chat),
        ("graph --model accurate", chat),
        ("thread", thread),
        ("syntax", text),
    ] {
        let runs: Vec<_> = (0..21).map(|_| (run(arguments, input), run("convert", input).0)).collect();
        let times = spread(runs.iter().map(|((time, _), _)| 1e3 * time), 0);
        println!("{arguments}: {times} ms to the first result, in {} MB", runs[0].0.1);
        println!(
            "  {} times a run with no model",
            spread(runs.iter().map(|((time, _), bare)| time / bare), 1)
        );
    }
}

pub fn stream() {
    let corpus = std::fs::read_to_string(corpora::path("gum/raw/dev.jsonl")).unwrap();
    let [once, often] = [1, 40].map(|times| run("tree --model fast", &corpus.repeat(times)).1);
    println!("tree --model fast: {once} MB for GUM dev, and {often} MB for it 40 times over");
}

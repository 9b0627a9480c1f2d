//! Beside other people's software, which runs in `benches/peers`.

use std::hint::black_box;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use rhetor::Model;
use rhetor::internals::{self, Sequence, Spelt, TrainedCrf};
use serde_json::{Value, json};

use crate::corpora::{gum, texts, words};
use crate::jobs::parse_texts;
use crate::measure::{ROUNDS, race, seconds, spread};

struct Peer(Child, BufReader<ChildStdout>);

impl Peer {
    fn start(script: &str, arguments: &[usize]) -> Self {
        let mut command = Command::new("python3");
        command.arg(format!("{}/benches/peers/{script}.py", env!("CARGO_MANIFEST_DIR")));
        command.args(arguments.iter().map(usize::to_string));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(child.stdout.take().unwrap());
        Self(child, output)
    }

    /// The seconds that the peer took by its own clock, and its figure.
    fn ask(&mut self, request: impl Into<Value>) -> (f64, f64) {
        self.0.stdin.as_mut().unwrap().write_all(format!("{}\n", request.into()).as_bytes()).unwrap();
        serde_json::from_str(&(&mut self.1).lines().next().expect("the peer stopped").unwrap()).unwrap()
    }
}

impl Drop for Peer {
    fn drop(&mut self) {
        self.0.wait().unwrap();
    }
}

/// A slow peer reads one document a round, each of another genre, while rhetor reads them all.
fn sampled(texts: &[String], round: usize) -> &[String] {
    std::slice::from_ref(&texts[2 + round * texts.len() / ROUNDS])
}

pub fn feng_hirst() {
    let (texts, mut peer) = (texts(), Peer::start("feng_hirst", &[]));
    peer.ask("We stayed in because it snowed. The roads were shut, so nobody came.");
    let work = || parse_texts("text-fast", &texts);
    race("text-fast, GUM dev", (words(&texts), "words"), work, "Feng-Hirst", |round| {
        let text = sampled(&texts, round);
        words(text) as f64 / peer.ask(text[0].as_str()).0
    });
}

pub fn large_encoder() {
    let (texts, model, mut peer) =
        (texts(), Model::builtin("text-accurate").unwrap(), Peer::start("large_encoder", &[]));
    peer.ask(64);
    let work = || parse_texts("text-accurate", &texts);
    race("text-accurate, GUM dev", (words(&texts), "words"), work, "a large encoder alone", |round| {
        let text = sampled(&texts, round);
        words(text) as f64 / peer.ask(Spelt::new(&model, &text[0]).unwrap().pieces()).0
    });
}

pub fn encoder() {
    let model = Model::builtin("text-accurate").unwrap();
    let texts: Vec<Spelt> = texts().iter().map(|text| Spelt::new(&model, text).unwrap()).collect();
    let mut peer = Peer::start("onnx_encoder", &texts[0].shape());
    let windows: Vec<&[u32]> = texts.iter().flat_map(Spelt::windows).collect();
    let pieces = windows.iter().map(|window| window.len() + 2).sum();
    let work = || texts.iter().for_each(|text| _ = black_box(text.encode().unwrap()));
    peer.ask(json!(windows[..10]));
    race("encoder, GUM dev", (pieces, "pieces"), work, "ONNX Runtime in int8", |_| {
        pieces as f64 / peer.ask(json!(windows)).0
    });
    let rates = |_| {
        let mut most = 0;
        let time = seconds(|| most = internals::multiply_in_cache(100_000).unwrap());
        (most as f64 / time, (pieces * texts[0].products_a_piece()) as f64 / seconds(work))
    };
    let rates: Vec<(f64, f64)> = (0..ROUNDS).map(rates).collect();
    println!(
        "  the kernel's peak: {} billion products a second",
        spread(rates.iter().map(|rate| rate.0 / 1e9), 0)
    );
    println!(
        "  the encoder's share of that: {} percent",
        spread(rates.iter().map(|rate| 100.0 * rate.1 / rate.0), 0)
    );
}

pub fn crf() {
    const ITERATIONS: usize = 30;
    const L2: f32 = 4.0;
    let (model, mut peer) = (Model::builtin("text-fast").unwrap(), Peer::start("crfsuite", &[]));
    let [train, dev] = [("train", 3), ("dev", 1)].map(|(split, step)| {
        gum(split).step_by(step).flat_map(|gold| Sequence::all(&model, &gold).unwrap()).collect::<Vec<_>>()
    });
    let [trained, tagged] =
        [&train, &dev].map(|set| set.iter().map(|sequence| sequence.labels.len()).sum::<usize>());
    peer.ask(json!({"train": train, "dev": dev, "l2": L2, "iterations": ITERATIONS}));
    let crf = TrainedCrf::new(&train, L2, ITERATIONS);
    let work = || drop(black_box(TrainedCrf::new(&train, L2, ITERATIONS)));
    race("CRF training, a third of GUM train", (trained, "tokens"), work, "CRFsuite", |_| {
        let (time, iterations) = peer.ask("train");
        assert_eq!([iterations as usize, crf.iterations], [ITERATIONS; 2]);
        trained as f64 / time
    });
    peer.ask("open");
    let work = || dev.iter().for_each(|sequence| drop(black_box(crf.tag(sequence))));
    race("CRF tagging, GUM dev", (tagged, "tokens"), work, "CRFsuite", |_| tagged as f64 / peer.ask("tag").0);
    let right =
        |sequence: &Sequence| crf.tag(sequence).iter().zip(&sequence.labels).filter(|(a, b)| a == b).count();
    let accuracy = 100.0 * dev.iter().map(right).sum::<usize>() as f64 / tagged as f64;
    println!("  tokens right: {accuracy:.2} percent, and CRFsuite {:.2}", peer.ask("score").1);
}

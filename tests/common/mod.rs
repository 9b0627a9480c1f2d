//! What the integration tests share.

#![allow(dead_code, reason = "each test crate uses a different part")]

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use proptest::prelude::*;
use rhetor::{Document, Format, Record, Records};

/// The formats that hold a tree.
pub const TREE_FORMATS: [Format; 6] =
    [Format::Json, Format::Rs3, Format::Dis, Format::Rsd, Format::Conllu, Format::Conllu2023];

pub fn data(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(name)
}

pub fn record(source: &str, format: Format) -> Record {
    Records::new(source.as_bytes(), format, &rhetor::Options::new()).next().unwrap()
}

pub fn read(source: &str, format: Format) -> rhetor::Result<Document> {
    record(source, format).document()
}

pub fn units(document: &Document) -> Vec<&str> {
    document.edu_texts().collect()
}

/// Each node as `first split last nuclearity relation`.
pub fn nodes(document: &Document) -> Vec<String> {
    let show = |n: &rhetor::Node| {
        format!("{} {} {} {} {}", n.first, n.split, n.last, n.nuclearity.name(), n.relation)
    };
    document.nodes().iter().map(show).collect()
}

/// Each link as `parent child relation`.
pub fn links(graph: &rhetor::Graph) -> Vec<String> {
    graph.links().iter().map(|link| format!("{} {} {}", link.parent, link.child, link.relation)).collect()
}

/// A thread with two interleaved branches.
pub fn sound() -> rhetor::Thread {
    record(&std::fs::read_to_string(data("sound.json")).unwrap(), Format::Json)
        .thread(&rhetor::Options::new())
        .unwrap()
}

/// The parent of each post but the first.
pub fn parents(tree: &rhetor::ThreadTree) -> Vec<usize> {
    tree.thread().posts().iter().skip(1).map(|post| post.parent.unwrap()).collect()
}

/// Every reply has an earlier parent, and every branch has topics of the right kinds.
pub fn assert_thread_tree(tree: &rhetor::ThreadTree) {
    assert!(parents(tree).iter().enumerate().all(|(before, &parent)| parent <= before));
    assert_eq!(tree.branches().first().map_or(0, |whole| whole.size), tree.thread().posts().len());
    for (post, branch) in tree.branches().iter().enumerate() {
        assert!(tree.topics()[branch.topic].name.starts_with(if post == 0 { 'S' } else { 'X' }));
        assert!(
            tree.topics()[branch.post_topic].name.starts_with('T')
                && (0.0..=1.0).contains(&branch.probability)
        );
    }
}

/// Units are in order, trimmed, and hold every non-blank character.
pub fn assert_units_cover(document: &Document, text: &str) {
    assert_eq!(document.text(), text);
    let mut covered = 0;
    for edu in document.edus() {
        let unit = &text[edu.start..edu.end];
        assert!(text[covered..edu.start].trim().is_empty(), "text is lost before {unit:?}");
        assert!(!unit.is_empty() && unit == unit.trim(), "{unit:?} is not trimmed");
        assert!((0.0..=1.0).contains(&edu.probability));
        covered = edu.end;
    }
    assert!(text[covered..].trim().is_empty(), "text is lost at the end");
}

/// The nodes form one binary tree over all units.
pub fn assert_whole_tree(document: &Document) {
    let count = document.edus().len();
    assert_eq!(document.nodes().len(), count.saturating_sub(1));
    let mut spans: std::collections::HashSet<_> = (0..count).map(|edu| (edu, edu)).collect();
    for node in document.nodes() {
        assert!(spans.remove(&(node.first, node.split - 1)) && spans.remove(&(node.split, node.last)));
        assert!((node.first..=node.last).contains(&node.head) && (0.0..=1.0).contains(&node.probability));
        spans.insert((node.first, node.last));
    }
}

pub fn assert_close(got: impl Iterator<Item = f32>, want: &[f32]) {
    assert_within(1e-3, got, want);
}

pub fn assert_within(tolerance: f32, got: impl Iterator<Item = f32>, want: &[f32]) {
    let got: Vec<f32> = got.collect();
    assert!(
        got.len() == want.len() && got.iter().zip(want).all(|(a, b)| (a - b).abs() < tolerance),
        "{got:?}"
    );
}

pub struct Outcome {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Outcome {
    pub fn json(&self) -> Vec<serde_json::Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The output of a run that must have succeeded.
    pub fn ok(self) -> Self {
        assert_eq!(self.status, 0, "{}", self.err);
        self
    }
}

/// Runs the command in `folder`, with `arguments` split at spaces.
#[cfg(feature = "cli")]
pub fn rhetor(folder: &Path, arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rhetor"));
    command.current_dir(folder).args(arguments.split(' '));
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
    std::thread::spawn(move || stdin.write_all(&input));
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome { status: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

/// Text made of what trips tokenisers and writers.
#[rustfmt::skip]
pub fn awkward_text() -> impl Strategy<Value = String> {
    let pieces = vec![
        " ", " ", "\n", "\n\n", "\r\n", "\r", "\t", "\u{a0}", "\u{2029}", "\u{85}", "\0", "\u{feff}", "\u{301}", "\u{200d}",
        "\u{600}", "👩‍🚀", "İ", "ß", "We", " left", " because", " it rained", ".", ",", "?!", "'", "’s", "n't",
        "\"", "(", ")", "- ", "# ", "1. ", "===", "Dr.", "www.", "http://", "@", ":)", "_!", "<P>", "&",
        "*", "**", "_", "`", "```", "~~~", "[", "](x)", "> ", "|", "|-|", "    ", "---\na: b\n",
    ];
    let piece = prop_oneof![3 => prop::sample::select(pieces).prop_map(str::to_owned), 1 => any::<char>().prop_map(String::from)];
    prop::collection::vec(piece, 0..60).prop_map(|pieces| pieces.concat())
}

//! Summaries and chunks of known trees.

mod common;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rhetor::{Document, ErrorKind, Extract, Format};

/// Each node is `first split last nuclearity relation`.
fn tree(edus: &[&str], nodes: &[&str]) -> Document {
    let node = |node: &&str| {
        let parts: Vec<&str> = node.split(' ').collect();
        let [first, split, last] = [0, 1, 2].map(|at| parts[at].parse::<usize>().unwrap());
        serde_json::json!({"first": first, "split": split, "last": last, "nuclearity": parts[3], "relation": parts[4]})
    };
    let nodes: Vec<_> = nodes.iter().map(node).collect();
    common::read(&serde_json::json!({"edus": edus, "nodes": nodes}).to_string(), Format::Json).unwrap()
}

fn texts(extract: &Extract) -> Vec<&str> {
    extract.excerpts().iter().map(|excerpt| &*excerpt.text).collect()
}

fn bridge() -> Document {
    tree(
        &["The bridge,", "which is old,", "was shut.\n\n", "Ice had split it", "overnight."],
        &["0 1 1 NS elaboration", "0 2 2 NN Same-Unit", "3 4 4 NS time", "0 3 4 NS cause"],
    )
}

#[test]
fn a_summary_grows_from_the_nuclei_and_keeps_an_interrupted_unit_whole() {
    for (words, want) in [
        (3, ""),
        (4, "The bridge, was shut."),
        // "overnight." would fit, but its nucleus does not.
        (5, "The bridge, was shut."),
        (7, "The bridge, which is old, was shut."),
        (8, "The bridge, was shut.\n\nIce had split it"),
        (99, bridge().text()),
    ] {
        assert_eq!(bridge().summarize(words).unwrap().text(), want, "{words}");
    }
    assert_eq!(texts(&bridge().summarize(4).unwrap()), ["The bridge,", "was shut."]);
}

#[test]
fn chunks_are_cut_at_the_highest_nodes() {
    assert_eq!(
        texts(&bridge().chunk(11).unwrap()),
        ["The bridge, which is old, was shut.", "Ice had split it overnight."]
    );
    assert_eq!(
        texts(&bridge().chunk(3).unwrap()),
        ["The bridge,", "which is old,", "was shut.", "Ice had", "split it", "overnight."]
    );
}

#[test]
fn a_heading_stays_with_the_start_of_its_section() {
    let document = tree(&["Tides", "a b c", "d e f"], &["1 2 2 NN list", "0 1 2 SN heading"]);
    assert_eq!(texts(&document.chunk(5).unwrap()), ["Tides a b c", "d e f"]);
}

#[test]
fn they_need_a_tree_and_room_for_a_word() {
    assert_eq!(bridge().chunk(0).unwrap_err().kind(), ErrorKind::Argument);
    let units = common::read(r#"{"edus": ["a"]}"#, Format::Json).unwrap();
    assert_eq!(units.summarize(5).unwrap_err().kind(), ErrorKind::Unsupported);
    assert!(tree(&[], &[]).chunk(5).unwrap().excerpts().is_empty());
    assert_eq!(texts(&tree(&["a", "b", "c"], &[]).chunk(2).unwrap()), ["a b", "c"]);
}

#[cfg(feature = "text-fast")]
proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn chunks_hold_all_the_text_and_every_subtree_that_fits(text in common::awkward_text(), most in 1..12usize) {
        let document = rhetor::Model::builtin("text-fast").unwrap().tree(&text, &rhetor::Options::new()).unwrap();
        let (chunks, mut covered) = (document.chunk(most).unwrap(), 0);
        for chunk in chunks.excerpts() {
            prop_assert!(text[covered..chunk.start].trim().is_empty() && chunk.text == text[chunk.start..chunk.end]);
            prop_assert!((1..=most).contains(&chunk.text.split_whitespace().count()));
            covered = chunk.end;
        }
        prop_assert!(text[covered..].trim().is_empty());
        let lengths: Vec<usize> = document.edu_texts().map(|unit| unit.split_whitespace().count()).collect();
        for node in document.nodes().iter().filter(|node| lengths[node.first..=node.last].iter().sum::<usize>() <= most) {
            prop_assert!(chunks.excerpts().iter().any(|chunk| chunk.first <= node.first && node.last <= chunk.last));
        }
        prop_assert!(document.summarize(most).unwrap().text().split_whitespace().count() <= most);
    }
}

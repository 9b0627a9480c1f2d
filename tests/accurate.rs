//! The built-in models that have a network.

#![cfg(feature = "chat-accurate")]

mod common;

use common::{assert_units_cover, assert_whole_tree, awkward_text, links, nodes, units};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rhetor::{
    Cancel, Chat, Document, ErrorKind, Format, Graph, Link, Message, Method, Model, Options, Passage, Units,
};

fn tree<'a>(passage: impl Into<Passage<'a>>, options: &Options) -> Document {
    let passage = passage.into();
    let document = Model::builtin("text-accurate").unwrap().tree(passage.clone(), options).unwrap();
    assert_units_cover(&document, passage.text());
    assert_whole_tree(&document);
    document
}

fn graph(chat: Chat, options: &Options) -> Graph {
    Model::builtin("chat-accurate").unwrap().graph(chat, options).unwrap()
}

fn refusals(names: [&str; 3]) -> Chat {
    let lines = [
        (0, format!("{}: do you have wheat?", names[1])),
        (1, "no".into()),
        (0, "anyone else?".into()),
        (2, "nope".into()),
    ];
    Chat::from_messages(lines.map(|(speaker, text)| Message::new(names[speaker], text))).unwrap()
}

#[test]
fn clauses_get_their_relations() {
    for (clauses, want) in [
        (
            ["If the talks fail,", "workers will strike,", "union leaders said."],
            ["0 1 1 SN contingency-condition", "0 2 2 NS attribution-positive"],
        ),
        (
            ["The ferry will stop", "because the river is rising,", "the pilot said."],
            ["0 1 1 NS causal-cause", "0 2 2 NS attribution-positive"],
        ),
        (
            ["The pilot said", "that the ferry will stop", "if the river rises."],
            ["1 2 2 NS contingency-condition", "0 1 2 SN attribution-positive"],
        ),
    ] {
        let document = tree(clauses.join(" ").as_str(), &Options::new());
        assert_eq!(units(&document), clauses);
        assert_eq!(nodes(&document), want);
    }
}

#[test]
fn spacing_and_decomposed_accents_do_not_change_the_tree() {
    let clean =
        std::fs::read_to_string(common::data("lighthouse.txt")).unwrap() + "Zo\u{eb} left the caf\u{e9}.";
    let odd = clean
        .replace('\n', "\r\n")
        .replace(". ", ".\u{a0} ")
        .replace('\u{eb}', "e\u{308}")
        .replace('\u{e9}', "e\u{301}");
    assert_eq!(tree(&odd, &Options::new()).nodes(), tree(&clean, &Options::new()).nodes());
}

#[test]
fn units_can_be_given_or_sentences_or_the_crfs() {
    let given = ["Although wet,", "he sang. And sang.", "Un", "believable", "\u{200b}"];
    assert_eq!(units(&tree(Passage::from_units(given).unwrap(), &Options::new())), given);
    let text = "I ran because I was late. The bus had gone.";
    assert_eq!(tree(text, &Options::new().units(Units::Sentences)).edus().len(), 2);
    let alone =
        Model::builtin("text-fast").unwrap().tree(text, &Options::new()).unwrap().edus()[1].probability;
    assert_eq!(tree(text, &Options::new().method(Method::Crf)).edus()[1].probability, alone);
    assert_ne!(tree(text, &Options::new()).edus()[1].probability, alone);
}

#[test]
fn many_windows_and_many_charts_parse_on_a_small_stack() {
    let work = || {
        for text in
            ["It hailed, so we hid. ".repeat(300), "(".repeat(1000), "x".repeat(100_000), "\0 \u{ad}".into()]
        {
            tree(&text, &Options::new());
        }
        let messages = (0..600).map(|at| Message::new((at % 11).to_string(), "ok"));
        assert!(graph(Chat::from_messages(messages).unwrap(), &Options::new()).links().len() >= 599);
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn another_thread_can_cancel_the_encoder() {
    let (model, cancel) = (Model::builtin("text-accurate").unwrap(), Cancel::new());
    let options = Options::new().cancel(cancel.clone());
    let worker = std::thread::spawn(move || model.tree("It hailed. ".repeat(100_000), &options).map(drop));
    std::thread::sleep(std::time::Duration::from_millis(500));
    cancel.cancel();
    assert_eq!(worker.join().unwrap().unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn answers_find_their_questions_whatever_the_names() {
    let parsed = graph(refusals(["ann", "bo", "cy"]), &Options::new());
    assert!(
        ["0 1 Question-answer_pair", "2 3 Question-answer_pair"]
            .iter()
            .all(|link| links(&parsed).contains(&link.to_string()))
    );
    assert_eq!(graph(refusals(["Architect", "Builder", "x9"]), &Options::new()).links(), parsed.links());
}

#[test]
fn interleaved_conversations_are_pulled_apart() {
    let log = std::fs::read_to_string(common::data("channel.log")).unwrap();
    let chat = common::record(&log, Format::Text).chat(&Options::new()).unwrap();
    assert_eq!(graph(chat, &Options::new()).conversations(), [vec![0, 2, 4, 6], vec![1, 3, 5]]);
}

#[test]
fn a_known_link_that_is_no_candidate_is_kept_and_named() {
    let chat = refusals(["ann", "bo", "cy"]).with_links([Link::new(3, 0, "")]).unwrap();
    for model in ["chat-fast", "chat-accurate"] {
        let graph = Model::builtin(model).unwrap().graph(chat.clone(), &Options::new()).unwrap();
        assert!(graph.links()[0].parent == 3 && !graph.links()[0].relation.is_empty());
    }
}

proptest! {
    #![proptest_config(Config { cases: 150, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_text_keeps_the_guarantees(text in awkward_text()) {
        tree(&text, &Options::new());
        tree(&text, &Options::new().units(Units::Given));
    }

    #[test]
    fn any_chat_gets_a_connected_graph(lines in prop::collection::vec(("|We|Dr", awkward_text()), 0..5)) {
        let chat = Chat::from_messages(lines.iter().map(|(speaker, text)| Message::new(speaker, text))).unwrap();
        let graph = graph(chat, &Options::new());
        let roots = (0..lines.len()).filter(|&unit| graph.links().iter().all(|link| link.child != unit));
        prop_assert_eq!(roots.count(), lines.len().min(1));
    }
}

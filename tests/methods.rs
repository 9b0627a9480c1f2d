//! The published methods for text: those that are built in, and those that a user trains.

#![cfg(all(feature = "cli", feature = "train", feature = "text-fast"))]

mod common;

use std::collections::BTreeSet;

use common::{assert_units_cover, assert_whole_tree, awkward_text, nodes, rhetor, units};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rhetor::eval::score_trees;
use rhetor::{Document, ErrorKind, Format, Job, Method, Model, Options, Passage};

const TEXT: &str = "The dog barked because the gate opened.";

fn trained(arguments: &str) -> Model {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("own.rhetor");
    rhetor(&common::data("tiny"), &format!("train {arguments} --output {}", path.display()), "").ok();
    Model::open(path).unwrap()
}

fn text_methods() -> impl Iterator<Item = Method> {
    Method::ALL.iter().copied().filter(|method| method.does(Job::Segment) || method.does(Job::Tree))
}

fn text_models() -> impl Iterator<Item = Model> {
    Model::builtin_names().filter(|name| name.starts_with("text")).map(|name| Model::builtin(name).unwrap())
}

#[test]
fn a_built_in_model_has_a_method_or_says_how_to_train_it() {
    for (model, method) in
        text_models().flat_map(|model| text_methods().map(move |method| (model.clone(), method)))
    {
        match model.tree(TEXT, &Options::new().method(method)) {
            Ok(document) => assert_eq!(nodes(&document), ["0 1 1 NS causal-cause"], "{method}"),
            Err(error) => {
                assert!(
                    ![Method::Crf, Method::Maxent, Method::OneSentenceOneSubtree, Method::Window]
                        .contains(&method)
                );
                assert_eq!(error.kind(), ErrorKind::Unsupported);
                assert!(
                    error.to_string().contains(&format!("`rhetor train tree DATA --method {method} ")),
                    "{error}"
                );
            }
        }
    }
}

#[test]
fn every_method_trains_and_then_parses_what_it_was_taught() {
    let model =
        trained("tree text --method maxent,hybrid,window,two-pass,rerank,recursive --wordnet wordnet");
    for method in text_methods() {
        let document =
            model.tree("The pot cracked because the kiln cooled.", &Options::new().method(method)).unwrap();
        assert_eq!(units(&document), ["The pot cracked", "because the kiln cooled."], "{method}");
        assert_eq!(nodes(&document), ["0 1 1 NS why"], "{method}");
    }
}

#[test]
fn features_can_read_phrase_structure_trees() {
    let model = trained("tree text --phrases phrases");
    assert_eq!(nodes(&model.tree(TEXT, &Options::new()).unwrap()), ["0 1 1 NS why"]);
    let tree = trained("syntax phrases").syntax("The river rose.", &Options::new()).unwrap();
    assert_eq!(
        tree.write(Format::Ptb, None).unwrap(),
        "(ROOT (S (NP (DT The) (NN river)) (VP (VBD rose)) (. .)))\n"
    );
}

#[test]
fn a_group_that_is_left_out_is_not_learnt() {
    let [whole, less] = ["", " --without n-gram,clause"].map(|flags| trained(&format!("tree text{flags}")));
    assert_eq!(less.info().settings["without"], "n-gram, clause");
    assert!(less.to_bytes().len() + 1000 < whole.to_bytes().len());
}

#[test]
fn a_checkpoint_changes_nothing_and_serves_only_its_own_seed() {
    let folder = tempfile::tempdir().unwrap();
    let checkpoint = format!("--checkpoint {}", folder.path().join("kept").display());
    let bytes =
        |flags: String| trained(&format!("segment text --treebank treebank.conllu {flags}")).to_bytes();
    for seed in [1, 1, 2] {
        assert!(bytes(format!("--seed {seed} {checkpoint}")) == bytes(format!("--seed {seed}")));
    }
}

/// Each tree of the list as its nodes' extents and labels.
fn listed(document: &Document) -> Vec<String> {
    let show = |node: &rhetor::Node| {
        format!("{} {} {} {:?} {};", node.first, node.split, node.last, node.nuclearity, node.relation)
    };
    document.k_best().iter().map(|tree| tree.nodes.iter().map(show).collect()).collect()
}

#[test]
fn a_k_best_list_that_holds_every_tree_has_all_the_probability() {
    let model = Model::open(common::data("models/text-v1.rhetor")).unwrap();
    let passage = Passage::from_units([
        "When it rained,",
        "we hid",
        "because we could.\n\n",
        "Bo ran.\n\n",
        "Cy slept.",
    ])
    .unwrap();
    let [all, few] =
        [1000, 5].map(|count| model.tree(passage.clone(), &Options::new().k_best(count)).unwrap());
    // Two structures within the sentence, three labels at each of its nodes, and two structures across sentences.
    assert_eq!(BTreeSet::from_iter(listed(&all)).len(), 2 * 3 * 3 * 2);
    assert!(all.k_best().is_sorted_by(|a, b| a.log_probability >= b.log_probability));
    common::assert_close(
        [all.k_best().iter().map(|tree| tree.log_probability.exp()).sum()].into_iter(),
        &[1.0],
    );
    assert_eq!(listed(&few), listed(&all)[..5]);
}

#[test]
fn the_oracle_finds_the_gold_tree_in_a_list_that_went_through_json() {
    let text = std::fs::read_to_string(common::data("lighthouse.txt")).unwrap();
    for model in text_models() {
        let json = model.tree(&text, &Options::new().k_best(20)).unwrap().write(Format::Json, None).unwrap();
        let (predicted, mut gold) = (
            common::read(&json, Format::Json).unwrap(),
            serde_json::from_str::<serde_json::Value>(&json).unwrap(),
        );
        assert_eq!(BTreeSet::from_iter(listed(&predicted)).len(), 20);
        gold["nodes"] = gold["k_best"][19]["nodes"].clone();
        let report =
            score_trees(&[(common::read(&gold.to_string(), Format::Json).unwrap(), predicted)]).unwrap();
        assert!(report.score("oracle_full_fine") == Some(100.0) && report.score("full_fine") < Some(100.0));
    }
}

#[test]
fn a_k_best_list_is_refused_where_it_has_no_meaning() {
    for (arguments, want) in [
        ("tree --k-best 2 --method window", "tree has no k-best list by any method but 1s1s"),
        ("tree --k-best 1001", "may be 1000 at most"),
        ("tree --k-best 0", "invalid value"),
    ] {
        let outcome = rhetor(&common::data(""), arguments, TEXT);
        assert!(outcome.status == 2 && outcome.err.contains(want), "{}", outcome.err);
    }
}

proptest! {
    #![proptest_config(Config { cases: 150, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() })]

    #[test]
    fn every_method_keeps_the_guarantees(text in awkward_text()) {
        let tiny = Model::open(common::data("models/methods-v1.rhetor")).unwrap();
        let published = Options::new().method(Method::Maxent).method(Method::Window);
        let runs = text_methods().map(|method| (tiny.clone(), Options::new().method(method)));
        for (model, options) in runs.chain([(Model::builtin("text-fast").unwrap(), published), (tiny.clone(), Options::new().k_best(3))]) {
            let document = model.tree(&text, &options).unwrap();
            assert_units_cover(&document, &text);
            assert_whole_tree(&document);
        }
    }
}

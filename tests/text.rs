//! Segmenting and parsing text with the built-in models.

#![cfg(feature = "text-fast")]

mod common;

use common::{assert_units_cover, assert_whole_tree, awkward_text, nodes, units};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rhetor::{Cancel, Document, ErrorKind, Format, Model, Nuclearity, Options, Passage, Units};

fn model() -> Model {
    Model::builtin("text-fast").unwrap()
}

/// Parses `text`, and checks every guarantee of the result.
fn tree(text: &str) -> Document {
    let document = model().tree(text, &Options::new()).unwrap();
    assert_units_cover(&document, text);
    assert_whole_tree(&document);
    document
}

fn sentences(text: &str) -> Vec<String> {
    let document = model().segment(text, &Options::new().units(Units::Sentences)).unwrap();
    document.edu_texts().map(str::to_owned).collect()
}

#[test]
fn a_cause_is_the_satellite_of_its_effect() {
    let document = tree("We stayed in because it snowed.");
    assert_eq!(units(&document), ["We stayed in", "because it snowed."]);
    assert_eq!(nodes(&document), ["0 1 1 NS causal-cause"]);
    assert_eq!(document.edus().iter().map(|edu| edu.depth).collect::<Vec<_>>(), [0, 1]);
    assert!((0.5..1.0).contains(&document.edus()[1].probability));
}

#[test]
fn the_head_follows_the_nucleus() {
    let document = tree("If the river rises, the ferry will stop.");
    let root = &document.nodes()[0];
    assert_eq!(
        (root.nuclearity, &*root.relation, root.head),
        (Nuclearity::SatelliteNucleus, "contingency-condition", 1)
    );
}

#[test]
fn empty_text_and_one_word_are_valid() {
    assert!(tree("").edus().is_empty() && tree(" \r\n\t\u{a0}").edus().is_empty());
    assert_eq!(units(&tree("Hello")), ["Hello"]);
}

#[test]
fn sentences_survive_abbreviations_quotes_and_urls() {
    let want = [
        "Dr. Okafor paid $3.50 for it at 5 p.m. on Monday.",
        "\"Is it real?\" she asked.",
        "The seller's page is https://shop.example/item?id=4.",
        "It has since been taken down.",
    ];
    assert_eq!(sentences(&want.join(" ")), want);
}

#[test]
fn blank_lines_make_paragraphs() {
    let document = tree("\n\nThe mill closed.\n\n\n\nThe town emptied.\n");
    assert_eq!(
        document.edus().iter().map(|edu| (edu.sentence, edu.paragraph)).collect::<Vec<_>>(),
        [(0, 0), (1, 1)]
    );
}

#[test]
fn wrapping_and_line_endings_do_not_change_the_tree() {
    let clean = std::fs::read_to_string(common::data("lighthouse.txt")).unwrap();
    let wrap = |paragraph: &str| {
        let mut column = 0;
        let word = |word: &str| {
            column = if column + word.len() > 50 { 0 } else { column } + word.len() + 1;
            format!("{}{word}", if column == word.len() + 1 { "\r\n" } else { " " })
        };
        paragraph.split_whitespace().map(word).collect::<String>()
    };
    let wrapped = clean.split("\n\n").map(wrap).collect::<Vec<_>>().join("\r\n");
    assert_eq!(tree(&wrapped).write(Format::Outline, None), tree(&clean).write(Format::Outline, None));
}

#[test]
fn offsets_are_into_the_callers_own_text() {
    let text = "  Chloé wouldn’t lend £9,  so I walked (slowly).";
    let document = tree(text);
    assert_eq!(&text[document.edus()[0].start..document.edus()[0].end], "Chloé wouldn’t lend £9,");
}

#[test]
fn a_list_is_one_node_with_three_nuclei_in_rs3() {
    let written =
        tree("Eve likes tea, Tom likes coffee, and Ida likes milk.").write(Format::Rs3, None).unwrap();
    assert_eq!((written.matches("<segment").count(), written.matches("<group").count()), (3, 1), "{written}");
    assert_eq!(written.matches(r#"parent="5" relname="joint-"#).count(), 3);
}

#[test]
fn given_units_are_kept_exactly() {
    let given = ["Although wet,", "he sang. And sang.", "Un", "believable"];
    let document = model().tree(Passage::from_units(given).unwrap(), &Options::new()).unwrap();
    assert_eq!(units(&document), given);
    assert_whole_tree(&document);
    let lines = model().tree(given.join("\r\n"), &Options::new().units(Units::Given)).unwrap();
    assert_eq!(units(&lines), given);
}

#[test]
fn sentences_can_be_the_leaves() {
    let text = "I ran because I was late. The bus had gone.";
    let document = model().tree(text, &Options::new().units(Units::Sentences)).unwrap();
    assert_eq!(units(&document), ["I ran because I was late.", "The bus had gone."]);
    assert_whole_tree(&document);
}

#[test]
fn very_long_input_parses_and_writes_on_a_small_stack() {
    let long_sentence = format!("She packed {}and went out.", "two red pears, ".repeat(2000));
    let many_clauses = "and we walked because it was warm, ".repeat(900);
    let texts =
        [long_sentence, many_clauses, "It hailed. ".repeat(20_000), "(".repeat(20_000), "x".repeat(200_000)];
    let work = move || {
        for text in texts {
            let document = tree(&text);
            for format in [Format::Json, Format::Rs3, Format::Dis] {
                let written = document.write(format, None).unwrap();
                assert!(nodes(&common::read(&written, format).unwrap()) == nodes(&document));
            }
        }
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn threads_share_a_model_and_no_result_depends_on_an_earlier_call() {
    let (model, text) = (model(), "The kettle boiled while we argued. Nobody made tea.");
    let want = tree(text);
    std::thread::scope(|scope| {
        for other in ["zzz", "", "We won because they tired.", "?"] {
            let (model, want) = (&model, &want);
            scope.spawn(move || {
                model.tree(other, &Options::new()).unwrap();
                assert_eq!(&model.tree(text, &Options::new()).unwrap(), want);
            });
        }
    });
}

#[test]
fn a_batch_keeps_its_order_on_any_number_of_threads() {
    let texts: Vec<String> =
        (0..9).map(|count| "We rowed until it got dark. ".repeat(count * 5 % 7)).collect();
    let want: Vec<_> = texts.iter().map(|text| Ok(tree(text))).collect();
    assert!([0, 1, 4].iter().all(|&threads| model().tree_batch(&texts, threads, &Options::new()) == want));
}

#[test]
fn text_past_the_limit_is_refused_by_name() {
    let error = model().tree(" ".repeat((64 << 20) + 1), &Options::new()).unwrap_err();
    assert_eq!(
        (error.kind(), &*error.to_string()),
        (ErrorKind::Limit, "past the limit of 64 MiB of text in a record")
    );
}

#[test]
fn another_thread_can_cancel() {
    let (cancel, text) = (Cancel::new(), "It hailed, so we hid. ".repeat(500_000));
    let options = Options::new().cancel(cancel.clone());
    let worker = std::thread::spawn(move || model().tree(text, &options).map(drop));
    std::thread::sleep(std::time::Duration::from_millis(200));
    cancel.cancel();
    assert_eq!(worker.join().unwrap().unwrap_err().kind(), ErrorKind::Cancelled);
}

proptest! {
    #![proptest_config(Config { cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_text_keeps_the_guarantees_and_round_trips(text in awkward_text()) {
        let document = tree(&text);
        for format in common::TREE_FORMATS {
            let again = common::read(&document.write(format, None).unwrap(), format).unwrap();
            prop_assert_eq!(nodes(&again), nodes(&document));
            prop_assert_eq!(again.edus().len(), document.edus().len());
        }
        assert_units_cover(&model().tree(&text, &Options::new().units(Units::Given)).unwrap(), &text);
    }
}

//! The built-in models keep their accuracy on the dev sets. These need `RHETOR_CORPORA`; `make test` runs them
//! when it is set.

#![cfg(all(feature = "chat-fast", feature = "thread"))]

use std::fs::File;
use std::io::BufReader;
use std::path::PathBuf;

use rhetor::eval::{Report, score_graphs, score_threads, score_trees};
use rhetor::{Format, Method, Model, Options, Record, Records, Units};

/// Floors stand this far below the scores measured, to allow for rounding that differs between machines.
const SLACK: f64 = 0.15;
/// In a network, such rounding moves some activations by a whole step.
#[cfg(feature = "text-accurate")]
const INT8_SLACK: f64 = 0.5;

fn records(path: &str) -> Vec<Record> {
    let corpora = PathBuf::from(std::env::var_os("RHETOR_CORPORA").expect("RHETOR_CORPORA is not set"));
    Records::new(BufReader::new(File::open(corpora.join(path)).unwrap()), Format::Json, &Options::new())
        .collect()
}

fn assert_holds(report: &Report, measured: &[(&str, f64)]) {
    assert_within(report, measured, SLACK);
}

fn assert_within(report: &Report, measured: &[(&str, f64)], slack: f64) {
    for &(name, was) in measured {
        let now = report.score(name).unwrap();
        assert!(now >= was - slack, "{name} fell from {was} to {now:.2}");
    }
}

fn gum_dev(model: &str, options: &Options) -> Report {
    let model = Model::builtin(model).unwrap();
    let pair = |record: &Record| {
        (record.document().unwrap(), model.tree(record.passage(options).unwrap(), options).unwrap())
    };
    score_trees(&records("gum/raw/dev.jsonl").iter().map(pair).collect::<Vec<_>>()).unwrap()
}

#[test]
#[ignore = "needs RHETOR_CORPORA"]
fn text_fast_on_gum() {
    assert_holds(
        &gum_dev("text-fast", &Options::new()),
        &[("seg", 91.0), ("span", 57.3), ("nuclearity", 39.8), ("full", 31.0)],
    );
    assert_holds(
        &gum_dev("text-fast", &Options::new().units(Units::Given)),
        &[("span", 64.9), ("full", 39.1)],
    );
}

#[test]
#[ignore = "needs RHETOR_CORPORA"]
fn the_published_methods_on_gum() {
    let report = gum_dev("text-fast", &Options::new().method(Method::Maxent).method(Method::Window));
    assert_holds(&report, &[("seg", 89.8), ("full", 29.3)]);
}

#[cfg(feature = "syntax")]
#[test]
#[ignore = "needs RHETOR_CORPORA"]
fn syntax_on_some_of_gum() {
    let corpora = PathBuf::from(std::env::var_os("RHETOR_CORPORA").unwrap());
    let names = std::fs::read_to_string(corpora.join("gum/splits/dev.txt")).unwrap();
    for (method, f1) in [(Method::Pcfg, 80.8), (Method::Lexicalized, 83.6)] {
        let (model, options) =
            (Model::builtin("syntax").unwrap(), Options::new().units(Units::Given).method(method));
        let pair = |name: &str| {
            let record =
                Records::open(corpora.join(format!("gum/const/{name}.ptb")), Format::Ptb, &Options::new())
                    .unwrap()
                    .next()
                    .unwrap();
            (record.syntax().unwrap(), model.syntax(record.passage(&options).unwrap(), &options).unwrap())
        };
        assert_holds(
            &rhetor::eval::score_syntax(&names.lines().step_by(5).map(pair).collect::<Vec<_>>()).unwrap(),
            &[("f1", f1)],
        );
    }
}

#[cfg(feature = "text-accurate")]
#[test]
#[ignore = "needs RHETOR_CORPORA"]
fn text_accurate_on_gum() {
    let report = gum_dev("text-accurate", &Options::new());
    assert_within(
        &report,
        &[("seg", 94.2), ("span", 61.6), ("nuclearity", 46.9), ("full", 38.1)],
        INT8_SLACK,
    );
    assert!(report.score("node_calibration").unwrap() < 3.0);
}

fn chats_hold(model: &str, slack: f64, measured: [(f64, f64); 3]) {
    let (model, options) = (Model::builtin(model).unwrap(), Options::new());
    for (corpus, (link, labelled)) in ["stac", "molweni", "msdc"].into_iter().zip(measured) {
        let pair = |record: &Record| {
            (record.graph().unwrap(), model.graph(record.chat(&options).unwrap(), &options).unwrap())
        };
        let pairs: Vec<_> = records(&format!("{corpus}/dev.json")).iter().map(pair).collect();
        assert_within(&score_graphs(&pairs).unwrap(), &[("link", link), ("labelled", labelled)], slack);
    }
}

#[test]
#[ignore = "needs RHETOR_CORPORA"]
fn chat_fast_on_three_corpora() {
    chats_hold("chat-fast", SLACK, [(75.8, 56.0), (81.5, 58.2), (82.6, 70.9)]);
}

#[cfg(feature = "chat-accurate")]
#[test]
#[ignore = "needs RHETOR_CORPORA"]
fn chat_accurate_on_three_corpora() {
    chats_hold("chat-accurate", INT8_SLACK, [(77.4, 58.9), (84.4, 61.4), (87.4, 79.1)]);
}

#[test]
#[ignore = "needs RHETOR_CORPORA"]
fn thread_on_three_corpora() {
    let model = Model::builtin("thread").unwrap();
    for (corpus, method, parent, pairs) in [
        ("r-help", Method::Combined, 82.3, 68.8),
        ("irc", Method::Combined, 78.4, 67.3),
        ("reddit", Method::Combined, 80.7, 83.2),
        ("r-help", Method::Pcfg, 69.3, 59.9),
        ("r-help", Method::Lcfrs, 66.6, 55.7),
    ] {
        let options = Options::new().method(method);
        let predicted = |record: &Record| {
            model.thread(record.thread(&options).unwrap(), &options).unwrap().thread().clone()
        };
        let records = records(&format!("threads/{corpus}/dev.jsonl"));
        let report = score_threads(
            &records
                .iter()
                .map(|record| (record.linked_thread().unwrap(), predicted(record)))
                .collect::<Vec<_>>(),
        );
        assert_holds(&report.unwrap(), &[("parent", parent), ("pair_f_short", pairs)]);
    }
}

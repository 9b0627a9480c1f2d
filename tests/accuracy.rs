//! The built-in models keep their accuracy on the dev sets. These need `RHETOR_CORPORA`; `make test` runs them
//! when it is set.

#![cfg(feature = "chat-fast")]

use std::fs::File;
use std::io::BufReader;
use std::path::PathBuf;

use rhetor::eval::{Report, score_graphs, score_trees};
use rhetor::{Format, Model, Options, Record, Records, Units};

/// Floors stand this far below the scores measured, to allow for rounding that differs between machines.
const SLACK: f64 = 0.15;

fn records(path: &str) -> Vec<Record> {
    let corpora = PathBuf::from(std::env::var_os("RHETOR_CORPORA").expect("RHETOR_CORPORA is not set"));
    Records::new(BufReader::new(File::open(corpora.join(path)).unwrap()), Format::Json).collect()
}

fn assert_holds(report: &Report, measured: &[(&str, f64)]) {
    for &(name, was) in measured {
        let now = report.score(name).unwrap();
        assert!(now >= was - SLACK, "{name} fell from {was} to {now:.2}");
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
        &[("seg", 91.0), ("span", 57.0), ("nuclearity", 39.8), ("full", 30.9)],
    );
    assert_holds(
        &gum_dev("text-fast", &Options::new().units(Units::Given)),
        &[("span", 64.5), ("full", 38.7)],
    );
}

#[test]
#[ignore = "needs RHETOR_CORPORA"]
fn chat_fast_on_three_corpora() {
    let (model, options) = (Model::builtin("chat-fast").unwrap(), Options::new());
    for (corpus, link, labelled) in [("stac", 75.4, 54.8), ("molweni", 82.0, 58.2), ("msdc", 82.3, 70.5)] {
        let pair = |record: &Record| {
            (record.graph().unwrap(), model.graph(record.chat(&options).unwrap(), &options).unwrap())
        };
        let pairs: Vec<_> = records(&format!("{corpus}/dev.json")).iter().map(pair).collect();
        assert_holds(&score_graphs(&pairs).unwrap(), &[("link", link), ("labelled", labelled)]);
    }
}

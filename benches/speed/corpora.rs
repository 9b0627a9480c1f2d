//! The dev sets, from `RHETOR_CORPORA`.

use std::path::PathBuf;

use rhetor::{Chat, Document, Format, Options, Record, Records, Thread};

pub fn path(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("RHETOR_CORPORA").expect("set RHETOR_CORPORA")).join(name)
}

fn records(name: &str) -> impl Iterator<Item = Record> + use<> {
    Records::open(path(name), Format::Json, &Options::new()).unwrap()
}

pub fn gum(split: &str) -> impl Iterator<Item = Document> + use<> {
    records(&format!("gum/raw/{split}.jsonl")).map(|record| record.document().unwrap())
}

pub fn texts() -> Vec<String> {
    gum("dev").map(|document| document.text().to_owned()).collect()
}

pub fn words(texts: &[String]) -> usize {
    texts.iter().map(|text| text.split_whitespace().count()).sum()
}

pub fn chats() -> Vec<Chat> {
    let records =
        ["stac", "molweni", "msdc"].into_iter().flat_map(|corpus| records(&format!("{corpus}/dev.json")));
    records.map(|record| record.chat(&Options::new()).unwrap()).collect()
}

pub fn threads() -> Vec<Thread> {
    let records = ["r-help", "reddit", "irc"]
        .into_iter()
        .flat_map(|corpus| records(&format!("threads/{corpus}/dev.jsonl")));
    records.map(|record| record.thread(&Options::new()).unwrap()).collect()
}

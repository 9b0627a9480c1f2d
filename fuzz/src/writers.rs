//! Writing a result, and reading back each format that can be read.

use rhetor::{Document, Format, Graph, Id, Job, Options, Record, Records, Result, Syntax, ThreadTree};

use crate::guarantees;

/// The record as JSON, and in one more format, which its checksum chooses so that an input takes little time. A format
/// may refuse a result.
fn written(job: Job, write: impl Fn(Format, Option<&Id>) -> Result<String>) -> Vec<(Format, Record)> {
    let again = |&format: &Format| {
        let text = write(format, Some(&"a \"b\"".into())).ok().filter(|_| format.is_read_by(job))?;
        let mut records: Vec<Record> = Records::new(text.as_bytes(), format, &Options::new()).collect();
        assert!(records.len() == 1 || text.trim().is_empty(), "{format} has {} records", records.len());
        Some((format, records.pop()?))
    };
    let formats: Vec<Format> =
        Format::ALL.iter().copied().filter(|format| format.is_written_by(job)).collect();
    let checksum = crc32fast::hash(write(Format::Json, None).unwrap().as_bytes());
    [Format::Json, formats[checksum as usize % formats.len()]].iter().filter_map(again).collect()
}

fn read_back<T>(format: Format, read: Result<T>) -> T {
    read.unwrap_or_else(|error| panic!("our own {format} is refused: {error}"))
}

pub fn document(document: &Document) {
    guarantees::document(document);
    document.summarize(7).iter().for_each(|summary| assert!(summary.text().split_whitespace().count() <= 7));
    document.chunk(3).iter().for_each(|chunks| guarantees::chunks(document, chunks, 3));
    let shape = |document: &Document| -> Vec<_> {
        document
            .nodes()
            .iter()
            .map(|n| (n.first, n.split, n.last, n.nuclearity, n.relation.clone()))
            .collect()
    };
    for (format, record) in written(Job::Tree, |format, id| document.write(format, id)) {
        if document.edus().is_empty() && format != Format::Json {
            continue;
        }
        let again = read_back(format, record.document());
        guarantees::document(&again);
        assert_eq!(again.edus().len(), document.edus().len(), "units in {format}");
        match format {
            Format::Json => {
                assert!(again.text() == document.text() && again.edu_texts().eq(document.edu_texts()));
                assert_eq!(shape(&again), shape(document));
            }
            Format::Rs3 | Format::Dis | Format::Rsd => {
                assert_eq!(again.nodes().len(), document.nodes().len(), "nodes in {format}")
            }
            _ => {}
        }
    }
}

pub fn syntax(syntax: &Syntax) {
    guarantees::syntax(syntax);
    let sizes = |syntax: &Syntax| (syntax.words().len(), syntax.sentences().len());
    for (format, record) in written(Job::Syntax, |format, id| syntax.write(format, id)) {
        let again = read_back(format, record.syntax());
        guarantees::syntax(&again);
        assert_eq!(sizes(&again), sizes(syntax), "words and sentences in {format}");
        if format == Format::Json {
            assert_eq!(
                (again.text(), again.words(), again.phrases()),
                (syntax.text(), syntax.words(), syntax.phrases())
            );
        }
    }
}

pub fn graph(graph: &Graph) {
    guarantees::graph(graph);
    let links = |graph: &Graph| -> Vec<_> {
        graph.links().iter().map(|link| (link.parent, link.child, link.relation.clone())).collect()
    };
    for (format, record) in written(Job::Graph, |format, id| graph.write(format, id)) {
        let again = read_back(format, record.graph());
        assert!(again.unit_texts().eq(graph.unit_texts()), "units in {format}");
        assert_eq!(links(&again), links(graph), "links in {format}");
    }
}

pub fn thread(tree: &ThreadTree) {
    guarantees::thread_tree(tree);
    for (format, record) in written(Job::Thread, |format, id| tree.write(format, id)) {
        let again = read_back(format, record.linked_thread());
        let [got, want] = [&again, tree.thread()]
            .map(|thread| Vec::from_iter(thread.posts().iter().map(|post| (&post.text, post.parent))));
        assert_eq!(got, want, "posts in {format}");
    }
}

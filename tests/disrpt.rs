//! DISRPT's token files, in both spellings.

mod common;

use common::{nodes, read, units};
use rhetor::{Format, Options, Record, Records};

/// Rows of `id form misc`, with `syntax` as the seven columns between the last two.
fn rows(lines: &[&str], syntax: &str) -> String {
    let row = |line: &&str| match line.split(' ').collect::<Vec<_>>()[..] {
        [id, form, misc] if id != "#" => format!("{id}\t{form}\t{}\t{misc}\n", syntax.replace(' ', "\t")),
        _ => format!("{line}\n"),
    };
    lines.iter().map(row).collect()
}

const BLANK: &str = "_ _ _ _ _ _ _";

fn tok_2023() -> String {
    let first = [
        "# newdoc_id = a",
        "1-2 It's _",
        "1 It BeginSeg=Yes",
        "2 's _",
        "3 late _",
        "4 so BeginSeg=Yes",
        "5 go _",
        "",
    ];
    rows(&[&first[..], &["# newdoc_id = b", "1 # BeginSeg=Yes", ""]].concat(), BLANK)
}

fn tok_2025() -> String {
    let first = [
        "# newdoc id = a",
        "1 It Seg=B-seg",
        "2 's Seg=O",
        "3 late Seg=O",
        "4 so Seg=B-seg",
        "5 go Seg=O",
        "",
    ];
    rows(&[&first[..], &["# newdoc id = b", "1 # Seg=B-seg", ""]].concat(), BLANK)
}

fn conllu(start: &str, inside: &str) -> String {
    let lines = [
        "# newdoc id = a",
        "# sent_id = 1",
        "1-2 We'd _",
        &format!("1 We {start}"),
        &format!("2 'd {inside}"),
        &format!("3 left SpaceAfter=No{}", if inside == "_" { String::new() } else { format!("|{inside}") }),
        &format!("4 ; {inside}"),
        "4.1 left _",
        "",
        "# newpar",
        &format!("1 so Entity=x|{start}"),
        &format!("2 there {inside}"),
        "",
    ];
    rows(&lines, "lemma X X _ 0 dep _")
}

fn records(source: &str, format: Format) -> Vec<Record> {
    Records::new(source.as_bytes(), format, &Options::new()).collect()
}

fn convert(source: &str, from: Format, to: Format) -> String {
    let write = |record: &Record| record.convert(None, to, record.id(), &Options::new()).unwrap().text;
    records(source, from).iter().map(write).collect()
}

#[test]
fn both_spellings_give_the_same_documents_with_any_line_ending() {
    for (source, ending) in [(tok_2023(), "\r\n"), (tok_2025(), "\r")] {
        let records = records(&source.replace('\n', ending), Format::Tok);
        let ids: Vec<String> = records.iter().map(|record| record.id().unwrap().to_string()).collect();
        assert_eq!(ids, ["a", "b"]);
        assert_eq!(units(&records[0].document().unwrap()), ["It 's late", "so go"]);
        assert_eq!(units(&records[1].document().unwrap()), ["#"]);
    }
}

#[test]
fn converting_changes_the_spelling_and_nothing_else() {
    assert_eq!(convert(&tok_2023(), Format::Tok, Format::Tok), tok_2025());
    assert_eq!(convert(&tok_2023(), Format::Tok, Format::Tok2023), tok_2023());
    let (old, new) =
        (conllu("BeginSeg=Yes", "_").replace("newdoc id", "newdoc_id"), conllu("Seg=B-seg", "Seg=O"));
    assert_eq!(convert(&old, Format::Conllu, Format::Conllu), new);
    assert_eq!(convert(&new, Format::Conllu, Format::Conllu2023), old);
}

#[test]
fn conllu_has_spacing_sentences_and_paragraphs() {
    let document = read(&conllu("Seg=B-seg", "Seg=O"), Format::Conllu).unwrap();
    assert_eq!((document.text(), document.edus()[1].sentence), ("We'd left;\n\nso there", 1));
    assert_eq!(units(&read(&conllu("A=b", "_"), Format::Conllu).unwrap()), ["We'd left;", "so there"]);
}

#[test]
fn gums_discourse_items_are_a_tree() {
    let lines = ["1 If Discourse=contingency-condition:1->2:0:dm-if-1", "2 so _", "3 go Discourse=ROOT:2:0"];
    let document = read(&rows(&lines, BLANK), Format::Conllu).unwrap();
    assert_eq!(
        (units(&document), nodes(&document)),
        (vec!["If so", "go"], vec!["0 1 1 SN contingency-condition".into()])
    );
}

#[test]
fn raw_text_is_tokenised_and_tokenised_text_is_not() {
    let forms = |edus: &str| {
        let written =
            read(&format!(r#"{{"edus": {edus}}}"#), Format::Json).unwrap().write(Format::Tok, None).unwrap();
        written.lines().filter_map(|line| line.split('\t').nth(1)).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(forms(r#"["We didn't,", "so go."]"#), "We did n't , so go .");
    assert_eq!(forms(r#"["A well-known one ,", "so go ."]"#), "A well-known one , so go .");
}

#[test]
fn a_broken_document_names_its_line_and_the_next_is_read() {
    let records = records(&tok_2025().replace("late\t_", "late"), Format::Tok);
    let error = records[0].document().unwrap_err();
    assert_eq!(error.to_string(), "line 4: 9 tab-separated columns, where DISRPT has 10");
    assert_eq!(units(&records[1].document().unwrap()), ["#"]);
}

#[test]
fn a_row_that_would_be_written_as_a_comment_is_refused() {
    let error = read(&format!(" {}", rows(&["#1 a Seg=B-seg"], BLANK)), Format::Conllu).unwrap_err();
    assert_eq!(error.to_string(), "line 1: a comment may not be indented");
}

#[test]
fn a_last_row_keeps_its_empty_columns() {
    let source = format!("# newdoc\n{}1.1{}\n\n", rows(&["1 a Seg=B-seg"], BLANK), "\t".repeat(9));
    assert_eq!(read(&source, Format::Conllu).unwrap().write(Format::Conllu, None).unwrap(), source);
}

#[test]
fn a_token_with_a_blank_form_keeps_its_place_and_its_mark() {
    let source = rows(&["1  Seg=B-seg", "2 a Seg=O", "3  Seg=B-seg", "4 b Seg=O"], BLANK);
    for format in [Format::Tok, Format::Conllu] {
        let document = read(&source, format).unwrap();
        assert_eq!(units(&document), ["_ a", "_ b"]);
        assert_eq!(units(&read(&document.write(format, None).unwrap(), format).unwrap()), ["_ a", "_ b"]);
    }
}

#[test]
fn without_newdoc_a_blank_line_parts_documents_only_in_tok() {
    let source = rows(&["1 a Seg=B-seg", "", "1 b Seg=B-seg"], BLANK);
    assert_eq!([Format::Tok, Format::Conllu].map(|format| records(&source, format).len()), [2, 1]);
}

#[cfg(feature = "text-fast")]
#[test]
fn predictions_keep_the_files_tokens_and_sentences_but_not_its_answers() {
    let model = rhetor::Model::builtin("text-fast").unwrap();
    let segment = |words: &[&str], format: Format| {
        let lines: Vec<String> = words
            .iter()
            .map(|word| if word.is_empty() { String::new() } else { format!("1 {word} Discourse=ROOT:1:0") })
            .collect();
        let source = rows(&lines.iter().map(String::as_str).collect::<Vec<_>>(), BLANK);
        let written =
            model.run(rhetor::Job::Segment, &common::record(&source, format), format, None, &Options::new());
        let marked = |row: &str| Some(format!("{} {}", row.split('\t').nth(1)?, row.split('\t').nth(9)?));
        written.unwrap().text.lines().filter_map(marked).collect::<Vec<_>>().join(", ")
    };
    assert_eq!(
        segment(&["We", "hid", "because", "it's", "half-light"], Format::Tok),
        "We Seg=B-seg, hid Seg=O, because Seg=B-seg, it's Seg=O, half-light Seg=O"
    );
    assert_eq!(segment(&["A", "red", "", "Barn"], Format::Conllu), "A Seg=B-seg, red Seg=O, Barn Seg=B-seg");
}

//! Reading and writing tree files.

mod common;

use common::{nodes, read, units};
use rhetor::{Document, Format};

fn rs3(body: &str) -> rhetor::Result<Document> {
    let header =
        r#"<rel name="list" type="multinuc"/><rel name="cause" type="rst"/><rel name="aim" type="rst"/>"#;
    read(
        &format!("<rst><header><relations>{header}</relations></header><body>\n{body}</body></rst>"),
        Format::Rs3,
    )
}

const FLAT_LIST: &str = r#"<segment id="1" parent="4" relname="list">Oak,</segment>
    <segment id="2" parent="4" relname="list">ash</segment><segment id="3" parent="4" relname="list">and elm</segment>
    <segment id="5" parent="4" relname="aim">for shade.</segment><group id="4" type="multinuc"/>"#;

#[test]
fn a_flat_list_branches_right_and_is_written_flat_again() {
    let document = rs3(FLAT_LIST).unwrap();
    assert_eq!(nodes(&document), ["1 2 2 NN list", "0 1 2 NN list", "0 3 3 NS aim"]);
    let written = document.write(Format::Rs3, None).unwrap();
    assert_eq!(written.matches(r#"parent="6" relname="list""#).count(), 3);
    assert_eq!(written.matches("<group").count(), 2);
}

#[test]
fn every_format_round_trips_trees_forests_and_single_leaves() {
    let forest = r#"<segment id="1">Title</segment><segment id="2">Pick a) one (or two :)</segment>
        <segment id="3" parent="2" relname="aim">to try.</segment>"#;
    for body in [FLAT_LIST, forest, r#"<segment id="1">Hail fell.</segment>"#, ""] {
        let document = rs3(body).unwrap();
        for format in [Format::Rs3, Format::Dis, Format::Json] {
            let again = read(&document.write(format, None).unwrap(), format).unwrap();
            assert_eq!((units(&again), nodes(&again)), (units(&document), nodes(&document)), "{format}");
        }
    }
}

#[test]
fn a_bare_ampersand_is_read_and_escaped_once() {
    let document = rs3(r#"<segment id="1">Q&A at y?p=3&q=4; fish &amp; chips &#233;</segment>"#).unwrap();
    assert_eq!(units(&document), ["Q&A at y?p=3&q=4; fish & chips é"]);
    assert!(
        document.write(Format::Rs3, None).unwrap().contains("Q&amp;A at y?p=3&amp;q=4; fish &amp; chips é")
    );
}

#[test]
fn a_label_on_the_root_is_dropped() {
    let written =
        rs3(r#"<segment id="1" relname="cause">Ice formed.</segment>"#).unwrap().write(Format::Rs3, None);
    assert!(written.unwrap().contains(r#"<segment id="1">Ice formed.</segment>"#));
}

#[test]
fn file_order_is_text_order_whatever_the_ids() {
    let document = rs3(r#"<segment id="7" parent="0" relname="cause">It froze,</segment><segment id="0">so we skated.</segment>"#).unwrap();
    assert_eq!(
        (units(&document), nodes(&document)),
        (vec!["It froze,", "so we skated."], vec!["0 1 1 SN cause".to_owned()])
    );
}

#[test]
fn broken_rs3_names_the_cause_and_the_place() {
    for (body, want) in [
        (
            r#"<segment id="1" parent="9" relname="aim">a</segment>"#,
            "line 2: segment 1: its parent 9 is not in the file",
        ),
        (
            r#"<segment id="1" parent="1" relname="aim">a</segment>"#,
            "line 2: segment 1: it is its own ancestor",
        ),
        (
            r#"<segment id="1">a</segment><segment id="2">b</segment><segment id="3" parent="1" relname="aim">c</segment>"#,
            "line 2: segment 1: it joins unit 1 to unit 3, but not the units between them",
        ),
        (&"<a>".repeat(200), "past the limit of 128 levels of nesting"),
    ] {
        assert_eq!(rs3(body).unwrap_err().to_string(), want);
    }
}

#[test]
fn of_two_satellites_the_later_one_joins_first() {
    let source = "(Root (span 4 6)\n(Satellite (leaf 4) (rel2par Condition) (text _!If it thaws,_!))//TT_ERR
        ( Nucleus (leaf 5) (rel2par span) (text _!we dig <P>_!) )
        ( Satellite (leaf 6) (rel2par purpose) (text _!to plant (early)._!) ) )";
    let document = read(source, Format::Dis).unwrap();
    assert_eq!(nodes(&document), ["1 2 2 NS purpose", "0 1 2 SN Condition"]);
    assert_eq!(document.text(), "If it thaws, we dig\n\nto plant (early).");
}

#[test]
fn broken_dis_names_the_cause_and_the_line() {
    for (source, want) in [
        ("( Root (span 1 2)\n( Nucleus (leaf 1) (text _!a", "line 2: a text is never closed by _!"),
        ("( Root (span 1 2)", "line 1: the file ends with 1 nodes unclosed"),
        ("\n\nplain words", "line 3: found \"plain\" where a bracket should be"),
    ] {
        assert_eq!(read(source, Format::Dis).unwrap_err().to_string(), want);
    }
}

#[test]
fn json_units_may_be_offsets_or_words() {
    for edus in [r#"[{"start":0,"end":4},{"start":4,"end":11}]"#, r#"["Zoë", {"text":"ran ."}]"#] {
        let document = read(&format!(r#"{{"text":"Zoë\n\n ran.","edus":{edus}}}"#), Format::Json).unwrap();
        assert_eq!(units(&document), ["Zoë", "ran."]);
    }
    let error = read(r#"{"text":"a b","edus":["a",{"start":"x"}]}"#, Format::Json).unwrap_err();
    assert_eq!(error.to_string(), "edus[1]: invalid type: string \"x\", expected usize");
}

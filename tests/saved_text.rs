//! Text as people save it gives the result of the clean file.

mod common;

use rhetor::{ErrorKind, Format, Options, Record, Records};

const TEXT: &str = "Zoë paid €5 — “too much”.";
const LEGACY: &[u8] = b"Zo\xeb paid \x805 \x97 \x93too much\x94.";

fn first(bytes: &[u8], format: Format, options: &Options) -> Record {
    Records::new(bytes, format, options).next().unwrap()
}

fn text(record: &Record) -> rhetor::Result<String> {
    record.passage(&Options::new()).map(|passage| passage.text().to_owned())
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn unicode_encodings_are_found_with_or_without_a_mark() {
    for (source, format) in
        [(TEXT.to_owned(), Format::Text), (format!("{{\"text\": \"{TEXT}\"}}"), Format::Json)]
    {
        for source in [format!("\u{feff}{source}"), source] {
            for bytes in
                [utf16(&source, u16::to_le_bytes), utf16(&source, u16::to_be_bytes), source.into_bytes()]
            {
                let record = first(&bytes, format, &Options::new());
                assert_eq!((text(&record).unwrap().as_str(), record.warnings()), (TEXT, &[][..]));
            }
        }
    }
}

#[test]
fn windows_1252_is_guessed_aloud_and_can_be_overridden() {
    let json = [b"{\"id\":\"\xe9\",\"text\":\"", LEGACY, b"\"}"].concat();
    for (bytes, format) in [(LEGACY, Format::Text), (&json, Format::Json)] {
        let record = first(bytes, format, &Options::new());
        assert_eq!(text(&record).unwrap(), TEXT);
        assert!(
            record.warnings()[0].contains("read as Windows-1252; name any other encoding with --encoding")
        );
    }
    assert_eq!(first(&json, Format::Json, &Options::new()).id().unwrap().to_string(), "é");
    let record = first(b"\xa3\xf3d\xbc", Format::Text, &Options::new().encoding("latin2".parse().unwrap()));
    assert_eq!((text(&record).unwrap().as_str(), record.warnings()), ("Łódź", &[][..]));
}

#[test]
fn xml_may_declare_its_encoding() {
    for header in
        [r#"<?xml version="1.0" encoding="ISO-8859-2"?><rst>"#, r#"<rst><encoding name="iso-8859-2"/>"#]
    {
        let bytes = [header.as_bytes(), b"<segment id=\"1\">\xa3\xf3d\xbc</segment></rst>"].concat();
        assert_eq!(text(&first(&bytes, Format::Rs3, &Options::new())).unwrap(), "Łódź");
    }
}

#[test]
fn what_cannot_be_guessed_is_refused() {
    for (bytes, want) in [
        (&b"caf\xc3\xa9 \xff"[..], "invalid UTF-8 at byte 6, in text that is otherwise UTF-8"),
        (b"\x89PNG\r\n\x1a\n\0\0", "this is not a text file"),
        (b"\xff\xfea\0\0\xd8", "invalid UTF-16LE before byte"),
    ] {
        let error = text(&first(bytes, Format::Text, &Options::new())).unwrap_err();
        assert!(error.kind() == ErrorKind::Encoding && error.to_string().contains(want), "{error}");
    }
}

#[cfg(feature = "text-fast")]
mod parsed {
    use super::*;
    use common::{assert_units_cover, nodes, units};
    use rhetor::{Document, Model};

    /// The tree of `saved` by each model, once it is known to be that of `clean`.
    fn same_tree(saved: &str, clean: &str) -> Document {
        let trees = ["text", "text-fast"].map(|name| {
            let [saved_tree, clean_tree] =
                [saved, clean].map(|text| Model::builtin(name).unwrap().tree(text, &Options::new()).unwrap());
            let places = |tree: &Document| {
                tree.edus()
                    .iter()
                    .map(|edu| (edu.sentence, edu.paragraph, edu.probability))
                    .collect::<Vec<_>>()
            };
            assert_eq!(
                (nodes(&saved_tree), places(&saved_tree)),
                (nodes(&clean_tree), places(&clean_tree)),
                "{saved}"
            );
            assert_units_cover(&saved_tree, saved);
            saved_tree
        });
        trees.into_iter().last().unwrap()
    }

    #[test]
    fn spacing_accents_and_line_endings_do_not_count() {
        let clean = "Café news\nÉ. Müller left because the café shut.\n\nIf René comes, we will tell him.";
        let decomposed = clean.replace('é', "e\u{301}").replace('É', "E\u{301}").replace('ü', "u\u{308}");
        for saved in [
            decomposed,
            clean.replace(' ', "\u{a0}"),
            clean.replace('\n', "\r"),
            clean.replace('\n', " \r\n"),
        ] {
            same_tree(&saved, clean);
        }
    }

    #[test]
    fn markdown_is_kept_in_the_units_but_does_not_count() {
        let saved = "# Frost\nWe left **because it froze.** See [the map](m.png).\n\n- Wrap the pipes.\n- Drain the `tap`.\n";
        let clean = "Frost\n\nWe left because it froze. See the map.\n\nWrap the pipes.\n\nDrain the tap.";
        assert_eq!(
            units(&same_tree(saved, clean)),
            [
                "# Frost",
                "We left",
                "**because it froze.**",
                "See [the map](m.png).",
                "- Wrap the pipes.",
                "- Drain the `tap`."
            ]
        );
    }

    #[test]
    fn a_block_of_code_is_one_unit() {
        let code = "```c\nif (a) stop();\n\n# It ends. Or not.\n```";
        let document = same_tree(&format!("Run this:\n{code}\nIt stops."), "Run this:\n\nCode\n\nIt stops.");
        assert_eq!(units(&document), ["Run this:", code, "It stops."]);
    }
}

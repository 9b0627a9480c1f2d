//! Model files: every format version still opens, and no damage gets past the loader.

mod common;

use common::{nodes, units};
use rhetor::{ErrorKind, Model, Options};

const TEXT: &str = "When the wind dropped, we sailed. The pot cracked because the kiln cooled.";

fn text_v1() -> Vec<u8> {
    std::fs::read(common::data("models/text-v1.rhetor")).unwrap()
}

fn refusal(bytes: &[u8]) -> String {
    let error = Model::from_bytes(bytes).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Model);
    error.to_string()
}

#[test]
fn a_version_1_text_model_opens_whole_and_behaves_as_it_did() {
    let model = Model::open(common::data("models/text-v1.rhetor")).unwrap();
    assert!(model.to_bytes() == text_v1());
    let document = model.tree(TEXT, &Options::new()).unwrap();
    assert_eq!(
        units(&document),
        ["When the wind dropped,", "we sailed.", "The pot cracked", "because the kiln cooled."]
    );
    assert_eq!(nodes(&document), ["0 1 1 SN when", "2 3 3 NS why", "0 2 3 NN also"]);
    let probabilities = document
        .edus()
        .iter()
        .map(|edu| edu.probability)
        .chain(document.nodes().iter().map(|node| node.probability));
    common::assert_close(probabilities, &[1.0, 0.8032, 1.0, 0.9345, 0.8855, 0.9319, 0.958]);
    assert_eq!(Model::from_bytes(&text_v1()).unwrap().tree(TEXT, &Options::new()).unwrap(), document);
}

#[test]
fn each_kind_of_bad_file_is_named() {
    let good = text_v1();
    assert_eq!(refusal(b""), "not a rhetor model file");
    assert_eq!(refusal(b"PK\x03\x04 some other archive entirely"), "not a rhetor model file");
    assert_eq!(refusal(&good[..12]), "damaged model file: truncated in its header");
    assert_eq!(
        refusal(&good[..100]),
        format!("damaged model file: truncated to 100 of {} bytes", good.len())
    );
    let mut changed = good.clone();
    changed[200] ^= 1;
    assert_eq!(refusal(&changed), "damaged model file: the checksum does not match");
    changed[8] = 99;
    assert!(refusal(&changed).starts_with("the model has format version 99"));
}

#[test]
fn damage_behind_a_mended_checksum_never_panics() {
    let (good, mut refused) = (text_v1(), 0);
    for at in (20..good.len()).step_by(7) {
        let mut bytes = good.clone();
        bytes[at] = [0, 0x7f, 0xff, bytes[at].wrapping_add(1)][at % 4];
        let checksum = crc32fast::hash(&bytes[20..]);
        bytes[16..20].copy_from_slice(&checksum.to_le_bytes());
        match Model::from_bytes(&bytes).and_then(|model| model.tree(TEXT, &Options::new())) {
            Ok(document) => common::assert_whole_tree(&document),
            Err(_) => refused += 1,
        }
    }
    assert!(refused > 0);
}

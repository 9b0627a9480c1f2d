//! Our conversions of GUM's trees, beside the corpus's own.

mod common;

use std::path::{Path, PathBuf};

use rhetor::{Document, Format};

fn load(path: &Path) -> (String, Document) {
    let source = std::fs::read_to_string(path).unwrap();
    let document = common::read(&source, Format::of_path(path).unwrap()).unwrap();
    (source, document)
}

/// All but the text, in which two of the corpus's `.dis` files differ from its `.rs4` by a word.
fn brackets(dis: &str) -> Vec<&str> {
    dis.split("_!").step_by(2).flat_map(str::split_whitespace).collect()
}

/// The id, text, height, head and label of each row.
fn rows(rsd: &str) -> Vec<[&str; 5]> {
    rsd.lines()
        .filter(|row| !row.is_empty())
        .map(|row| [0, 1, 2, 6, 7].map(|at| row.split('\t').nth(at).unwrap()))
        .collect()
}

#[test]
#[ignore = "needs RHETOR_CORPORA"]
fn dis_and_rsd_from_rs4_equal_gums_own() {
    let gum = PathBuf::from(std::env::var_os("RHETOR_CORPORA").unwrap()).join("gum");
    let paths: Vec<PathBuf> =
        gum.join("rst/rstweb").read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert_eq!(paths.len(), 237);
    for path in paths {
        let (name, (_, ours)) = (path.file_stem().unwrap().display(), load(&path));
        let [(dis, _), (rsd, from_rsd), (_, from_conllu)] = [
            format!("rst/lisp_binary/{name}.dis"),
            format!("rst/dependencies/{name}.rsd"),
            format!("dep/{name}.conllu"),
        ]
        .map(|path| load(&gum.join(path)));
        assert!(brackets(&ours.write(Format::Dis, None).unwrap()) == brackets(&dis), "{name}.dis");
        assert!(rows(&ours.write(Format::Rsd, None).unwrap()) == rows(&rsd), "{name}.rsd");
        assert!(from_rsd.nodes() == ours.nodes() && from_conllu.nodes() == ours.nodes(), "{name} read back");
    }
}

//! The manual's listings are the examples that the tests run, and its links lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths =
        docs.chain([root().join("README.md")]).filter(|path| path.extension().is_some_and(|end| end == "md"));
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

#[test]
fn listings_equal_their_files() {
    let mut listings = 0;
    for (page, text) in pages() {
        for marked in text.split("\n<!-- file: ").skip(1) {
            let (file, block) = marked.split_once(" -->\n```").unwrap();
            let listing = block.split_once('\n').unwrap().1.split("```").next().unwrap();
            assert_eq!(listing, fs::read_to_string(root().join(file)).unwrap(), "in {}", page.display());
            listings += 1;
        }
    }
    assert!(listings >= 5);
}

#[test]
fn local_links_name_files_that_exist() {
    for (page, text) in pages() {
        let targets = text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.starts_with("http") && !target.contains(' ')) {
            assert!(page.with_file_name(target).exists(), "{target} in {}", page.display());
        }
    }
}

#[cfg(all(feature = "cli", feature = "chat-fast"))]
#[test]
fn console_sessions_print_what_they_show() {
    let binaries = Path::new(env!("CARGO_BIN_EXE_rhetor")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let mut sessions = 0;
    for (_, text) in pages() {
        for session in text.split("```console\n$ ").skip(1) {
            let (command, want) = session.split("```").next().unwrap().split_once('\n').unwrap();
            let output =
                std::process::Command::new("sh").args(["-c", command]).env("PATH", &path).output().unwrap();
            assert_eq!(String::from_utf8(output.stdout).unwrap(), want, "{command}");
            sessions += 1;
        }
    }
    assert!(sessions >= 2);
}

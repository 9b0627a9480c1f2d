//! The library starts no thread. This test is alone in its process, so that it can count them.

#![cfg(all(feature = "text-accurate", target_os = "linux"))]

use rhetor::{Model, Options};

#[test]
fn the_encoder_starts_no_thread_and_leaves_rayons_global_pool_to_the_host() {
    let threads = || std::fs::read_dir("/proc/self/task").unwrap().count();
    let before = threads();
    Model::builtin("text-accurate").unwrap().tree("We hid because it hailed.", &Options::new()).unwrap();
    assert_eq!(threads(), before);
    assert!(rayon_core::ThreadPoolBuilder::new().build_global().is_ok());
}

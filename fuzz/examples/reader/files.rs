//! One input as several files, for the readers that take a path.

use std::path::Path;

/// Writes the parts of `bytes`, which form feeds separate, under `names`, and hands `read` their folder.
pub fn with<T>(bytes: &[u8], names: &[&str], read: impl FnOnce(&Path) -> T) -> T {
    let folder = tempfile::tempdir().unwrap();
    let mut parts = bytes.splitn(names.len(), |&byte| byte == b'\x0c');
    for name in names {
        std::fs::write(folder.path().join(name), parts.next().unwrap_or_default()).unwrap();
    }
    read(folder.path())
}

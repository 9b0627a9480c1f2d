//! Where output goes: standard output, one file, or a folder with a file for each record.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use rhetor::{Error, Format, Id, OutputFile, Result};

pub enum Sink {
    Standard,
    File { path: PathBuf, file: OutputFile },
    Folder { path: PathBuf, format: Format, names: HashSet<String> },
}

impl Sink {
    pub fn open(output: Option<&Path>, format: Format) -> Result<Self> {
        let Some(path) = output.filter(|&path| path != Path::new("-")) else { return Ok(Self::Standard) };
        if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
            std::fs::create_dir_all(path).map_err(|cause| Error::io(path, &cause))?;
            return Ok(Self::Folder { path: path.to_owned(), format, names: HashSet::new() });
        }
        Ok(Self::File { path: path.to_owned(), file: OutputFile::create(path)? })
    }

    pub fn print(text: &str) -> Result<()> {
        Self::Standard.write(None, text).map(drop)
    }

    /// Writes one record, and says whether anyone is still reading.
    pub fn write(&mut self, id: Option<&Id>, text: &str) -> Result<bool> {
        match self {
            Self::Standard => {
                match io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush()) {
                    Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => return Ok(false),
                    written => written.map_err(|cause| Error::io(Path::new("standard output"), &cause))?,
                }
            }
            Self::File { path, file } => {
                file.write_all(text.as_bytes()).map_err(|cause| Error::io(path, &cause))?
            }
            Self::Folder { path, format, names } => {
                OutputFile::save(
                    path.join(format!("{}.{}", file_name(id, names), format.extension())),
                    text.as_bytes(),
                )?;
            }
        }
        Ok(true)
    }

    pub fn finish(self) -> Result<()> {
        match self {
            Self::File { file, .. } => file.commit(),
            _ => Ok(()),
        }
    }
}

/// A name that is safe in any folder and that no earlier record has taken.
fn file_name(id: Option<&Id>, taken: &mut HashSet<String>) -> String {
    let id = id.map_or_else(|| (taken.len() + 1).to_string(), Id::to_string);
    let safe = |c: char| if c.is_alphanumeric() || "-_. ".contains(c) { c } else { '_' };
    let fitting = id.trim_start_matches('.').char_indices().take_while(|&(at, _)| at < 200);
    let mut name: String = fitting.map(|(_, c)| safe(c)).collect();
    while name.is_empty() || !taken.insert(name.to_lowercase()) {
        name += &format!("-{}", taken.len() + 1);
    }
    name
}

//! Where output goes: standard output, one file, or a folder with a file for each record.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use rhetor::{Error, Format, Id, OutputFile, Result};

pub enum Sink {
    Standard,
    File { path: PathBuf, file: OutputFile },
    Folder { path: PathBuf, format: Format, names: HashSet<String>, inputs: HashSet<PathBuf> },
}

impl Sink {
    /// None of the `inputs` is ever written over.
    pub fn open(output: Option<&Path>, format: Format, inputs: &[PathBuf]) -> Result<Self> {
        let Some(path) = output.filter(|&path| path != Path::new("-")) else { return Ok(Self::Standard) };
        let inputs = inputs
            .iter()
            .filter(|input| input.is_file())
            .filter_map(|input| input.canonicalize().ok())
            .collect();
        if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
            std::fs::create_dir_all(path).map_err(|cause| Error::io(path, &cause))?;
            return Ok(Self::Folder { path: path.to_owned(), format, names: HashSet::new(), inputs });
        }
        spare(&inputs, path)?;
        Ok(Self::File { path: path.to_owned(), file: OutputFile::create(path)? })
    }

    pub fn print(text: &str) -> Result<()> {
        Self::Standard.write(None, text).map(drop)
    }

    /// Writes one record, and says whether anyone is still reading.
    pub fn write(&mut self, id: Option<&Id>, text: &str) -> Result<bool> {
        let (path, written) = match self {
            Self::Standard => (
                Path::new("standard output"),
                io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush()),
            ),
            Self::File { path, file } => {
                (&**path, file.write_all(text.as_bytes()).and_then(|()| file.flush()))
            }
            Self::Folder { path, format, names, inputs } => {
                let path = path.join(format!("{}.{}", file_name(id, names), format.extension()));
                spare(inputs, &path)?;
                return OutputFile::save(path, text.as_bytes()).map(|()| true);
            }
        };
        match written {
            Ok(()) => Ok(true),
            Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => {
                *self = Self::Standard;
                Ok(false)
            }
            Err(cause) => Err(Error::io(path, &cause)),
        }
    }

    pub fn finish(self) -> Result<()> {
        match self {
            Self::File { file, .. } => file.commit(),
            _ => Ok(()),
        }
    }
}

fn spare(inputs: &HashSet<PathBuf>, output: &Path) -> Result<()> {
    if output.canonicalize().is_ok_and(|output| inputs.contains(&output)) {
        return Err(
            crate::usage("the output would replace this input; choose another --output").at(output.display())
        );
    }
    Ok(())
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

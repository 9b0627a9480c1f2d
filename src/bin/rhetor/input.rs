//! Paths to records, each with the place that it came from.

use std::fs;
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};

use rhetor::{Error, ErrorKind, Format, Id, Job, Options, Record, Records, Result};

/// One record, or the failure to open its file.
pub struct Item {
    /// The record's own id; for a file that is one record, the file's name without its extension.
    pub id: Option<Id>,
    /// The file, and the line and id within it.
    pub place: String,
    pub record: Result<Record>,
}

impl Item {
    /// Reads the record with `read`, naming the place in any error.
    pub fn read<T>(&self, read: impl FnOnce(&Record) -> Result<T>) -> Result<T> {
        read(self.record.as_ref().map_err(Error::clone)?).map_err(|error| error.at(&self.place))
    }
}

/// `paths`, with each folder replaced by the files under it that `wanted` accepts, in order of name.
pub fn files(paths: &[PathBuf], wanted: &dyn Fn(&Path) -> bool) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let (before, mut folders) = (files.len(), vec![path.clone()]);
        while let Some(folder) = folders.pop() {
            let entries = fs::read_dir(&folder).and_then(Iterator::collect::<io::Result<Vec<_>>>);
            for entry in entries.map_err(|cause| Error::io(&folder, &cause))? {
                match entry.file_type() {
                    _ if entry.file_name().as_encoded_bytes().starts_with(b".") => {}
                    Ok(kind) if kind.is_dir() => folders.push(entry.path()),
                    _ => files.extend(Some(entry.path()).filter(|path| wanted(path) && !path.is_dir())),
                }
            }
        }
        if files.len() == before {
            return Err(Error::new(
                ErrorKind::Input,
                "the folder has no file of a kind that this command reads",
            )
            .at(path.display()));
        }
        files[before..].sort();
    }
    Ok(files)
}

/// Whether any job reads it.
pub fn is_read(format: Format) -> bool {
    Job::ALL.iter().any(|&job| format.is_read_by(job))
}

pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// The records of one file, or of standard input for `-`.
pub fn items(
    path: &Path,
    format: Format,
    job: Option<Job>,
    options: &Options,
) -> Box<dyn Iterator<Item = Item> + Send> {
    let is_standard = path == Path::new("-");
    let name = if is_standard { "standard input".to_owned() } else { path.display().to_string() };
    let file_id = (!is_standard).then(|| Id::from(stem(path).as_str()));
    let records: Box<dyn Iterator<Item = Record> + Send> =
        match (!is_standard).then(|| Records::open(path, format, options)) {
            None => Box::new(
                job.into_iter()
                    .fold(Records::new(BufReader::new(io::stdin()), format, options), Records::for_job),
            ),
            Some(Ok(records)) => Box::new(job.into_iter().fold(records, Records::for_job)),
            Some(Err(error)) => {
                return Box::new(std::iter::once(Item { id: file_id, place: name, record: Err(error) }));
            }
        };
    Box::new(records.map(move |record| {
        let line = record.line().map(|line| format!(":{line}")).unwrap_or_default();
        let place =
            format!("{name}{line}{}", record.id().map(|id| format!(" (id {id})")).unwrap_or_default());
        let id = record.id().or(file_id.as_ref().filter(|_| record.line().is_none())).cloned();
        Item { id, place, record: Ok(record) }
    }))
}

/// Every annotated record under `paths`, with its id. A file of no known extension is taken for JSON.
pub fn annotated<T>(paths: &[PathBuf], read: fn(&Record) -> Result<T>) -> Result<Vec<(Option<Id>, T)>> {
    let format =
        |path: &Path| Format::of_path(path).filter(|&format| format != Format::Text && is_read(format));
    let files = files(paths, &|path| format(path).is_some())?;
    let items = files
        .iter()
        .flat_map(|path| items(path, format(path).unwrap_or(Format::Json), None, &Options::new()));
    items.map(|item| Ok((item.id.clone(), item.read(read)?))).collect()
}

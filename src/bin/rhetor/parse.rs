//! The commands that run a job over records.

use std::path::{Path, PathBuf};
use std::sync::mpsc::sync_channel;

use rhetor::{Error, ErrorKind, Format, Job, Model, Options, Record, Result};

use crate::args::ParseArgs;
use crate::input::{Item, files, items};
use crate::sink::Sink;
use crate::{load_model, say, usage};

/// Says whether every record succeeded. `chosen` and `grammar` come from the flags that only this job has.
pub fn run(job: Job, args: &ParseArgs, chosen: Options, grammar: Option<&Path>) -> Result<bool> {
    let (options, format) = (options(args, chosen), output_format(job, args)?);
    let model = match (grammar, &args.model) {
        (Some(path), _) => {
            let source = std::fs::read_to_string(path).map_err(|cause| Error::io(path, &cause))?;
            Model::from_grammar(&source).map_err(|error| error.at(path.display()))?
        }
        (_, Some(name)) => load_model(name, job)?,
        _ => Model::builtin(job.family())?,
    };
    model.check(job, &options)?;
    let paths = if args.files.is_empty() { vec![PathBuf::from("-")] } else { args.files.clone() };
    let is_wanted = |path: &Path| {
        args.from.is_some()
            || Format::of_path(path).is_some()
            || path.extension().is_none_or(|end| end == "md" || (end == "log" && job == Job::Graph))
    };
    let (paths, from) = (files(&paths, &is_wanted)?, args.from);
    let has_many_files = paths.len() > 1;
    let records = paths
        .into_iter()
        .flat_map(|path| items(&path, from.or(Format::of_path(&path)).unwrap_or(Format::Text), &options));
    let work = |item: &Item| {
        let is_alone = !has_many_files
            && item.record.as_ref().is_ok_and(|record| record.line().is_none() && record.id().is_none());
        let id = item.id.as_ref().filter(|_| !(is_alone && format == Format::Outline));
        let written = item.read(|record| model.run(job, record, format, id, &options))?;
        written.warnings.iter().for_each(|warning| say(format_args!("warning: {}: {warning}", item.place)));
        Ok(written.text)
    };
    let mut sink = Sink::open(args.output.as_deref(), format)?;
    let has_room_for_many = format.holds_many() || matches!(sink, Sink::Folder { .. });
    let (mut written, mut failed) = (0usize, 0usize);
    in_order(records, args.threads, work, |item, result| {
        let result = result.and_then(|text| match written {
            1.. if !has_room_for_many => Err(no_room(format).at(&item.place)),
            _ => Ok(text),
        });
        match result {
            Ok(text) => {
                written += 1;
                sink.write(item.id.as_ref(), &text)
            }
            Err(error) => {
                failed += 1;
                say(&error);
                if format == Format::Json {
                    sink.write(item.id.as_ref(), &Record::failure(item.id.as_ref(), &error))
                } else {
                    Ok(true)
                }
            }
        }
    })?;
    // If nothing worked, an older file of the same name is worth more than this one.
    if written > 0 || failed == 0 {
        sink.finish()?;
    }
    Ok(failed == 0)
}

fn no_room(format: Format) -> Error {
    Error::new(
        ErrorKind::Unsupported,
        format!("one {format} file holds one record; give --output a folder, such as out/"),
    )
}

fn options(args: &ParseArgs, chosen: Options) -> Options {
    let options = args.method.iter().copied().fold(chosen, Options::method);
    let options = args.units.into_iter().fold(options, Options::units);
    let options = args.reading.apply(options);
    args.domain.iter().fold(options, Options::domain).keep_links(args.keep_links)
}

fn output_format(job: Job, args: &ParseArgs) -> Result<Format> {
    let by_extension =
        args.output.as_ref().and_then(Format::of_path).filter(|&format| format != Format::Text);
    let format = args.format.or(by_extension).unwrap_or(Format::Outline);
    if !format.is_written_by(job) {
        let known: Vec<&str> = Format::ALL
            .iter()
            .filter(|format| format.is_written_by(job))
            .map(|format| format.name())
            .collect();
        return Err(usage(format!("{job} cannot write {format}; choose from {}", known.join(", "))));
    }
    Ok(format)
}

/// Runs `work` on up to `threads` items at once, and hands the results to `deliver` in order until it says stop.
fn in_order(
    mut items: impl Iterator<Item = Item> + Send,
    threads: usize,
    work: impl Fn(&Item) -> Result<String> + Sync,
    mut deliver: impl FnMut(Item, Result<String>) -> Result<bool>,
) -> Result<()> {
    if threads == 1 {
        for item in items {
            let result = work(&item);
            if !deliver(item, result)? {
                break;
            }
        }
        return Ok(());
    }
    // Each worker queues the promise of its result while it holds the input, so promises are in input order.
    let (promises, pending) = sync_channel(4 * threads);
    let items = std::sync::Mutex::new(&mut items);
    std::thread::scope(|scope| {
        for promises in vec![promises; threads] {
            let (items, work) = (&items, &work);
            let take = move || {
                let mut items = items.lock().ok()?;
                let (item, (keep, promise)) = (items.next()?, sync_channel(1));
                promises.send(promise).ok().map(|()| (item, keep))
            };
            scope.spawn(move || {
                while let Some((item, keep)) = take() {
                    let result = work(&item);
                    _ = keep.send((item, result));
                }
            });
        }
        for (item, result) in pending.into_iter().filter_map(|promise| promise.recv().ok()) {
            if !deliver(item, result)? {
                break;
            }
        }
        Ok(())
    })
}

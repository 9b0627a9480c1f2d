//! The commands that run a model over records.

use std::path::Path;

use rhetor::{Document, Extract, Format, Job, Model, Options, Passage, Record, Records, Result};

use crate::args::ParseArgs;
use crate::batch::{self, Task};
use crate::load_model;

/// Says whether every record succeeded. `chosen` and `grammar` come from the flags that only this job has.
pub fn run(job: Job, args: &ParseArgs, chosen: Options, grammar: Option<&Path>) -> Result<bool> {
    let options = options(args, chosen);
    let format = batch::output_format(job.name(), &args.files, |format| format.is_written_by(job))?;
    let model = match grammar {
        Some(path) => {
            let here = |error: rhetor::Error| error.at(path.display());
            let record = Records::open(path, Format::Text, &options)?.next();
            let source = record.as_ref().map(|record| record.passage(&options)).transpose().map_err(here)?;
            Model::from_grammar(source.as_ref().map_or("", Passage::text)).map_err(here)?
        }
        None => model(job, args)?,
    };
    model.check(job, &options)?;
    let task = Task { format, options: &options, job: Some(job) };
    batch::run(&args.files, &task, |record, id| {
        model.run(job, record, format, id, &options).map(|written| (written.text, written.warnings))
    })
}

/// Runs `summarize` or `chunk`. With `--keep-links`, the tree is the input's own.
pub fn extract(
    command: &str,
    args: &ParseArgs,
    pick: impl Fn(&Document) -> Result<Extract> + Sync,
) -> Result<bool> {
    let options = options(args, Options::new());
    let format = batch::output_format(command, &args.files, |format| {
        matches!(format, Format::Outline | Format::Json)
    })?;
    let model = (!args.keep_links).then(|| model(Job::Tree, args)).transpose()?;
    model.iter().try_for_each(|model| model.check(Job::Tree, &options))?;
    let tree = |record: &Record| match &model {
        Some(model) => model.tree(record.passage(&options)?, &options),
        None => record.document(),
    };
    let task = Task { format, options: &options, job: Some(Job::Tree) };
    batch::run(&args.files, &task, |record, id| {
        let document = tree(record)?;
        let (extract, mut warnings) = (pick(&document)?, [record.warnings(), document.warnings()].concat());
        if extract.excerpts().is_empty() && !document.edus().is_empty() {
            warnings.push("the summary is empty, because no central unit fits; raise --words".into());
        }
        Ok((extract.write(format, id)?, warnings))
    })
}

fn model(job: Job, args: &ParseArgs) -> Result<Model> {
    args.model.as_ref().map_or_else(|| Model::builtin(job.family()), |name| load_model(name, job))
}

fn options(args: &ParseArgs, chosen: Options) -> Options {
    let options = args.method.iter().copied().fold(args.files.reading.apply(chosen), Options::method);
    let options = args.units.into_iter().fold(options, Options::units);
    args.domain.iter().fold(options, Options::domain).keep_links(args.keep_links)
}

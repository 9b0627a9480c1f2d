//! `rhetor train`.

use std::collections::{BTreeMap, HashMap};
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::Instant;

use indicatif::{MultiProgress, ProgressBar, ProgressStyle};
use rhetor::train::{ChatData, SyntaxData, TextData, ThreadData, Trainer, Treebank, WordNet};
use rhetor::{Error, Job, OutputFile, Record, Result};

use crate::args::TrainArgs;
use crate::input::{annotated, files, stem};
use crate::sink::Sink;
use crate::{load_model, say, usage};

pub fn run(args: &TrainArgs) -> Result<()> {
    let is_text = matches!(args.job, Job::Segment | Job::Tree);
    let has_network = matches!(args.job, Job::Tree | Job::Graph);
    let misplaced = [
        ("--treebank", !is_text && args.treebank.len() + args.treebank_dev.len() > 0),
        ("--method", !is_text && args.method.iter().any(|method| !method.does(args.job))),
        ("--phrases", !is_text && !args.phrases.is_empty()),
        ("--wordnet", args.job != Job::Tree && args.wordnet.is_some()),
        ("--without", args.job != Job::Tree && !args.without.is_empty()),
        ("--acts", args.job != Job::Graph && !args.acts.is_empty()),
        ("--base", args.job == Job::Thread && args.base.is_some()),
        (
            "--base with --treebank",
            args.base.is_some() && !args.treebank.is_empty() && args.examples.is_none(),
        ),
        ("--borrow", !matches!(args.job, Job::Graph | Job::Syntax) && args.network.is_none() && args.borrow),
        ("--examples", !has_network && args.examples.is_some()),
        ("--network", !has_network && args.network.is_some()),
    ];
    if let Some((flag, _)) = misplaced.iter().find(|flag| flag.1) {
        return Err(usage(format!("train {} does not take {flag}", args.job)));
    }
    // Tried first, so that a bad path does not cost a training run.
    drop(OutputFile::create(&args.output)?);
    let threads = args.threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from));
    let name = args.name.clone().unwrap_or_else(|| stem(&args.output));
    let mut trainer = Trainer::new(name).seed(args.seed).threads(threads).progress(progress());
    trainer = trainer.borrow(args.borrow).warnings(|warning| say(format_args!("warning: {warning}")));
    trainer = args.method.iter().copied().fold(trainer, Trainer::method);
    trainer = args.without.iter().copied().fold(trainer, Trainer::without);
    trainer = args.checkpoint.iter().fold(trainer, Trainer::checkpoint);
    for [corpus, terms] in args.credit.as_chunks().0 {
        trainer = trainer.credit(corpus, terms);
    }
    if let Some(base) = &args.base {
        trainer = trainer.base(load_model(
            base,
            if args.examples.is_some() || args.network.is_some() { args.job } else { Job::Tree },
        )?);
    }
    if let Some(path) = &args.examples {
        return OutputFile::save(&args.output, examples(&trainer, args, path)?.as_bytes());
    }
    let model = match (&args.network, args.job) {
        (Some(path), _) => with_network(&trainer, args, path)?,
        (_, Job::Segment) => trainer.segment(&text_data(args)?)?,
        (_, Job::Graph) => trainer.graph(&chat_data(args)?)?,
        (_, Job::Syntax) => trainer.syntax(&syntax_data(args)?)?,
        (_, Job::Thread) => trainer.thread(&thread_data(args)?)?,
        _ => trainer.tree(&text_data(args)?)?,
    };
    model.save(&args.output)?;
    Sink::print(&model.info().to_string())
}

#[cfg(feature = "encoder")]
fn examples(trainer: &Trainer, args: &TrainArgs, path: &Path) -> Result<String> {
    let vocabulary = std::fs::read_to_string(path).map_err(|cause| Error::io(path, &cause))?;
    match args.job {
        Job::Graph => trainer.graph_examples(&chat_data(args)?, &vocabulary),
        _ => trainer.tree_examples(&text_data(args)?, &vocabulary),
    }
}

#[cfg(feature = "encoder")]
fn with_network(trainer: &Trainer, args: &TrainArgs, path: &Path) -> Result<rhetor::Model> {
    let weights = std::fs::read(path).map_err(|cause| Error::io(path, &cause))?;
    let model = match args.job {
        Job::Graph => trainer.graph_network(&chat_data(args)?, &weights),
        _ => trainer.tree_network(&text_data(args)?, &weights),
    };
    model.map_err(|error| error.at(path.display()))
}

#[cfg(not(feature = "encoder"))]
fn examples(trainer: &Trainer, args: &TrainArgs, path: &Path) -> Result<String> {
    with_network(trainer, args, path).map(|_| String::new())
}

#[cfg(not(feature = "encoder"))]
fn with_network(_: &Trainer, _: &TrainArgs, _: &Path) -> Result<rhetor::Model> {
    Err(usage("this build has no encoder; build with the cargo feature `encoder`"))
}

fn text_data(args: &TrainArgs) -> Result<TextData> {
    let mut data = TextData::default();
    (data.train, data.dev) = (named(&args.data, Record::document)?, unnamed(&args.dev, Record::document)?);
    data.phrases = named(&args.phrases, Record::syntax)?;
    data.wordnet = args.wordnet.as_ref().map(WordNet::open).transpose()?;
    (data.treebank, data.treebank_dev) = (treebank(&args.treebank)?, treebank(&args.treebank_dev)?);
    announce(args, data.train.len(), "documents");
    Ok(data)
}

fn syntax_data(args: &TrainArgs) -> Result<SyntaxData> {
    let mut data = SyntaxData::default();
    (data.train, data.dev) = (unnamed(&args.data, Record::syntax)?, unnamed(&args.dev, Record::syntax)?);
    announce(args, data.train.iter().map(|syntax| syntax.sentences().len()).sum(), "sentences");
    Ok(data)
}

fn chat_data(args: &TrainArgs) -> Result<ChatData> {
    let mut data = ChatData::default();
    (data.train, data.dev) = (by_folder(&args.data, Record::graph)?, by_folder(&args.dev, Record::graph)?);
    data.acts = by_folder(&args.acts, Record::graph)?.into_values().flatten().collect();
    announce(args, data.train.values().map(Vec::len).sum(), "chats");
    Ok(data)
}

fn thread_data(args: &TrainArgs) -> Result<ThreadData> {
    let mut data = ThreadData::default();
    (data.train, data.dev) =
        (by_folder(&args.data, Record::linked_thread)?, by_folder(&args.dev, Record::linked_thread)?);
    announce(args, data.train.values().map(Vec::len).sum(), "threads");
    Ok(data)
}

fn announce(args: &TrainArgs, count: usize, records: &str) {
    match (&args.examples, &args.network) {
        (None, None) => say(format_args!("training on {count} {records}")),
        (Some(_), _) => say(format_args!("writing the examples of {count} {records}")),
        (_, Some(_)) => {}
    }
}

fn named<T>(paths: &[PathBuf], read: fn(&Record) -> Result<T>) -> Result<Vec<(String, T)>> {
    let records = annotated(paths, read)?.into_iter();
    Ok(records.map(|(id, record)| (id.map(|id| id.to_string()).unwrap_or_default(), record)).collect())
}

fn unnamed<T>(paths: &[PathBuf], read: fn(&Record) -> Result<T>) -> Result<Vec<T>> {
    Ok(annotated(paths, read)?.into_iter().map(|(_, record)| record).collect())
}

/// The records under each path, filed under the name of that folder or of the folder that holds that file.
fn by_folder<T>(paths: &[PathBuf], read: fn(&Record) -> Result<T>) -> Result<BTreeMap<String, Vec<T>>> {
    let mut groups: BTreeMap<String, Vec<T>> = BTreeMap::new();
    for path in paths {
        let whole = std::path::absolute(path).unwrap_or(path.clone());
        let folder = if path.is_dir() { Some(whole.as_path()) } else { whole.parent() };
        let name = folder
            .and_then(|folder| folder.file_name())
            .map_or("default".into(), |name| name.to_string_lossy());
        groups.entry(name.into_owned()).or_default().extend(unnamed(std::slice::from_ref(path), read)?);
    }
    Ok(groups)
}

fn treebank(paths: &[PathBuf]) -> Result<Treebank> {
    let mut treebank = Treebank::default();
    for path in files(paths, &|path| path.extension().is_some_and(|end| end == "conllu"))? {
        let source = std::fs::read_to_string(&path).map_err(|cause| Error::io(&path, &cause))?;
        treebank.read_conllu(&source, &stem(&path)).map_err(|error| error.at(path.display()))?;
    }
    Ok(treebank)
}

/// A bar for each stage on a terminal; otherwise a line when each starts and ends.
fn progress() -> impl Fn(&str, f32) + Sync {
    let (display, stages, start) = (MultiProgress::new(), Mutex::new(HashMap::new()), Instant::now());
    let style = ProgressStyle::with_template("{msg:32} {bar:30} {percent:>3}% {elapsed}")
        .unwrap_or(ProgressStyle::default_bar());
    move |stage, done| {
        let log = |event: &str| {
            if !std::io::stderr().is_terminal() {
                say(format_args!("[{:4} s] {stage}: {event}", start.elapsed().as_secs()));
            }
        };
        let Ok(mut stages) = stages.lock() else { return };
        let bar = stages.entry(stage.to_owned()).or_insert_with(|| {
            log("started");
            display.add(ProgressBar::new(100).with_style(style.clone()).with_message(stage.to_owned()))
        });
        bar.set_position((100.0 * done) as u64);
        if done >= 1.0 {
            bar.finish();
            log("done");
        }
    }
}

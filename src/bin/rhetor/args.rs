//! The command line's grammar.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
#[cfg(feature = "train")]
use rhetor::train::FeatureGroup;
use rhetor::{Column, DateOrder, Encoding, Error, Format, Job, Method, Options, Units};

/// Find the discourse structure of English text.
#[derive(Parser)]
#[command(name = "rhetor", version)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Split text into elementary discourse units
    Segment(ParseArgs),
    /// Build the RST tree of a text
    Tree(TreeArgs),
    /// Link the messages of a chat, and pull its conversations apart
    Graph(ParseArgs),
    /// Find the reply and topic trees of a forum or mail thread
    Thread(ParseArgs),
    /// Build a phrase-structure tree for each sentence
    Syntax(SyntaxArgs),
    /// Extract the most central units of a text
    Summarize(SummarizeArgs),
    /// Cut a text for retrieval where its tree is weakest
    Chunk(ChunkArgs),
    /// Write trees, units, chats or threads in another format, without a model
    Convert(ConvertArgs),
    /// Train a model on annotated data
    #[cfg(feature = "train")]
    Train(Box<TrainArgs>),
    /// Score predictions against gold data
    Eval(EvalArgs),
    /// Describe a model, or every built-in one
    Info(InfoArgs),
}

/// Accepts the names of `values`, and lists them in the help.
fn one_of<T>(
    values: impl IntoIterator<Item = T>,
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = Error> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(values.into_iter().map(name)).try_map(|name| name.parse())
}

/// The formats that serve some job.
fn formats(serves: fn(Format, Job) -> bool) -> impl TypedValueParser<Value = Format> {
    one_of(
        Format::ALL.iter().copied().filter(move |&format| Job::ALL.iter().any(|&job| serves(format, job))),
        Format::name,
    )
}

fn report_formats() -> impl TypedValueParser<Value = Format> {
    one_of([Format::Outline, Format::Json], Format::name)
}

fn methods() -> impl TypedValueParser<Value = Method> {
    one_of(Method::ALL.iter().copied(), Method::name)
}

fn jobs() -> impl TypedValueParser<Value = Job> {
    one_of(Job::ALL.iter().copied(), Job::name)
}

fn threads() -> impl TypedValueParser<Value = usize> {
    clap::value_parser!(u16).range(1..=256).map(usize::from)
}

#[derive(Args)]
pub struct FileArgs {
    /// Files or folders to read; none, or `-`, is standard input
    #[arg(value_name = "FILE")]
    pub paths: Vec<PathBuf>,
    /// The input's format [default: by its extension, otherwise text]
    #[arg(long, value_name = "FORMAT", value_parser = formats(Format::is_read_by))]
    pub from: Option<Format>,
    /// The output's format [default: by the extension of --output, otherwise outline]
    #[arg(long, short, value_parser = formats(Format::is_written_by))]
    pub format: Option<Format>,
    /// A file to write, or a folder (ending in `/` if new) to get one file for each record
    #[arg(long, short, value_name = "PATH")]
    pub output: Option<PathBuf>,
    /// Records to work on at once; the output keeps the input's order
    #[arg(long, value_name = "N", default_value = "1", value_parser = threads())]
    pub threads: usize,
    #[command(flatten)]
    pub reading: ReadingArgs,
}

#[derive(Args)]
pub struct ParseArgs {
    /// `fast`, `accurate`, a built-in model's name or a model file [default: the most accurate built in]
    #[arg(long, short)]
    pub model: Option<PathBuf>,
    /// The method [default: the model's best]
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = methods())]
    pub method: Vec<Method>,
    /// The units: found by the segmenter, sentences, the input's own (a plain text's lines), or a chat's messages
    #[arg(long, value_parser = one_of(Units::ALL.iter().copied(), Units::name))]
    pub units: Option<Units>,
    /// Follow the conventions of this domain of the model [default: chosen from the input]
    #[arg(long, value_name = "NAME")]
    pub domain: Option<String>,
    /// Hold the input's known links fixed; for summarize and chunk, use the input's own tree
    #[arg(long)]
    pub keep_links: bool,
    #[command(flatten)]
    pub files: FileArgs,
}

#[derive(Args)]
pub struct SummarizeArgs {
    /// The most words in the summary
    #[arg(long, value_name = "N")]
    pub words: NonZeroUsize,
    #[command(flatten)]
    pub parse: ParseArgs,
}

#[derive(Args)]
pub struct ChunkArgs {
    /// The most words in a chunk
    #[arg(long, value_name = "N")]
    pub max_words: NonZeroUsize,
    #[command(flatten)]
    pub parse: ParseArgs,
}

#[derive(Args)]
pub struct ConvertArgs {
    /// The job whose data the files hold [default: by their format or fields]
    #[arg(long, value_parser = jobs())]
    pub job: Option<Job>,
    #[command(flatten)]
    pub files: FileArgs,
}

#[derive(Args)]
#[command(next_help_heading = "If a file is ambiguous")]
pub struct ReadingArgs {
    /// The input's encoding, such as utf-16le or latin2 [default: guessed]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
    /// The order of dates such as 03/04/2024 [default: the only one that fits]
    #[arg(long, value_name = "ORDER", value_parser = one_of(DateOrder::ALL.iter().copied(), DateOrder::name))]
    dates: Option<DateOrder>,
    /// What separates a table's columns: one character, or `tab` [default: found from the header]
    #[arg(long, value_name = "CHARACTER", value_parser = separator)]
    separator: Option<char>,
    /// The name or number of the column for speaker, text, time, id, parent, record or title
    #[arg(long, value_name = "WHAT=NAME", value_parser = column)]
    column: Vec<(Column, String)>,
}

impl ReadingArgs {
    pub fn apply(&self, options: Options) -> Options {
        let options = self.encoding.into_iter().fold(options, Options::encoding);
        let options = self.dates.into_iter().fold(options, Options::dates);
        let options = self.separator.into_iter().fold(options, Options::separator);
        self.column.iter().fold(options, |options, (column, name)| options.column(*column, name))
    }
}

fn separator(given: &str) -> Result<char, &'static str> {
    match given.as_bytes() {
        b"tab" | b"\\t" => Ok('\t'),
        &[byte] => Ok(byte.into()),
        _ => Err("give one ASCII character, or `tab`"),
    }
}

fn column(given: &str) -> Result<(Column, String), Error> {
    let (column, name) =
        given.split_once('=').ok_or_else(|| crate::usage("write it as WHAT=NAME, such as text=Body"))?;
    Ok((column.parse()?, name.to_owned()))
}

#[derive(Args)]
pub struct TreeArgs {
    /// Also list the N most probable trees
    #[arg(long, value_name = "N")]
    pub k_best: Option<NonZeroUsize>,
    #[command(flatten)]
    pub parse: ParseArgs,
}

#[derive(Args)]
pub struct SyntaxArgs {
    /// Parse each line with this PCFG, in NLTK's notation
    #[arg(long, value_name = "FILE", conflicts_with = "model")]
    pub grammar: Option<PathBuf>,
    #[command(flatten)]
    pub parse: ParseArgs,
}

#[cfg(feature = "train")]
#[derive(Args)]
pub struct TrainArgs {
    /// The job to train a model for
    #[arg(value_parser = jobs())]
    pub job: Job,
    /// Gold files, or folders of them. For graph and thread, each folder is a domain
    #[arg(value_name = "DATA", required_unless_present = "network")]
    pub data: Vec<PathBuf>,
    /// The model file to write
    #[arg(long, short, value_name = "PATH")]
    pub output: PathBuf,
    /// Gold files to score the model on
    #[arg(long, value_name = "PATH", num_args = 1..)]
    pub dev: Vec<PathBuf>,
    /// For segment and tree: methods to train beside crf and 1s1s
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = methods())]
    pub method: Vec<Method>,
    /// For tree: groups of features to leave out
    #[arg(long, value_name = "GROUP", value_delimiter = ',', value_parser = one_of(FeatureGroup::ALL.iter().copied(), FeatureGroup::name))]
    pub without: Vec<FeatureGroup>,
    /// For tree: WordNet's folder, to add lexical chains to the features
    #[arg(long, value_name = "FOLDER")]
    pub wordnet: Option<PathBuf>,
    /// Penn brackets to train a lexicalised PCFG on, whose trees the features then read instead of dependencies
    #[arg(long, value_name = "PATH", num_args = 1..)]
    pub phrases: Vec<PathBuf>,
    /// A file that keeps the taggers and parsers trained on --treebank, for the next run to reuse
    #[arg(long, value_name = "FILE", requires = "treebank")]
    pub checkpoint: Option<PathBuf>,
    /// CoNLL-U files to train a tagger and parser on, in place of the base model's
    #[arg(long, value_name = "PATH", num_args = 1..)]
    pub treebank: Vec<PathBuf>,
    /// CoNLL-U files to score the tagger and parser on
    #[arg(long, value_name = "PATH", num_args = 1..)]
    pub treebank_dev: Vec<PathBuf>,
    /// The model whose tagger and parser are used, or which a network joins [default: text-fast, or chat-fast]
    #[arg(long, value_name = "MODEL")]
    pub base: Option<PathBuf>,
    /// For graph, syntax or --network: name the built-in models in the file instead of copying their parts
    #[arg(long, conflicts_with = "base")]
    pub borrow: bool,
    /// For graph: chats with dialogue acts, as Glozz or as JSON with an `act` on each unit
    #[arg(long, value_name = "PATH", num_args = 1..)]
    pub acts: Vec<PathBuf>,
    /// Write examples for the PyTorch trainer to --output, in the pieces of this WordPiece `vocab.txt`
    #[arg(long, value_name = "VOCABULARY")]
    pub examples: Option<PathBuf>,
    /// Join the weights from that trainer to the base model, blended and calibrated on --dev
    #[arg(long, value_name = "WEIGHTS", conflicts_with_all = ["examples", "data", "treebank", "acts", "method", "without", "wordnet", "phrases"])]
    pub network: Option<PathBuf>,
    /// The model's name [default: its file's]
    #[arg(long)]
    pub name: Option<String>,
    /// A source of the data and its terms, to record in the model
    #[arg(long, num_args = 2, value_names = ["CORPUS", "TERMS"])]
    pub credit: Vec<String>,
    /// The seed of every random choice
    #[arg(long, default_value_t = 1)]
    pub seed: u64,
    /// Threads to use, which does not change the result [default: one a core]
    #[arg(long, value_name = "N", value_parser = threads())]
    pub threads: Option<usize>,
}

#[derive(Args)]
pub struct EvalArgs {
    /// The job to score
    #[arg(value_parser = jobs())]
    pub job: Job,
    /// A gold file, or a folder of them
    pub gold: PathBuf,
    /// The same records, in the same order, as predicted; `-` is JSON on standard input
    pub predicted: PathBuf,
    /// The report's format
    #[arg(long, short, default_value = "outline", value_parser = report_formats())]
    pub format: Format,
}

#[derive(Args)]
pub struct InfoArgs {
    /// A built-in model's name or a model file
    pub model: Option<PathBuf>,
    /// The description's format
    #[arg(long, short, default_value = "outline", value_parser = report_formats())]
    pub format: Format,
}

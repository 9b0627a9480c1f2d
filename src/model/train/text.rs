//! Training a text model: syntax if there is a treebank, then the segmenter and the tree parser on top of it.

use std::collections::HashMap;
use std::sync::Arc;

use super::Trainer;
use crate::cancel::Cancel;
use crate::error::{Error, Result};
use crate::formats::conllu;
use crate::model::sections::{ANALYSER, SEGMENTER};
use crate::model::{Info, Model, Sections};
use crate::options::{Job, Options};
use crate::segment::{self, Passage};
use crate::syntax::train::{FOLDS, Treebanked, accuracy, fold_of};
use crate::syntax::{self, Analyser, Analysis};
use crate::text::Layout;
use crate::tree::{self, Document, metric};

/// Sentences with Penn Treebank tags and Universal Dependencies trees.
#[derive(Clone, Debug, Default)]
pub struct Treebank(pub(super) Vec<Treebanked>);

impl Treebank {
    /// Adds the documents of a CoNLL-U file. One without a `newdoc id` is called `name`.
    pub fn read_conllu(&mut self, source: &str, name: &str) -> Result<()> {
        self.0.extend(conllu::read(source, name)?);
        Ok(())
    }
}

/// What a text model learns from.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TextData {
    /// Gold documents, each with its id. One that the treebank has under the same id is analysed by a tagger
    /// and parser that were trained without it.
    pub train: Vec<(String, Document)>,
    /// Gold documents that are only scored, for the model's description.
    pub dev: Vec<Document>,
    /// Trains the sentence splitter, tagger and parser. If it is empty, the base model's are used.
    pub treebank: Treebank,
    /// Only scored, for the model's description.
    pub treebank_dev: Treebank,
}

/// The analyser to ship, and the one that has not seen each training document.
struct Jackknife {
    whole: Arc<Analyser>,
    unseen: Vec<Arc<Analyser>>,
}

impl Trainer<'_> {
    /// Trains a model that segments.
    pub fn segment(&self, data: &TextData) -> Result<Model> {
        self.text(data, Job::Segment)
    }

    /// Trains a model that segments and builds trees, with the labels of the data in lower case.
    pub fn tree(&self, data: &TextData) -> Result<Model> {
        self.text(data, Job::Tree)
    }

    fn text(&self, data: &TextData, job: Job) -> Result<Model> {
        let gold: Vec<&Document> = data.train.iter().map(|(_, document)| document).collect();
        if gold.iter().all(|document| document.edus().is_empty()) {
            return Err(Error::input("there are no training documents with units"));
        }
        let labels = (job == Job::Tree).then(|| tree::train::inventory(&gold)).transpose()?;
        let (run, mut info) = (self.run(), self.info());
        info.set("documents", gold.len());
        let Jackknife { whole, unseen } = self.jackknife(data, &mut info)?;
        let analyse = |given: bool| -> Result<Vec<Analysis>> {
            let analyses = run.map(gold.len(), |at| {
                let (text, units, cancel) = (gold[at].text(), gold[at].spans(), Cancel::new());
                unseen[at].analyse(text, &Layout::new(text, given.then_some(&units), &cancel)?, &cancel)
            });
            analyses.into_iter().collect()
        };
        let raw = analyse(false)?;
        let segmenter = segment::train::train(
            raw.iter().zip(gold.iter().map(|gold| gold.edus())),
            &run.stage("segmenter"),
        );
        let mut sections =
            Sections { analyser: Some(whole), segmenter: Some(Arc::new(segmenter)), ..Sections::default() };
        if let Some(labels) = labels {
            let given = analyse(true)?;
            sections.tree =
                Some(Arc::new(tree::train::train(&given.iter().zip(gold).collect::<Vec<_>>(), labels, run)?));
        }
        score(&Model::new(info.clone(), sections.clone()), &data.dev, job, &mut info)?;
        Ok(Model::new(info, sections))
    }

    /// The base model's analyser, and its sections that analyse and segment.
    pub(super) fn syntax(&self, info: &mut Info) -> Result<(Arc<Analyser>, Sections)> {
        let sections = self.inherit(Job::Segment, &[ANALYSER, SEGMENTER], info)?;
        Ok((
            sections.analyser.clone().ok_or_else(|| Error::argument("the base model has no tagger"))?,
            sections,
        ))
    }

    fn jackknife(&self, data: &TextData, info: &mut Info) -> Result<Jackknife> {
        let treebank = &data.treebank.0;
        let jackknife = if treebank.is_empty() {
            let whole = self.syntax(info)?.0;
            Jackknife { unseen: vec![whole.clone(); data.train.len()], whole }
        } else {
            let folds: HashMap<&str, usize> =
                treebank.iter().enumerate().map(|(at, document)| (&*document.id, fold_of(at))).collect();
            let held_out: Vec<Option<usize>> =
                data.train.iter().map(|(id, _)| folds.get(id.as_str()).copied()).collect();
            let needed: Vec<Option<usize>> = [None]
                .into_iter()
                .chain((0..FOLDS).map(Some).filter(|fold| held_out.contains(fold)))
                .collect();
            let analysers: Vec<Arc<Analyser>> =
                syntax::train::train(treebank, &needed, self.run())?.into_iter().map(Arc::new).collect();
            info.set("jackknifed_documents", held_out.iter().flatten().count());
            let unseen =
                held_out.iter().map(|fold| analysers[needed.partition_point(|other| other < fold)].clone());
            Jackknife { unseen: unseen.collect(), whole: analysers[0].clone() }
        };
        if !data.treebank_dev.0.is_empty() {
            accuracy(&jackknife.whole, &data.treebank_dev.0)
                .into_iter()
                .for_each(|(name, score)| info.record(name, score));
        }
        Ok(jackknife)
    }
}

/// Records the scores on `dev`, from raw text and, for trees, from given units too.
pub(super) fn score(model: &Model, dev: &[Document], job: Job, info: &mut Info) -> Result<()> {
    let runs: &[(&str, bool, &[&str])] = match job {
        _ if dev.is_empty() => &[],
        Job::Tree => &[
            ("", false, &["seg", "span", "nuclearity", "full", "seg_calibration", "node_calibration"]),
            ("given_", true, &["span", "nuclearity", "full"]),
        ],
        _ => &[("", false, &["seg"])],
    };
    for &(prefix, given, names) in runs {
        let predict = |gold: &Document| {
            let passage = Passage { text: gold.text().into(), units: given.then(|| gold.spans()) };
            let predicted = if job == Job::Tree {
                model.tree(passage, &Options::new())
            } else {
                model.segment(passage, &Options::new())
            };
            Ok((gold.clone(), predicted?))
        };
        let report = metric::score_trees(&dev.iter().map(predict).collect::<Result<Vec<_>>>()?)?;
        for (name, score) in report.scores.iter().filter(|(name, _)| names.contains(&name.as_str())) {
            info.record(format!("{prefix}{name}"), *score);
        }
    }
    Ok(())
}

//! Training the tree parsers from gold trees and predicted syntax.

pub(super) mod gold;

pub use gold::{Gold, inventory};

use super::blocks::Joined;
use super::intra::{self, Intra};
use super::labels::Labels;
use super::parser::TreeParser;
use super::rerank::{Reranker, candidates};
use super::result::{Document, Node};
use super::stages::Stages;
use super::view::Text;
use super::window::window;
use super::{FeatureGroup, WordNet, multi, recursive};
use crate::cancel::Cancel;
use crate::error::Result;
use crate::learn::choice::Choices;
use crate::learn::lbfgs::Fit;
use crate::learn::run::Run;
use crate::options::Method;
use crate::syntax::Analysis;

/// The second pass and the reranker learn from trees by models that saw all folds but the text's own.
const FOLDS: usize = 3;
const RERANKER_FIT: Fit = Fit { l1: 0.0, l2: 30.0, iterations: 80 };

/// What to train beside 1S-1S, and on which features.
#[derive(Clone, Copy)]
pub struct Recipe<'a> {
    pub methods: &'a [Method],
    pub wordnet: Option<&'a WordNet>,
    pub omitted: &'a [FeatureGroup],
}

/// A gold document as one model is to see it.
type Lesson<'a> = (&'a Gold<'a>, Text<'a>);

/// Trains on gold documents, each with the analysis of its text in its gold units.
pub fn train(
    documents: &[(&Analysis, &Document)],
    labels: Labels,
    recipe: Recipe,
    run: Run,
) -> Result<TreeParser> {
    let golds: Vec<Gold> =
        documents.iter().map(|&(analysis, document)| Gold::new(analysis, document, &labels)).collect();
    let (Recipe { methods, wordnet, omitted }, wants) = (recipe, |method| recipe.methods.contains(&method));
    let lessons: Vec<Lesson> =
        golds.iter().map(|gold| (gold, Text { wordnet, omitted, ..gold.text() })).collect();
    let first = train_stages(&lessons, &labels, "trees", run)?;
    let (window, recursive) = run.join(
        || wants(Method::Window).then(|| train_window(&lessons, &labels, &run.stage("window"))).transpose(),
        || {
            wants(Method::Recursive)
                .then(|| recursive::train::train(&golds, &labels, run.seed, &run.stage("recursive")))
                .transpose()
        },
    );
    let folds = if methods.iter().any(|method| matches!(method, Method::TwoPass | Method::Rerank)) {
        FOLDS
    } else {
        0
    };
    let without = |fold: usize| {
        let others: Vec<Lesson> =
            (0..).zip(&lessons).filter(|(at, _)| at % FOLDS != fold).map(|(_, lesson)| *lesson).collect();
        train_stages(&others, &labels, &format!("trees without fold {}", fold + 1), run)
    };
    let unseen = (0..folds).map(without).collect::<Result<Vec<_>>>()?;
    let second = wants(Method::TwoPass).then(|| train_second(&lessons, &unseen, &labels, run)).transpose()?;
    let reranker = wants(Method::Rerank)
        .then(|| train_reranker(&lessons, &unseen, &labels, &run.stage("reranker")))
        .transpose()?;
    Ok(TreeParser {
        first,
        wordnet: wordnet.cloned(),
        window: window?,
        second,
        reranker,
        recursive: recursive?,
        labels,
    })
}

fn trainers<'a>(
    lessons: &[Lesson],
    labels: &'a Labels,
) -> Result<(intra::train::Trainer<'a>, multi::train::Trainer<'a>)> {
    let (mut intra, mut multi) = (intra::train::Trainer::new(labels), multi::train::Trainer::new(labels));
    for (gold, text) in lessons {
        text.for_each_chart(|view| {
            gold.tree(view).inspect(|tree| {
                if view.level() == 0 { intra.push(view, tree) } else { multi.push(view, tree) }
            });
            Ok(())
        })?;
    }
    Ok((intra, multi))
}

fn train_stages(lessons: &[Lesson], labels: &Labels, name: &str, run: Run) -> Result<Stages> {
    let (intra, multi) = trainers(lessons, labels)?;
    let (intra, multi) = run.join(
        || intra.train(&run.stage(format!("{name}, within sentences"))),
        || multi.train(&run.stage(format!("{name}, across sentences"))),
    );
    Ok(Stages { intra, multi })
}

/// Learns from windows that do not overlap, so that each sentence counts once.
fn train_window(lessons: &[Lesson], labels: &Labels, progress: &dyn Fn(f32)) -> Result<Intra> {
    let mut trainer = intra::train::Trainer::new(labels);
    for (gold, text) in lessons {
        for pair in text.sentences().chunks(2) {
            for edus in window(pair).map_or(pair.to_vec(), |edus| vec![edus]) {
                text.within(edus, |view| Ok(_ = gold.tree(view).inspect(|tree| trainer.push(view, tree))))?;
            }
        }
    }
    Ok(trainer.train(progress))
}

fn train_second(lessons: &[Lesson], unseen: &[Stages], labels: &Labels, run: Run) -> Result<Stages> {
    let trees =
        run.map(lessons.len(), |at| unseen[at % FOLDS].first_pass(lessons[at].1, labels, &Cancel::new()));
    let trees = trees.into_iter().collect::<Result<Vec<Vec<Node>>>>()?;
    let again = lessons
        .iter()
        .zip(&trees)
        .map(|(&(gold, text), nodes)| (gold, Text { first_pass: Some(nodes), ..text }));
    train_stages(&again.collect::<Vec<_>>(), labels, "second pass", run)
}

/// The right answer in a list is its first tree with the most spans and classes right.
fn train_reranker(
    lessons: &[Lesson],
    unseen: &[Stages],
    labels: &Labels,
    progress: &dyn Fn(f32),
) -> Result<Reranker> {
    let mut choices = Choices::new(&[1.0]);
    let keys = |node: &Joined| {
        [0, 1 + labels.kin[node.label]].map(|class| (node.bracket.first, node.bracket.last, class))
    };
    for (at, (gold, text)) in lessons.iter().enumerate() {
        for sentence in text.sentences() {
            text.within(sentence, |view| {
                let Some(want) = gold.tree(view).map(|tree| tree.iter().flat_map(keys).collect::<Vec<_>>())
                else {
                    return Ok(());
                };
                let (trees, features): (Vec<_>, Vec<_>) =
                    candidates(&unseen[at % FOLDS].intra, view, labels).into_iter().unzip();
                let right = |&rank: &usize| {
                    trees[rank].iter().flat_map(keys).filter(|key| want.contains(key)).count()
                };
                choices.push(&features, (0..trees.len()).rev().max_by_key(right).unwrap_or(0), 0);
                Ok(())
            })?;
        }
    }
    Ok(Reranker { weights: choices.train(3, RERANKER_FIT, progress) })
}

#[cfg(all(test, feature = "text-fast"))]
mod tests {
    use super::*;

    #[test]
    fn gradients_match_finite_differences() {
        use crate::learn::lbfgs::assert_gradient;
        use crate::model::Model;
        use crate::options::Options;

        let text = "When it rained, we ran, and Bo, who was slow, got wet. He dried off.\n\nWe ate. Then we slept because we could.";
        let model = Model::builtin("text-fast").unwrap();
        let gold = model.tree(text, &Options::new()).unwrap();
        let cancel = crate::cancel::Cancel::new();
        let layout = crate::text::Layout::new(text, Some(&gold.spans()), &cancel).unwrap();
        let analysis = model.analyser().unwrap().analyse(text, &layout, &cancel).unwrap();
        let labels = inventory(&[&gold]).unwrap();
        let gold = Gold::new(&analysis, &gold, &labels);
        let (intra, multi) = trainers(&[(&gold, gold.text())], &labels).unwrap();
        assert_gradient(&intra.likelihood());
        assert_gradient(&multi.likelihood().0);
    }
}

//! The 1S-1S parser (CODRA, section 4.3.1): a tree for each sentence, then a tree over the sentences.

use std::sync::Arc;

use super::blocks::{Joined, Unit, charts};
use super::document::Node;
use super::intra::{self, Intra};
use super::labels::{Label, Labels};
use super::multi::{self, Multi, Profile, profiles};
use crate::cancel::Cancel;
use crate::codec::stored_fields;
use crate::decode::chart::Bracket;
use crate::error::Result;
use crate::learn::math::probability;
use crate::segment::Edu;
use crate::syntax::Analysis;

pub struct TreeParser {
    pub(super) labels: Labels,
    pub(super) intra: Intra,
    pub(super) multi: Multi,
}

stored_fields!(TreeParser { labels, intra, multi } where has_columns_for_its_labels);

/// What a chart's model is shown of its units.
#[derive(Clone, Copy)]
pub enum View<'a> {
    /// Parts of a sentence, as the tokens at their edges.
    Intra(&'a [usize]),
    /// Runs of sentences, as the first of each.
    Multi(&'a [&'a Profile]),
}

#[cfg(feature = "encoder")]
impl View<'_> {
    /// 0 within a sentence, and 1 across sentences.
    pub fn level(self) -> usize {
        usize::from(matches!(self, Self::Multi(_)))
    }
}

/// Visits each chart of a text, with the EDUs of its units. Training and parsing see the same charts.
pub fn for_each_chart(
    analysis: &Analysis,
    edus: &[Edu],
    mut visit: impl FnMut(&[Unit], View) -> Result<()>,
) -> Result<()> {
    let first_token =
        |edu: usize| edus.get(edu).map_or(analysis.tokens.len(), |edu| analysis.token_from(edu.start));
    let mut sentence_edges = vec![0];
    for sentence in edus.chunk_by(|a, b| a.sentence == b.sentence) {
        let start = sentence_edges[sentence_edges.len() - 1];
        sentence_edges.push(start + sentence.len());
        let follows_mark = |edu: usize| u32::from(analysis.tokens[first_token(edu) - 1].is_punctuation());
        for units in charts(start..start + sentence.len(), intra::MOST_UNITS, follows_mark) {
            let edges = units.iter().map(|unit| unit.start).chain(units.last().map(|unit| unit.end));
            visit(&units, View::Intra(&edges.map(first_token).collect::<Vec<_>>()))?;
        }
    }
    let profiles = profiles(analysis);
    for runs in charts(0..profiles.len(), multi::MOST_UNITS, |sentence| profiles[sentence].break_before()) {
        let units: Vec<Unit> =
            runs.iter().map(|run| sentence_edges[run.start]..sentence_edges[run.end]).collect();
        visit(&units, View::Multi(&runs.iter().map(|run| &profiles[run.start]).collect::<Vec<_>>()))?;
    }
    Ok(())
}

impl TreeParser {
    fn has_columns_for_its_labels(&self) -> bool {
        [&self.intra.weights, &self.multi.relation]
            .iter()
            .all(|weights| weights.width() == self.labels.classes.width())
    }

    pub fn labels(&self) -> &Arc<[Label]> {
        &self.labels.all
    }

    /// The nodes of one tree over `edus`, which were made from `analysis`.
    pub fn parse(&self, analysis: &Analysis, edus: &[Edu], cancel: &Cancel) -> Result<Vec<Node>> {
        nodes(analysis, edus, &self.labels, cancel, |_, view| {
            Ok(match view {
                View::Intra(edges) => self.intra.parse(analysis, edges, &self.labels),
                View::Multi(profiles) => self.multi.parse(profiles, &self.labels),
            })
        })
    }
}

/// The nodes of one tree over `edus`, of which `parse` gives the part in each chart.
pub fn nodes(
    analysis: &Analysis,
    edus: &[Edu],
    labels: &Labels,
    cancel: &Cancel,
    mut parse: impl FnMut(&[Unit], View) -> Result<Vec<Joined>>,
) -> Result<Vec<Node>> {
    let mut nodes = Vec::with_capacity(edus.len());
    for_each_chart(analysis, edus, |units, view| {
        cancel.check()?;
        nodes.extend(parse(units, view)?.into_iter().map(|joined| {
            let (Bracket { first, split, last }, label) = (joined.bracket, labels.all[joined.label].clone());
            let node = Node::new(units[first].start, units[split].start, units[last].end - 1, label);
            Node { probability: probability(joined.probability), ..node }
        }));
        Ok(())
    })?;
    Ok(nodes)
}

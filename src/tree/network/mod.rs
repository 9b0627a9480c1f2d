//! The text network. It scores the same charts as the linear parser, and the two are blended before CKY.

#[cfg(feature = "train")]
pub mod examples;
mod input;
mod structure;
#[cfg(feature = "train")]
pub mod tune;

use self::input::{EDU_TRAITS, SPAN_TRAITS, span_traits, units};
use self::structure::Structure;
use super::blocks::{Joined, Unit};
use super::labels::Labels;
use super::opinion::{Judge, Opinion};
use super::view::{Text, View};
use super::{List, Node, TreeParser};
use crate::cancel::Cancel;
use crate::codec::{self, Stored, stored_fields};
use crate::decode::chart::{Bracket, Chart, brackets};
use crate::decode::cky::best_tree;
use crate::decode::inside::posterior;
use crate::encoder::{Context, Pairing, Pooling, Rows, Tensors, add_scaled};
use crate::error::Result;
use crate::learn::blend::Blend;
use crate::learn::math::{logit, sigmoid, softmax};
use crate::segment::network::{Reader, Reading};

/// What a right class is worth beside a right span. On GUM dev, 1 gained 0.6 of `full` over 0, and 3 no more.
const CLASS_WORTH: f32 = 1.0;
/// A bracket less probable than this is not asked for its class.
const LIKELY: f32 = 0.02;

pub struct TextNetwork {
    tensors: Tensors,
    pub blends: Blends,
    pub reader: Reader,
    context: Context<EDU_TRAITS>,
    spans: Pooling,
    structure: Structure,
    labels: Pairing<{ 2 * SPAN_TRAITS }>,
}

/// How each of the network's scores joins the linear model's.
#[derive(Clone, Copy, Debug)]
pub struct Blends {
    pub sentences: Blend,
    pub units: Blend,
    /// Within sentences, and across them.
    structure: [Blend; 2],
    labels: [Blend; 2],
    /// From the log-odds of a node's span and of its label, to those that the node is right: over predicted
    /// units and over given ones, each at both levels.
    confidence: [[Blend; 2]; 2],
}

stored_fields!(Blends { sentences, units, structure, labels, confidence });

impl Stored for TextNetwork {
    fn write(&self, out: &mut Vec<u8>) {
        self.tensors.write(out);
        self.blends.write(out);
    }

    fn read(input: &mut codec::Reader) -> Result<Self> {
        Self::new(Tensors::read(input)?, Blends::read(input)?)
    }
}

pub struct Scorer<'a> {
    network: &'a TextNetwork,
    parser: &'a TreeParser,
    text: Text<'a>,
    vectors: Rows,
    cancel: &'a Cancel,
}

/// A node, with the log-odds of its span and of its label.
type Chosen = (Bracket, usize, [f32; 2]);

impl TextNetwork {
    pub fn new(mut tensors: Tensors, blends: Blends) -> Result<Self> {
        let mut scope = tensors.scope();
        let reader = Reader::new(&mut scope)?;
        let context = Context::new(scope.part("context"), reader.transformer.state())?;
        let spans = Pooling::new(scope.part("spans"), context.size())?;
        let structure = Structure::new(scope.part("structure"), spans.outputs())?;
        let labels = Pairing::new(scope.part("labels"), spans.outputs(), None)?;
        Ok(Self { tensors, blends, reader, context, spans, structure, labels })
    }

    pub fn fits(&self, parser: &TreeParser) -> bool {
        self.labels.output.outputs() == parser.labels().len()
    }

    /// The network with one text's EDUs in view.
    pub fn scorer<'a>(
        &'a self,
        parser: &'a TreeParser,
        reading: &Reading,
        text: Text<'a>,
        cancel: &'a Cancel,
    ) -> Result<Scorer<'a>> {
        let (pieces, traits) = units(text.analysis, text.edus, &reading.pieces);
        let vectors = self.context.read(&reading.states, &pieces, &traits, cancel)?.to_rows();
        Ok(Scorer { network: self, parser, text, vectors, cancel })
    }
}

impl Scorer<'_> {
    /// The nodes of one tree, by 1S-1S.
    pub fn parse(&self, has_given_units: bool) -> Result<Vec<Node>> {
        self.text.nodes(&self.parser.labels, self.cancel, |view| {
            let confidence = self.network.blends.confidence[usize::from(has_given_units)][view.level()];
            let joined = |(bracket, label, [span, named]): Chosen| Joined {
                bracket,
                label,
                probability: sigmoid(confidence.of(span, named)),
            };
            Ok(self.blended(&self.network.blends, view).tree(CLASS_WORTH)?.into_iter().map(joined).collect())
        })
    }

    /// The `count` most probable trees.
    pub fn k_best(&self, count: usize) -> Result<List> {
        self.parser.k_best_by(self.text, count, self.cancel, |lister, view| {
            lister.add(&self.blended(&self.network.blends, view), view)
        })
    }

    fn blended<'a>(&'a self, blends: &'a Blends, view: View<'a>) -> Blended<'a> {
        Blended {
            scorer: self,
            blends,
            view,
            linear: Opinion::new(&self.parser.first, &self.parser.labels, view),
        }
    }

    fn structure(&self, view: View) -> Result<Chart> {
        let vectors = self.network.spans.pool(&self.vectors, view.units, self.cancel)?;
        self.network.structure.chart(&vectors, view.units, self.text.edus, view.level())
    }

    /// The tree with the most spans and classes expected to be right, and the probability of each of its spans.
    /// `worth` is that of a class beside a span. Which classes are likely is the network's opinion alone, since the
    /// linear model's depends on the subtrees.
    fn expected_tree(
        &self,
        scores: Chart,
        units: &[Unit],
        labels: &Labels,
        worth: f32,
    ) -> Result<(Vec<Bracket>, Vec<f32>)> {
        let (count, posterior) = (units.len(), posterior(scores));
        let (cell, mut gains) =
            (|bracket: &Bracket| bracket.first * count + bracket.last, posterior.spans.clone());
        let likely: Vec<Bracket> =
            brackets(count).filter(|&bracket| posterior.brackets[bracket] > LIKELY).collect();
        let mut named = likely.iter().zip(self.labels(units, &likely)?);
        for splits in likely.chunk_by(|a, b| cell(a) == cell(b)) {
            let mut shares = vec![0.0; labels.all.len()];
            for (&bracket, mut scores) in named.by_ref().take(splits.len()) {
                softmax(&mut scores);
                add_scaled(&mut shares, posterior.brackets[bracket], &scores);
            }
            gains[cell(&splits[0])] += worth * labels.choose(&shares).1;
        }
        let tree = best_tree(&Chart::new(count, |bracket| gains[cell(&bracket)]));
        Ok(tree.iter().map(|bracket| (*bracket, posterior.spans[cell(bracket)])).unzip())
    }

    /// The scores of the labels, for each of `brackets`.
    fn labels(&self, units: &[Unit], brackets: &[Bracket]) -> Result<Vec<Vec<f32>>> {
        let TextNetwork { spans, labels, .. } = self.network;
        let halves = brackets.iter().flat_map(|&Bracket { first, split, last }| {
            [units[first].start..units[split].start, units[split].start..units[last].end]
        });
        let halves: Vec<Unit> = halves.collect();
        let sides = labels.sides(&spans.pool(&self.vectors, &halves, self.cancel)?.to_rows())?;
        let scores = |left: usize| {
            let both = [left, left + 1].map(|half| span_traits(self.text.edus, halves[half].clone()));
            let traits = std::array::from_fn(|at| both.as_flattened()[at]);
            labels.output.scores(&labels.hidden(&sides, [left, left + 1], &traits))
        };
        Ok((0..halves.len()).step_by(2).map(scores).collect())
    }
}

/// Both models' scores for one chart.
struct Blended<'a> {
    scorer: &'a Scorer<'a>,
    blends: &'a Blends,
    view: View<'a>,
    linear: Opinion<'a>,
}

impl Judge for Blended<'_> {
    fn structure(&self) -> Result<Chart> {
        let mut chart = self.linear.structure()?;
        self.blends.structure[self.view.level()]
            .mix(&mut chart.values, &self.scorer.structure(self.view)?.values);
        Ok(chart)
    }

    fn labels(&self, brackets: &[Bracket]) -> Result<Vec<Vec<f32>>> {
        let (blend, named) =
            (self.blends.labels[self.view.level()], self.scorer.labels(self.view.units, brackets)?);
        Ok(self.linear.revised_labels(brackets, |at, scores| blend.mix(scores, &named[at])))
    }
}

impl Blended<'_> {
    fn tree(&self, worth: f32) -> Result<Vec<Chosen>> {
        let (brackets, spans) = self.scorer.expected_tree(
            self.structure()?,
            self.view.units,
            &self.scorer.parser.labels,
            worth,
        )?;
        let node = |(at, shares): (usize, Vec<f32>)| {
            let (label, _) = self.scorer.parser.labels.choose(&shares);
            (brackets[at], label, [spans[at], shares[label]].map(logit))
        };
        Ok(self.labels(&brackets)?.into_iter().enumerate().map(node).collect())
    }
}

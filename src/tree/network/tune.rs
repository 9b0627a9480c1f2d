//! Fitting the text network's blends to gold documents that it was not trained on.

use super::{Blends, CLASS_WORTH, Scorer, TextNetwork};
use crate::cancel::Cancel;
use crate::decode::chart::{Bracket, Chart, position};
use crate::decode::inside::posterior;
use crate::error::Result;
use crate::learn::blend::Blend;
use crate::score::Tally;
use crate::segment::Edu;
use crate::segment::network::Reading;
use crate::syntax::Analysis;
use crate::tree::blocks::Joined;
use crate::tree::opinion::{Judge, Opinion};
use crate::tree::train::Gold;
use crate::tree::view::View;
use crate::tree::{Document, TreeParser};

/// A gold document, with the reading and analysis of its text in some units.
pub struct Sample<'a> {
    pub gold: &'a Document,
    pub reading: Reading,
    pub analysis: Analysis,
}

impl Blends {
    pub const fn all(blend: Blend) -> Self {
        Self {
            sentences: blend,
            units: blend,
            structure: [blend; 2],
            labels: [blend; 2],
            confidence: [[blend; 2]; 2],
        }
    }
}

impl TextNetwork {
    /// Visits each chart of samples that are in their gold units, with its gold tree.
    fn gold_charts(
        &self,
        parser: &TreeParser,
        samples: &[Sample],
        mut visit: impl FnMut(&Scorer, View, &[Joined]) -> Result<()>,
    ) -> Result<()> {
        for Sample { gold, reading, analysis } in samples {
            let (gold, cancel) = (Gold::new(analysis, gold, &parser.labels), Cancel::new());
            let scorer = self.scorer(parser, reading, parser.text(analysis, &gold.edus), &cancel)?;
            scorer
                .text
                .for_each_chart(|view| gold.tree(view).map_or(Ok(()), |tree| visit(&scorer, view, &tree)))?;
        }
        Ok(())
    }

    /// The network's own `span` and `full`, as the PyTorch trainer computes them.
    pub fn scores_alone(&self, parser: &TreeParser, samples: &[Sample]) -> Result<[f64; 2]> {
        let ([mut spans, mut full], alone) = ([Tally::default(); 2], Blends::all(Blend::NETWORK_ALONE));
        self.gold_charts(parser, samples, |scorer, view, gold| {
            let key =
                |bracket: Bracket, label: usize| (bracket.first, bracket.last, parser.labels.kin[label]);
            let (want, tree) = (
                gold.iter().map(|node| key(node.bracket, node.label)),
                scorer.blended(&alone, view).tree(0.0)?,
            );
            let got = tree.iter().map(|node| key(node.0, node.1));
            spans.add(want.clone().map(|node| (node.0, node.1)), got.clone().map(|node| (node.0, node.1)));
            full.add(want, got);
            Ok(())
        })?;
        Ok([spans.f1(), full.f1()])
    }

    /// Fits the blends of structure and labels by the likelihood of the gold trees.
    pub fn fit_trees(&mut self, parser: &TreeParser, samples: &[Sample]) -> Result<()> {
        let (mut charts, mut labels) = ([Vec::new(), Vec::new()], [Vec::new(), Vec::new()]);
        self.gold_charts(parser, samples, |scorer, view, gold| {
            let (linear, brackets) =
                (Opinion::new(&parser.first, &parser.labels, view), gold.iter().map(|node| node.bracket));
            let positions: Vec<usize> =
                brackets.clone().map(|bracket| position(view.units.len(), bracket)).collect();
            charts[view.level()].push((linear.structure()?, scorer.structure(view)?, positions));
            let brackets: Vec<Bracket> = brackets.collect();
            let named = scorer.labels(view.units, &brackets)?;
            linear.name(&brackets, |at, scores| {
                labels[view.level()].push((scores, named[at].clone(), gold[at].label));
                gold[at].label
            });
            Ok(())
        })?;
        self.blends.labels = labels.map(|examples| Blend::EVEN.fit_classes(&examples));
        self.blends.structure = charts.map(|charts| {
            let loss = |blend: Blend, (linear, network, gold): &(Chart, Chart, Vec<usize>)| {
                let mut chart = linear.clone();
                Blend { bias: 0.0, ..blend }.mix(&mut chart.values, &network.values);
                -gold.iter().map(|&at| f64::from(chart.values[at])).sum::<f64>()
                    + f64::from(posterior(chart).log_partition)
            };
            Blend::EVEN.fit(|blend| charts.iter().map(|chart| loss(blend, chart)).sum())
        });
        Ok(())
    }

    /// Fits the nodes' probabilities to how often they are right, in samples whose units `are_given` or predicted.
    pub fn fit_confidence(
        &mut self,
        parser: &TreeParser,
        samples: &[(Sample, Vec<Edu>)],
        are_given: bool,
    ) -> Result<()> {
        let (mut examples, cancel) = ([Vec::new(), Vec::new()], Cancel::new());
        for (Sample { gold, reading, analysis }, edus) in samples {
            let scorer = self.scorer(parser, reading, parser.text(analysis, edus), &cancel)?;
            scorer.text.for_each_chart(|view| {
                let units = view.units;
                for (bracket, label, [span, named]) in scorer.blended(&self.blends, view).tree(CLASS_WORTH)? {
                    let (extent, label) = (
                        (edus[units[bracket.first].start].start, edus[units[bracket.last].end - 1].end),
                        &parser.labels.all[label],
                    );
                    let is_right = gold.nodes().iter().any(|node| {
                        (gold.edus()[node.first].start, gold.edus()[node.last].end) == extent
                            && node.nuclearity == label.nuclearity
                            && node.relation.eq_ignore_ascii_case(&label.relation)
                    });
                    examples[view.level()].push((span, named, is_right));
                }
                Ok(())
            })?;
        }
        self.blends.confidence[usize::from(are_given)] =
            examples.map(|examples| Blend::EVEN.fit_odds(&examples));
        Ok(())
    }
}

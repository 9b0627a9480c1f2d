//! Fitting the text network's blends to gold documents that it was not trained on.

use super::{Blends, CLASS_WORTH, Scorer, TextNetwork};
use crate::cancel::Cancel;
use crate::decode::chart::{Chart, position};
use crate::decode::inside::posterior;
use crate::error::Result;
use crate::learn::blend::Blend;
use crate::score::Tally;
use crate::segment::network::Reading;
use crate::segment::{Edu, given_edus};
use crate::syntax::Analysis;
use crate::tree::blocks::{Joined, Unit};
use crate::tree::opinion::Opinion;
use crate::tree::parser::for_each_chart;
use crate::tree::train::Projection;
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
            confidence: [blend; 2],
        }
    }
}

impl TextNetwork {
    /// Visits each chart of samples that are in their gold units, with its gold tree.
    fn gold_charts(
        &self,
        parser: &TreeParser,
        samples: &[Sample],
        mut visit: impl FnMut(&Scorer, Opinion, &[Unit], &[Joined]) -> Result<()>,
    ) -> Result<()> {
        for Sample { gold, reading, analysis } in samples {
            let (edus, projection) =
                (given_edus(analysis, &gold.spans()), Projection::new(gold, &parser.labels));
            let cancel = Cancel::new();
            let scorer = self.scorer(reading, analysis, &edus, &cancel)?;
            for_each_chart(analysis, &edus, |units, view| match projection.onto(units) {
                Some(tree) => visit(&scorer, Opinion::new(parser, analysis, view), units, &tree),
                None => Ok(()),
            })?;
        }
        Ok(())
    }

    /// The network's own `span` and `full`, as the PyTorch trainer computes them.
    pub fn scores_alone(&self, parser: &TreeParser, samples: &[Sample]) -> Result<[f64; 2]> {
        let ([mut spans, mut full], alone) = ([Tally::default(); 2], Blends::all(Blend::NETWORK_ALONE));
        self.gold_charts(parser, samples, |scorer, linear, units, gold| {
            let want = gold
                .iter()
                .map(|node| (node.bracket.first, node.bracket.last, parser.labels.kin[node.label]));
            let tree = scorer.tree(&alone, linear, units, &parser.labels, 0.0)?;
            let got = tree
                .iter()
                .map(|&(bracket, label, _)| (bracket.first, bracket.last, parser.labels.kin[label]));
            spans.add(want.clone().map(|node| (node.0, node.1)), got.clone().map(|node| (node.0, node.1)));
            full.add(want, got);
            Ok(())
        })?;
        Ok([spans.f1(), full.f1()])
    }

    /// Fits the blends of structure and labels by the likelihood of the gold trees.
    pub fn fit_trees(&mut self, parser: &TreeParser, samples: &[Sample]) -> Result<()> {
        let (mut charts, mut labels) = ([Vec::new(), Vec::new()], [Vec::new(), Vec::new()]);
        self.gold_charts(parser, samples, |scorer, mut linear, units, gold| {
            let positions: Vec<usize> = gold.iter().map(|node| position(units.len(), node.bracket)).collect();
            charts[linear.level].push((
                linear.structure(),
                scorer.structure(units, linear.level)?,
                positions,
            ));
            for (node, named) in
                gold.iter().zip(scorer.labels(units, &Vec::from_iter(gold.iter().map(|node| node.bracket)))?)
            {
                labels[linear.level].push((linear.labels(node.bracket), named, node.label));
                linear.joined(node.bracket, node.label);
            }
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

    /// Fits the nodes' probabilities to how often they are right, in samples that are in predicted units.
    pub fn fit_confidence(&mut self, parser: &TreeParser, samples: &[(Sample, Vec<Edu>)]) -> Result<()> {
        let (mut examples, cancel) = ([Vec::new(), Vec::new()], Cancel::new());
        for (Sample { gold, reading, analysis }, edus) in samples {
            let scorer = self.scorer(reading, analysis, edus, &cancel)?;
            for_each_chart(analysis, edus, |units, view| {
                let tree = scorer.tree(
                    &self.blends,
                    Opinion::new(parser, analysis, view),
                    units,
                    &parser.labels,
                    CLASS_WORTH,
                )?;
                for (bracket, label, [span, named]) in tree {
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
        self.blends.confidence = examples.map(|examples| Blend::EVEN.fit_odds(&examples));
        Ok(())
    }
}

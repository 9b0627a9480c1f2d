//! The network's score for each bracket: its halves' scores as a left and as a right child, and its own as a whole.

use super::input::{SPAN_TRAITS, span_traits};
use crate::decode::chart::{Bracket, Chart};
use crate::encoder::{Dense, Matrix, Readout, Scope, TraitTable, add, vectorised};
use crate::error::Result;
use crate::segment::Edu;
use crate::tree::blocks::Unit;

/// What a unit gives a span: a term as its first, its last, the one before, the one after and one within; and a
/// factor as its first and the one after.
const PARTS: usize = 7;

pub struct Structure {
    /// Stands for the unit beyond either end of a chart.
    edge: Vec<f32>,
    terms: Dense,
    traits: TraitTable<SPAN_TRAITS>,
    /// Within sentences, and across them.
    outputs: [Readout; 2],
}

impl Structure {
    pub fn new(mut scope: Scope, unit: usize) -> Result<Self> {
        let terms = Dense::new(scope.part("terms"), unit)?;
        let size = terms.outputs() / PARTS;
        scope.require(terms.outputs() == PARTS * size)?;
        let mut output = |level: &str| Readout::new(scope.part(level), size, Some(3));
        let outputs = [output("outputs.0")?, output("outputs.1")?];
        Ok(Self {
            edge: scope.vector("edge", unit)?,
            traits: TraitTable::new(scope.part("traits"), size)?,
            terms,
            outputs,
        })
    }

    /// `vectors` has a row for each of `units`.
    pub fn chart(&self, vectors: &Matrix, units: &[Unit], edus: &[Edu], level: usize) -> Result<Chart> {
        let mut rows = vectors.to_rows();
        rows.push(&self.edge);
        let (terms, count, size) = (self.terms.apply(&rows)?, units.len(), self.terms.outputs() / PARTS);
        let part = |unit: usize, part: usize| &terms.row(unit)[part * size..][..size];
        let (mut roles, mut hidden, output) =
            (vec![[0.0; 3]; count * count], vec![0.0; size], &self.outputs[level]);
        vectorised(
            #[inline(always)]
            || {
                for first in 0..count {
                    let (mut opening, mut within) = (part(first, 0).to_vec(), vec![0.0; size]);
                    add(&mut opening, part(first.checked_sub(1).unwrap_or(count), 2));
                    for last in first..count {
                        add(&mut within, part(last, 4));
                        let share = ((last + 1 - first) as f32).recip();
                        let factors = part(first, 5).iter().zip(part(last + 1, 6));
                        for ((value, within), (a, b)) in hidden.iter_mut().zip(&within).zip(factors) {
                            *value = share * within + a * b;
                        }
                        for term in [&opening, part(last, 1), part(last + 1, 3)] {
                            add(&mut hidden, term);
                        }
                        self.traits.add(&span_traits(edus, units[first].start..units[last].end), &mut hidden);
                        hidden.iter_mut().for_each(|value| *value = value.max(0.0));
                        for (role, score) in roles[first * count + last].iter_mut().enumerate() {
                            *score = output.score(role, &hidden);
                        }
                    }
                }
            },
        );
        Ok(Chart::new(count, |Bracket { first, split, last }| {
            roles[first * count + split - 1][0]
                + roles[split * count + last][1]
                + roles[first * count + last][2]
        }))
    }
}

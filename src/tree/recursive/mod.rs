//! The recursive model of Li, Li and Hovy (2014), as Mou's lecture gives it. A recursive auto-encoder makes each
//! unit's vector; one classifier says whether two neighbours merge, and another by what relation, which also chooses
//! the layer that makes their parent's vector. CKY keeps ten options for each span.

mod net;
#[cfg(feature = "train")]
pub mod train;

use self::net::{Net, SIZE, Tape, Vector, squash};
use super::blocks::Joined;
use super::labels::Labels;
use super::result::Node;
use super::view::Text;
use crate::cancel::Cancel;
use crate::codec::stored_fields;
use crate::decode::chart::Bracket;
use crate::decode::options::{Offers, best_options};
use crate::error::Result;
use crate::learn::math::{sigmoid, softmax};

const OPTIONS: usize = 10;
/// Each bracket has a hundred pairs of options to try, so charts across sentences are smaller than the CRF's.
const MOST_UNITS: usize = 20;

pub struct Recursive {
    net: Net,
}

stored_fields!(Recursive { net });

/// A span's vector, with what it gives the merge classifier's hidden layer as a left and as a right half.
struct Half {
    vector: Vector,
    sides: [Vector; 2],
}

impl Recursive {
    pub fn fits(&self, labels: &Labels) -> bool {
        self.net.labels == labels.all.len()
    }

    fn half(&self, vector: Vector) -> Half {
        let (hidden, mut sides) = (self.net.shape().merge[0], [[0.0; SIZE]; 2]);
        sides[0].copy_from_slice(&self.net.weights[hidden.row(2 * SIZE)]);
        (0..2).for_each(|side| hidden.add(&self.net.weights, side * SIZE, &vector, &mut sides[side]));
        Half { vector, sides }
    }

    /// Offers each class of relation between two halves, by its likeliest label.
    fn offer(&self, left: &Half, right: &Half, labels: &Labels, offers: &mut Offers) {
        let (shape, weights) = (self.net.shape(), &self.net.weights[..]);
        let hidden: Vector = std::array::from_fn(|at| squash(left.sides[0][at] + right.sides[1][at]));
        let merges = sigmoid(shape.merge[1].apply(weights, &hidden)[0]).max(1e-20).ln();
        if offers.could_take(merges) {
            let mut shares = shape.relation[1]
                .apply(weights, &shape.relation[0].join(weights, [left.vector, right.vector]));
            softmax(&mut shares);
            for (label, share) in labels.classes_by_probability(&shares).into_iter().take(OPTIONS) {
                offers.add(label, merges + share.max(1e-20).ln());
            }
        }
    }

    pub fn parse(&self, text: Text, labels: &Labels, cancel: &Cancel) -> Result<Vec<Node>> {
        let (shape, weights) = (self.net.shape(), &self.net.weights[..]);
        // The vector of the largest finished subtree that starts at each EDU.
        let mut tops = Vec::with_capacity(text.edus.len());
        for edu in 0..text.edus.len() {
            cancel.check()?;
            let (mut tape, tokens) = (Tape::default(), text.first_token(edu)..text.first_token(edu + 1));
            let whole = tape.unit(weights, shape, &self.net.spell(&text.analysis.tokens[tokens]));
            tops.push(tape.vectors[whole]);
        }
        Text { most_units: MOST_UNITS, ..text }.nodes(labels, cancel, |view| {
            let (whole, tree) = best_options(
                view.units.iter().map(|unit| self.half(tops[unit.start])).collect(),
                OPTIONS,
                |left, right, offers| self.offer(left, right, labels, offers),
                |left, right, label| {
                    self.half(shape.compose(labels.kin[label]).join(weights, [left.vector, right.vector]))
                },
            );
            whole.inspect(|whole| tops[view.units[0].start] = whole.vector);
            let joined = |(bracket, label, score): (Bracket, usize, f32)| Joined {
                bracket,
                label,
                probability: score.exp(),
            };
            Ok(tree.into_iter().map(joined).collect())
        })
    }
}

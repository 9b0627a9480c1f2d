//! Linear layers: wide ones in int8, and narrow ones that give the final scores in floats.

use super::matrix::{Matrix, Rows};
use super::product::{Buffers, LARGEST_WEIGHT, Packed};
use super::tensors::Scope;
use super::vector::{dot, vectorised};
use crate::codec::require;
use crate::error::Result;

/// Rows multiplied at once, which bounds the scratch memory.
const BATCH: usize = 256;
/// Sums of this many products stay within 32 bits, and a row's scratch memory is small.
const WIDEST: usize = 1 << 14;

pub struct Dense {
    inputs: usize,
    weights: Packed,
    /// For each output, what a weight of 1 stands for, and the sum of its weights.
    scales: Vec<f32>,
    totals: Vec<f32>,
    biases: Vec<f32>,
}

impl Dense {
    pub fn new(mut scope: Scope, inputs: usize) -> Result<Self> {
        Self::named(&mut scope, "weight", "bias", inputs)
    }

    /// A layer that must have `outputs` outputs.
    pub fn sized(mut scope: Scope, inputs: usize, outputs: usize) -> Result<Self> {
        let dense = Self::named(&mut scope, "weight", "bias", inputs)?;
        scope.require(dense.outputs() == outputs).map(|()| dense)
    }

    pub(super) fn named(scope: &mut Scope, weight: &str, bias: &str, inputs: usize) -> Result<Self> {
        let weights = scope.bytes(weight, Some(inputs), LARGEST_WEIGHT)?;
        let total =
            |(row, scale): (&[i8], &f32)| row.iter().map(|&w| i64::from(w)).sum::<i64>() as f32 * scale;
        let totals: Vec<f32> = weights.values.chunks(inputs).zip(&weights.scales).map(total).collect();
        require(inputs.max(totals.len()) <= WIDEST, "a layer is wider than any model's")?;
        let (weights, scales) = (Packed::new(&weights.values, inputs), weights.scales.clone());
        Ok(Self { biases: scope.vector(bias, scales.len())?, inputs, weights, scales, totals })
    }

    pub fn outputs(&self) -> usize {
        self.scales.len()
    }

    /// Hands `take` the number and the output of each row.
    pub fn each(&self, input: &Rows, take: impl FnMut(usize, &mut [f32])) -> Result<()> {
        self.each_in(&mut Buffers::default(), input, take)
    }

    pub(super) fn each_in(
        &self,
        buffers: &mut Buffers,
        input: &Rows,
        mut take: impl FnMut(usize, &mut [f32]),
    ) -> Result<()> {
        let mut row = vec![0.0; self.outputs()];
        for (batch, bytes) in input.bytes.chunks(BATCH * self.inputs).enumerate() {
            bytes.clone_into(&mut buffers.input);
            self.weights.multiply(buffers)?;
            for (at, sums) in (batch * BATCH..).zip(buffers.output.chunks(row.len())) {
                let (least, step) = input.scales[at];
                let columns = self.scales.iter().zip(&self.totals).zip(&self.biases);
                vectorised(
                    #[inline(always)]
                    || {
                        for ((value, &sum), ((scale, total), bias)) in row.iter_mut().zip(sums).zip(columns) {
                            *value = sum as f32 * (step * scale) + (least * total + bias);
                        }
                    },
                );
                take(at, &mut row);
            }
        }
        Ok(())
    }

    pub fn apply(&self, input: &Rows) -> Result<Matrix> {
        let mut output = Matrix::zeros(input.len(), self.outputs());
        self.each(input, |at, row| output.row_mut(at).copy_from_slice(row))?;
        Ok(output)
    }
}

pub struct Readout {
    weights: Matrix,
    biases: Vec<f32>,
}

impl Readout {
    /// With `outputs` outputs, or any number.
    pub fn new(mut scope: Scope, inputs: usize, outputs: Option<usize>) -> Result<Self> {
        let weights = scope.floats("weight", Some(inputs))?;
        scope.require(outputs.is_none_or(|outputs| weights.len() == outputs))?;
        Ok(Self { biases: scope.vector("bias", weights.len())?, weights })
    }

    pub fn outputs(&self) -> usize {
        self.biases.len()
    }

    /// One output. Whatever a damaged model's weights, it is finite and small enough to add up.
    #[inline(always)]
    pub fn score(&self, output: usize, input: &[f32]) -> f32 {
        let score = dot(self.weights.row(output), input) + self.biases[output];
        if score.is_nan() { 0.0 } else { score.clamp(-1e3, 1e3) }
    }

    pub fn scores(&self, input: &[f32]) -> Vec<f32> {
        (0..self.outputs()).map(|output| self.score(output, input)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::encoder::Tensors;
    use crate::learn::random::Random;

    #[test]
    fn int8_is_close_to_floats_past_one_batch() {
        let (mut random, mut tensors) = (Random::new(4), Tensors::default());
        let mut draw = |count: usize| (0..count).map(|_| random.unit() - 0.4).collect::<Vec<f32>>();
        tensors.insert("weight", 50, draw(50 * 9)).unwrap();
        tensors.insert("bias", 9, draw(9)).unwrap();
        let (input, exact) = (draw(50 * 300), Readout::new(tensors.scope(), 50, None).unwrap());
        let got = Dense::new(tensors.scope(), 50).unwrap().apply(&Rows::of(50, input.chunks(50))).unwrap();
        let want: Vec<f32> = input.chunks(50).flat_map(|row| exact.scores(row)).collect();
        assert_eq!(got.values.len(), want.len());
        assert!(got.values.iter().zip(want).all(|(got, want)| (got - want).abs() < 0.03));
    }

    #[test]
    fn weights_that_could_saturate_are_refused() {
        let mut tensors = Tensors::default();
        tensors.insert("weight", 2, vec![1.0, -1.0]).unwrap();
        tensors.scope().table("weight", None).unwrap();
        assert_eq!(
            Dense::new(tensors.scope(), 2).err().unwrap().to_string(),
            "damaged model file: a weight is past 63"
        );
    }
}

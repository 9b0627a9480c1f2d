//! Self-attention over one window, in floats.
//!
//! Each lane of a vector is a query, so the softmax over keys needs no sums across lanes, and both products are
//! one small kernel.

use rten_simd::ops::{BitOps, FloatOps, NumOps};
use rten_simd::{Isa, SimdOp, SimdUnaryOp};
use rten_vecmath::Exp;

use super::matrix::Matrix;

/// The kernel makes this many rows at once. A head's size is a multiple of it.
pub const TILE: usize = 4;

/// Sets `output` to each piece's mixture of values. A row of `input` is a piece's queries, keys and values.
pub fn attend(input: &Matrix, heads: usize, output: &mut Matrix) {
    Attention { input, heads, output }.dispatch();
}

struct Attention<'a> {
    input: &'a Matrix,
    heads: usize,
    output: &'a mut Matrix,
}

/// Each [`TILE`] rows of `out` become the rows of `rows`, weighted by one tile of `weights`. A row is two vectors.
#[inline(always)]
fn combine<I: Isa>(isa: I, weights: &[[f32; TILE]], rows: &[f32], out: &mut [f32]) {
    let ops = isa.f32();
    let width = 2 * ops.len();
    for (weights, out) in weights.chunks_exact(rows.len() / width).zip(out.chunks_exact_mut(TILE * width)) {
        let mut sums = [[ops.zero(); 2]; TILE];
        for (weights, row) in weights.iter().zip(rows.chunks_exact(width)) {
            let [low, high] = ops.load_many::<2>(row);
            for at in 0..TILE {
                let weight = ops.splat(weights[at]);
                sums[at] = [ops.mul_add(weight, low, sums[at][0]), ops.mul_add(weight, high, sums[at][1])];
            }
        }
        for (&sum, out) in sums.as_flattened().iter().zip(out.chunks_exact_mut(ops.len())) {
            ops.store(sum, out);
        }
    }
}

/// Turns each lane's scores into unnormalised shares, and sets `inverses` to one over their totals.
#[inline(always)]
fn exponentiate<I: Isa>(isa: I, scores: &mut [f32], inverses: &mut [f32]) {
    let ops = isa.f32();
    let (mut tops, mut totals) = ([ops.splat(f32::MIN); 2], [ops.zero(); 2]);
    for row in scores.chunks_exact(2 * ops.len()) {
        let [low, high] = ops.load_many::<2>(row);
        tops = [ops.max(tops[0], low), ops.max(tops[1], high)];
    }
    // Smaller shares change nothing, and products of them would be subnormal, which is slow.
    let floor = ops.splat(-30.0);
    for row in scores.chunks_exact_mut(2 * ops.len()) {
        for (half, scores) in row.chunks_exact_mut(ops.len()).enumerate().take(2) {
            let shares = Exp::apply(isa, ops.max(ops.sub(ops.load(scores), tops[half]), floor));
            totals[half] = ops.add(totals[half], shares);
            ops.store(shares, scores);
        }
    }
    for (total, out) in totals.into_iter().zip(inverses.chunks_exact_mut(ops.len())) {
        ops.store(ops.reciprocal(total), out);
    }
}

impl SimdOp for Attention<'_> {
    type Output = ();

    #[inline(always)]
    fn eval<I: Isa>(self, isa: I) {
        let Self { input, heads, output } = self;
        let (length, hidden, lanes) = (input.len(), output.width, 2 * isa.f32().len());
        let (size, tiles) = (hidden / heads, length.div_ceil(TILE));
        let scale = (size as f32).sqrt().recip();
        let (mut keys, mut values) =
            (vec![[0.0; TILE]; tiles * size], vec![[0.0; TILE]; size / TILE * length]);
        let (mut queries, mut scores, mut mixed, mut inverses) = (
            vec![0.0; size * lanes],
            vec![0.0; tiles * TILE * lanes],
            vec![0.0; size * lanes],
            vec![0.0; lanes],
        );
        for head in (0..hidden).step_by(size) {
            for (at, row) in input.rows().enumerate() {
                for (tile, &key) in keys[at / TILE * size..].iter_mut().zip(&row[hidden + head..][..size]) {
                    tile[at % TILE] = key * scale;
                }
                for (tile, value) in row[2 * hidden + head..][..size].as_chunks().0.iter().enumerate() {
                    values[tile * length + at] = *value;
                }
            }
            for first in (0..length).step_by(lanes) {
                let pieces = first..length.min(first + lanes);
                for (lane, at) in pieces.clone().enumerate() {
                    for (column, &query) in queries.chunks_exact_mut(lanes).zip(&input.row(at)[head..]) {
                        column[lane % lanes] = query;
                    }
                }
                combine(isa, &keys, &queries, &mut scores);
                exponentiate(isa, &mut scores[..length * lanes], &mut inverses);
                combine(isa, &values, &scores[..length * lanes], &mut mixed);
                for ((lane, at), inverse) in pieces.enumerate().zip(&inverses) {
                    for (column, out) in mixed.chunks_exact(lanes).zip(&mut output.row_mut(at)[head..]) {
                        *out = column[lane % lanes] * inverse;
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::encoder::vector::dot;
    use crate::learn::math::softmax;
    use crate::learn::random::Random;

    #[test]
    fn agrees_with_the_formula() {
        let mut random = Random::new(5);
        for (length, heads, size) in [(1, 1, 4), (5, 3, 8), (37, 2, 32), (64, 1, 4)] {
            let hidden = heads * size;
            let values = (0..3 * hidden * length).map(|_| 4.0 * random.unit() - 2.0).collect();
            let (input, mut got) = (Matrix { width: 3 * hidden, values }, Matrix::zeros(length, hidden));
            attend(&input, heads, &mut got);
            for (at, column) in (0..length).flat_map(|at| (0..hidden).map(move |column| (at, column))) {
                let head = column / size * size;
                let score = |key: &[f32]| dot(&input.row(at)[head..][..size], &key[hidden + head..][..size]);
                let mut shares: Vec<f32> =
                    input.rows().map(|key| score(key) / (size as f32).sqrt()).collect();
                softmax(&mut shares);
                let want: f32 =
                    input.rows().zip(shares).map(|(row, share)| share * row[2 * hidden + column]).sum();
                assert!((got.row(at)[column] - want).abs() < 1e-4);
            }
        }
    }
}

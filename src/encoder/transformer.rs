//! BERT's layers (Devlin, Chang, Lee and Toutanova 2019), run over overlapping windows of any length of input.

use super::attention::{TILE, attend};
use super::dense::Dense;
use super::input::{Input, MARK_VALUES, Window, windows};
use super::lexicon::Lexicon;
use super::matrix::{Matrix, Rows};
use super::product::Buffers;
use super::tensors::Scope;
use super::vector::{add, gelu, normalise};
use crate::cancel::Cancel;
use crate::error::Result;

/// BERT's own bound on a window, with the two pieces that open and close it.
const MOST_POSITIONS: usize = 512;

struct Norm {
    scales: Vec<f32>,
    biases: Vec<f32>,
}

impl Norm {
    fn new(mut scope: Scope, size: usize) -> Result<Self> {
        Ok(Self { scales: scope.vector("weight", size)?, biases: scope.vector("bias", size)? })
    }

    /// Adds `update` to a row of the residual stream, normalises it, and appends it to `rows`.
    fn update(&self, row: &mut [f32], update: &[f32], rows: &mut Rows) {
        add(row, update);
        normalise(row, &self.scales, &self.biases);
        rows.push(row);
    }
}

struct Layer {
    attend: Dense,
    mix: Dense,
    mix_norm: Norm,
    up: Dense,
    down: Dense,
    down_norm: Norm,
}

/// One window on its way through the layers.
struct Scratch {
    /// The residual stream, and the same as the next product's input.
    hidden: Matrix,
    rows: Rows,
    projected: Matrix,
    attended: Matrix,
    mixed: Rows,
    wide: Rows,
    buffers: Buffers,
}

impl Layer {
    fn new(mut scope: Scope, size: usize) -> Result<Self> {
        let up = Dense::new(scope.part("up"), size)?;
        Ok(Self {
            attend: Dense::sized(scope.part("attend"), size, 3 * size)?,
            mix: Dense::sized(scope.part("mix"), size, size)?,
            mix_norm: Norm::new(scope.part("mix_norm"), size)?,
            down: Dense::sized(scope.part("down"), up.outputs(), size)?,
            down_norm: Norm::new(scope.part("down_norm"), size)?,
            up,
        })
    }

    fn run(&self, heads: usize, scratch: &mut Scratch) -> Result<()> {
        let Scratch { hidden, rows, projected, attended, mixed, wide, buffers } = scratch;
        self.attend.each_in(buffers, rows, |at, row| projected.row_mut(at).copy_from_slice(row))?;
        attend(projected, heads, attended);
        [&mut *rows, mixed, wide].into_iter().for_each(Rows::clear);
        attended.rows().for_each(|row| mixed.push(row));
        self.mix.each_in(buffers, mixed, |at, row| self.mix_norm.update(hidden.row_mut(at), row, rows))?;
        self.up.each_in(buffers, rows, |_, row| {
            gelu(row);
            wide.push(row);
        })?;
        rows.clear();
        self.down.each_in(buffers, wide, |at, row| self.down_norm.update(hidden.row_mut(at), row, rows))
    }
}

pub struct Transformer {
    heads: usize,
    /// The pieces at each end of a window that are only context.
    margin: usize,
    positions: Matrix,
    marks: Matrix,
    norm: Norm,
    layers: Vec<Layer>,
    states: Dense,
}

impl Transformer {
    pub fn new(mut scope: Scope) -> Result<Self> {
        let positions = scope.table("positions", None)?;
        let (size, mut layers) = (positions.width, Vec::new());
        while scope.has(&format!("layers.{}.up.weight", layers.len())) {
            layers.push(Layer::new(scope.part(format_args!("layers.{}", layers.len())), size)?);
        }
        let (heads, margin) = (scope.vector("heads", 1)?[0] as usize, scope.vector("margin", 1)?[0] as usize);
        let marks = scope.table("marks", Some(size))?;
        scope.require(size.is_multiple_of(heads * TILE) && marks.len() == MARK_VALUES)?;
        scope.require((4 * margin + 3..=MOST_POSITIONS).contains(&positions.len()))?;
        scope.require(
            !layers.is_empty() && layers.iter().all(|layer| layer.up.outputs() == layers[0].up.outputs()),
        )?;
        let (norm, states) = (Norm::new(scope.part("norm"), size)?, Dense::new(scope.part("states"), size)?);
        Ok(Self { heads, margin, positions, marks, norm, layers, states })
    }

    /// The size of a piece's state.
    pub fn state(&self) -> usize {
        self.states.outputs()
    }

    /// The windows in which `input` is read.
    pub fn windows(&self, input: &Input) -> impl Iterator<Item = Window> + use<> {
        windows(input.pieces.len(), self.positions.len() - 2, self.margin)
    }

    pub fn fits(&self, lexicon: &Lexicon) -> bool {
        lexicon.embeddings.width == self.positions.width
    }

    /// The state of each piece of `input`, which `lexicon` must have spelt.
    pub fn encode(&self, input: &Input, lexicon: &Lexicon, cancel: &Cancel) -> Result<Rows> {
        let (size, mut states) = (self.positions.width, Rows::new(self.state()));
        let mut scratch = Scratch {
            hidden: Matrix::zeros(0, size),
            rows: Rows::new(size),
            projected: Matrix::zeros(0, 3 * size),
            attended: Matrix::zeros(0, size),
            mixed: Rows::new(size),
            wide: Rows::new(self.layers[0].up.outputs()),
            buffers: Buffers::default(),
        };
        for window in self.windows(input) {
            self.embed(input, &window, lexicon, &mut scratch);
            for layer in &self.layers {
                cancel.check()?;
                layer.run(self.heads, &mut scratch)?;
            }
            let kept = window.kept.start - window.read.start + 1..=window.kept.end - window.read.start;
            self.states.each_in(&mut scratch.buffers, &scratch.rows, |at, state| {
                if kept.contains(&at) {
                    states.push(state);
                }
            })?;
        }
        Ok(states)
    }

    fn embed(&self, input: &Input, window: &Window, lexicon: &Lexicon, scratch: &mut Scratch) {
        let Scratch { hidden, rows, projected, attended, .. } = scratch;
        for matrix in [&mut *hidden, projected, attended] {
            matrix.values.resize((window.read.len() + 2) * matrix.width, 0.0);
        }
        rows.clear();
        let inner = window.read.clone().map(|at| (input.pieces[at], &input.marks[at][..]));
        let [open, close] = [lexicon.wordpiece.open, lexicon.wordpiece.close].map(|piece| [(piece, &[][..])]);
        for (at, (piece, marks)) in open.into_iter().chain(inner).chain(close).enumerate() {
            let row = hidden.row_mut(at);
            lexicon.embeddings.read_row(piece as usize, row);
            marks.iter().for_each(|&mark| add(row, self.marks.row(mark.into())));
            self.norm.update(row, self.positions.row(at), rows);
        }
    }
}

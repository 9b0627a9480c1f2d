//! The trained weights of a linear model: for each feature, a sparse row of quantised values.

use super::feature::Feature;
use super::math::argmax;
use crate::codec::{Reader, Stored, require};
use crate::error::Result;

/// Marks an empty slot. The one feature with this hash is never stored.
const EMPTY: Feature = Feature::MAX;
/// Hashes spread evenly, so a feature this far from its own slot was placed there to slow lookups down.
const LONGEST_PROBE: usize = 512;
const WIDEST: usize = String::MOST_LISTED;
/// Lookups are made this many at a time, so that their cache misses overlap.
const BATCH: usize = 32;
/// Slots compared at once.
const WINDOW: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Slot {
    feature: Feature,
    /// Where the feature's row starts in `values`; in a table of one column, its value.
    row: u32,
}

/// A sparse matrix from features to `width` columns of scores.
#[derive(Clone, Debug, PartialEq)]
pub struct Weights {
    width: usize,
    /// The weight that a value of 1 stands for.
    step: f32,
    /// An open-addressed table that is also in feature order, so it is built in one pass and a miss ends early.
    slots: Vec<Slot>,
    homes: u64,
    /// Each row is a count and that many pairs of column and value, or else `DENSE` and every column's value.
    /// The empty row comes first.
    values: Vec<i16>,
}

const DENSE: i16 = -1;

impl Weights {
    fn with_room(width: usize, step: f32, features: usize) -> Self {
        Self {
            width,
            step,
            slots: Vec::with_capacity(2 * features + 8),
            homes: 2 * features as u64,
            values: vec![0],
        }
    }

    /// Rounds `(feature, column, weight)` triples to multiples of `step`, and drops those that become zero.
    pub fn new(width: usize, step: f32, weights: impl Iterator<Item = (Feature, usize, f32)>) -> Self {
        let mut kept: Vec<_> = weights
            .map(|(feature, column, weight)| (feature, (column, (weight / step).round() as i16)))
            .filter(|&(feature, (_, value))| value != 0 && feature != EMPTY)
            .collect();
        kept.sort_unstable();
        let rows = || kept.chunk_by(|a, b| a.0 == b.0);
        let mut table = Self::with_room(width, step, rows().count());
        rows().for_each(|row| table.push(row[0].0, &row.iter().map(|entry| entry.1).collect::<Vec<_>>()));
        table.finished()
    }

    fn home(&self, feature: Feature) -> usize {
        ((u64::from(feature) * self.homes) >> 32) as usize
    }

    /// Adds a feature larger than all before it.
    fn push(&mut self, feature: Feature, cells: &[(usize, i16)]) {
        let start = self.values.len();
        self.slots.resize(self.slots.len().max(self.home(feature)), Slot { feature: EMPTY, row: 0 });
        if let (1, &[(_, value)]) = (self.width, cells) {
            return self.slots.push(Slot { feature, row: i32::from(value) as u32 });
        }
        self.slots.push(Slot { feature, row: start as u32 });
        if 6 * cells.len() >= self.width {
            self.values.resize(start + 1 + self.width, 0);
            self.values[start] = DENSE;
            cells.iter().for_each(|&(column, value)| self.values[start + 1 + column] = value);
        } else {
            self.values.push(cells.len() as i16);
            self.values.extend(cells.iter().flat_map(|&(column, value)| [column as i16, value]));
        }
    }

    /// Pads the slots, so that every home has a whole window.
    fn finished(mut self) -> Self {
        self.slots
            .resize(self.slots.len().max(self.homes as usize + WINDOW), Slot { feature: EMPTY, row: 0 });
        self
    }

    /// A feature's `row`, or 0. The usual case takes no branch that depends on the table.
    #[inline]
    fn row(&self, feature: Feature) -> u32 {
        let (window, rest) = self.slots[self.home(feature)..].split_at(WINDOW);
        let own =
            |row: u32, slot: &Slot| row | (slot.row & u32::from(slot.feature == feature).wrapping_neg());
        if window[WINDOW - 1].feature >= feature {
            return window.iter().fold(0, own);
        }
        rest.iter().take_while(|slot| slot.feature <= feature).fold(0, own)
    }

    /// Adds a row's values, in steps, to `sums`.
    #[inline]
    fn add_row(&self, row: usize, sums: &mut [f32]) {
        let rest = &self.values[row + 1..];
        match self.values[row] {
            DENSE => sums.iter_mut().zip(rest).for_each(|(sum, &value)| *sum += f32::from(value)),
            count => {
                for &[column, value] in rest[..2 * count as usize].as_chunks().0 {
                    sums[column as usize] += f32::from(value);
                }
            }
        }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// Sets `scores`, which has one entry a column, to the sum of the features' rows.
    pub fn fill(&self, features: &[Feature], scores: &mut [f32]) {
        if let [score] = scores {
            *score = self.score(features);
            return;
        }
        scores.fill(0.0);
        for batch in features.chunks(BATCH) {
            // Touching every home slot, then every row, before using any is what lets the misses overlap.
            let touched = batch.iter().filter_map(|&feature| self.slots.get(self.home(feature)));
            std::hint::black_box(touched.fold(0, |all, slot| all | slot.row));
            let (mut rows, mut found) = ([0; BATCH], 0);
            for &feature in batch {
                rows[found] = self.row(feature) as usize;
                found += usize::from(rows[found] != 0);
            }
            std::hint::black_box(rows[..found].iter().fold(0, |all, &row| all | self.values[row]));
            rows[..found].iter().for_each(|&row| self.add_row(row, scores));
        }
        scores.iter_mut().for_each(|score| *score *= self.step);
    }

    pub fn scores(&self, features: &[Feature]) -> Vec<f32> {
        let mut scores = vec![0.0; self.width];
        self.fill(features, &mut scores);
        scores
    }

    /// The score in a model of one column. In a wider one it means nothing.
    pub fn score(&self, features: &[Feature]) -> f32 {
        features.iter().map(|&feature| i64::from(self.row(feature) as i32)).sum::<i64>() as f32 * self.step
    }

    /// A table of one column, which is the sum of these.
    pub fn summed(&self, columns: [usize; 2]) -> Self {
        let sum = |(feature, row): (Feature, Vec<f32>)| {
            (feature, 0, (row[columns[0]] + row[columns[1]]) * self.step)
        };
        Self::new(1, self.step, self.rows().map(sum))
    }

    /// The mean of some tables of one width and step.
    #[cfg(feature = "train")]
    pub fn mean(tables: &[Self]) -> Self {
        let mut sums = std::collections::BTreeMap::<(Feature, usize), f32>::new();
        for (table, (feature, row)) in
            tables.iter().flat_map(|table| table.rows().map(move |row| (table, row)))
        {
            for (column, value) in row.into_iter().enumerate() {
                *sums.entry((feature, column)).or_default() += value * table.step / tables.len() as f32;
            }
        }
        let (width, step) = tables.first().map_or((1, 1.0), |table| (table.width, table.step));
        Self::new(width, step, sums.into_iter().map(|((feature, column), mean)| (feature, column, mean)))
    }

    /// Each feature with its values, in steps.
    fn rows(&self) -> impl Iterator<Item = (Feature, Vec<f32>)> {
        self.slots.iter().filter(|slot| slot.feature != EMPTY).map(|slot| {
            let mut row = vec![0.0; self.width];
            match &mut row[..] {
                [value] => *value = slot.row as i32 as f32,
                row => self.add_row(slot.row as usize, row),
            }
            (slot.feature, row)
        })
    }

    pub fn is_empty(&self) -> bool {
        self.homes == 0
    }

    /// The column with the highest score.
    pub fn best(&self, features: &[Feature]) -> usize {
        argmax(&self.scores(features))
    }
}

impl Stored for Weights {
    fn write(&self, out: &mut Vec<u8>) {
        self.width.write(out);
        self.step.write(out);
        self.slots.iter().filter(|slot| slot.feature != EMPTY).count().write(out);
        let mut previous = 0;
        for (feature, row) in self.rows() {
            (feature - std::mem::replace(&mut previous, feature)).write(out);
            let cells = row.iter().map(|&value| value as i16).enumerate().filter(|cell| cell.1 != 0);
            if self.width == 1 { (row[0] as i16).write(out) } else { cells.collect::<Vec<_>>().write(out) }
        }
    }

    fn read(input: &mut Reader) -> Result<Self> {
        let (width, step, count) = (usize::read(input)?, f32::read(input)?, input.count()?);
        require((1..=WIDEST).contains(&width), "a weight table has an impossible width")?;
        let mut table = Self::with_room(width, step, count);
        let (mut feature, mut cells): (Feature, _) = (0, Vec::new());
        for at in 0..count {
            let gap = u32::read(input)?;
            feature = feature.saturating_add(gap);
            require(feature != EMPTY && (gap > 0 || at == 0), "features are out of order")?;
            cells.clear();
            for _ in 0..if width == 1 { 1 } else { input.count()? } {
                let column = if width == 1 { 0 } else { usize::read(input)? };
                require(column < width, "a weight is outside its table")?;
                cells.push((column, i16::read(input)?));
            }
            table.push(feature, &cells);
            require(table.slots.len() - table.home(feature) <= LONGEST_PROBE, "features are clustered")?;
        }
        Ok(table.finished())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::{from_bytes, to_bytes};
    use crate::learn::random::Random;

    #[test]
    fn finds_every_stored_weight_and_no_other_after_a_round_trip() {
        let mut random = Random::new(1);
        let features: Vec<Feature> = (0..4000).map(|_| random.next() as u32).chain([0, EMPTY]).collect();
        for width in [1, 7] {
            let entry = |at: usize| (features[at], at % width, at as f32 / 2.0 - 900.0);
            let table = Weights::new(width, 0.5, (0..features.len()).step_by(2).map(entry));
            assert_eq!(from_bytes::<Weights>(&to_bytes(&table)).unwrap(), table);
            for at in 0..features.len() {
                let (feature, column, weight) = entry(at);
                let mut want = vec![0.0; width];
                want[column] = if at % 2 == 0 { weight } else { 0.0 };
                assert_eq!(table.scores(&[feature]), want);
            }
        }
    }
}

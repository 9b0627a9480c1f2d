//! Parsing with a linear context-free rewriting system of fan-out 2, by weighted deduction with A*
//! (Kallmeyer and Maier 2013). A constituent covers one or two runs of leaves, kept as a bit set.

use std::cmp::Ordering;
use std::collections::{BinaryHeap, HashMap};

use super::grammar::{GOAL, Leaf, Rule, Step, derivation};

/// A set of at most 63 leaves.
pub type Leaves = u64;
/// How two children's runs interleave, read left to right in base 4: 1 left, 2 right, 3 a gap.
pub type Pattern = u32;

pub fn fan_out(leaves: Leaves) -> u32 {
    (leaves & !(leaves << 1)).count_ones()
}

/// The leaves between the first and the last that the set lacks.
fn gap(leaves: Leaves) -> u32 {
    Leaves::BITS - leaves.leading_zeros() - leaves.trailing_zeros() - leaves.count_ones()
}

/// The pattern in which `left` and `right`, which is empty for a unary rule, make their parent.
/// None if one of the three has a fan-out above 2.
pub fn pattern(left: Leaves, right: Leaves) -> Option<Pattern> {
    let whole = left | right;
    if [left, right, whole].iter().any(|&leaves| fan_out(leaves) > 2) {
        return None;
    }
    let (mut pattern, mut starts) = (0, (left & !(left << 1)) | (right & !(right << 1)));
    while starts != 0 {
        let start = starts & starts.wrapping_neg();
        if pattern != 0 && whole & (start >> 1) == 0 {
            pattern = 4 * pattern + 3;
        }
        pattern = 4 * pattern + if left & start != 0 { 1 } else { 2 };
        starts ^= start;
    }
    Some(pattern)
}

/// Whether the parent that a pattern makes has a gap.
pub fn has_gap(pattern: Pattern) -> bool {
    (0..Pattern::BITS).step_by(2).any(|shift| pattern >> shift & 3 == 3)
}

#[derive(Clone, Copy)]
pub struct Pruning {
    /// Items kept for each set of leaves, in each class of symbols.
    pub best: usize,
    /// The widest gap.
    pub gap: u32,
    /// After this many items, only contiguous ones are made.
    pub items: usize,
}

/// In each rule, the left child holds the parent's first leaf, and no score is above zero.
pub struct Lcfrs {
    /// The class of each symbol, for pruning.
    classes: Vec<usize>,
    /// Whether a symbol is of use only over all the leaves.
    is_top: Vec<bool>,
    /// For each pattern, the rules of each left child, in order of right child.
    rules: HashMap<Pattern, Vec<Vec<Rule>>>,
}

#[derive(Clone, Copy)]
struct Item {
    symbol: usize,
    leaves: Leaves,
    inside: f32,
    /// `inside`, plus the most that the other leaves could add.
    promise: f32,
    children: [Option<u32>; 2],
}

impl PartialEq for Item {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Item {}

impl Ord for Item {
    fn cmp(&self, other: &Self) -> Ordering {
        self.promise.total_cmp(&other.promise)
    }
}

impl PartialOrd for Item {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// What is known of one set of leaves.
struct Cell {
    outside: f32,
    /// The best score offered for each symbol; infinite once the symbol is finished.
    offered: Vec<f32>,
    finished: Vec<u32>,
    /// How many finished items each class has.
    taken: Vec<usize>,
}

struct Deduction<'a> {
    grammar: &'a Lcfrs,
    pruning: Pruning,
    /// The best score of each leaf. Their sum over the leaves outside an item is the A* estimate.
    bounds: Vec<f32>,
    agenda: BinaryHeap<Item>,
    chart: Vec<Item>,
    cells: Vec<Cell>,
    index: HashMap<Leaves, usize>,
    /// The cells that have a finished item.
    occupied: Vec<(Leaves, usize)>,
}

impl Lcfrs {
    pub fn new(classes: Vec<usize>, rules: impl IntoIterator<Item = (Pattern, Rule)>) -> Self {
        let mut grammar = Self { is_top: vec![true; classes.len()], classes, rules: HashMap::new() };
        for (pattern, rule) in rules {
            if rule.parent != GOAL || rule.right.is_some() {
                [Some(rule.left), rule.right]
                    .into_iter()
                    .flatten()
                    .for_each(|child| grammar.is_top[child] = false);
            }
            grammar.rules.entry(pattern).or_insert_with(|| vec![Vec::new(); grammar.classes.len()])
                [rule.left]
                .push(rule);
        }
        grammar.rules.values_mut().flatten().for_each(|rules| rules.sort_by_key(|rule| rule.right));
        grammar
    }

    /// The best derivation of [`GOAL`] that survives `pruning`, with its score.
    pub fn parse(&self, leaves: &[Leaf], pruning: Pruning) -> Option<(f32, Vec<Step>)> {
        let bounds =
            leaves.iter().map(|leaf| leaf.iter().map(|entry| entry.1).fold(f32::MIN, f32::max)).collect();
        let (agenda, chart, cells, index, occupied) = Default::default();
        let mut search = Deduction { grammar: self, pruning, bounds, agenda, chart, cells, index, occupied };
        for (at, leaf) in leaves.iter().enumerate() {
            let cell = search.cell(1 << at);
            leaf.iter().for_each(|&(symbol, score)| search.offer(cell, 1 << at, symbol, score, [None; 2]));
        }
        let goal = search.run()?;
        let steps = derivation(goal, |at| {
            let item = search.chart[at as usize];
            (item.symbol, item.leaves.trailing_zeros() as usize, item.children)
        });
        Some((search.chart[goal as usize].inside, steps))
    }
}

impl Deduction<'_> {
    fn all(&self) -> Leaves {
        (1 << self.bounds.len()) - 1
    }

    fn cell(&mut self, leaves: Leaves) -> usize {
        *self.index.entry(leaves).or_insert_with(|| {
            let (symbols, classes) =
                (self.grammar.classes.len(), self.grammar.classes.iter().max().map_or(0, |last| last + 1));
            let outside = self
                .bounds
                .iter()
                .enumerate()
                .filter(|&(at, _)| leaves >> at & 1 == 0)
                .map(|bound| bound.1)
                .sum();
            self.cells.push(Cell {
                outside,
                offered: vec![f32::NEG_INFINITY; symbols],
                finished: Vec::new(),
                taken: vec![0; classes],
            });
            self.cells.len() - 1
        })
    }

    #[inline]
    fn offer(&mut self, cell: usize, leaves: Leaves, symbol: usize, inside: f32, children: [Option<u32>; 2]) {
        let is_useful = !self.grammar.is_top[symbol] || leaves == self.all();
        let cell = &mut self.cells[cell];
        if inside > cell.offered[symbol]
            && is_useful
            && cell.taken[self.grammar.classes[symbol]] < self.pruning.best
        {
            cell.offered[symbol] = inside;
            self.agenda.push(Item { symbol, leaves, inside, promise: inside + cell.outside, children });
        }
    }

    /// Finishes items best first, until the goal is one of them.
    fn run(&mut self) -> Option<u32> {
        loop {
            let (item, id) = (self.agenda.pop()?, self.chart.len() as u32);
            let (at, class, is_allowed) =
                (self.cell(item.leaves), self.grammar.classes[item.symbol], self.allows(item.leaves));
            let cell = &mut self.cells[at];
            if item.inside < cell.offered[item.symbol]
                || cell.taken[class] >= self.pruning.best
                || !is_allowed
            {
                continue;
            }
            self.occupied.extend(cell.finished.is_empty().then_some((item.leaves, at)));
            (cell.offered[item.symbol], cell.taken[class]) = (f32::INFINITY, cell.taken[class] + 1);
            cell.finished.push(id);
            self.chart.push(item);
            if item.symbol == GOAL && item.leaves == self.all() {
                return Some(id);
            }
            self.deduce(id, None);
            for partner in 0..self.occupied.len() {
                let (leaves, cell) = self.occupied[partner];
                if leaves & item.leaves == 0 && self.allows(leaves | item.leaves) {
                    self.deduce(id, Some((leaves, cell)));
                }
            }
        }
    }

    #[inline]
    fn allows(&self, leaves: Leaves) -> bool {
        let gap = gap(leaves);
        gap == 0 || (gap <= self.pruning.gap && self.chart.len() < self.pruning.items && fan_out(leaves) == 2)
    }

    /// Applies the unary rules to an item, or the binary rules to it and each finished item of another cell.
    fn deduce(&mut self, id: u32, partner: Option<(Leaves, usize)>) {
        let (own, other) = (self.chart[id as usize].leaves, partner.map_or(0, |partner| partner.0));
        let is_left = own.trailing_zeros() < other.trailing_zeros();
        let shape = if is_left { pattern(own, other) } else { pattern(other, own) };
        let Some(rules) = shape.and_then(|shape| self.grammar.rules.get(&shape)) else { return };
        let mut target = None;
        for at in 0..partner.map_or(1, |(_, cell)| self.cells[cell].finished.len()) {
            let second = partner.map(|(_, cell)| self.cells[cell].finished[at]);
            let children = if is_left { [Some(id), second] } else { [second, Some(id)] };
            let [left, right] = children.map(|child| child.map(|at| self.chart[at as usize]));
            let inside = [left, right].iter().flatten().map(|child| child.inside).sum::<f32>();
            let (rules, right) =
                (&rules[left.map_or(0, |left| left.symbol)], right.map(|right| right.symbol));
            for rule in rules[rules.partition_point(|rule| rule.right < right)..]
                .iter()
                .take_while(|rule| rule.right == right)
            {
                let cell = *target.get_or_insert_with(|| self.cell(own | other));
                self.offer(cell, own | other, rule.parent, inside + rule.score, children);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::learn::random::Random;

    const NO_PRUNING: Pruning = Pruning { best: usize::MAX, gap: 64, items: usize::MAX };

    #[test]
    fn patterns_spell_how_runs_interleave() {
        assert_eq!(
            [pattern(0b1, 0b110), pattern(0b101, 0b10), pattern(0b1, 0b100), pattern(0b101, 0)],
            [Some(0b01_10), Some(0b01_10_01), Some(0b01_11_10), Some(0b01_11_01)]
        );
        assert_eq!(pattern(0b10101, 0b1010), None);
        assert!(has_gap(0b01_11_10) && !has_gap(0b01_10_01));
    }

    /// The best score of all derivations, by trying every division of the leaves.
    fn enumerate(rules: &[(Pattern, Rule)], scores: &[Leaf], symbol: usize, leaves: Leaves) -> f32 {
        let leaf = scores[leaves.trailing_zeros() as usize]
            .iter()
            .filter(|entry| leaves.count_ones() == 1 && entry.0 == symbol);
        let mut best = leaf.map(|entry| entry.1).fold(f32::NEG_INFINITY, f32::max);
        for &(shape, rule) in rules.iter().filter(|(_, rule)| rule.parent == symbol) {
            for left in (1..=leaves)
                .filter(|&left| left & !leaves == 0 && pattern(left, leaves ^ left) == Some(shape))
            {
                let right = rule.right.map_or(0.0, |right| enumerate(rules, scores, right, leaves ^ left));
                best = best.max(rule.score + enumerate(rules, scores, rule.left, left) + right);
            }
        }
        best
    }

    #[test]
    fn agrees_with_enumeration_and_finds_gaps() {
        let mut shapes: Vec<Pattern> = (1..32)
            .step_by(2)
            .flat_map(|left| {
                (2..32).filter(move |right| left & right == 0).filter_map(move |right| pattern(left, right))
            })
            .collect();
        shapes.sort_unstable();
        shapes.dedup();
        let (mut random, mut gapped) = (Random::new(10), 0);
        for length in (1..6).cycle().take(60) {
            let mut rule = |parent| Rule {
                parent,
                left: 1 + random.below(2),
                right: Some(1 + random.below(2)),
                score: -3.0 * random.unit(),
            };
            let mut rules: Vec<(Pattern, Rule)> =
                shapes.iter().flat_map(|&shape| [(shape, rule(1)), (shape, rule(2))]).collect();
            rules.push((1, Rule { parent: GOAL, left: 1, right: None, score: -0.5 }));
            let leaves: Vec<Leaf> =
                (0..length).map(|_| vec![(1, -random.unit()), (2, -random.unit())]).collect();
            let grammar = Lcfrs::new(vec![0, 1, 1], rules.clone());
            let (score, steps) = grammar.parse(&leaves, NO_PRUNING).unwrap();
            assert!((score - enumerate(&rules, &leaves, GOAL, (1 << length) - 1)).abs() < 1e-4);
            let has_gap = |steps: &[Step]| {
                !steps.iter().filter(|step| step.children[0].is_none()).map(|step| step.first).is_sorted()
            };
            gapped += usize::from(has_gap(&steps));
            for pruning in [Pruning { gap: 0, ..NO_PRUNING }, Pruning { items: 0, ..NO_PRUNING }] {
                assert!(
                    grammar
                        .parse(&leaves, pruning)
                        .is_none_or(|(pruned, steps)| pruned <= score + 1e-4 && !has_gap(&steps))
                );
            }
        }
        assert!(gapped > 5);
    }
}

//! Bounded blocks. A run too long for one chart is cut into blocks; each is parsed alone, and then stands
//! as one unit in the run above.

use std::ops::Range;

use crate::decode::chart::Bracket;

/// A unit of a chart: some consecutive leaves.
pub type Unit = Range<usize>;

/// A node over the units of one chart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Joined {
    pub bracket: Bracket,
    pub label: usize,
    pub probability: f32,
}

/// The charts that parse `leaves`, each as its units, lower ones first. None has more than `most` units.
/// Cuts fall before the leaves of greatest `strength`.
pub fn charts(leaves: Range<usize>, most: usize, strength: impl Fn(usize) -> u32) -> Vec<Vec<Unit>> {
    let mut charts = Vec::new();
    let mut level: Vec<Unit> = leaves.map(|leaf| leaf..leaf + 1).collect();
    while level.len() > 1 {
        let (mut above, mut rest) = (Vec::new(), &level[..]);
        while !rest.is_empty() {
            let even = rest.len().div_ceil(rest.len().div_ceil(most));
            let preference =
                |&cut: &usize| (strength(rest[cut].start), std::cmp::Reverse(cut.abs_diff(even)));
            let cut = if rest.len() <= most { None } else { (most / 2..=most).max_by_key(preference) };
            let (block, after) = rest.split_at(cut.unwrap_or(rest.len()));
            above.push(block[0].start..block[block.len() - 1].end);
            charts.extend((block.len() > 1).then(|| block.to_vec()));
            rest = after;
        }
        level = above;
    }
    charts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn charts_are_bounded_and_make_one_tree() {
        for leaves in 0..200usize {
            let charts = charts(3..3 + leaves, 4, |leaf| leaf as u32 % 3);
            assert!(charts.iter().all(|units| units.len() <= 4));
            assert_eq!(charts.iter().map(|units| units.len() - 1).sum::<usize>(), leaves.saturating_sub(1));
        }
    }

    #[test]
    fn cuts_fall_at_the_strongest_break() {
        assert_eq!(charts(0..10, 8, |leaf| u32::from(leaf == 7))[2], [0..7, 7..10]);
    }
}

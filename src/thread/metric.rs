//! Scores for reply trees (the paper's section 8).

use super::input::Thread;
use crate::error::{Error, Result};
use crate::score::{Report, Tally};

/// The most posts in a short thread.
const SHORT: usize = 15;

#[derive(Clone, Copy, Default)]
struct Tallies {
    parents: Tally,
    exact: Tally,
    governing: Tally,
    others: Tally,
}

/// Parent accuracy, exact trees, and the harmonic mean of the precision and recall of governing and
/// non-governing pairs, for short and long threads and for the projective and non-projective ones among them.
/// Pairs with the first post are left out.
pub fn score_threads(pairs: &[(Thread, Thread)]) -> Result<Report> {
    let names =
        ["short", "long", "short_projective", "long_projective", "short_nonprojective", "long_nonprojective"];
    let (mut all, mut groups) = (Tallies::default(), [None::<Tallies>; 6]);
    for (at, (gold, predicted)) in pairs.iter().enumerate() {
        let parents = |thread: &Thread, side: &str| {
            thread.parents().map_err(|error| error.at(format_args!("{side} record {}", at + 1)))
        };
        let (want, got) = (parents(gold, "gold")?, parents(predicted, "predicted")?);
        if want.len() != got.len() {
            return Err(Error::input(format!(
                "record {}: {} gold posts, but {} predicted",
                at + 1,
                want.len(),
                got.len()
            )));
        }
        let size = usize::from(want.len() > SHORT);
        all.add(&want, &got);
        for group in [size, size + if is_projective(&want) { 2 } else { 4 }] {
            groups[group].get_or_insert_default().add(&want, &got);
        }
    }
    let mut report = Report::new([("parent", all.parents.f1()), ("exact", all.exact.f1())]);
    for (name, group) in names.into_iter().zip(groups).filter_map(|(name, group)| Some((name, group?))) {
        let parts = [group.governing, group.others].map(|tally| [tally.precision(), tally.recall()]);
        let pair_f = 4.0 / parts.as_flattened().iter().map(|part| 1.0 / part).sum::<f64>();
        report.scores.extend(
            [("pair_f", pair_f), ("parent", group.parents.f1()), ("exact", group.exact.f1())]
                .map(|(score, value)| (format!("{score}_{name}"), value)),
        );
        report.rows.extend([
            group.governing.row(format!("{name} governing")),
            group.others.row(format!("{name} non-governing")),
        ]);
    }
    Ok(report)
}

/// Whether every branch is a run of consecutive posts.
fn is_projective(parents: &[usize]) -> bool {
    let mut frontier = vec![0];
    (1..parents.len()).all(|post| {
        while frontier.pop_if(|top| *top != parents[post]).is_some() {}
        frontier.push(post);
        frontier.len() > 1
    })
}

/// The lowest common ancestor of `post` with each earlier post.
fn common_ancestors(parents: &[usize], post: usize) -> Vec<usize> {
    let mut ancestors = vec![usize::MAX; post + 1];
    std::iter::successors(Some(post), |&above| (above > 0).then(|| parents[above]))
        .for_each(|above| ancestors[above] = above);
    for other in 1..post {
        ancestors[other] =
            ancestors[other].min(if ancestors[other] == other { other } else { ancestors[parents[other]] });
    }
    ancestors
}

impl Tallies {
    fn add(&mut self, want: &[usize], got: &[usize]) {
        self.parents.add(want.iter().enumerate().skip(1), got.iter().enumerate().skip(1));
        self.exact.count((want == got).into(), 1, 1);
        for post in 1..want.len() {
            let (want, got) = (common_ancestors(want, post), common_ancestors(got, post));
            for other in 1..post {
                let (is_gold, is_predicted, is_same) =
                    (want[other] == other, got[other] == other, want[other] == got[other]);
                self.governing.count((is_gold && is_same).into(), is_gold.into(), is_predicted.into());
                self.others.count((!is_gold && is_same).into(), (!is_gold).into(), (!is_predicted).into());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::thread::Post;

    fn thread(parents: &[usize]) -> Thread {
        Thread::new(
            "",
            [Post::new("", "")]
                .into_iter()
                .chain(parents.iter().map(|&parent| Post::new("", "").replying_to(parent))),
        )
        .unwrap()
    }

    #[test]
    fn scores_a_worked_example() {
        // Gold: 1 governs 3, and 2 stands apart from both. Predicted: 1 governs 2 and 3, which stand apart under it.
        let report =
            score_threads(&[(thread(&[0, 0, 1]), thread(&[0, 1, 1])), (thread(&[0, 0]), thread(&[0, 0]))])
                .unwrap();
        let rows: Vec<_> = report.rows[..2].iter().map(|row| (row.precision, row.recall)).collect();
        assert_eq!(rows, [(50.0, 100.0), (50.0, 33.3)]);
        let scores =
            ["parent", "exact", "pair_f_short", "parent_short_projective", "pair_f_short_nonprojective"]
                .map(|name| report.score(name).unwrap().round());
        assert_eq!(scores, [80.0, 50.0, 50.0, 100.0, 0.0]);
        assert_eq!(report.score("pair_f_long"), None);
    }
}

//! The reranker that CODRA proposes: MaxEnt over a sentence's best trees, with features of a whole
//! tree that CKY cannot see (as Charniak and Johnson 2005 do for syntax).

use super::blocks::Joined;
use super::intra::Intra;
use super::labels::Labels;
use super::view::View;
use crate::codec::stored_fields;
use crate::decode::chart::position;
use crate::decode::k_best::best_trees;
use crate::learn::domains::DomainWeights;
use crate::learn::feature::{Feature, features};
use crate::learn::math::argmax;
use crate::syntax::Analysis;

/// The trees in a list.
const LISTED: usize = 10;
/// A tree's distance from the best in log-probability is counted in steps of this, up to so many.
const STEP: f32 = 0.2;
const MOST_STEPS: u32 = 25;

pub struct Reranker {
    pub(super) weights: DomainWeights,
}

stored_fields!(Reranker { weights } where has_one_column);

/// A finished subtree: its root's class, or 0 for a unit, and its head unit.
#[derive(Clone, Copy)]
struct Subtree {
    class: usize,
    head: usize,
}

/// A sentence's best trees, which differ in structure or in some class, each with its features.
pub fn candidates(model: &Intra, view: View, labels: &Labels) -> Vec<(Vec<Joined>, Vec<Feature>)> {
    let (units, (joined, relations)) = (view.units.len(), model.marginals(view, labels));
    let options = |(relations, joined): (&Vec<f32>, &f32)| {
        let classes = labels.classes_by_probability(relations).into_iter().take(LISTED);
        classes
            .map(|(label, share)| (label, (joined * share).max(f32::MIN_POSITIVE).ln()))
            .collect::<Vec<_>>()
    };
    let options: Vec<_> = relations.iter().zip(&joined.values).map(options).collect();
    let trees = best_trees(units, LISTED, |bracket| &options[position(units, bracket)]);
    let edges = view.edges();
    let heads: Vec<usize> =
        edges.windows(2).map(|edge| view.text.analysis.head_of(edge[0]..edge[1])).collect();
    let candidate = |(score, tree): &(f32, Vec<_>)| {
        let node = |&(bracket, label)| {
            let shares: &Vec<f32> = &relations[position(units, bracket)];
            Joined { bracket, label, probability: joined[bracket] * shares[label] }
        };
        let (tree, mut found): (Vec<Joined>, _) = (tree.iter().map(node).collect(), Vec::new());
        (0..(((trees[0].0 - score) / STEP).ceil() as u32).min(MOST_STEPS))
            .for_each(|step| features!(found; "behind"(step)));
        whole_tree(view.text.analysis, &edges, &heads, &tree, labels, &mut found);
        (tree, found)
    };
    trees.iter().map(candidate).collect()
}

/// Each node with its children's classes and its nuclei's clauses.
fn whole_tree(
    analysis: &Analysis,
    edges: &[usize],
    heads: &[usize],
    tree: &[Joined],
    labels: &Labels,
    out: &mut Vec<Feature>,
) {
    let mut subtrees: Vec<Subtree> = (0..heads.len()).map(|head| Subtree { class: 0, head }).collect();
    for node in tree {
        let (left, right, class) =
            (subtrees[node.bracket.first], subtrees[node.bracket.split], 1 + labels.kin[node.label]);
        let [left_head, right_head] = [left, right].map(|half| analysis.tokens[heads[half.head]]);
        let governs = |upper: Subtree, lower: Subtree| {
            analysis
                .parent(heads[lower.head])
                .is_some_and(|parent| (edges[upper.head]..edges[upper.head + 1]).contains(&parent))
        };
        features!(out;
            "class"(class), "left"(class, left.class), "right"(class, right.class), "children"(class, left.class, right.class),
            "nuclei govern"(class, governs(left, right), governs(right, left)), "nuclei apart"(class, (right.head - left.head).min(4)),
            "nuclei labels"(class, left_head.label, right_head.label), "nuclei verbs"(class, left_head.is_verb(), right_head.is_verb()),
            "left nucleus opens"(class, analysis.tokens[edges[left.head]].form), "right nucleus opens"(class, analysis.tokens[edges[right.head]].form),
        );
        let head = if labels.all[node.label].nuclearity.nuclei()[0] { left.head } else { right.head };
        subtrees[node.bracket.first] = Subtree { class, head };
    }
    let Subtree { class, head } = subtrees[0];
    features!(out; "root"(class, heads.len().min(4)), "nucleus"(analysis.tokens[heads[head]].label), "nucleus place"(head.min(3), heads.len().min(4)));
}

impl Reranker {
    fn has_one_column(&self) -> bool {
        self.weights.has_shape(1, 1)
    }

    pub fn parse(&self, model: &Intra, view: View, labels: &Labels) -> Vec<Joined> {
        let mut candidates = candidates(model, view, labels);
        let scores: Vec<f32> =
            candidates.iter().map(|(_, features)| self.weights.log_odds(features, 0)).collect();
        candidates.swap_remove(argmax(&scores)).0
    }
}

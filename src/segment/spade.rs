//! SPADE's view of a gap (Soricut and Marcu 2003): the production of the lowest phrase that spans it.

use crate::learn::feature::{Atom, Feature, atom, combine, features};
use crate::syntax::Analysis;

/// The forms of one production, with more or fewer of its children and heads.
pub const VARIANTS: usize = 12;

/// A child of a phrase: a phrase below it, or its own head word.
#[derive(Clone, Copy, Default)]
struct Child {
    /// Its label, with whether it has a verb as head and a subject.
    label: Atom,
    tag: Atom,
    head: Atom,
    first: usize,
    last: usize,
}

/// The child of `parent`'s phrase that holds the token `at`, if it has one.
fn child(analysis: &Analysis, parent: usize, at: Option<usize>) -> Child {
    let tokens = &analysis.tokens;
    let Some(at) = at.filter(|at| (tokens[parent].first()..=tokens[parent].last()).contains(at)) else {
        return Child::default();
    };
    let Some(head) = analysis.ancestors(at).take_while(|&above| above != parent).last() else {
        return Child {
            label: tokens[at].class,
            tag: tokens[at].tag,
            head: tokens[at].form,
            first: at,
            last: at,
        };
    };
    let (token, has_subject) =
        (tokens[head], analysis.children(head).any(|below| tokens[below].is_subject()));
    let label = if token.is_punctuation() {
        token.tag
    } else {
        combine(token.label, [token.is_verb().into(), has_subject.into()])
    };
    Child { label, tag: token.tag, head: token.form, first: token.first(), last: token.last() }
}

/// The variants of the production across the gap before token `at`, the barest first.
pub fn productions(analysis: &Analysis, at: usize) -> [Feature; VARIANTS] {
    let tokens = &analysis.tokens;
    let Some(above) = analysis.ancestors(at).find(|&above| tokens[above].first() < at) else {
        return [const { atom("between trees") }; VARIANTS];
    };
    let (left, right) = (child(analysis, above, Some(at - 1)), child(analysis, above, Some(at)));
    let (far_left, far_right) =
        (child(analysis, above, left.first.checked_sub(1)), child(analysis, above, Some(right.last + 1)));
    let (parent, mut found) = (tokens[above], Vec::with_capacity(VARIANTS));
    let (l, r, class, opener) = (left.label, right.label, parent.class, tokens[at]);
    // What ends at the gap inside the left child, and what a mark that opens the right child stands before.
    let closer = analysis
        .ancestors(at - 1)
        .take_while(|&head| tokens[head].last() < at)
        .find(|&head| tokens[head].is_verb());
    features!(found;
        "1 1"(class, l, r), "2 2"(class, far_left.label, l, r, far_right.label), "2 1"(class, far_left.label, l, r),
        "1 2"(class, l, r, far_right.label), "under"(parent.label, class, r), "tags"(parent.tag, tokens[at - 1].tag, r, right.tag),
        "parent head"(parent.form, r), "left head"(left.head, l, r), "right head"(l, r, right.head),
        "opener"(r, opener.form, right.tag), "closer"(analysis.token(closer).label, tokens[at - 1].class, r, opener.class),
        "heads"(parent.form, left.head, l, right.head, r),
    );
    std::array::from_fn(|variant| found[variant])
}

/// A production's maximum-likelihood estimate of a boundary, in steps from 1, apart for the rare and the common.
/// It is 0 for one seen too seldom.
#[cfg(feature = "train")]
pub fn estimate(boundaries: u32, seen: u32) -> u32 {
    match seen {
        0..3 => 0,
        _ => 1 + 2 * (8 * boundaries).div_ceil(seen) + u32::from(seen >= 12),
    }
}

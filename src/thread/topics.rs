//! The topic grammars: latent annotations on the conversation grammar, with a unigram model for each kind of
//! post (the paper's section 6).

use std::collections::BTreeMap;
use std::ops::Range;

use once_cell::sync::OnceCell;

use super::conversation::{Kind, from_parents, to_parents};
use super::profile::Profile;
use super::result::Topic;
use crate::codec::{Reader, Stored, require};
use crate::decode::grammar::{GOAL, Grammar, Leaf, Rule, Step};
use crate::decode::lcfrs::{Lcfrs, Pattern, Pruning, has_gap};
use crate::error::Result;
use crate::learn::feature::{Atom, features};
use crate::learn::math::argmax;
use crate::learn::weights::Weights;

/// The most posts that a grammar parses at once.
pub const MOST_POSTS: usize = 50;
/// The paper's, except that the five best are kept of each kind of node.
const PRUNING: Pruning = Pruning { best: 5, gap: 2, items: 10_000 };
/// The log-probability of a rule that training never saw, when a given tree must be labelled.
const UNSEEN: f32 = -15.0;
/// Words are far from independent, so a post's log-likelihood is scaled by this over the root of its length.
/// Chosen on r-help dev.
const WORD_WEIGHT: f32 = 0.5;
/// More clusters of one kind than any corpus could fill.
const MOST_CLUSTERS: usize = 256;

/// How often training saw a rule, in one domain and with its children interleaved in one way.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Seen {
    pub domain: usize,
    pub parent: usize,
    pub left: usize,
    /// [`GOAL`] for a unary rule.
    pub right: usize,
    /// 0 if it needs a fan-out above 2.
    pub pattern: Pattern,
    pub count: u32,
}

crate::codec::stored_fields!(Seen { domain, parent, left, right, pattern, count });

pub struct Topics {
    /// The number of symbols of each [`Kind`], which are numbered in that order.
    pub(super) sizes: Vec<usize>,
    pub(super) seen: Vec<Seen>,
    /// For each word and `T` symbol, the log of how much likelier the word is than an unseen one would be.
    pub(super) unigrams: Weights,
    /// For each `T` symbol, the log-probability that every word adds.
    pub(super) per_word: Vec<f32>,
    /// A column that is 1 for each word that the unigram models know.
    pub(super) lexicon: Weights,
    /// The telling words of each symbol.
    pub(super) words: Vec<Vec<String>>,
    /// Built for a domain when it is first used.
    pub(super) grammars: Vec<(OnceCell<Grammar>, OnceCell<Lcfrs>)>,
}

impl Stored for Topics {
    fn write(&self, out: &mut Vec<u8>) {
        self.sizes.write(out);
        self.seen.write(out);
        self.unigrams.write(out);
        self.per_word.write(out);
        self.lexicon.write(out);
        self.words.write(out);
    }

    fn read(input: &mut Reader) -> Result<Self> {
        let (sizes, seen): (Vec<usize>, Vec<Seen>) = Stored::read(input)?;
        let (unigrams, per_word): (Weights, Vec<f32>) = Stored::read(input)?;
        let (lexicon, listed): (Weights, usize) = Stored::read(input)?;
        require(
            sizes.len() == Kind::ALL.len() && sizes.iter().all(|size| (1..=MOST_CLUSTERS).contains(size)),
            "bad cluster counts",
        )?;
        let (symbols, posts) = (sizes.iter().sum(), sizes[Kind::T as usize]);
        require(
            listed == symbols && unigrams.width() == posts && per_word.len() == posts,
            "topics do not match their clusters",
        )?;
        require(
            seen.iter().all(|rule| {
                rule.parent.max(rule.left).max(rule.right) < symbols && rule.count > 0 && rule.pattern < 1024
            }),
            "a rule is out of range",
        )?;
        let words = (0..symbols).map(|_| Vec::read(input)).collect::<Result<_>>()?;
        Ok(Self { sizes, seen, unigrams, per_word, lexicon, words, grammars: Self::no_grammars() })
    }
}

/// What the unigram models see of a post besides its words: who wrote it, in terms that name nobody.
pub fn role_words(posts: &[Profile], at: usize) -> Vec<Atom> {
    let (post, mut words) = (&posts[at], Vec::new());
    if post.has_author {
        features!(words; "role"(post.author == posts[0].author, post.previous.map_or(0, |own| (at - own).min(3)), post.next.is_some()));
    }
    words
}

impl Topics {
    pub(super) fn no_grammars() -> Vec<(OnceCell<Grammar>, OnceCell<Lcfrs>)> {
        (0..crate::limits::DOMAINS.most()).map(|_| Default::default()).collect()
    }

    pub(super) fn symbols(&self, kind: Kind) -> Range<usize> {
        let start = self.sizes[..kind as usize].iter().sum();
        start..start + self.sizes[kind as usize]
    }

    fn kind(&self, symbol: usize) -> Kind {
        Kind::ALL.into_iter().find(|&kind| self.symbols(kind).contains(&symbol)).unwrap_or(Kind::T)
    }

    pub fn topic(&self, symbol: usize) -> Topic {
        let kind = self.kind(symbol);
        Topic {
            name: format!("{kind:?}{}", symbol - self.symbols(kind).start),
            words: self.words[symbol].clone(),
        }
    }

    /// Rules by maximum likelihood. `pattern` says what tells two rules apart, or leaves one out.
    fn rules(&self, domain: usize, pattern: impl Fn(&Seen) -> Option<Pattern>) -> Vec<(Pattern, Rule)> {
        let (mut counts, mut totals) = (BTreeMap::new(), BTreeMap::new());
        for (seen, pattern) in self
            .seen
            .iter()
            .filter(|seen| seen.domain == domain)
            .filter_map(|seen| Some((seen, pattern(seen)?)))
        {
            *counts.entry((pattern, seen.parent, seen.left, seen.right)).or_insert(0.0) +=
                f64::from(seen.count);
            *totals.entry((seen.parent, has_gap(pattern))).or_insert(0.0) += f64::from(seen.count);
        }
        let rule = |((pattern, parent, left, right), count): ((Pattern, usize, usize, usize), f64)| {
            let score = (count / totals[&(parent, has_gap(pattern))]).ln() as f32;
            (pattern, Rule { parent, left, right: (right != GOAL).then_some(right), score })
        };
        counts.into_iter().map(rule).collect()
    }

    fn pcfg(&self, domain: usize) -> &Grammar {
        self.grammars[domain].0.get_or_init(|| {
            Grammar::new(self.words.len(), self.rules(domain, |_| Some(0)).into_iter().map(|rule| rule.1))
        })
    }

    /// The log-probability of each post under each `T` symbol, up to a constant for the post.
    pub fn leaves(&self, posts: &[Profile]) -> Vec<Leaf> {
        let leaf = |(at, post): (usize, &Profile)| {
            let known = self.lexicon.score(&post.wording.forms);
            let (words, role) =
                (self.unigrams.scores(&post.wording.forms), self.unigrams.scores(&role_words(posts, at)));
            let scale = WORD_WEIGHT / known.max(1.0).sqrt();
            let scores =
                (0..words.len()).map(|at| scale * (words[at] + known * self.per_word[at]) + role[at]);
            self.symbols(Kind::T).zip(scores).collect()
        };
        posts.iter().enumerate().map(leaf).collect()
    }

    /// The parents in the PCFG's best tree over at most [`MOST_POSTS`] leaves.
    pub fn parse_pcfg(&self, domain: usize, leaves: &[Leaf]) -> Option<Vec<usize>> {
        Some(to_parents(&self.pcfg(domain).parse(leaves)?.1, leaves.len(), |symbol| self.kind(symbol)))
    }

    /// The same under the LCFRS, whose branches may have a gap.
    pub fn parse_lcfrs(&self, domain: usize, leaves: &[Leaf]) -> Option<Vec<usize>> {
        let grammar = self.grammars[domain].1.get_or_init(|| {
            let kinds = (0..self.words.len()).map(|symbol| self.kind(symbol) as usize).collect();
            Lcfrs::new(kinds, self.rules(domain, |seen| Some(seen.pattern).filter(|&pattern| pattern != 0)))
        });
        Some(to_parents(&grammar.parse(leaves, PRUNING)?.1, leaves.len(), |symbol| self.kind(symbol)))
    }

    /// The likeliest annotation of a given reply tree under the PCFG's rules, gaps ignored, and its score.
    pub fn annotate(&self, domain: usize, leaves: &[Leaf], parents: &[usize]) -> (f32, Vec<Step>) {
        let (grammar, mut steps) = (self.pcfg(domain), from_parents(parents));
        let ranges = Kind::ALL.map(|kind| self.symbols(kind));
        // For each node and each symbol of its kind: the best score, and the children's symbols that give it.
        let (mut scores, mut origins) = (Vec::<Vec<f32>>::new(), Vec::<Vec<[usize; 2]>>::new());
        for step in &steps {
            let own = &ranges[step.symbol];
            let [left, right] =
                step.children.map(|child| child.map(|at| (&scores[at], &ranges[steps[at].symbol])));
            let Some((left_scores, lefts)) = left else {
                scores.push(leaves[step.first].iter().map(|entry| entry.1).collect());
                origins.push(Vec::new());
                continue;
            };
            let tops = [left, right].map(|child| {
                child.map_or((0.0, 0), |(scores, range)| {
                    (scores[argmax(scores)], range.start + argmax(scores))
                })
            });
            let (mut best, mut origin) =
                (vec![UNSEEN + tops[0].0 + tops[1].0; own.len()], vec![tops.map(|top| top.1); own.len()]);
            for (symbol, left_score) in lefts.clone().zip(left_scores) {
                for rule in grammar.rules(symbol, right.is_some()) {
                    let second = rule.right.unwrap_or(0);
                    let right_score = right
                        .map_or(Some(&0.0), |(scores, range)| scores.get(second.wrapping_sub(range.start)));
                    if let Some((right_score, best)) =
                        right_score.zip(best.get_mut(rule.parent.wrapping_sub(own.start)))
                        && rule.score + left_score + right_score > *best
                    {
                        (*best, origin[rule.parent - own.start]) =
                            (rule.score + left_score + right_score, [symbol, second]);
                    }
                }
            }
            scores.push(best);
            origins.push(origin);
        }
        let kinds: Vec<usize> = steps.iter().map(|step| step.symbol).collect();
        for at in (0..steps.len()).rev().filter(|&at| !origins[at].is_empty()) {
            let origin = origins[at][steps[at].symbol - ranges[kinds[at]].start];
            steps[at]
                .children
                .into_iter()
                .zip(origin)
                .for_each(|(child, symbol)| _ = child.map(|child| steps[child].symbol = symbol));
        }
        (scores[steps.len() - 1][0], steps)
    }

    /// The symbol of each post's branch and of the post itself, in an annotated tree.
    pub fn labels(&self, steps: &[Step], posts: usize) -> Vec<[usize; 2]> {
        let mut labels = vec![[0; 2]; posts];
        for step in steps {
            match self.kind(step.symbol) {
                Kind::S | Kind::X => labels[step.first][0] = step.symbol,
                Kind::T => labels[step.first][1] = step.symbol,
                Kind::Root | Kind::C => {}
            }
        }
        labels
    }
}

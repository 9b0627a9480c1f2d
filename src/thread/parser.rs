//! The thread parser: a method finds each post's parent, and the grammar then names the topics of that tree.

use super::baselines::{cluster_tree, random_tree, segment_tree, similarity_tree};
use super::input::Thread;
use super::keywords::keywords;
use super::profile::{Profile, profiles};
use super::reply::{Choices, choices};
use super::result::{Branch, ThreadTree};
use super::topics::{MOST_POSTS, Topics};
use crate::cancel::Cancel;
use crate::codec::stored_fields;
use crate::decode::grammar::Leaf;
use crate::error::Result;
use crate::learn::domains::DomainWeights;
use crate::learn::feature::{Feature, features, magnitude};
use crate::learn::math::probability;
use crate::options::{Job, Method, Options};
use crate::talk::{Domains, Vocabulary, time_gap};

/// The weight of the grammar's log-probability beside the reply model's in `combined`. Chosen on the dev sets.
const GRAMMAR_WEIGHT: f32 = 0.05;
/// `combined` reconsiders a post if its second choice is at least this likely beside its first.
const CLOSE: f32 = 0.5;
/// The domain is chosen from this many posts at the start of a thread.
const DOMAIN_POSTS: usize = 20;

pub struct ThreadParser {
    pub(super) vocabulary: Vocabulary,
    pub domains: Domains,
    pub(super) reply: DomainWeights,
    pub(super) topics: Topics,
}

stored_fields!(ThreadParser { vocabulary, domains, reply, topics } where is_whole);

/// The features from which a thread's domain is chosen. They are of its manner, not its subject.
pub fn domain_features(posts: &[Profile], out: &mut Vec<Feature>) {
    out.clear();
    for (at, post) in posts.iter().enumerate().take(DOMAIN_POSTS) {
        let (surface, lines) = (&post.surface, post.text.trim().lines().count());
        let widest = post.text.lines().map(str::len).max().unwrap_or(0);
        let gap = time_gap(posts[at.saturating_sub(1)].time, post.time);
        features!(out;
            "size"(post.size, at == 0), "lines"(magnitude(lines), magnitude(widest / 20)), "gap"(gap, at == 0),
            "first"(surface.first[0]), "last"(surface.last[0]), "addressed"(post.wording.is_addressed, lines.min(2)),
        );
    }
    features!(out; "bias"());
}

/// Parses each run of posts under the first post, so that time is linear in a long thread.
fn in_blocks(
    count: usize,
    cancel: &Cancel,
    mut parse: impl FnMut(&[usize]) -> Vec<usize>,
) -> Result<Vec<usize>> {
    let mut parents = vec![0];
    for start in (1..count).step_by(MOST_POSTS - 1) {
        cancel.check()?;
        let block: Vec<usize> = [0].into_iter().chain((start..count).take(MOST_POSTS - 1)).collect();
        parents.extend(parse(&block)[1..].iter().map(|&parent| block[parent]));
    }
    Ok(parents)
}

fn chain(count: usize) -> Vec<usize> {
    (0..count).map(|post| post.saturating_sub(1)).collect()
}

/// What every method may draw on.
struct Evidence<'a> {
    posts: &'a [Profile],
    domain: usize,
    leaves: Vec<Leaf>,
    choices: Vec<Choices>,
}

impl ThreadParser {
    fn is_whole(&self) -> bool {
        self.reply.has_shape(1, self.domains.names().len())
    }

    pub fn parse(&self, mut thread: Thread, options: &Options) -> Result<ThreadTree> {
        let (posts, mut found) = (profiles(&thread, &self.vocabulary, &options.cancel)?, Vec::new());
        domain_features(&posts, &mut found);
        let domain = self.domains.choose(options, &found)?;
        let (name, warnings) = (self.domains.names()[domain].clone(), thread.warnings());
        if posts.is_empty() {
            return Ok(ThreadTree {
                thread,
                branches: Vec::new(),
                topics: Vec::new(),
                domain: name,
                warnings,
            });
        }
        let known: Vec<Option<usize>> = thread.posts.iter().map(|post| post.parent).collect();
        let choices = choices(&self.reply, domain, &posts, &known, &options.cancel)?;
        let evidence = Evidence { posts: &posts, domain, leaves: self.topics.leaves(&posts), choices };
        let mut parents = self.parents(
            options.method_for(Job::Thread).unwrap_or(Method::Combined),
            &evidence,
            &options.cancel,
        )?;
        for (post, parent) in thread.posts.iter_mut().zip(&mut parents).skip(1) {
            *parent = *post.parent.get_or_insert(*parent);
        }
        options.cancel.check()?;
        let (branches, symbols) = self.branches(&evidence, &parents);
        Ok(ThreadTree {
            thread,
            branches,
            topics: symbols.into_iter().map(|symbol| self.topics.topic(symbol)).collect(),
            domain: name,
            warnings,
        })
    }

    fn parents(&self, method: Method, evidence: &Evidence, cancel: &Cancel) -> Result<Vec<usize>> {
        let (count, domain) = (evidence.posts.len(), evidence.domain);
        let baseline = |tree: fn(&[&Profile]) -> Vec<usize>| {
            in_blocks(count, cancel, |block| {
                tree(&block.iter().map(|&at| &evidence.posts[at]).collect::<Vec<_>>())
            })
        };
        match method {
            Method::Rbt => Ok(chain(count)),
            Method::Art => Ok(vec![0; count]),
            Method::Rand => baseline(random_tree),
            Method::Sim => baseline(similarity_tree),
            Method::Clus => baseline(cluster_tree),
            Method::Lseg => baseline(segment_tree),
            Method::Pcfg | Method::Lcfrs => in_blocks(count, cancel, |block| {
                let leaves: Vec<Leaf> = block.iter().map(|&at| evidence.leaves[at].clone()).collect();
                let gapped =
                    (method == Method::Lcfrs).then(|| self.topics.parse_lcfrs(domain, &leaves)).flatten();
                gapped
                    .or_else(|| self.topics.parse_pcfg(domain, &leaves))
                    .unwrap_or_else(|| chain(block.len()))
            }),
            Method::Combined => self.combined(evidence, cancel),
            _ => Ok(evidence.choices.iter().map(|choices| choices[0].0).collect()),
        }
    }

    /// Starts from the reply model's tree. Where its second choice is close, takes whichever gives the higher
    /// weighted sum of the reply model's and the grammar's log-probabilities.
    fn combined(&self, evidence: &Evidence, cancel: &Cancel) -> Result<Vec<usize>> {
        let mut parents: Vec<usize> = evidence.choices.iter().map(|choices| choices[0].0).collect();
        for start in (1..parents.len()).step_by(MOST_POSTS - 1) {
            // The grammar sees the first post and one block, in which earlier parents count as the first post.
            let block = start..parents.len().min(start + MOST_POSTS - 1);
            let leaves: Vec<Leaf> =
                [0].into_iter().chain(block.clone()).map(|at| evidence.leaves[at].clone()).collect();
            let grammar = |parents: &[usize]| {
                let local = [0]
                    .into_iter()
                    .chain(parents[block.clone()].iter().map(|&parent| (parent + 1).saturating_sub(start)));
                self.topics.annotate(evidence.domain, &leaves, &local.collect::<Vec<_>>()).0
            };
            let mut current = None;
            for post in block.clone() {
                let [first, second, ..] = evidence.choices[post][..] else { continue };
                if second.1 >= CLOSE * first.1 {
                    cancel.check()?;
                    let before = *current.get_or_insert_with(|| grammar(&parents));
                    parents[post] = second.0;
                    let after = grammar(&parents);
                    if GRAMMAR_WEIGHT * (after - before) > (first.1 / second.1).ln() {
                        current = Some(after)
                    } else {
                        parents[post] = first.0
                    }
                }
            }
        }
        Ok(parents)
    }

    /// Each post's branch, and the symbols that their topics index.
    fn branches(&self, evidence: &Evidence, parents: &[usize]) -> (Vec<Branch>, Vec<usize>) {
        let labels = self
            .topics
            .labels(&self.topics.annotate(evidence.domain, &evidence.leaves, parents).1, parents.len());
        let mut symbols = labels.as_flattened().to_vec();
        symbols.sort_unstable();
        symbols.dedup();
        let branch = |(post, keywords): (usize, Vec<String>)| {
            let [topic, post_topic] =
                labels[post].map(|label| symbols.partition_point(|&symbol| symbol < label));
            let chosen = evidence.choices[post].iter().find(|choice| choice.0 == parents[post]);
            Branch {
                probability: probability(chosen.map_or(0.0, |choice| choice.1)),
                topic,
                post_topic,
                size: 1,
                last: post,
                keywords,
            }
        };
        let mut branches: Vec<Branch> =
            keywords(evidence.posts, parents, &self.vocabulary).into_iter().enumerate().map(branch).collect();
        for post in (1..parents.len()).rev() {
            let (size, last) = (branches[post].size, branches[post].last);
            let above = &mut branches[parents[post]];
            (above.size, above.last) = (above.size + size, above.last.max(last));
        }
        (branches, symbols)
    }
}

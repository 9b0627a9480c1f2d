//! What the tree readers share: joining a file's n-ary nodes into binary ones, and its leaves into a text.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::segment::{Edu, Passage};
use crate::text::{ends_sentence, paragraphs};
use crate::tree::{Document, Label, Node, Nuclearity};

/// A finished subtree, as its first and last leaf.
pub type Extent = (usize, usize);

/// A child of a node in a file.
#[derive(Clone, Debug)]
pub struct Member {
    pub extent: Extent,
    pub is_nucleus: bool,
    pub relation: Arc<str>,
}

#[derive(Default)]
pub struct Assembly {
    leaves: Vec<String>,
    nodes: Vec<Node>,
}

impl Assembly {
    /// Adds the next leaf, unless it is blank.
    pub fn leaf(&mut self, text: &str) -> Option<Extent> {
        if text.trim().is_empty() {
            return None;
        }
        self.leaves.push(text.to_owned());
        Some((self.leaves.len() - 1, self.leaves.len() - 1))
    }

    fn join(&mut self, left: Extent, right: Extent, nuclearity: Nuclearity, relation: &Arc<str>) -> Extent {
        self.nodes.push(Node::new(
            left.0,
            right.0,
            right.1,
            Label { nuclearity, relation: relation.clone() },
        ));
        (left.0, right.1)
    }

    /// Binarises one node. A satellite between two nuclei joins the one before it. The nuclei then join from
    /// the right. The other satellites join that core nearest first: those after it, then those before.
    /// Where no member is a nucleus, the first stands in for one.
    pub fn node(&mut self, mut members: Vec<Member>) -> Result<Option<Extent>> {
        members.sort_by_key(|member| member.extent);
        if let Some([left, right]) = members.windows(2).find(|pair| pair[0].extent.1 + 1 != pair[1].extent.0)
        {
            let (left, right) = (left.extent.1 + 1, right.extent.0 + 1);
            return Err(Error::input(format!(
                "it joins unit {left} to unit {right}, but not the units between them"
            )));
        }
        let is_nucleus = |member: &Member| member.is_nucleus;
        let first = members.iter().position(is_nucleus).unwrap_or(0);
        let last = members.iter().rposition(is_nucleus).unwrap_or(0);
        let Some(inner) = members.get(first..=last) else { return Ok(None) };
        let mut core: Option<(Extent, &Arc<str>)> = None;
        for group in inner.chunk_by(|_, next| !next.is_nucleus).rev() {
            let nucleus = self.with_satellites_after(group[0].extent, &group[1..]);
            core = Some(match core {
                Some((rest, later)) => {
                    let relation = if &*group[0].relation == "span" { later } else { &group[0].relation };
                    (self.join(nucleus, rest, Nuclearity::NucleusNucleus, relation), relation)
                }
                None => (nucleus, &group[0].relation),
            });
        }
        Ok(core.map(|(core, _)| {
            let core = self.with_satellites_after(core, &members[last + 1..]);
            let before = members[..first].iter().rev();
            before.fold(core, |core, member| {
                self.join(member.extent, core, Nuclearity::SatelliteNucleus, &member.relation)
            })
        }))
    }

    fn with_satellites_after(&mut self, nucleus: Extent, satellites: &[Member]) -> Extent {
        satellites.iter().fold(nucleus, |core, member| {
            self.join(core, member.extent, Nuclearity::NucleusSatellite, &member.relation)
        })
    }

    /// The document, whose inventory is the labels in use and those `declared`.
    pub fn finish(self, declared: Vec<Label>) -> Result<Document> {
        let passage = Passage::from_units(&self.leaves)?;
        let (edus, inventory) = (guess_edus(&passage), inventory_of(&self.nodes, declared));
        Document::parsed(passage.text.into_owned(), edus, self.nodes, inventory)
    }
}

pub fn inventory_of(nodes: &[Node], declared: impl IntoIterator<Item = Label>) -> Arc<[Label]> {
    nodes.iter().map(Node::label).chain(declared).collect::<BTreeSet<_>>().into_iter().collect()
}

/// A passage's units as EDUs. Files do not mark sentences, so one ends with a unit that ends in a stop.
pub fn guess_edus(passage: &Passage) -> Vec<Edu> {
    let (text, mut edus) = (passage.text(), Vec::<Edu>::new());
    let paragraphs = paragraphs(text);
    for &span in passage.units.iter().flatten() {
        let starts_paragraph =
            paragraphs.binary_search_by_key(&span.start(), |paragraph| paragraph.start()).is_ok();
        edus.push(match edus.last() {
            None => Edu::new(span, 0, 0),
            Some(last) => {
                let starts_sentence = starts_paragraph || ends_sentence(last.span().of(text));
                Edu::new(
                    span,
                    last.sentence + usize::from(starts_sentence),
                    last.paragraph + usize::from(starts_paragraph),
                )
            }
        });
    }
    edus
}

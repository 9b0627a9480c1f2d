//! The text jobs: segmenting and building trees.

use super::Model;
use crate::error::Result;
use crate::limits;
use crate::options::{Job, Options, Units};
use crate::segment::{Edu, Passage, edus, given_edus, sentence_edus};
use crate::syntax::Analysis;
use crate::text::{Layout, Span};
use crate::tree::{Document, Node};

impl Model {
    /// Splits a text into discourse units.
    pub fn segment<'a>(&self, passage: impl Into<Passage<'a>>, options: &Options) -> Result<Document> {
        let passage = passage.into();
        let (edus, _) = self.parse(&passage, options, Job::Segment)?;
        Ok(Document::segmented(passage.text.into_owned(), edus))
    }

    /// Splits a text into discourse units, and builds one RST tree over them.
    pub fn tree<'a>(&self, passage: impl Into<Passage<'a>>, options: &Options) -> Result<Document> {
        let (passage, parser) = (passage.into(), self.section(&self.sections.tree, Job::Tree)?);
        let (edus, nodes) = self.parse(&passage, options, Job::Tree)?;
        Document::parsed(passage.text.into_owned(), edus, nodes, parser.labels().clone())
    }

    /// The units, and the nodes if `job` is to build a tree.
    fn parse(&self, passage: &Passage, options: &Options, job: Job) -> Result<(Vec<Edu>, Vec<Node>)> {
        let (text, cancel) = (passage.text(), &options.cancel);
        options.check(job)?;
        limits::TEXT_BYTES.check(text.len())?;
        cancel.check()?;
        let (analyser, parser) =
            (self.analyser()?, self.sections.tree.as_deref().filter(|_| job == Job::Tree));
        let lines = (passage.units.is_none() && options.units == Some(Units::Given)).then(|| passage.lines());
        let given = passage.units.as_deref().or(lines.as_deref());
        let layout = Layout::new(text, given, cancel)?;
        #[cfg(feature = "encoder")]
        if let (Some(network), Some(lexicon)) = (&self.sections.text_network, &self.sections.lexicon) {
            let (reading, analysis, edus) = self.read(network, lexicon, text, &layout, given, options)?;
            let nodes = parser.map(|parser| network.parse(parser, &reading, &analysis, &edus, cancel));
            return Ok((edus, nodes.transpose()?.unwrap_or_default()));
        }
        let analysis = analyser.analyse(text, &layout, cancel)?;
        drop(layout);
        let edus = self.units(&analysis, given, options)?;
        let nodes = parser.map(|parser| parser.parse(&analysis, &edus, cancel));
        Ok((edus, nodes.transpose()?.unwrap_or_default()))
    }

    /// The units that were given or asked for, by the linear models alone.
    pub(super) fn units(
        &self,
        analysis: &Analysis,
        given: Option<&[Span]>,
        options: &Options,
    ) -> Result<Vec<Edu>> {
        Ok(match (given, options.units) {
            (Some(units), _) => given_edus(analysis, units),
            (_, Some(Units::Sentences)) => sentence_edus(analysis),
            _ => {
                let segmenter = self.section(&self.sections.segmenter, Job::Segment)?;
                edus(analysis, &segmenter.boundaries(analysis, &options.cancel)?)
            }
        })
    }
}

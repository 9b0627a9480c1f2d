//! The text jobs: segmenting and building trees.

use super::Model;
use crate::error::Result;
use crate::limits;
use crate::options::{Job, Options, Units};
use crate::segment::{Edu, Passage, edus, given_edus, sentence_edus};
use crate::syntax::Analysis;
use crate::tree::Document;

impl Model {
    /// Splits a text into discourse units.
    pub fn segment<'a>(&self, passage: impl Into<Passage<'a>>, options: &Options) -> Result<Document> {
        let passage = passage.into();
        let (_, edus) = self.units(&passage, options, Job::Segment)?;
        Ok(Document::segmented(passage.text.into_owned(), edus))
    }

    /// Splits a text into discourse units, and builds one RST tree over them.
    pub fn tree<'a>(&self, passage: impl Into<Passage<'a>>, options: &Options) -> Result<Document> {
        let (passage, parser) = (passage.into(), self.section(&self.sections.tree, Job::Tree)?);
        let (analysis, edus) = self.units(&passage, options, Job::Tree)?;
        let nodes = parser.parse(&analysis, &edus, &options.cancel)?;
        Document::parsed(passage.text.into_owned(), edus, nodes, parser.labels().clone())
    }

    fn units(&self, passage: &Passage, options: &Options, job: Job) -> Result<(Analysis, Vec<Edu>)> {
        let (text, cancel) = (passage.text(), &options.cancel);
        options.check(job)?;
        limits::TEXT_BYTES.check(text.len())?;
        cancel.check()?;
        let analyser = self.analyser()?;
        let lines = (passage.units.is_none() && options.units == Some(Units::Given)).then(|| passage.lines());
        if let Some(units) = passage.units.as_ref().or(lines.as_ref()) {
            let analysis = analyser.analyse_units(text, units, cancel)?;
            let edus = given_edus(&analysis, units);
            return Ok((analysis, edus));
        }
        let analysis = analyser.analyse(text, cancel)?;
        let edus = match options.units {
            Some(Units::Sentences) => sentence_edus(&analysis),
            _ => edus(
                &analysis,
                &self.section(&self.sections.segmenter, Job::Segment)?.boundaries(&analysis, cancel)?,
            ),
        };
        Ok((analysis, edus))
    }
}

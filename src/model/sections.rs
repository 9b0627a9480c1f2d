//! The trained parts of a model, each a named section of its file.

use std::sync::Arc;

use super::Model;
use crate::codec::{Reader, to_bytes};
#[cfg(feature = "encoder")]
use crate::encoder::Lexicon;
use crate::error::{Error, ErrorKind, Result};
use crate::graph::GraphParser;
#[cfg(feature = "encoder")]
use crate::graph::network::ChatNetwork;
use crate::options::{Job, Method};
use crate::segment::Segmenter;
use crate::syntax::Analyser;
use crate::syntax::phrases::{PhraseParser, WrittenGrammar};
use crate::thread::ThreadParser;
use crate::tree::TreeParser;
#[cfg(feature = "encoder")]
use crate::tree::network::TextNetwork;

/// Lists the sections that the file does not hold, each with the built-in model that does.
const BORROWS: &str = "borrows";

/// Declares [`Sections`] with a field for each kind, and a constant for its name in the file.
macro_rules! sections {
    ($($(#[$only:meta])? $field:ident: $kind:ty, $constant:ident = $name:literal;)+) => {
        $($(#[$only])? pub const $constant: &str = $name;)+

        #[derive(Clone, Default)]
        pub struct Sections {
            $($(#[$only])? pub $field: Option<Arc<$kind>>,)+
            pub borrowed: Vec<(String, String)>,
        }

        impl Sections {
            fn read_own(&mut self, name: &str, part: Reader) -> Result<()> {
                match name {
                    $($(#[$only])? $constant => self.$field = Some(Arc::new(part.whole()?)),)+
                    _ => return Err(unreadable(name)),
                }
                Ok(())
            }

            /// Takes the section `name` from `other`, and says whether that has one.
            fn copy(&mut self, name: &str, other: &Self) -> bool {
                match name {
                    $($(#[$only])? $constant => {
                        self.$field = other.$field.clone();
                        self.$field.is_some()
                    })+
                    _ => false,
                }
            }

            /// The name and bytes of each section of the file.
            pub fn to_bytes(&self) -> Vec<(&'static str, Vec<u8>)> {
                let mut written = Vec::new();
                $($(#[$only])? if self.borrowed.iter().all(|(name, _)| name != $constant) {
                    written.extend(self.$field.as_deref().map(|section| ($constant, to_bytes(section))));
                })+
                written.extend((!self.borrowed.is_empty()).then(|| (BORROWS, to_bytes(&self.borrowed))));
                written
            }
        }
    };
}

sections! {
    analyser: Analyser, ANALYSER = "analyser";
    phrases: PhraseParser, PHRASES = "phrases";
    written: WrittenGrammar, GRAMMAR = "grammar";
    segmenter: Segmenter, SEGMENTER = "segment";
    tree: TreeParser, TREE = "tree";
    graph: GraphParser, GRAPH = "graph";
    thread: ThreadParser, THREAD = "thread";
    #[cfg(feature = "encoder")] lexicon: Lexicon, LEXICON = "network.lexicon";
    #[cfg(feature = "encoder")] text_network: TextNetwork, TEXT_NETWORK = "network.text";
    #[cfg(feature = "encoder")] chat_network: ChatNetwork, CHAT_NETWORK = "network.chat";
}

fn unreadable(name: &str) -> Error {
    let needs_encoder = !cfg!(feature = "encoder") && name.starts_with("network.");
    let hint = if needs_encoder { " without the cargo feature `encoder`" } else { "" };
    Error::new(ErrorKind::Model, format!("this build of rhetor cannot read it{hint}"))
}

impl Sections {
    pub fn read(&mut self, name: &str, part: Reader) -> Result<()> {
        if name != BORROWS {
            return self.read_own(name, part);
        }
        for (name, lender) in part.whole::<Vec<(String, String)>>()? {
            if !Model::builtin(&lender).is_ok_and(|lender| self.copy(&name, &lender.sections)) {
                let message = format!(
                    "the model borrows {name:?} from the built-in model {lender:?}, which this build cannot lend"
                );
                return Err(Error::new(ErrorKind::Model, message));
            }
            self.borrowed.push((name, lender));
        }
        Ok(())
    }

    /// Takes the section `name` from `model`, if it has one. If it is `borrowed`, the model is built in.
    #[cfg(feature = "train")]
    pub fn share(&mut self, name: &str, model: &Model, borrowed: bool) {
        if self.copy(name, &model.sections) && borrowed {
            self.borrowed.push((name.to_owned(), model.info.name.clone()));
        }
    }

    /// Fails unless each network has its lexicon and the linear parser that it was made for.
    pub fn check(&self) -> Result<()> {
        #[cfg(feature = "encoder")]
        {
            let spells = |transformer: &crate::encoder::Transformer| {
                self.lexicon.as_ref().is_some_and(|lexicon| transformer.fits(lexicon))
            };
            let text = self.text_network.as_ref().is_none_or(|network| {
                spells(&network.reader.transformer)
                    && self.tree.as_ref().is_some_and(|tree| network.fits(tree))
            });
            let chat = self.chat_network.as_ref().is_none_or(|network| {
                spells(&network.transformer) && self.graph.as_ref().is_some_and(|graph| network.fits(graph))
            });
            crate::codec::require(text && chat, "its network does not fit its other sections")?;
        }
        Ok(())
    }

    pub fn has(&self, method: Method) -> bool {
        let has = |job: Job| match job {
            Job::Segment => self.segmenter.as_ref().is_some_and(|segmenter| segmenter.has(method)),
            Job::Tree => self.tree.as_ref().is_some_and(|tree| tree.has(method)),
            Job::Syntax => self.written.is_none() || method == Method::Pcfg,
            Job::Graph | Job::Thread => true,
        };
        self.jobs().into_iter().any(|job| method.does(job) && has(job))
    }

    pub fn jobs(&self) -> Vec<Job> {
        let has_syntax = self.analyser.is_some();
        let served = [
            (Job::Segment, has_syntax && self.segmenter.is_some()),
            (Job::Tree, has_syntax && self.tree.is_some()),
            (Job::Graph, has_syntax && self.graph.is_some()),
            (Job::Thread, self.thread.is_some()),
            (Job::Syntax, (has_syntax && self.phrases.is_some()) || self.written.is_some()),
        ];
        served.into_iter().filter_map(|(job, is_served)| is_served.then_some(job)).collect()
    }
}

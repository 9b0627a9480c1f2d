//! The jobs, and the choices that a caller makes about one.

use crate::cancel::Cancel;
use crate::error::{Error, Result};
use crate::limits;
use crate::names::{listed, named};
use crate::reading::{Column, DateOrder, Encoding, Reading};

named! {
    /// Something that a model can do.
    Job as "job" {
        /// Split text into discourse units.
        Segment = "segment",
        /// Build an RST tree.
        Tree = "tree",
        /// Link the units of a chat.
        Graph = "graph",
        /// Find the reply and topic trees of a thread.
        Thread = "thread",
        /// Build a phrase-structure tree for each sentence.
        Syntax = "syntax",
    }
}

named! {
    /// A way to do a job.
    Method as "method" {
        /// Segment with the linear-chain CRF of Hernault, Bollegala and Ishizuka (2010).
        Crf = "crf",
        /// Segment with the bagged logistic regression of Joty, Carenini and Ng (2015).
        Maxent = "maxent",
        /// Segment with an RBF-kernel SVM over the CRF's features.
        Svm = "svm",
        /// At each token, follow the more confident of the CRF and the SVM.
        Hybrid = "hybrid",
        /// Build one subtree for each sentence, then a tree over them (Joty, Carenini and Ng 2015).
        OneSentenceOneSubtree = "1s1s",
        /// Their sliding window of two sentences, which lets a sentence leak into its neighbours.
        Window = "window",
        /// `1s1s`, and then again with the first tree's subtrees as features.
        TwoPass = "two-pass",
        /// `1s1s`, with each sentence's ten best trees reranked.
        Rerank = "rerank",
        /// The recursive neural model of Li, Li and Hovy (2014).
        Recursive = "recursive",
        /// Parse sentences with a lexicalised PCFG.
        Lexicalized = "lexicalized",
        /// Link each unit of a chat to the one before it.
        Last = "last",
        /// Keep every link that is more likely than not.
        Local = "local",
        /// The maximum spanning tree under a dummy root (Afantenos, Kow, Asher and Perret 2015).
        Mst = "mst",
        /// That paper's combination: `last` within turns, and `mst` over their first units.
        LastMst = "last-mst",
        /// A connected graph without cycles, in which a unit may have several parents.
        Dag = "dag",
        /// Give each post of a thread its likeliest parent under a MaxEnt model of replies.
        Reply = "reply",
        /// `reply`, with close choices settled together with the topic grammar.
        Combined = "combined",
        /// The best tree under a context-free grammar: of topics for a thread (Louis and Cohen 2015), and of phrases
        /// for syntax.
        Pcfg = "pcfg",
        /// The best tree under their grammar whose branches may have a gap.
        Lcfrs = "lcfrs",
        /// Each post replies to the one before it.
        Rbt = "rbt",
        /// Each post replies to the first.
        Art = "art",
        /// A random tree.
        Rand = "rand",
        /// Each post replies to the most similar earlier one.
        Sim = "sim",
        /// A chain for each cluster of similar posts.
        Clus = "clus",
        /// A chain for each segment of a Bayesian linear segmentation.
        Lseg = "lseg",
    }
}

impl Method {
    /// Whether it is a way to do `job`.
    pub fn does(self, job: Job) -> bool {
        use Method::*;
        match self {
            Crf | Maxent | Svm | Hybrid => job == Job::Segment,
            OneSentenceOneSubtree | Window | TwoPass | Rerank | Recursive => job == Job::Tree,
            Lexicalized => job == Job::Syntax,
            Last | Local | Mst | LastMst | Dag => job == Job::Graph,
            Pcfg => matches!(job, Job::Thread | Job::Syntax),
            Reply | Combined | Lcfrs | Rbt | Art | Rand | Sim | Clus | Lseg => job == Job::Thread,
        }
    }
}

named! {
    /// What the units of a result are.
    Units as "kind of unit" {
        /// Elementary discourse units, found by the segmenter.
        Edus = "edus",
        /// Whole sentences.
        Sentences = "sentences",
        /// The input's own units. In a plain text, these are its lines.
        Given = "given",
        /// The whole messages of a chat.
        Messages = "messages",
    }
}

/// Choices for one call. The default leaves each to the model.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) methods: Vec<Method>,
    pub(crate) units: Option<Units>,
    pub(crate) domain: Option<String>,
    pub(crate) keeps_links: bool,
    pub(crate) k_best: usize,
    pub(crate) cancel: Cancel,
    pub(crate) reading: Reading,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the method for that method's job. A tree takes a segmentation method as well as its own.
    #[must_use]
    pub fn method(mut self, method: Method) -> Self {
        self.methods.retain(|other| !Job::ALL.iter().any(|&job| other.does(job) && method.does(job)));
        self.methods.push(method);
        self
    }

    /// Chooses the units.
    #[must_use]
    pub fn units(mut self, units: Units) -> Self {
        self.units = Some(units);
        self
    }

    /// Follows the conventions of one of the model's [domains](crate::Info::domains), instead of choosing one
    /// from the input.
    #[must_use]
    pub fn domain(mut self, domain: impl Into<String>) -> Self {
        self.domain = Some(domain.into());
        self
    }

    /// Whether the links in a [`Record`](crate::Record) are read and kept. By default they are ignored.
    #[must_use]
    pub fn keep_links(mut self, keep: bool) -> Self {
        self.keeps_links = keep;
        self
    }

    /// Also lists the `count` most probable trees, as a document's [`k_best`](crate::Document::k_best). 0 lists none.
    #[must_use]
    pub fn k_best(mut self, count: usize) -> Self {
        self.k_best = count;
        self
    }

    /// Reads files in this encoding instead of guessing one, unless they start with a byte-order mark.
    #[must_use]
    pub fn encoding(mut self, encoding: Encoding) -> Self {
        self.reading.encoding = Some(encoding);
        self
    }

    /// Reads dates such as 03/04/2024 in this order.
    #[must_use]
    pub fn dates(mut self, order: DateOrder) -> Self {
        self.reading.dates = Some(order);
        self
    }

    /// Splits a table's rows at this ASCII character.
    #[must_use]
    pub fn separator(mut self, separator: char) -> Self {
        self.reading.separator = Some(separator);
        self
    }

    /// Takes `column` from the table's column of this name, or of this number from 1.
    #[must_use]
    pub fn column(mut self, column: Column, name: impl Into<String>) -> Self {
        self.reading.columns.retain(|other| other.0 != column);
        self.reading.columns.push((column, name.into()));
        self
    }

    /// Lets `cancel` stop the call.
    #[must_use]
    pub fn cancel(mut self, cancel: Cancel) -> Self {
        self.cancel = cancel;
        self
    }

    pub(crate) fn method_for(&self, job: Job) -> Option<Method> {
        self.methods.iter().copied().find(|method| method.does(job))
    }

    /// Fails if a choice has no meaning for `job`.
    pub(crate) fn check(&self, job: Job) -> Result<()> {
        let is_text = matches!(job, Job::Segment | Job::Tree);
        let serves = |method: &&Method| method.does(job) || (is_text && method.does(Job::Segment));
        if let Some(method) = self.methods.iter().find(|method| !serves(method)) {
            let known = listed(Method::ALL.iter().filter(serves));
            return Err(Error::argument(format!("{job} has no method {method}; choose from {known}")));
        }
        if self.k_best > limits::K_BEST.most() {
            return Err(Error::argument(format!(
                "k-best is {}, but may be {} at most",
                self.k_best,
                limits::K_BEST.most()
            )));
        }
        let is_prose = is_text || job == Job::Syntax;
        let lists = job == Job::Tree
            && self.method_for(job).is_none_or(|method| method == Method::OneSentenceOneSubtree);
        let misplaced = [
            (is_prose && self.units == Some(Units::Messages), "messages as units"),
            (job == Job::Syntax && self.units == Some(Units::Edus), "edus as units"),
            (
                !lists && self.k_best > 0,
                if job == Job::Tree { "k-best list by any method but 1s1s" } else { "k-best list" },
            ),
            (job == Job::Thread && self.units.is_some(), "units but its posts"),
            (is_prose && self.domain.is_some(), "domains"),
            (is_prose && self.keeps_links, "links to keep"),
        ];
        match misplaced.iter().find(|choice| choice.0) {
            Some((_, what)) => Err(Error::argument(format!("{job} has no {what}"))),
            None => Ok(()),
        }
    }
}

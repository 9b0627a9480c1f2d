//! Choosing a conversation's domain. Corpora differ in their conventions, so a model keeps weights for each.

use crate::codec::stored_fields;
use crate::error::{Error, Result};
use crate::learn::feature::Feature;
use crate::learn::weights::Weights;
use crate::names::listed;
use crate::options::Options;

pub struct Domains {
    names: Vec<String>,
    /// A column for each domain.
    weights: Weights,
}

stored_fields!(Domains { names, weights } where has_a_name_for_each_column);

impl Domains {
    fn has_a_name_for_each_column(&self) -> bool {
        self.names.len() == self.weights.width()
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The domain that `options` name, or else the one that `features` point to.
    pub fn choose(&self, options: &Options, features: &[Feature]) -> Result<usize> {
        let Some(name) = &options.domain else { return Ok(self.weights.best(features)) };
        let found = self.names.iter().position(|domain| domain.eq_ignore_ascii_case(name));
        found.ok_or_else(|| {
            Error::argument(format!("unknown domain {name:?}; choose from {}", listed(&self.names)))
        })
    }
}

#[cfg(feature = "train")]
pub use train::DomainTrainer;

#[cfg(feature = "train")]
mod train {
    use super::{Domains, Feature, Result};
    use crate::learn::classes::Classes;
    use crate::learn::lbfgs::Fit;
    use crate::learn::maxent::MaxEnt;

    const FIT: Fit = Fit { l1: 0.01, l2: 1.0, iterations: 60 };

    pub struct DomainTrainer {
        names: Vec<String>,
        examples: MaxEnt,
    }

    impl DomainTrainer {
        pub fn new<'a>(names: impl Iterator<Item = &'a String>) -> Result<Self> {
            let names: Vec<String> = names.cloned().collect();
            crate::limits::DOMAINS.check(names.len())?;
            Ok(Self { examples: MaxEnt::new(Classes::distinct(names.len())), names })
        }

        pub fn push(&mut self, features: &[Feature], domain: usize) {
            self.examples.push(features, domain);
        }

        pub fn train(self) -> Domains {
            Domains { names: self.names, weights: self.examples.train(3, FIT, &|_| {}) }
        }
    }
}

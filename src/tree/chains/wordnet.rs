//! WordNet's nouns as a compact table: each form's senses, and each sense's first hypernym.

use crate::codec::stored_fields;
use crate::learn::feature::Atom;

/// The nouns of WordNet, from which lexical chains are made.
#[derive(Clone, Debug)]
pub struct WordNet {
    /// In order of form, lemmas and their plurals alike: its place in `senses`.
    forms: Vec<[u32; 2]>,
    /// The senses of a lemma, commonest first.
    senses: Vec<Vec<u32>>,
    /// One more than each sense's hypernym, or 0.
    hypernyms: Vec<u32>,
}

stored_fields!(WordNet { forms, senses, hypernyms });

impl WordNet {
    pub(super) fn senses(&self, form: Atom) -> &[u32] {
        let found = self.forms.binary_search_by_key(&form, |entry| entry[0]).ok();
        found.and_then(|at| self.senses.get(self.forms[at][1] as usize)).map_or(&[], Vec::as_slice)
    }

    pub(super) fn hypernym(&self, sense: u32) -> Option<u32> {
        self.hypernyms.get(sense as usize)?.checked_sub(1)
    }
}

#[cfg(feature = "train")]
mod read {
    use std::collections::{BTreeMap, HashMap};
    use std::path::Path;

    use super::{Atom, WordNet};
    use crate::error::{Error, Result};
    use crate::learn::feature::atom;

    /// Morphy's rules for nouns, as the end of a lemma and of its plural.
    const PLURALS: [(&str, &str); 8] = [
        ("s", "ses"),
        ("x", "xes"),
        ("z", "zes"),
        ("ch", "ches"),
        ("sh", "shes"),
        ("man", "men"),
        ("y", "ies"),
        ("", "s"),
    ];

    /// Visits the fields of each line of a file that is not part of its licence. `visit` says if they are sound.
    fn lines(path: &Path, mut visit: impl FnMut(&[&str]) -> Option<()>) -> Result<()> {
        let source = std::fs::read_to_string(path).map_err(|cause| Error::io(path, &cause))?;
        for (number, line) in (1..).zip(source.trim_start_matches('\u{feff}').lines()) {
            if !(line.is_empty() || line.starts_with(' ')) {
                let fault =
                    || Error::input(format!("line {number} is not as WordNet writes it")).at(path.display());
                visit(&line.split_whitespace().collect::<Vec<_>>()).ok_or_else(fault)?;
            }
        }
        Ok(())
    }

    impl WordNet {
        /// Reads `data.noun`, `index.noun` and `noun.exc` in a folder, such as the one that Debian's `wordnet-base`
        /// installs. Lemmas of several words are left out.
        pub fn open(folder: impl AsRef<Path>) -> Result<Self> {
            let (folder, mut above) = (folder.as_ref(), HashMap::<u32, u32>::new());
            lines(&folder.join("data.noun"), |fields| {
                let offset = fields.first()?.parse().ok()?;
                let pointer = fields
                    .iter()
                    .take_while(|&&field| field != "|")
                    .position(|&field| field == "@" || field == "@i");
                pointer.map_or(Some(()), |at| {
                    fields.get(at + 1)?.parse().ok().map(|hypernym| _ = above.insert(offset, hypernym))
                })
            })?;
            let (mut lemmas, mut senses, mut numbers) =
                (BTreeMap::<String, u32>::new(), Vec::new(), BTreeMap::<u32, u32>::new());
            lines(&folder.join("index.noun"), |fields| {
                let offsets = fields.get(fields.len().checked_sub(fields.get(2)?.parse().ok()?)?..)?;
                if fields[0].bytes().all(|byte| byte.is_ascii_lowercase()) {
                    let number = |offset: &&str| {
                        let next = numbers.len() as u32;
                        Some(*numbers.entry(offset.parse().ok()?).or_insert(next))
                    };
                    lemmas.insert(fields[0].into(), senses.len() as u32);
                    senses.push(offsets.iter().map(number).collect::<Option<_>>()?);
                }
                Some(())
            })?;
            let mut forms: BTreeMap<Atom, u32> =
                lemmas.iter().map(|(lemma, &at)| (atom(lemma), at)).collect();
            lines(&folder.join("noun.exc"), |fields| {
                lemmas.get(*fields.get(1)?).inspect(|&&at| _ = forms.entry(atom(fields[0])).or_insert(at));
                Some(())
            })?;
            for (lemma, &at) in &lemmas {
                let plurals = PLURALS
                    .iter()
                    .filter_map(|(end, plural)| Some(format!("{}{plural}", lemma.strip_suffix(end)?)));
                plurals.for_each(|plural| _ = forms.entry(atom(&plural)).or_insert(at));
            }
            let mut hypernyms = vec![0; numbers.len()];
            for (offset, &sense) in &numbers {
                hypernyms[sense as usize] =
                    above.get(offset).and_then(|above| numbers.get(above)).map_or(0, |above| above + 1);
            }
            Ok(Self { forms: forms.into_iter().map(<[u32; 2]>::from).collect(), senses, hypernyms })
        }
    }
}

//! What the multi-sentential models know of a sentence.

use std::ops::Range;

use crate::learn::feature::{Atom, atom, combine, magnitude};
use crate::learn::sparse::{self, Sparse};
use crate::syntax::{Analysis, Token};
use crate::tree::chains::{WordNet, chains};

/// Content words kept from a sentence, which bounds the cost of comparing two.
const MOST_STEMS: usize = 48;
const MOST_CUES: usize = 24;

#[derive(Clone, Default)]
pub struct Profile {
    pub forms: [Atom; 3],
    pub tags: [Atom; 3],
    pub shape: Atom,
    /// The last token, and the one before it.
    pub end: [Atom; 2],
    pub end_tags: [Atom; 2],
    /// The number of tokens, coarsely.
    pub length: u32,
    pub predicate: Atom,
    /// The tag of the main clause's first verb, and that verb if it is an auxiliary.
    pub tense: Atom,
    pub auxiliary: Atom,
    /// The subject if it is a pronoun; otherwise its determiner or its tag.
    pub subject: Atom,
    pub subject_stem: Atom,
    /// The first conjunction or adverb of the main clause.
    pub connective: Atom,
    /// Its closing mark, whether it has a verb and a subject, and whether it is a paragraph alone.
    pub kind: Atom,
    pub starts_paragraph: bool,
    pub ends_paragraph: bool,
    pub starts_text: bool,
    pub ends_text: bool,
    pub is_heading: bool,
    /// Whether it starts inside a quotation that an earlier sentence of its paragraph opened.
    pub is_quoted: bool,
    /// How the whole text reads, on coarse scales: see [`register`].
    pub register: [u32; 4],
    /// Function words and adverbs.
    pub cues: Vec<Atom>,
    /// The lexical chains that its nouns are in.
    pub chains: Vec<u32>,
    /// Content words in order of atom, weighted by rarity in the text, as a vector of length one.
    stems: Sparse,
}

/// How often a text has "I", "you" and past verbs, and how long its sentences are. Together they tell talk from
/// instructions from narrative, without naming a genre.
fn register(analysis: &Analysis) -> [u32; 4] {
    let tokens = analysis.tokens.len();
    let rate = |is_counted: fn(&Token) -> bool| {
        magnitude(150 * analysis.tokens.iter().filter(|token| is_counted(token)).count() / (tokens + 1))
    };
    [
        rate(|token| token.form == const { atom("i") }),
        rate(|token| token.form == const { atom("you") }),
        rate(|token| token.tag == const { atom("VBD") }),
        (tokens / analysis.sentence_starts.len().max(1) / 6).min(5) as u32,
    ]
}

/// The profile of each of `sentences`, which are runs of tokens that cover the text.
pub fn profiles(
    analysis: &Analysis,
    sentences: impl Iterator<Item = Range<usize>>,
    wordnet: Option<&WordNet>,
) -> Vec<Profile> {
    let chains = wordnet.map(|wordnet| chains(wordnet, analysis)).unwrap_or_default();
    let (mut is_quoted, register) = (false, register(analysis));
    let profile = |sentence: Range<usize>| {
        let mut profile = Profile::new(analysis, sentence.clone());
        profile.chains =
            chains.get(sentence.clone()).into_iter().flatten().flatten().copied().take(MOST_STEMS).collect();
        profile.chains.sort_unstable();
        profile.chains.dedup();
        is_quoted &= !profile.starts_paragraph;
        (profile.is_quoted, profile.register) = (is_quoted, register);
        is_quoted ^=
            analysis.tokens[sentence].iter().filter(|token| token.form == const { atom("\"") }).count() % 2
                == 1;
        profile
    };
    let mut profiles: Vec<Profile> = sentences.map(profile).collect();
    let counts = sparse::spread(profiles.iter().map(|profile| &profile.stems));
    let sentences = profiles.len() as f32;
    for profile in &mut profiles {
        profile.stems.iter_mut().for_each(|(stem, weight)| *weight = (1.0 + sentences / counts[stem]).ln());
        sparse::normalise(&mut profile.stems);
        profile.stems.retain(|(stem, _)| counts[stem] > 1.0);
    }
    profiles
}

impl Profile {
    fn new(analysis: &Analysis, sentence: Range<usize>) -> Self {
        let tokens = &analysis.tokens[sentence.clone()];
        let firsts = [0, 1, 2].map(|offset| analysis.near(&sentence, sentence.start, offset));
        let lasts = [0, -1].map(|offset| analysis.near(&sentence, sentence.end - 1, offset));
        let root = analysis.head_of(sentence.clone());
        let child = |of: usize, wanted: &dyn Fn(&Token) -> bool| {
            analysis.children(of).find(|&at| wanted(&analysis.tokens[at]))
        };
        let (auxiliary, subject) = (child(root, &Token::is_auxiliary), child(root, &Token::is_subject));
        let determiner = subject.and_then(|subject| {
            child(subject, &|token| const { [atom("DT"), atom("PR")] }.contains(&token.class))
        });
        let connective = child(root, &|token| {
            const { [atom("cc"), atom("advmod"), atom("discourse"), atom("mark")] }.contains(&token.label)
        });
        let (verb, subject) = (analysis.tokens[auxiliary.unwrap_or(root)], analysis.token(subject));
        let breaks_at = |token: usize| {
            token == analysis.tokens.len() || analysis.paragraph_starts.binary_search(&token).is_ok()
        };
        let (starts_paragraph, ends_paragraph) = (breaks_at(sentence.start), breaks_at(sentence.end));
        let is_stop = |token: &&Token| const { [atom("."), atom(":"), atom(",")] }.contains(&token.tag);
        let stop = lasts.iter().find(is_stop).map_or(0, |token| token.form);
        let atoms = |wanted: &dyn Fn(&Token) -> Option<Atom>, most: usize| {
            let mut atoms: Vec<Atom> = tokens.iter().filter_map(wanted).take(most).collect();
            atoms.sort_unstable();
            atoms.dedup();
            atoms
        };
        let stems = atoms(&|token| token.is_content().then_some(token.stem), MOST_STEMS);
        Self {
            forms: firsts.map(|token| token.form),
            tags: firsts.map(|token| token.tag),
            shape: firsts[0].shape,
            end: lasts.map(|token| token.form),
            end_tags: lasts.map(|token| token.tag),
            length: magnitude(tokens.len()),
            predicate: analysis.tokens[root].stem,
            tense: if verb.is_verb() { verb.tag } else { verb.class },
            auxiliary: analysis.token(auxiliary).form,
            subject: match determiner {
                Some(determiner) => combine(1, [analysis.tokens[determiner].form]),
                None if subject.class == const { atom("NN") } => subject.tag,
                None => subject.form,
            },
            subject_stem: subject.stem,
            connective: analysis.token(connective).form,
            kind: combine(
                stop,
                [verb.is_verb(), subject.tag != 0, starts_paragraph && ends_paragraph].map(u32::from),
            ),
            starts_paragraph,
            ends_paragraph,
            starts_text: sentence.start == 0,
            ends_text: sentence.end == analysis.tokens.len(),
            is_heading: starts_paragraph && ends_paragraph && stop == 0 && tokens.len() < 20,
            is_quoted: false,
            register: [0; 4],
            cues: atoms(&|token| (!token.is_content()).then_some(token.form), MOST_CUES),
            chains: Vec::new(),
            stems: stems.into_iter().map(|stem| (stem, 1.0)).collect(),
        }
    }

    /// How strong a break comes before it: 0 none, 1 a paragraph, 2 a heading, 3 the start of the text.
    pub fn break_before(&self) -> u32 {
        if self.starts_text { 3 } else { u32::from(self.starts_paragraph) + u32::from(self.is_heading) }
    }

    /// The cosine between two sentences' content words.
    pub fn similarity(&self, other: &Self) -> f32 {
        sparse::dot(&self.stems, &other.stems)
    }

    /// Which of the first word, the subject, the tense and the kind two sentences share, as bits.
    pub fn parallel(&self, other: &Self) -> u32 {
        let same = [
            self.forms[0] == other.forms[0],
            self.subject_stem == other.subject_stem && self.subject_stem != 0,
            self.tense == other.tense,
            self.kind == other.kind,
        ];
        same.into_iter().fold(0, |bits, same| 2 * bits + u32::from(same))
    }
}

/// The values of [`level`].
pub const LEVELS: usize = 8;

/// A similarity on a scale that doubles at each step.
pub fn level(similarity: f32) -> usize {
    (magnitude((similarity * 250.0) as usize) as usize).min(LEVELS - 1)
}

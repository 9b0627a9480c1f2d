//! What chats and threads have in common: speakers and mentions of them, words, and time.

mod domains;
mod roster;
mod surface;
mod vocabulary;
mod wording;

#[cfg(feature = "train")]
pub use domains::DomainTrainer;
pub use domains::Domains;
pub use roster::{Roster, Speaker, mention};
pub use surface::Surface;
pub use vocabulary::Vocabulary;
pub use wording::Wording;
#[cfg(feature = "encoder")]
pub use wording::words_at_ends;

use crate::learn::feature::magnitude;

/// The time between two messages on a scale that doubles, or 0 if either has no time.
pub fn time_gap(earlier: Option<f64>, later: Option<f64>) -> u32 {
    earlier
        .zip(later)
        .map_or(0, |(earlier, later)| 1 + magnitude(((later - earlier).abs() / 30.0) as usize).min(16))
}

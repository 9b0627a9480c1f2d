//! The spelling of a token that models see. Offsets never refer to it.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

/// Characters that take no room: soft hyphen, zero-width space and joiners, direction marks, BOM.
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

/// NFKC with straight quotes, ASCII dashes and no invisible characters. Case is kept.
pub fn normalise(token: &str) -> Cow<'_, str> {
    match token {
        "``" | "''" => return "\"".into(),
        "-LRB-" => return "(".into(),
        "-RRB-" => return ")".into(),
        _ if token.is_ascii() => return token.into(),
        _ => {}
    }
    let mut normal = String::with_capacity(token.len());
    for c in token.chars().filter(|&c| !is_invisible(c)).nfkc() {
        match c {
            '‘' | '’' | '‚' | 'ʼ' => normal.push('\''),
            '“' | '”' | '„' | '«' | '»' => normal.push('"'),
            '‐' | '−' => normal.push('-'),
            '—' | '―' => normal.push_str("--"),
            _ => normal.push(c),
        }
    }
    normal.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn typographic_variants_share_a_spelling() {
        for (given, want) in [
            ("n’t", "n't"),
            ("“", "\""),
            ("Zoe\u{308}", "Zoë"),
            ("\u{feff}The", "The"),
            ("…", "..."),
            ("ﬁne", "fine"),
        ] {
            assert_eq!(normalise(given), want);
        }
    }
}

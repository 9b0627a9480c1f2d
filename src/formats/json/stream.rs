//! Cuts JSON Lines, an array or a lone object into records without parsing them, so that memory stays
//! constant and a broken record does not take the rest with it.

use std::io::{self, BufRead};

use crate::error::{Error, ErrorKind, Result};
use crate::limits;

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    /// Nothing read yet, or objects that spread over lines.
    Open,
    /// A record has ended on the line that it began on, so a line break ends each.
    Lines,
    Array,
}

pub struct Values<R> {
    input: R,
    layout: Layout,
    line: usize,
    has_failed: bool,
}

/// Where the scan of one record stands.
#[derive(Default)]
struct Scan {
    bytes: Vec<u8>,
    length: usize,
    /// The brackets that are open, as far as the limit on nesting.
    open: Vec<u8>,
    depth: usize,
    deepest: usize,
    in_string: bool,
    is_escaped: bool,
    last_mark: u8,
}

impl Scan {
    fn push(&mut self, byte: u8) {
        self.length += 1;
        if self.length <= limits::RECORD_BYTES.most() {
            self.bytes.push(byte);
        }
        match byte {
            _ if self.is_escaped => self.is_escaped = false,
            b'"' => self.in_string = !self.in_string,
            b'\\' if self.in_string => self.is_escaped = true,
            b'{' | b'[' if !self.in_string => {
                self.depth += 1;
                self.deepest = self.deepest.max(self.depth);
                self.open.extend((self.depth <= limits::NESTING.most()).then_some(byte));
            }
            b'}' | b']' if !self.in_string => {
                self.depth = self.depth.saturating_sub(1);
                self.open.truncate(self.depth);
            }
            _ => {}
        }
        if !byte.is_ascii_whitespace() {
            self.last_mark = byte;
        }
    }

    /// Whether a `{` could come next in valid JSON.
    fn expects_value(&self) -> bool {
        matches!(self.last_mark, b':' | b'[') || (self.last_mark == b',' && self.open.last() == Some(&b'['))
    }
}

impl<R: BufRead> Values<R> {
    pub fn new(input: R) -> Self {
        Self { input, layout: Layout::Open, line: 1, has_failed: false }
    }

    pub fn input(&self) -> &R {
        &self.input
    }

    fn peek(&mut self) -> io::Result<Option<u8>> {
        loop {
            match self.input.fill_buf() {
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                buffer => return Ok(buffer?.first().copied()),
            }
        }
    }

    fn consume(&mut self, byte: u8) {
        self.line += usize::from(byte == b'\n');
        self.input.consume(1);
    }

    /// Skips blanks, byte-order marks and an enclosing array's punctuation. Says whether a record follows.
    fn seek_record(&mut self) -> io::Result<bool> {
        while let Some(byte) = self.peek()? {
            match (byte, self.layout) {
                (b'[', Layout::Open) => self.layout = Layout::Array,
                (b']', Layout::Array) => self.layout = Layout::Open,
                (b' ' | b'\t' | b'\r' | b'\n' | b',' | 0xef | 0xbb | 0xbf, _) => {}
                _ => return Ok(true),
            }
            self.consume(byte);
        }
        Ok(false)
    }

    fn scan_record(&mut self) -> io::Result<Scan> {
        let (mut scan, first_line, mut at_line_start) = (Scan::default(), self.line, false);
        while let Some(byte) = self.peek()? {
            let is_bare = scan.depth == 0 && !scan.in_string;
            let has_ended = match self.layout {
                Layout::Array => is_bare && matches!(byte, b',' | b']'),
                _ if byte == b'\n' => self.layout == Layout::Lines || scan.depth == 0,
                _ => at_line_start && byte == b'{' && (scan.in_string || !scan.expects_value()),
            };
            if has_ended {
                break;
            }
            scan.push(byte);
            self.consume(byte);
            at_line_start = byte == b'\n';
            if byte == b'}' && scan.depth == 0 && scan.bytes[0] == b'{' {
                break;
            }
        }
        if self.layout == Layout::Open && self.line == first_line {
            self.layout = Layout::Lines;
        }
        Ok(scan)
    }

    fn read(&mut self) -> io::Result<Option<(usize, Result<Vec<u8>>)>> {
        if !self.seek_record()? {
            let is_cut_short = std::mem::replace(&mut self.layout, Layout::Open) == Layout::Array;
            return Ok(is_cut_short
                .then(|| (self.line, Err(Error::input("the input ends before its array is closed")))));
        }
        let (line, scan) = (self.line, self.scan_record()?);
        let checked = limits::RECORD_BYTES.check(scan.length).and(limits::NESTING.check(scan.deepest));
        Ok(Some((line, checked.map(|()| scan.bytes))))
    }
}

impl<R: BufRead> Iterator for Values<R> {
    /// A record's first line and its bytes.
    type Item = (usize, Result<Vec<u8>>);

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_failed {
            return None;
        }
        self.read().unwrap_or_else(|cause| {
            self.has_failed = true;
            Some((self.line, Err(Error::new(ErrorKind::Io, cause.to_string()))))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cut(source: &str) -> Vec<String> {
        let show = |(line, bytes): (usize, Result<Vec<u8>>)| match bytes {
            Ok(bytes) => format!("{line} {}", String::from_utf8(bytes).unwrap().trim()),
            Err(error) => format!("{line} {error}"),
        };
        Values::new(source.as_bytes()).map(show).collect()
    }

    #[test]
    fn reads_lines_arrays_and_spread_objects() {
        assert_eq!(cut("\u{feff}{\"a\":\"}\\\"\"}\r\n\n{}"), ["1 {\"a\":\"}\\\"\"}", "3 {}"]);
        assert_eq!(cut("[{\"a\":[1,2]},\n 7, {}]\n"), ["1 {\"a\":[1,2]}", "2 7", "2 {}"]);
        assert_eq!(cut("{\"a\":[\n{},\n{}]}\n{\n}"), ["1 {\"a\":[\n{},\n{}]}", "4 {\n}"]);
        assert!(cut(" \n").is_empty() && cut("[]").is_empty());
    }

    #[test]
    fn a_broken_record_ends_at_its_line() {
        assert_eq!(cut("{\"a\":\"cut\n{}"), ["1 {\"a\":\"cut", "2 {}"]);
        assert_eq!(cut("{\"a\":1,\n{}"), ["1 {\"a\":1,", "2 {}"]);
        assert_eq!(cut("{}\n{\"a\":[\noops\n{}"), ["1 {}", "2 {\"a\":[", "3 oops", "4 {}"]);
    }

    #[test]
    fn a_cut_array_and_deep_nesting_are_errors() {
        assert_eq!(cut("[{},"), ["1 {}", "1 the input ends before its array is closed"]);
        let deep = format!("{{\"a\":{}{}}}\n{{}}", "[".repeat(128), "]".repeat(128));
        assert_eq!(cut(&deep), ["1 past the limit of 128 levels of nesting", "2 {}"]);
    }
}

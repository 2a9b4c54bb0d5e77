//! A stream of any length, as blocks of clean text.

use std::io::{self, ErrorKind, Read};

use encoding_rs::{Decoder, DecoderResult, UTF_16BE, UTF_16LE};

use super::Encoding;

const READ_SIZE: usize = 128 << 10;
/// A byte that UTF-8 never has. It takes the place of broken UTF-16.
const BROKEN: u8 = 0xff;

/// What a block must not cut in two.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unit {
    Line,
    /// Only a very long line is cut, so memory is bounded.
    Letter,
    /// As `Letter`, for a stream whose other bytes must come through: NUL ends a block too, and CR stays.
    Record,
}

/// Some of the stream, with no byte-order mark and with LF for CRLF and CR.
#[non_exhaustive]
pub struct TextBlock<'a> {
    /// Whole lines. The last line of a stream may lack its line end.
    pub text: &'a str,
    /// The lines, counted from 1, where U+FFFD now stands for bytes that made no sense.
    pub undecodable: &'a [u64],
}

/// Reads a stream of text in any usual encoding, in constant memory.
///
/// It never waits for more input while it holds a whole line, so it can serve a dialogue.
pub struct TextReader<R> {
    source: R,
    unit: Unit,
    /// For the lines that are not UTF-8.
    fallback: Option<Encoding>,
    utf16: Option<Decoder>,
    raw: Vec<u8>,
    /// With LF for line ends. The first `given` bytes were the last block.
    pending: Vec<u8>,
    given: usize,
    is_started: bool,
    is_after_return: bool,
    is_ended: bool,
    lines: u64,
    mended: String,
    undecodable: Vec<u64>,
}

impl<R: Read> TextReader<R> {
    /// `fallback` is the encoding of the lines that are neither UTF-8 nor UTF-16.
    pub fn new(source: R, fallback: Option<Encoding>) -> Self {
        Self::with_unit(source, fallback, Unit::Line)
    }

    pub(crate) fn with_unit(source: R, fallback: Option<Encoding>, unit: Unit) -> Self {
        Self {
            source,
            unit,
            fallback,
            utf16: None,
            raw: vec![0; READ_SIZE],
            pending: Vec::new(),
            given: 0,
            is_started: false,
            is_after_return: false,
            is_ended: false,
            lines: 0,
            mended: String::new(),
            undecodable: Vec::new(),
        }
    }

    /// The next block, which is never empty.
    pub fn next_block(&mut self) -> io::Result<Option<TextBlock<'_>>> {
        self.pending.drain(..self.given);
        self.given = 0;
        while self.given == 0 && !self.is_ended {
            let known = self.pending.len();
            self.fill()?;
            let other_end = if self.unit == Unit::Record { 0 } else { b'\n' };
            self.given = match memchr::memrchr2(b'\n', other_end, &self.pending[known..]) {
                _ if self.is_ended => self.pending.len(),
                Some(last) => known + last + 1,
                None if self.unit != Unit::Line && known > READ_SIZE => cut(&self.pending),
                None => 0,
            };
        }
        let bytes = &self.pending[..self.given];
        self.undecodable.clear();
        let text = match simdutf8::basic::from_utf8(bytes) {
            Ok(text) => text,
            Err(_) => {
                self.mended.clear();
                for (number, line) in (self.lines + 1..).zip(bytes.split_inclusive(|&b| b == b'\n'))
                {
                    if !append_decoded(line, self.fallback, &mut self.mended) {
                        self.undecodable.push(number);
                    }
                }
                &self.mended
            }
        };
        self.lines += memchr::memchr_iter(b'\n', bytes).count() as u64;
        Ok((!text.is_empty()).then_some(TextBlock { text, undecodable: &self.undecodable }))
    }

    /// Reads once, and adds what came to `pending`.
    fn fill(&mut self) -> io::Result<()> {
        let (mut start, mut end) = (0, self.read_at(0)?);
        if !std::mem::replace(&mut self.is_started, true) {
            // A mark may come in pieces.
            while !self.is_ended && end < 3 && self.raw[0] >= 0xef {
                end += self.read_at(end)?;
            }
            let sniffed = Encoding::sniff(&self.raw[..end])
                .filter(|&(_, mark)| mark > 0 || self.unit != Unit::Record);
            start = sniffed.map_or(0, |(_, mark)| mark);
            self.utf16 = (sniffed.map(|(encoding, _)| encoding).or(self.fallback))
                .filter(|&encoding| is_utf16(encoding))
                .map(|encoding| encoding.0.new_decoder_without_bom_handling());
            self.fallback = self.fallback.filter(|&named| sniffed.is_none() && !is_utf16(named));
        }
        let transcoded;
        let mut bytes = &self.raw[start..end];
        if let Some(decoder) = &mut self.utf16 {
            transcoded = transcode(decoder, bytes, self.is_ended);
            bytes = &transcoded;
        }
        while !bytes.is_empty() && self.unit != Unit::Record {
            if std::mem::take(&mut self.is_after_return) {
                bytes = bytes.strip_prefix(b"\n").unwrap_or(bytes);
            }
            let Some(at) = memchr::memchr(b'\r', bytes) else { break };
            self.pending.extend_from_slice(&bytes[..at]);
            self.pending.push(b'\n');
            (bytes, self.is_after_return) = (&bytes[at + 1..], true);
        }
        self.pending.extend_from_slice(bytes);
        Ok(())
    }

    fn read_at(&mut self, start: usize) -> io::Result<usize> {
        loop {
            match self.source.read(&mut self.raw[start..]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                outcome => return outcome.inspect(|&count| self.is_ended = count == 0),
            }
        }
    }
}

fn is_utf16(encoding: Encoding) -> bool {
    encoding.0 == UTF_16LE || encoding.0 == UTF_16BE
}

/// Where to cut a long line: after a space, which is safe in any encoding, or else before a letter.
fn cut(bytes: &[u8]) -> usize {
    let begins_letter = |&at: &usize| bytes[at] & 0xc0 != 0x80;
    let before_letter = || (bytes.len() - 4..bytes.len()).rfind(begins_letter);
    memchr::memrchr(b' ', bytes)
        .map(|space| space + 1)
        .or_else(before_letter)
        .unwrap_or(bytes.len())
}

fn transcode(decoder: &mut Decoder, mut bytes: &[u8], is_last: bool) -> Vec<u8> {
    // Two bytes become at most three, and a few may be left from before.
    let (mut text, mut length) = (vec![0; 2 * bytes.len() + 16], 0);
    loop {
        let (outcome, read, written) =
            decoder.decode_to_utf8_without_replacement(bytes, &mut text[length..], is_last);
        (bytes, length) = (&bytes[read..], length + written);
        if !matches!(outcome, DecoderResult::Malformed(..)) {
            text.truncate(length);
            return text;
        }
        text[length] = BROKEN;
        length += 1;
    }
}

/// False if something had to be replaced.
fn append_decoded(line: &[u8], fallback: Option<Encoding>, text: &mut String) -> bool {
    let (decoded, is_lossy) = match (str::from_utf8(line), fallback) {
        (Ok(line), _) => (line.into(), false),
        (Err(_), Some(Encoding(encoding))) => encoding.decode_without_bom_handling(line),
        (Err(_), None) => (String::from_utf8_lossy(line), true),
    };
    text.push_str(&decoded);
    !is_lossy
}

//! The output formats.

use std::io::Write;

use crate::runtime::{Analyzer, Direction, Results};

/// How the results of a lookup are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The input, a tab and a result on each line, as flookup has it.
    Plain,
    /// As `hfst-lookup -q` has it.
    Hfst,
    /// Constraint Grammar cohorts, for vislcg3.
    Cg,
    /// The Apertium stream format.
    Apertium,
    /// One JSON object for each input.
    Json,
}

#[derive(Clone)]
pub(super) struct Printer<'a> {
    pub(super) format: Format,
    pub(super) weights: bool,
    pub(super) direction: Direction,
    /// What follows the input on a plain line, if the input is shown.
    pub(super) separator: Option<&'a str>,
    pub(super) terminator: &'a str,
    /// The net whose tags the analyses have.
    pub(super) net: Option<&'a Analyzer>,
}

/// Appends formatted text, which cannot fail.
macro_rules! put {
    ($out:expr, $($format:tt)*) => {
        write!($out, $($format)*).expect("a vector takes any bytes")
    };
}

impl Printer<'_> {
    pub(super) fn shows_truncation(&self) -> bool {
        self.format == Format::Json
    }

    #[inline]
    pub(super) fn print(
        &self,
        input: &str,
        results: &Results,
        is_in_text: bool,
        out: &mut Vec<u8>,
    ) {
        match self.format {
            Format::Plain => self.plain(input, results, out),
            Format::Hfst => hfst(input, results, out),
            Format::Cg => self.cg(input, results, out),
            Format::Apertium => self.apertium(input, results, is_in_text, out),
            Format::Json => json(input, results, out),
        }
    }

    /// Only Apertium's format keeps the space between the words of a text.
    pub(super) fn print_gap(&self, gap: &str, out: &mut Vec<u8>) {
        if self.format == Format::Apertium {
            out.extend_from_slice(gap.as_bytes());
        }
    }

    #[inline]
    fn plain(&self, input: &str, results: &Results, out: &mut Vec<u8>) {
        let echo = |out: &mut Vec<u8>| {
            if let Some(separator) = self.separator {
                out.extend_from_slice(input.as_bytes());
                push_short(separator, out);
            }
        };
        if results.is_empty() {
            echo(out);
            out.extend_from_slice(b"+?\n");
        }
        for (output, weight) in results.raw() {
            echo(out);
            out.extend_from_slice(output);
            if self.weights {
                put!(out, "\t{weight}");
            }
            out.push(b'\n');
        }
        push_short(self.terminator, out);
    }

    /// A compound's last part is the reading, and those before it are its subreadings.
    fn cg(&self, input: &str, results: &Results, out: &mut Vec<u8>) {
        if input.is_empty() {
            return out.push(b'\n');
        }
        let form = cg_escaped(input);
        put!(out, "\"<{form}>\"\n");
        if results.is_empty() {
            put!(out, "\t\"*{form}\"\n");
        }
        for reading in results.iter() {
            let parts = self.net.map(|net| net.tags().split(reading.output).parts());
            for (depth, part) in parts.iter().flatten().rev().enumerate() {
                out.extend(std::iter::repeat_n(b'\t', depth + 1));
                put!(out, "\"{}\"", cg_escaped(&part.lemma));
                part.bare_tags().for_each(|tag| put!(out, " {}", cg_escaped(tag)));
                if self.weights && depth == 0 {
                    put!(out, " <W:{}>", reading.weight);
                }
                out.push(b'\n');
            }
        }
    }

    fn apertium(&self, input: &str, results: &Results, is_in_text: bool, out: &mut Vec<u8>) {
        let is_word =
            if is_in_text { input.contains(char::is_alphanumeric) } else { !input.is_empty() };
        if is_word || !results.is_empty() {
            let is_analysis = self.direction == Direction::Analyze;
            out.push(b'^');
            apertium_escape(input, !is_analysis, out);
            if results.is_empty() {
                out.extend_from_slice(if is_analysis { b"/*" } else { b"/#" });
                apertium_escape(input, !is_analysis, out);
            }
            for reading in results.iter() {
                // A star here would mark the word as unknown.
                out.extend_from_slice(if reading.output.starts_with('*') { b"/\\" } else { b"/" });
                apertium_escape(reading.output, is_analysis, out);
                if self.weights {
                    put!(out, "<W:{:.6}>", reading.weight);
                }
            }
            out.push(b'$');
        } else {
            apertium_escape(input, false, out);
        }
        if !is_in_text {
            out.push(b'\n');
        }
    }
}

/// Spares the call to copy one byte.
#[inline]
fn push_short(text: &str, out: &mut Vec<u8>) {
    match text.as_bytes() {
        &[byte] => out.push(byte),
        bytes => out.extend_from_slice(bytes),
    }
}

fn hfst(input: &str, results: &Results, out: &mut Vec<u8>) {
    if results.is_empty() {
        put!(out, "{input}\t{input}+?\tinf\n");
    }
    for (output, weight) in results.raw() {
        out.extend_from_slice(input.as_bytes());
        out.push(b'\t');
        out.extend_from_slice(output);
        // Formatting a number takes longer than a lookup.
        match weight == 0.0 {
            true => out.extend_from_slice(b"\t0.000000\n"),
            false => put!(out, "\t{weight:.6}\n"),
        }
    }
    out.push(b'\n');
}

fn json(input: &str, results: &Results, out: &mut Vec<u8>) {
    fn member(before: &str, value: impl serde::Serialize, out: &mut Vec<u8>) {
        out.extend_from_slice(before.as_bytes());
        serde_json::to_writer(out, &value).expect("a vector takes any bytes");
    }
    member("{\"input\": ", input, out);
    out.extend_from_slice(b", \"results\": [");
    for (index, reading) in results.iter().enumerate() {
        member(if index == 0 { "{\"output\": " } else { ", {\"output\": " }, reading.output, out);
        member(", \"weight\": ", reading.weight, out);
        out.push(b'}');
    }
    member("], \"truncated\": ", results.is_truncated(), out);
    out.extend_from_slice(b"}\n");
}

fn cg_escaped(text: &str) -> std::borrow::Cow<'_, str> {
    match text.contains(['\\', '"', '\n']) {
        true => text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', " ").into(),
        false => text.into(),
    }
}

/// Where the text `has_tags`, the brackets of a `<tag>` stay as they are.
fn apertium_escape(text: &str, has_tags: bool, out: &mut Vec<u8>) {
    let mut tag_end = 0;
    for (at, byte) in text.bytes().enumerate() {
        if has_tags
            && byte == b'<'
            && let Some(length) = angled_length(&text[at..])
        {
            tag_end = at + length;
        }
        let is_special = match byte {
            b'<' | b'>' => at >= tag_end,
            _ => matches!(byte, b'\\' | b'^' | b'$' | b'/' | b'@' | b'[' | b']' | b'{' | b'}'),
        };
        if is_special {
            out.push(b'\\');
        }
        out.push(byte);
    }
}

/// The length of the `<tag>` that `text` begins with, if it does.
fn angled_length(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('<')?;
    let length =
        inside.find(|letter: char| matches!(letter, '<' | '>') || letter.is_whitespace())?;
    (length > 0 && inside[length..].starts_with('>')).then_some(length + 2)
}

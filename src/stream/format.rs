//! The output formats.

use std::io::Write;

use super::giella::{self, Cohort};
use super::symbols::Symbols;
use crate::runtime::{Analyzer, Direction, Results};
use crate::symbols::TagSet;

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
    /// Cohorts as `hfst-tokenise --giella-cg` has them, with the text between them.
    GiellaCg,
    /// Each input on a line, with no results.
    Tokens,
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
    /// Those of the net, in the format that needs them.
    symbols: Symbols<'a>,
}

/// Appends formatted text, which cannot fail.
macro_rules! put {
    ($out:expr, $($format:tt)*) => {
        write!($out, $($format)*).expect("a vector takes any bytes")
    };
}

pub(super) use put;

impl<'a> Printer<'a> {
    pub(super) fn new(direction: Direction, net: Option<&'a Analyzer>) -> Self {
        Self {
            format: Format::Plain,
            weights: false,
            direction,
            separator: Some("\t"),
            terminator: "\n",
            net,
            symbols: Symbols::default(),
        }
    }

    pub(super) fn set_format(&mut self, format: Format) {
        self.format = format;
        self.symbols = self
            .net
            .filter(|_| format == Format::Apertium)
            .map(|net| Symbols::of(net, self.direction))
            .unwrap_or_default();
    }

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
            Format::GiellaCg => {
                Cohort::of_net(input, results, self.tags(), self.weights).print(out)
            }
            Format::Tokens => put!(out, "{input}\n"),
        }
    }

    /// Only some formats keep what stands between the words of a text.
    pub(super) fn print_gap(&self, gap: &str, out: &mut Vec<u8>) {
        match self.format {
            Format::Apertium => out.extend_from_slice(gap.as_bytes()),
            Format::GiellaCg => {
                gap.split_inclusive('\n').for_each(|line| giella::print_gap(line, out))
            }
            _ => {}
        }
    }

    fn tags(&self) -> Option<&TagSet> {
        self.net.map(Analyzer::tags)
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
            let parts = self.net.map(|net| net.tags().split_for(input, reading.output).parts());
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
            let echo = |out: &mut Vec<u8>| match is_analysis {
                true => apertium_escape(input, out),
                false => self.symbols.writer("")(input.as_bytes(), out),
            };
            out.push(b'^');
            echo(out);
            if results.is_empty() {
                out.extend_from_slice(if is_analysis { b"/*" } else { b"/#" });
                echo(out);
            }
            let write_analysis = self.symbols.writer(input);
            for (output, weight) in results.raw() {
                // A star here would mark the word as unknown.
                out.extend_from_slice(if output.starts_with(b"*") { b"/\\" } else { b"/" });
                match is_analysis {
                    true => write_analysis(output, out),
                    false => apertium_escape(output, out),
                }
                if self.weights {
                    put!(out, "<W:{weight:.6}>");
                }
            }
            out.push(b'$');
        } else {
            apertium_escape(input, out);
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

/// vislcg3 takes a quote within a form or a lemma as it stands.
pub(super) fn cg_escaped(text: &str) -> std::borrow::Cow<'_, str> {
    match text.contains(['\\', '\n']) {
        true => text.replace('\\', "\\\\").replace('\n', " ").into(),
        false => text.into(),
    }
}

/// Whether Apertium's stream has `byte` as text only after a backslash.
#[inline(always)]
pub(super) fn is_reserved(byte: u8) -> bool {
    // With no branch, so that a loop over it becomes vector code.
    let is_between = |first, last| (first <= byte) & (byte <= last);
    is_between(b'[', b'^')
        | (byte == b'<')
        | (byte == b'>')
        | (byte == b'$')
        | (byte == b'/')
        | (byte == b'@')
        | (byte == b'{')
        | (byte == b'}')
}

#[inline]
pub(super) fn apertium_escape(text: impl AsRef<[u8]>, out: &mut Vec<u8>) {
    let mut rest = text.as_ref();
    while let Some(at) = rest.iter().position(|&byte| is_reserved(byte)) {
        out.extend_from_slice(&rest[..at]);
        out.extend_from_slice(&[b'\\', rest[at]]);
        rest = &rest[at + 1..];
    }
    out.extend_from_slice(rest);
}

//! The Constraint Grammar stream as GiellaLT's pipelines read it.

use std::io::Write;
use std::ops::Range;

use super::format::{cg_escaped, put};
use crate::pmatch::{Item, items, plain, sort_key};
use crate::runtime::Results;
use crate::symbols::{Part, TagSet};

/// The tag by which a script marks a guess at an unknown word.
const UNKNOWN: &str = " ??";

pub(super) fn print_gap(text: &str, out: &mut Vec<u8>) {
    if !text.is_empty() {
        out.push(b':');
        for &byte in text.as_bytes() {
            out.extend_from_slice(if byte == b'\n' { b"\\n" } else { std::slice::from_ref(&byte) });
        }
        out.push(b'\n');
    }
}

/// One line of a reading.
#[derive(Default)]
struct Line {
    /// Lemmas in quotes, and tags.
    text: String,
    /// Where in the form it starts, if an input mark stands before it.
    mark: Option<usize>,
}

pub(super) struct Reading {
    /// From left to right.
    lines: Vec<Line>,
    weight: f32,
    /// Where the form is to be cut and looked up again.
    pub(super) backtrack_points: Vec<usize>,
}

impl Reading {
    fn of_pmatch(output: &str, weight: f32) -> Self {
        let (mut lines, mut line, mut backtrack_points) = (Vec::new(), Line::default(), Vec::new());
        // A boundary cuts only what has begun since the last mark.
        let (mut has_begun, mut is_in_lemma, mut is_backtrack) = (false, false, false);
        for item in items(output) {
            let mut cut = |line: &mut Line, mark| {
                lines.push(std::mem::replace(line, Line { text: String::new(), mark }))
            };
            let follows_backtrack = std::mem::replace(&mut is_backtrack, item == Item::Backtrack);
            match item {
                Item::Backtrack => {}
                Item::InputMark(offset) if follows_backtrack => backtrack_points.push(offset),
                Item::InputMark(offset) if has_begun || line.mark.is_some() => {
                    cut(&mut line, Some(offset));
                    (has_begun, is_in_lemma) = (false, false);
                }
                Item::InputMark(_) => {}
                Item::Tag(tag) => {
                    line.text += &cg_escaped(tag);
                    (has_begun, is_in_lemma) = (true, false);
                }
                Item::Text(text) => {
                    for letter in cg_escaped(text).chars() {
                        if std::mem::replace(&mut has_begun, true) && letter == '#' {
                            cut(&mut line, None);
                            is_in_lemma = false;
                            continue;
                        }
                        // The closing quote is always there, and moves along.
                        match std::mem::replace(&mut is_in_lemma, true) {
                            true => drop(line.text.pop()),
                            false => line.text.push('"'),
                        }
                        line.text.extend([letter, '"']);
                    }
                }
            }
        }
        lines.push(line);
        backtrack_points.sort_unstable();
        backtrack_points.dedup();
        Self { lines, weight, backtrack_points }
    }

    /// The last line first, `depth` tabs in, and each earlier one deeper. Returns the depth after those.
    /// If the cohort `is_piece` of a longer form, the reading shows the piece.
    pub(super) fn print(
        &self,
        cohort: &Cohort<'_>,
        is_piece: bool,
        depth: usize,
        out: &mut Vec<u8>,
    ) -> usize {
        let Cohort { form, ref within, weights, .. } = *cohort;
        let (mut start, mut end) = (if is_piece { 0 } else { form.len() }, form.len());
        for (depth, (index, line)) in (depth..).zip(self.lines.iter().enumerate().rev()) {
            out.extend(std::iter::repeat_n(b'\t', depth));
            out.extend_from_slice(line.text.as_bytes());
            if weights {
                print_weight(self.weight, out);
            }
            match line.mark {
                Some(offset) => start = within.start + offset,
                None if index == 0 && end < form.len() => start = 0,
                None => {}
            }
            if let Some(text) = form.get(start..end).filter(|text| !text.is_empty()) {
                put!(out, " \"<{}>\"", cg_escaped(text));
            }
            out.push(b'\n');
            end = start;
        }
        depth + self.lines.len()
    }
}

/// To nine decimals, less all the zeros at the end but one.
fn print_weight(weight: f32, out: &mut Vec<u8>) {
    if weight == 0.0 {
        return out.extend_from_slice(b" <W:0.0>");
    }
    let digits = format!("{weight:.9}");
    put!(out, " <W:{}>", &digits[..digits.len().min(digits.trim_end_matches('0').len() + 1)]);
}

/// A form and its known readings.
pub(super) struct Cohort<'a> {
    form: &'a str,
    /// The bytes of the form that were looked up.
    within: Range<usize>,
    weights: bool,
    pub(super) readings: Vec<Reading>,
}

impl<'a> Cohort<'a> {
    pub(super) fn of_pmatch(
        form: &'a str,
        within: Range<usize>,
        results: &Results,
        weights: bool,
    ) -> Self {
        let is_known = |output: &str| plain(output).next().is_some() && !output.contains(UNKNOWN);
        let mut known = Vec::from_iter(results.iter().filter(|reading| is_known(reading.output)));
        for class in known.chunk_by_mut(|a, b| a.weight == b.weight) {
            class.sort_by_cached_key(|reading| sort_key(reading.output));
        }
        let readings = known
            .into_iter()
            .map(|reading| Reading::of_pmatch(reading.output, reading.weight))
            .collect();
        Self { form, within, weights, readings }
    }

    pub(super) fn of_net(
        form: &'a str,
        results: &Results,
        tags: Option<&TagSet>,
        weights: bool,
    ) -> Self {
        let line = |part: Part<'_>| {
            let tags = part.bare_tags().map(|tag| format!(" {}", cg_escaped(tag.trim_start())));
            Line {
                text: format!("\"{}\"{}", cg_escaped(&part.lemma), String::from_iter(tags)),
                mark: None,
            }
        };
        let reading = |reading: crate::runtime::Reading<'_>| {
            let parts =
                tags.into_iter().flat_map(|tags| tags.split_for(form, reading.output).parts());
            Reading {
                lines: parts.map(line).collect(),
                weight: reading.weight,
                backtrack_points: Vec::new(),
            }
        };
        Self {
            form,
            within: 0..form.len(),
            weights,
            readings: results.iter().map(reading).collect(),
        }
    }

    pub(super) fn print(&self, out: &mut Vec<u8>) {
        if self.form.is_empty() {
            return out.push(b'\n');
        }
        let form = cg_escaped(self.form);
        out.extend([b"\"<", form.as_bytes(), b">\"\n"].into_iter().flatten());
        if self.readings.is_empty() {
            put!(out, "\t\"{form}\" ?\n");
        }
        for reading in &self.readings {
            reading.print(self, false, 1, out);
        }
    }
}

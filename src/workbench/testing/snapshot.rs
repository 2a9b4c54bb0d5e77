//! The `.snap` format: what a grammar answers for a list of words and analyses.

use std::collections::BTreeMap;
use std::fmt;

use crate::algorithms::IndirectSort;
use crate::runtime::{Analyzer, Direction, Results};
use crate::source::{Diagnostic, FileId, Span};

const HEADER: &str = "# morfa snapshot ";
const VERSION: u32 = 1;
const UNKNOWN: &str = "?";
const CUT_SHORT: &str = "...";

fn arrow(direction: Direction) -> &'static str {
    match direction {
        Direction::Analyze => "<-",
        Direction::Generate => "->",
    }
}

/// For each input, the rest of each of its lines, sorted. All text is kept as it is written, escaped.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Snapshot(pub(super) BTreeMap<String, Vec<String>>);

/// A line of a `.words` file.
pub(super) struct Input<'a> {
    pub(super) line: usize,
    pub(super) text: &'a str,
    only: Option<Direction>,
}

pub(super) fn inputs(words: &str) -> Vec<Input<'_>> {
    let mut only = None;
    let mut inputs = Vec::new();
    for (text, line) in words.trim_start_matches('\u{feff}').lines().map(str::trim).zip(1..) {
        match text.strip_prefix("# ").map(str::trim) {
            Some("direction: analyze") => only = Some(Direction::Analyze),
            Some("direction: generate") => only = Some(Direction::Generate),
            Some("direction: both") => only = None,
            None if !text.is_empty() => inputs.push(Input { line, text, only }),
            _ => {}
        }
    }
    inputs
}

pub(super) fn escape(text: &str) -> String {
    text.replace('\\', r"\\").replace('\t', r"\t").replace('\n', r"\n").replace('\r', r"\r")
}

impl Snapshot {
    pub(super) fn take(analyzer: &Analyzer, inputs: &[Input]) -> Self {
        let mut snapshot = BTreeMap::<String, Vec<String>>::new();
        for direction in [Direction::Analyze, Direction::Generate] {
            let mut searcher = super::exact::searcher(analyzer, direction);
            for input in inputs.iter().filter(|input| input.only != Some(direction.reversed())) {
                let answers = answers(direction, searcher.look_up(input.text));
                snapshot.entry(escape(input.text)).or_default().extend(answers);
            }
        }
        for answers in snapshot.values_mut() {
            if answers.is_empty() {
                answers.push(UNKNOWN.to_owned());
            }
            answers.indirect_sort();
            answers.dedup();
        }
        Self(snapshot)
    }

    /// The version that a stored snapshot declares, if it is one that only a later morfa reads.
    pub(super) fn later_version(text: &str) -> Option<u32> {
        let version = text.lines().next()?.strip_prefix(HEADER)?.trim().parse().ok()?;
        (version > VERSION).then_some(version)
    }

    pub(super) fn parse(text: &str, file: FileId) -> Result<Self, Diagnostic> {
        let mut snapshot = BTreeMap::<String, Vec<String>>::new();
        let first = text.lines().next().unwrap_or("");
        let header = Span::new(file, 0, first.len());
        if let Some(version) = Self::later_version(text) {
            let problem =
                format!("this morfa reads snapshots up to version {VERSION}, not {version}");
            return Err(Diagnostic::error(header, problem).help("upgrade morfa"));
        }
        let damaged = |span, problem: String| {
            Diagnostic::error(span, problem).help("record it afresh with `accept = true`")
        };
        if first.trim() != format!("{HEADER}{VERSION}") {
            return Err(damaged(header, format!("a snapshot begins with `{HEADER}{VERSION}`")));
        }
        let mut start = first.len() + 1;
        for line in text.split('\n').skip(1) {
            match line.split_once('\t') {
                Some((input, answer)) => {
                    snapshot.entry(input.to_owned()).or_default().push(answer.to_owned());
                }
                None if line.trim().is_empty() => {}
                None => {
                    let span = Span::new(file, start, start + line.len());
                    return Err(damaged(span, "this line of the snapshot has no tab".to_owned()));
                }
            }
            start += line.len() + 1;
        }
        snapshot.values_mut().for_each(|answers| answers.indirect_sort());
        Ok(Self(snapshot))
    }
}

fn answers(direction: Direction, results: &Results) -> Vec<String> {
    let arrow = arrow(direction);
    let readings = results.iter().map(|reading| {
        // The order in which a path's weights are added must not show.
        let weight = (f64::from(reading.weight) * 1e4).round() / 1e4;
        let weight = if weight == 0.0 { String::new() } else { format!("\t{weight}") };
        format!("{arrow}\t{}{weight}", escape(reading.output))
    });
    readings.chain(results.is_truncated().then(|| format!("{arrow}{CUT_SHORT}"))).collect()
}

/// The direction and the output of a stored answer, if it is a result.
pub(super) fn result_of(answer: &str) -> Option<(Direction, &str)> {
    let (mark, rest) = answer.split_once('\t')?;
    let direction =
        [Direction::Analyze, Direction::Generate].into_iter().find(|&way| arrow(way) == mark);
    direction.zip(rest.split('\t').next())
}

/// A stored answer, in words.
pub(super) fn describe(answer: &str) -> String {
    let columns: Vec<&str> = answer.split('\t').collect();
    let noun = |mark| if mark == arrow(Direction::Analyze) { "analysis" } else { "form" };
    match columns[..] {
        [UNKNOWN] => "no result".to_owned(),
        [mark] if mark.ends_with(CUT_SHORT) => "more results than can be listed".to_owned(),
        [mark, output] => format!("{} {output}", noun(mark)),
        [mark, output, weight] => format!("{} {output} (weight {weight})", noun(mark)),
        _ => answer.to_owned(),
    }
}

impl fmt::Display for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{HEADER}{VERSION}")?;
        for (input, answers) in &self.0 {
            answers.iter().try_for_each(|answer| writeln!(f, "{input}\t{answer}"))?;
        }
        Ok(())
    }
}

impl Analyzer {
    /// The snapshot that `morfa test` records for a `.words` file with this content.
    ///
    /// Each line of `words` is both analyzed and generated from. The answer has a sorted line for
    /// each result: the input, then `<-` and an analysis, `->` and a form, or `?`, with tabs between.
    /// Blank lines are skipped, and so are comments, which begin with `#` and a space.
    ///
    /// ```
    /// let nouns = morfa::Compiler::new()
    ///     .text("nouns.lexc", "Multichar_Symbols +Pl\nLEXICON Root\nox+Pl:oxen # ;")
    ///     .compile()?
    ///     .analyzer()?;
    /// assert_eq!(
    ///     nouns.snapshot("oxes\noxen\nox+Pl\n"),
    ///     "# morfa snapshot 1\nox+Pl\t->\toxen\noxen\t<-\tox+Pl\noxes\t?\n"
    /// );
    /// # Ok::<(), morfa::Error>(())
    /// ```
    pub fn snapshot(&self, words: &str) -> String {
        Snapshot::take(self, &inputs(words)).to_string()
    }
}

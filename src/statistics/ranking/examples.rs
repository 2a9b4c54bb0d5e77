//! A corpus of words, some of them with their analyses.

use std::fmt;

use hashbrown::HashMap;
use unicode_segmentation::UnicodeSegmentation;

use super::expectation::Evidence;
use crate::fst::{Budget, OperationError};
use crate::report::Error;
use crate::source::Span;
use crate::statistics::corpus::{Corpus, Line};
use crate::statistics::lattice::Reader;
use crate::statistics::splitter::normal_forms;

pub(super) struct Example<'a> {
    word: &'a str,
    analysis: Option<&'a str>,
    count: f64,
    /// Its first line.
    pub(super) span: Span,
}

const FORMAT: &str = "a line is WORD, WORD<TAB>ANALYSIS or WORD<TAB>ANALYSIS<TAB>COUNT, \
    and the analysis may be empty";

/// The distinct examples in order of appearance. There is at least one.
pub(super) fn read(corpus: &Corpus, is_text: bool) -> Result<Vec<Example<'_>>, Error> {
    let (mut examples, mut places) = (Vec::new(), HashMap::new());
    let mut add = |word, analysis, count, span| {
        let place = *places.entry((word, analysis)).or_insert(examples.len());
        if place == examples.len() {
            examples.push(Example { word, analysis, count: 0.0, span });
        }
        examples[place].count += count;
    };
    for line in corpus.lines().filter(|line| !line.text.is_empty()) {
        if is_text {
            let words = line.text.split_word_bounds().filter(|word| !word.trim().is_empty());
            words.for_each(|word| add(word, None, 1.0, line.span));
        } else {
            let (word, analysis, count) =
                columns(line).map_err(|problem| corpus.malformed(line, problem, FORMAT))?;
            add(word, analysis, count, line.span);
        }
    }
    if examples.is_empty() { Err(corpus.empty()) } else { Ok(examples) }
}

fn columns(line: Line<'_>) -> Result<(&str, Option<&str>, f64), String> {
    let fields: Vec<&str> = line.text.split('\t').map(str::trim).collect();
    let (word, analysis, count) = match fields[..] {
        [word] => (word, "", "1"),
        [word, analysis] => (word, analysis, "1"),
        [word, analysis, count] => (word, analysis, count),
        _ => return Err(format!("this line has {} columns, and at most 3 are read", fields.len())),
    };
    if word.is_empty() {
        return Err("this line has no word before its first tab".into());
    }
    let number = whole_number(count);
    let number =
        number.ok_or_else(|| format!("the count `{count}` is not a whole number above 0"))?;
    // `+?` is what `analyze` writes for an unknown word.
    Ok((word, Some(analysis).filter(|analysis| !matches!(*analysis, "" | "+?")), number))
}

/// Spreadsheets write `2.0` and `2E+00`.
fn whole_number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| (1.0..=1e15).contains(number) && number.fract() == 0.0)
}

impl Example<'_> {
    /// The paths that fit, trying each normal form and then lower case.
    pub(super) fn evidence(
        &self,
        reader: &Reader<'_>,
        budget: &Budget,
    ) -> Result<Option<Evidence>, OperationError> {
        let small = Some(self.word.to_lowercase()).filter(|small| small != self.word);
        let words = [Some(self.word), small.as_deref()].into_iter().flatten();
        let analyses = normal_forms(self.analysis.unwrap_or(""));
        for word in words.flat_map(|word| reader.splitter.spellings(word)) {
            let tokens = reader.splitter.split(&word);
            for analysis in &analyses {
                let analysis = self.analysis.map(|_| &**analysis);
                if let Some(paths) = reader.lattice(&tokens, analysis, budget)? {
                    let is_analyzed = analysis.is_some();
                    return Ok(Some(Evidence { paths, count: self.count, is_analyzed }));
                }
            }
        }
        // A frequency list has a count where the analysis would be.
        let Some(times) = self.analysis.and_then(whole_number) else { return Ok(None) };
        Self { analysis: None, count: self.count * times, ..*self }.evidence(reader, budget)
    }
}

impl fmt::Display for Example<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{:.60}`", self.word)?;
        self.analysis.map_or(Ok(()), |analysis| write!(f, " as `{analysis:.120}`"))
    }
}

//! A written word with no analysis: which analyses come nearest, and which stem is missing.

use super::diagnosis::{Finding, unless_too_large};
use super::lexicon::Lattice;
use super::routes::{Route, Surroundings};
use super::strings::Splitting;
use super::{CauseKind, Stop, Tracer, costs};
use crate::algorithms::IndirectSort;
use crate::fst::{Arc, Builder, FlagMode, Fst, Side, StateId, Sym};
use crate::runtime::Direction;
use crate::words::{Listing, shortest_first};

/// How many analyses are held against the word, and how many of those are looked into.
const MAX_CANDIDATES: usize = 200;
const MAX_DIAGNOSED: usize = 3;
/// A longer input is no word, and its neighbours would be too many.
const MAX_LETTERS: usize = 100;

impl Tracer<'_> {
    pub(super) fn diagnose_word(&mut self, word: &str) -> Result<Vec<Finding>, Stop> {
        let (mut findings, mut candidates) = (Vec::new(), Vec::new());
        if word.chars().count() <= MAX_LETTERS {
            for route in self.routes(None)? {
                findings.extend(unless_too_large(self.repairs(&route, None, Some(word)))?);
                candidates.extend(unless_too_large(self.analyses_without_rules(&route, word))?);
            }
            // The first stem is no sign of a wild guess.
            findings
                .iter_mut()
                .for_each(|each| each.cost.0 = each.cost.0.saturating_sub(costs::GUESSED_STEM));
            // No stem is missing for an analysis that has other forms.
            let has_forms = |finding: &mut Finding| {
                finding.kind == CauseKind::Lemma
                    && !self.look_up(Direction::Generate, &finding.analysis).is_empty()
            };
            let known = findings
                .extract_if(.., has_forms)
                .map(|finding| finding.analysis)
                .collect::<Vec<_>>()
                .into_iter()
                .next();
            let mut analyses = self.nearest(candidates, word);
            analyses.extend(known.filter(|analysis| !analyses.contains(analysis)));
            for analysis in analyses {
                let generates =
                    self.look_up(Direction::Generate, &analysis).iter().any(|form| form == word);
                self.input_side = if generates { Side::Lower } else { Side::Upper };
                for mut finding in self.diagnose(&analysis, Some(word))? {
                    if matches!(finding.kind, CauseKind::Lemma | CauseKind::Lexicon) {
                        finding.cost.0 += costs::GUESSED_ANALYSIS;
                    }
                    let stems = self.tags.split(&analysis).parts().len() as u32;
                    finding.cost.0 += (stems - 1) * costs::GUESSED_STEM;
                    findings.push(finding);
                }
            }
        }
        if findings.is_empty() {
            findings.push(self.no_finding("", String::new()));
        }
        Ok(findings)
    }

    /// The possible origins of `word` in which at most `most` letters are other than its own. Without
    /// that bound, rules that delete letters would let nearly any compound through.
    pub(super) fn near_origins(
        &mut self,
        around: &Surroundings,
        word: &str,
        most: usize,
    ) -> Result<Fst, Stop> {
        let wanted = self.spelt(word, Splitting::Any);
        let origins = self.possible_origins(around, &wanted)?;
        let own = Vec::from_iter(word.chars().map(|letter| self.cx.symbols.intern_char(letter)));
        let written = self.analyzer.symbols_on(Side::Lower).into_iter();
        let is_letter =
            |name: &&str| name.chars().count() == 1 && name.starts_with(char::is_alphabetic);
        let letters =
            Vec::from_iter(written.filter(is_letter).map(|name| self.cx.symbols.intern(name)));
        // A Levenshtein automaton, in which any other symbol may stand for one letter or none.
        let state = |at: usize, edits: usize| StateId::new(at * (most + 1) + edits);
        let mut builder = Builder::with_states((own.len() + 1) * (most + 1));
        for edits in 0..=most {
            builder.set_final(state(own.len(), edits), 0.0);
            for at in 0..=own.len() {
                let mut add = |symbol, next, edits_then| {
                    if next <= own.len() && edits_then <= most {
                        builder.add_arc(
                            state(at, edits),
                            Arc::new(symbol, symbol, state(next, edits_then)),
                        );
                    }
                };
                own.get(at).into_iter().for_each(|&letter| add(letter, at + 1, edits));
                add(Sym::EPSILON, at + 1, edits + 1);
                for next in [at, at + 1] {
                    add(Sym::IDENTITY, next, edits);
                    letters.iter().for_each(|&letter| add(letter, next, edits + 1));
                }
            }
        }
        let near = origins.compose(
            &builder.finish(&letters),
            FlagMode::Ordinary,
            &self.cx.options.budget,
        )?;
        Ok(self.language(&near.trim(), Side::Upper)?)
    }

    /// Analyses whose lexical string the rules could turn into `word`, if they applied anywhere.
    fn analyses_without_rules(
        &mut self,
        (entries, around): &Route,
        word: &str,
    ) -> Result<Vec<String>, Stop> {
        let origins = self.near_origins(around, word, 2)?;
        let uppers =
            Lattice::new(entries, self.names(), [&Fst::universal(), &origins]).strings(Side::Upper);
        let listed =
            shortest_first(&uppers, &self.cx.symbols, Listing::UPPER, &self.cx.options.budget);
        let texts: Vec<_> = listed.take(MAX_CANDIDATES).collect::<Result<_, _>>()?;
        let mut analyses = Vec::new();
        for text in texts {
            let string = self.split(&text.upper);
            analyses.extend(self.analysis_for(around, &string)?);
        }
        Ok(analyses)
    }

    /// Those of `candidates` whose own forms are most like `word`, and the best analysis of a word
    /// that is one letter away.
    fn nearest(&self, mut candidates: Vec<String>, word: &str) -> Vec<String> {
        const WITH_NO_FORM: usize = 2;
        let rank = |analysis: &String| {
            let forms = self.look_up(Direction::Generate, analysis);
            let distance = forms.iter().map(|form| strsim::osa_distance(form, word)).min();
            let stems = self.tags.split(analysis).parts().len();
            (distance.unwrap_or(WITH_NO_FORM) + 2 * stems, analysis.len())
        };
        let best_first = |analyses: &mut Vec<String>| {
            let mut ranked = Vec::from_iter(analyses.drain(..).map(|each| (rank(&each), each)));
            ranked.indirect_sort();
            ranked.dedup();
            analyses.extend(ranked.into_iter().map(|each| each.1));
        };
        best_first(&mut candidates);
        candidates.truncate(MAX_DIAGNOSED - 1);
        let mut others = Vec::new();
        for neighbour in self.neighbours(word) {
            others.extend(self.look_up(Direction::Analyze, &neighbour).into_iter().take(2));
        }
        others.retain(|analysis| !candidates.contains(analysis));
        others.truncate(MAX_CANDIDATES);
        best_first(&mut others);
        candidates.extend(others);
        candidates.truncate(MAX_DIAGNOSED);
        candidates
    }

    /// The strings that differ from `word` by one letter.
    fn neighbours(&self, word: &str) -> Vec<String> {
        let letters = self.analyzer.symbols_on(Side::Lower).into_iter();
        let letters = Vec::from_iter(letters.filter(|name| name.chars().count() == 1).chain([""]));
        let mut neighbours = Vec::new();
        for (at, next) in word
            .char_indices()
            .map(|(at, letter)| (at, at + letter.len_utf8()))
            .chain([(word.len(), word.len())])
        {
            for letter in &letters {
                neighbours
                    .extend([at, next].map(|end| [&word[..at], letter, &word[end..]].concat()));
            }
        }
        neighbours
    }
}

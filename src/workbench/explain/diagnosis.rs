//! Weighing every kind of change against the others.

use hashbrown::HashMap;

use super::costs::{self, Cost};
use super::lexicon::{Editor, Lattice};
use super::routes::Route;
use super::strings::{Splitting, acceptor};
use super::{CauseKind, Stop, Tracer};
use crate::algorithms::IndirectSort;
use crate::fst::{Fst, OperationError, Side, Sym};
use crate::source::Span;

const MAX_FINDINGS: usize = 5;
/// The edits to try grow with the square of the length.
const MAX_LETTERS: usize = 500;
/// How many batches of edits are tried, while none gives the form.
const MAX_BATCHES: usize = 4;

/// A change that may give a pair.
pub(super) struct Finding {
    pub(super) cost: Cost,
    pub(super) kind: CauseKind,
    pub(super) analysis: String,
    /// One sentence.
    pub(super) text: String,
    /// The path or the alignment that it is about, in lines.
    pub(super) detail: String,
    pub(super) places: Vec<Span>,
    /// Whether the change was tried, and gave the pair.
    pub(super) is_verified: bool,
    /// A wrong continuation is of another sort than a wrong spelling, though of one kind.
    pub(super) is_continuation: bool,
}

/// The likeliest first, each place once, and no more than are worth reading.
pub(super) fn ranked(mut findings: Vec<Finding>) -> Vec<Finding> {
    findings.indirect_sort_by_key(|finding| finding.cost);
    let (mut kept, mut repeats) = (Vec::<Finding>::new(), HashMap::new());
    for mut finding in findings {
        let is_same = |other: &Finding| {
            other.text == finding.text
                || (other.kind, &other.places) == (finding.kind, &finding.places)
                    && other.analysis == finding.analysis
        };
        if !kept.iter().any(is_same) {
            let count: &mut u32 =
                repeats.entry((finding.kind as u8, finding.is_continuation)).or_default();
            finding.cost.0 += std::mem::replace(count, *count + 1) * costs::REPETITION;
            kept.push(finding);
        }
    }
    kept.indirect_sort_by_key(|finding| finding.cost);
    let best = kept.first().map_or(0, |best| best.cost.0);
    kept.retain(|finding| finding.cost.0 <= best + costs::MARGIN);
    kept.truncate(MAX_FINDINGS);
    kept
}

impl Tracer<'_> {
    /// What would give `analysis` this form, or any. Never empty, and not yet ranked.
    pub(super) fn diagnose(
        &mut self,
        analysis: &str,
        form: Option<&str>,
    ) -> Result<Vec<Finding>, Stop> {
        if let Some(hidden) = self.hidden_word(analysis, form)? {
            return Ok(vec![hidden]);
        }
        let upper = self.spelt(analysis, Splitting::AsDeclared);
        let mut findings = Vec::new();
        let (routes, anything) = (self.routes(Some(&upper))?, Fst::universal());
        let (mut dead_ends, mut is_blocked) = (Vec::new(), true);
        for route @ (entries, around) in &routes {
            findings.extend(unless_too_large(self.repairs(route, Some(analysis), form))?);
            let upper_only = Lattice::new(
                entries,
                self.names(),
                [around.input.as_ref().unwrap_or(&anything), &anything],
            );
            is_blocked &= upper_only
                .paths(&anything, self.input_side)
                .iter()
                .all(|path| path.obstacle.is_some());
            dead_ends.push((!upper_only.has_word()).then(|| upper_only.dead_end()));
        }
        if findings.is_empty() && form.is_some() && is_blocked {
            for route in &routes {
                findings.extend(unless_too_large(self.repairs(route, Some(analysis), None))?);
            }
            for finding in &mut findings {
                finding.cost.0 += costs::FORM_STILL_MISSING;
                finding.is_verified = false;
                finding.text += "; that alone would not give this form";
            }
        }
        // Only if no lexicon spells the analysis, and then of the one that gets furthest.
        let dead_end = dead_ends
            .into_iter()
            .min_by_key(|end| end.as_ref().map(|end| end.rest.len()))
            .flatten();
        if let Some(end) =
            dead_end.filter(|_| findings.iter().all(|each| each.kind != CauseKind::Lemma))
        {
            findings.push(self.dead_end_finding(analysis, &end));
        }
        let wanted = self.spelt_or_any(form);
        let verdicts = unless_too_large(self.blame(self.root, &upper, &wanted, 0))?;
        findings.extend(verdicts.iter().filter_map(|verdict| self.rule_finding(analysis, verdict)));
        if findings.is_empty() {
            findings.push(self.no_finding(analysis, String::new()));
        }
        Ok(findings)
    }

    /// The changes to one entry, and the failing flags, that stand between an analysis and a form.
    /// Either may be left open. Each is tried through all the later steps.
    pub(super) fn repairs(
        &mut self,
        route: &Route,
        analysis: Option<&str>,
        form: Option<&str>,
    ) -> Result<Vec<Finding>, Stop> {
        if [analysis, form].into_iter().flatten().any(|text| text.chars().count() > MAX_LETTERS) {
            return Ok(Vec::new());
        }
        let (entries, around) = route;
        let (wanted, anything) = (self.spelt_or_any(form), Fst::universal());
        let letters =
            form.unwrap_or_default().chars().map(|letter| self.cx.symbols.intern_char(letter));
        let letters: Vec<Sym> = letters.collect();
        let origins = match (analysis, form) {
            (_, None) => anything.clone(),
            (Some(_), _) => self.possible_origins(around, &wanted)?,
            (None, Some(word)) => self.near_origins(around, word, 1)?,
        };
        let upper = around.input.as_ref().unwrap_or(&anything);

        // The lattice must outlast the steps, which build nets and so need the whole context.
        let (symbols, tags) = (self.cx.symbols.clone(), self.tags.clone());
        let names = super::lexicon::Names { symbols: &symbols, tags: &tags };
        let mut lattice = Lattice::new(entries, names, [upper, &origins]);
        let editor = Editor { lattice: &mut lattice, form: &letters };
        match analysis {
            Some(_) => editor.for_analysis(&Lattice::new(entries, names, [upper, &anything])),
            None => editor.for_form(),
        }
        let mut paths = Vec::new();
        for _ in 0..MAX_BATCHES {
            let needed = self.leading_to(around, &lattice.strings(Side::Lower), &wanted)?;
            paths = lattice.paths(&needed, self.input_side);
            if !paths.is_empty() || !lattice.next_batch() {
                break;
            }
        }
        if analysis.is_some() && paths.iter().any(|path| path.obstacle.is_none()) {
            return Ok(Vec::new());
        }
        let mut findings = Vec::new();
        for (mut finding, upper) in self.path_findings(&paths) {
            let guess = analysis.is_none().then(|| self.analysis_for(around, upper)).transpose()?;
            let Some(analysis) = analysis.map(str::to_owned).or(guess.flatten()) else { continue };
            (finding.analysis, finding.is_verified) = (analysis, !around.is_approximate);
            findings.push(finding);
        }
        Ok(findings)
    }

    /// The grammar has the pair, but spells out a symbol that lookup reads as one.
    fn hidden_word(&mut self, analysis: &str, form: Option<&str>) -> Result<Option<Finding>, Stop> {
        let side = self.input_side;
        let input = if side == Side::Upper { analysis } else { form.unwrap_or_default() };
        let pieces = Vec::from_iter(self.lookup_symbols[side as usize].split(input));
        let mut ends = [self.spelt(analysis, Splitting::Any), self.spelt_or_any(form)];
        if pieces.len() == input.chars().count() || !self.connects(&ends)? {
            return Ok(None);
        }
        for &suspect in pieces.iter().filter(|piece| piece.chars().nth(1).is_some()) {
            let mut string = Vec::new();
            for &piece in &pieces {
                match piece == suspect {
                    true => string
                        .extend(piece.chars().map(|letter| self.cx.symbols.intern_char(letter))),
                    false => string.push(self.cx.symbols.intern(piece)),
                }
            }
            ends[side as usize] = acceptor(&string);
            if self.connects(&ends)? {
                let symbol = self.cx.symbols.intern(suspect);
                return Ok(Some(self.hidden_word_finding(analysis, input, symbol)));
            }
        }
        Ok(None)
    }

    /// Whether the grammar's steps lead from a string of the one language to one of the other.
    pub(super) fn connects(&mut self, [upper, lower]: &[Fst; 2]) -> Result<bool, Stop> {
        let chain = self.feed(self.root, upper, 0)?;
        let last = chain.last().map(|fed| self.best_path(&fed.paths, lower)).transpose()?;
        Ok(last.flatten().is_some())
    }
}

/// A search that outgrows its memory has found nothing, and the others may still.
pub(super) fn unless_too_large<T>(found: Result<Vec<T>, Stop>) -> Result<Vec<T>, Stop> {
    match found {
        Err(Stop::Refused(OperationError::TooLarge { .. })) => Ok(Vec::new()),
        other => other,
    }
}

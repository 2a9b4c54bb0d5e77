//! How a grammar gets from an analysis to a form, or what stops it.
//!
//! The grammar's graph is read as a chain of `links`. The input is fed through them one at a time,
//! as a small language of `strings`, and the result is traced back to a `derivation`.
//!
//! Where the form is missing, `diagnosis` gathers the changes that would give it. `blame` asks each
//! rule whether it alone could have. `lexicon` proposes changed entries, and `routes` tries these
//! through the rules. All are ranked by their `costs`.

mod alignment;
mod blame;
mod costs;
mod derivation;
mod diagnosis;
mod examples;
mod explanation;
mod lexicon;
mod links;
mod report;
mod routes;
mod strings;
mod suspects;
mod unknown_word;
mod wording;

use std::rc::Rc;
use std::sync::Arc;

use hashbrown::HashMap;
use unicode_normalization::UnicodeNormalization;

pub(crate) use self::examples::Example;
pub use self::examples::Subject;
use self::explanation::Style;
pub use self::explanation::{Cause, CauseKind, Derivation, Explanation, Step};
use self::strings::Splitting;
use crate::algorithms::LongestMatch;
use crate::compile::graph::NetId;
use crate::compile::{Context, Reported};
use crate::fst::{Fst, OperationError, Side};
use crate::report::Error;
use crate::runtime::{Analyzer, Direction, LookupOptions};
use crate::source::Diagnostic;
use crate::symbols::TagSet;

/// The most results of one input that are explained.
const MAX_RESULTS: usize = 20;
/// The most results of one lookup.
const MAX_FORMS: usize = 1000;

pub(crate) struct Tracer<'a> {
    cx: &'a mut Context,
    root: NetId,
    analyzer: &'a Analyzer,
    /// The side that lookup starts from, whose flags count.
    input_side: Side,
    /// By side: what lookup splits its input into.
    lookup_symbols: [LongestMatch; 2],
    /// The upper side's symbols, and the tags that are declared. A mistake may have cost a tag all its words.
    declared_symbols: LongestMatch,
    tags: TagSet,
    lexicons: HashMap<NetId, Rc<lexicon::Entries>>,
    /// By node, and whether it is inverted.
    loosened_rules: HashMap<(NetId, bool), Arc<Fst>>,
}

/// Why an explanation could not be finished.
enum Stop {
    Refused(OperationError),
    Reported,
}

impl From<OperationError> for Stop {
    fn from(cause: OperationError) -> Self {
        Self::Refused(cause)
    }
}

impl From<Reported> for Stop {
    fn from(_: Reported) -> Self {
        Self::Reported
    }
}

impl<'a> Tracer<'a> {
    /// `analyzer` is of the net of `root`, which need not be built.
    pub(crate) fn new(cx: &'a mut Context, root: NetId, analyzer: &'a Analyzer) -> Self {
        let [upper, lower] = Side::BOTH.map(|side| analyzer.symbols_on(side));
        let nodes = cx.graph.nodes_under(root);
        let declared = nodes.iter().filter_map(|node| node.op.lexicon()).flat_map(|lexicon| {
            let is_upper = |&symbol: &_| {
                lexicon.first_use(symbol, Side::Upper).is_some()
                    || lexicon.first_use(symbol, Side::Lower).is_none()
            };
            lexicon.declared_symbols().filter(is_upper).map(|symbol| cx.symbols.name(symbol))
        });
        let mut names = Vec::from_iter(declared);
        let declared_tags = TagSet::new(names.iter().copied());
        names.retain(|name| declared_tags.contains(name));
        names.extend(&upper);
        let (tags, declared_symbols) =
            (TagSet::new(names.iter().copied()), LongestMatch::new(names));
        Self {
            lookup_symbols: [upper, lower].map(LongestMatch::new),
            declared_symbols,
            tags,
            cx,
            root,
            analyzer,
            input_side: Side::Upper,
            lexicons: HashMap::new(),
            loosened_rules: HashMap::new(),
        }
    }

    /// Explains an analysis and a form; or, with no form, each analysis that `input` has as a
    /// written word and each form that it has as an analysis.
    pub(crate) fn explain(
        &mut self,
        input: &str,
        form: Option<&str>,
    ) -> Result<Explanation, Error> {
        let outcome = self.answer(input, form);
        self.conclude(outcome, &format!("explain `{input}`"))
    }

    fn conclude<T>(&mut self, outcome: Result<T, Stop>, task: &str) -> Result<T, Error> {
        let outcome = outcome.map_err(|stop| match stop {
            Stop::Refused(cause) => {
                self.cx.fail(Diagnostic::unplaced(format!("cannot {task}: {cause}")))
            }
            Stop::Reported => Reported,
        });
        // The build has given its warnings already.
        self.cx.diagnostics.retain(Diagnostic::is_error);
        Ok(self.cx.conclude(outcome)?.0)
    }

    fn answer(&mut self, input: &str, form: Option<&str>) -> Result<Explanation, Stop> {
        let input = &self.normal_form(input);
        let form = form.map(|form| self.normal_form(form));
        let forms = self.look_up(Direction::Generate, input);
        // Each pair with the side from which lookup finds it.
        let mut pairs: Vec<(String, String, Side)> = Vec::new();
        self.input_side = Side::Upper;
        if let Some(form) = &form {
            let ends = self.ends(input, form);
            let holds = forms.contains(form) || forms.len() == MAX_FORMS && self.connects(&ends)?;
            pairs.extend(holds.then(|| (input.into(), form.into(), Side::Upper)));
        } else {
            let mut analyses = self.look_up(Direction::Analyze, input);
            analyses.retain(|analysis| analysis != input || !forms.contains(analysis));
            pairs
                .extend(analyses.into_iter().map(|analysis| (analysis, input.into(), Side::Lower)));
            pairs.extend(forms.iter().map(|form| (input.into(), form.clone(), Side::Upper)));
        }
        if pairs.is_empty() {
            return self.failure(input, form.as_deref(), &forms);
        }
        let mut explanation = Explanation::new(true);
        for (analysis, form, side) in pairs.iter().take(MAX_RESULTS) {
            self.input_side = *side;
            explanation.begin_paragraph(Style::Given, format!("{analysis} → {form}"));
            self.add_derivation(analysis, form, &mut explanation)?;
        }
        if pairs.len() > MAX_RESULTS {
            explanation.begin_paragraph(
                Style::Plain,
                format!("Only the first {MAX_RESULTS} results are explained."),
            );
        }
        Ok(explanation)
    }

    /// `text` in the Unicode normal form that the grammar has it in, or has the most of its letters in.
    fn normal_form(&self, text: &str) -> String {
        let known =
            hashbrown::HashSet::<char>::from_iter(self.analyzer.alphabet().flat_map(str::chars));
        let strangeness = |text: &String| {
            let is_found = |direction| !self.look_up(direction, text).is_empty();
            let unknown_letters = text.chars().filter(|letter| !known.contains(letter)).count();
            (!is_found(Direction::Analyze) && !is_found(Direction::Generate), unknown_letters)
        };
        let spellings = [text.to_owned(), text.nfc().collect(), text.nfd().collect()];
        spellings.into_iter().min_by_key(strangeness).unwrap_or_default()
    }

    fn look_up(&self, direction: Direction, input: &str) -> Vec<String> {
        let options = LookupOptions::default().exact(true).limit(MAX_FORMS);
        self.analyzer
            .searcher(direction, options)
            .look_up(input)
            .outputs()
            .map(str::to_owned)
            .collect()
    }

    /// The input is split as lookup splits it. The output is only text, in whatever symbols.
    fn ends(&mut self, analysis: &str, form: &str) -> [Fst; 2] {
        [(analysis, Side::Upper), (form, Side::Lower)].map(|(text, side)| {
            self.spelt(
                text,
                if side == self.input_side { Splitting::AsLookup(side) } else { Splitting::Any },
            )
        })
    }

    fn add_derivation(
        &mut self,
        analysis: &str,
        form: &str,
        explanation: &mut Explanation,
    ) -> Result<(), Stop> {
        let [upper, lower] = self.ends(analysis, form);
        let stages = self.derive(self.root, &upper, &lower, 0)?.unwrap_or_default();
        let steps = self.steps(&stages);
        explanation.derivations.push(Derivation {
            analysis: analysis.into(),
            form: form.into(),
            steps,
        });
        explanation.add_lines(&self.show_steps(&stages));
        Ok(())
    }

    /// `forms` are those that `input` has.
    fn failure(
        &mut self,
        input: &str,
        form: Option<&str>,
        forms: &[String],
    ) -> Result<Explanation, Stop> {
        // A tag that was never declared still begins as the others do.
        let upper = self.analyzer.symbols_on(Side::Upper);
        let begins_tags = |sign| {
            self.tags.is_empty()
                || upper.iter().any(|name| name.starts_with(sign) && self.tags.contains(name))
        };
        let has_sign = ['+', '<'].into_iter().any(|sign| input.contains(sign) && begins_tags(sign));
        let has_tags = has_sign || self.tags.split(input).tags().next().is_some();
        let is_word = form.is_none() && !has_tags;
        let mut explanation = Explanation::new(false);
        explanation.begin_paragraph(
            Style::Blocked,
            match form {
                Some(form) => format!("{input} → {form} is blocked"),
                None if is_word => format!("{input} has no analysis"),
                None => format!("{input} has no form"),
            },
        );
        let findings =
            if is_word { self.diagnose_word(input)? } else { self.diagnose(input, form)? };
        self.add_causes(diagnosis::ranked(findings), is_word, &mut explanation);

        self.input_side = Side::Upper;
        let distance = |other: &&String| strsim::levenshtein(other, form.unwrap_or_default());
        if let Some(nearest) = forms.iter().min_by_key(distance) {
            let others = Vec::from_iter(forms.iter().filter(|&other| other != nearest).cloned());
            let also = if others.is_empty() {
                String::new()
            } else {
                format!(" (also {})", report::list(others))
            };
            explanation
                .begin_paragraph(Style::Heading, format!("What it gives instead: {nearest}{also}"));
            self.add_derivation(input, nearest, &mut explanation)?;
        }
        Ok(explanation)
    }
}

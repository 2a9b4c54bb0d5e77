//! A grammar compiled from its unsaved text, and the forms that it has.

use super::checking::is_error;
use super::{Note, OpenGrammar, Subject};
use crate::api::explain::Explainer;
use crate::api::inspect::Paradigm;
use crate::api::{Compiled, Grammar};
use crate::compile::Language;
use crate::report::{Error, Message};
use crate::runtime::Analyzer;
use crate::workbench::explain::Example;
use crate::workbench::paradigm::paradigm;

/// An [`OpenGrammar`] compiled, as far as its errors allow.
pub struct Build {
    pub(super) open: OpenGrammar,
    fingerprint: u64,
    /// Without the lines that have errors.
    pub(super) grammar: Grammar,
    pub(super) has_blanks: bool,
    pub(super) nets: Result<(Compiled, Analyzer), Error>,
    messages: Vec<Message>,
    /// Made when first needed.
    explainer: Option<Explainer>,
}

impl OpenGrammar {
    /// Compiles it within its memory limit. A mistake in the grammar does not make this fail.
    pub fn build(&self) -> Result<Build, Error> {
        let (fingerprint, checked) = (self.fingerprint(), self.checked()?);
        let grammar = Grammar::new(checked.readable, None)?;
        let nets = match grammar.sources().first() {
            // Their net alone may be vast, and has no words.
            Some(first) if Language::of(first) == Some(Language::Twolc) => {
                Err(Error::new("the rules have no lexicon"))
            }
            _ => grammar.budget().run(|| {
                let compiled = grammar.compile()?;
                compiled.analyzer().map(|analyzer| (compiled, analyzer))
            }),
        };
        let mut messages = match &nets {
            Err(error) if error.is_cancelled() => return Err(error.clone()),
            _ if self.guess.is_some() || checked.messages.iter().any(is_error) => Vec::new(),
            Err(error) => error
                .messages()
                .iter()
                .filter(|message| message.location().is_some())
                .cloned()
                .collect(),
            Ok((compiled, _)) => compiled.warnings().to_vec(),
        };
        let said = hashbrown::HashSet::<String>::from_iter(
            checked.messages.iter().map(Message::to_string),
        );
        messages.retain(|message| !said.contains(&message.to_string()));
        Ok(Build {
            open: self.clone(),
            fingerprint,
            grammar,
            has_blanks: checked.has_blanks,
            nets,
            messages,
            explainer: None,
        })
    }
}

impl Build {
    /// Whether it can still answer for `grammar`.
    pub fn is_of(&self, grammar: &OpenGrammar) -> bool {
        !self.grammar.budget().cancellation.is_cancelled()
            && self.fingerprint == grammar.fingerprint()
    }

    /// The mistakes that only a net shows, and that [`OpenGrammar::check`] therefore misses.
    pub fn messages(&self) -> &[Message] {
        &self.messages
    }

    /// A stem's paradigm, or a few words with an affix or a rule, or else why there are none. For a
    /// definition that is no step of the cascade there is no note. It fails only if it is cancelled.
    pub fn forms(&mut self, subject: &Subject) -> Result<Option<Note>, Error> {
        let mut note = match self.list_forms(subject) {
            Ok(note) => note,
            Err(error) if error.is_cancelled() => return Err(error),
            Err(error) => {
                let first = error.messages().iter().find(|message| is_error(message));
                return Ok(Some(Note::new(
                    "The forms cannot be shown",
                    first.map_or("", Message::text),
                )));
            }
        };
        if let Some(note) = note.as_mut().filter(|_| self.has_blanks) {
            note.title += " (without the lines that have errors)";
        }
        Ok(note)
    }

    fn list_forms(&mut self, subject: &Subject) -> Result<Option<Note>, Error> {
        let (compiled, analyzer) = self.nets.as_ref().map_err(Error::clone)?;
        if let Some(lemma) = &subject.lemma {
            let (net, budget) = (&compiled.transducer().net, self.grammar.budget());
            let mut found = budget.run(|| {
                Ok(paradigm(
                    &net.fst,
                    &net.symbols,
                    analyzer,
                    lemma,
                    Paradigm::DEFAULT_LIMIT,
                    budget,
                )?)
            })?;
            // Compounds come last, and are no part of the stem's own paradigm.
            let is_compound =
                |row: &(String, String)| analyzer.tags().split(&row.0).parts().len() > 1;
            if let Some(first @ 1..) = found.rows.iter().position(is_compound) {
                found.rows.truncate(first);
                found.complete = true;
            }
            if !found.rows.is_empty() {
                let title =
                    if found.complete { "Paradigm" } else { "The plainest forms of the paradigm" };
                return Ok(Some(Note::new(title, &found.to_text(true))));
            }
        }
        let row = |Example { analysis, form, change }| match change {
            Some([before, after]) => (analysis, format!("{form}  ({before} → {after})")),
            None => (analysis, form),
        };
        let rows = match self.explainer()?.examples(subject)? {
            // A script also defines classes of letters, and the like.
            None if subject.name.is_some() => return Ok(None),
            examples => Vec::from_iter(examples.into_iter().flatten().map(row)),
        };
        Ok(Some(match rows.is_empty() {
            true => Note::new("No word was found that it applies to", ""),
            false => Note::new(
                "It applies to words such as",
                &Paradigm { rows, complete: false }.to_text(true),
            ),
        }))
    }

    pub(super) fn explainer(&mut self) -> Result<&mut Explainer, Error> {
        let (_, analyzer) = self.nets.as_ref().map_err(Error::clone)?;
        match &mut self.explainer {
            Some(explainer) => Ok(explainer),
            none => Ok(none.insert(self.grammar.explainer_with(&|| Ok(analyzer.clone()))?)),
        }
    }
}

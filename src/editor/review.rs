//! The effect of an edit: the tests that fail, and what differs from the last commit.

use std::path::Path;
use std::sync::Arc;

use super::Build;
use crate::api::diff::{DiffOptions, Difference, compare};
use crate::api::testing::{Case, TestOptions};
use crate::api::{Compiler, Grammar, Loaded, Transducer};
use crate::compile::Language;
use crate::files::{Commit, Disk, Files};
use crate::report::{Error, Label, Location, Message, Severity};
use crate::source::{Diagnostic, Sources, Span};

/// Each explanation may take some milliseconds.
const MAX_EXPLAINED: usize = 50;
const MAX_FAILURES_PER_FILE: usize = 500;

impl Build {
    /// An error on the line of each failing test, with what `explain` blames among its notes and its
    /// related places. There is none while the grammar has errors.
    ///
    /// A guessed grammar may lack the filters that its tests are written for, so only its pair tests run.
    pub fn failing_tests(&mut self) -> Result<Vec<Message>, Error> {
        let is_twolc = |path: &&std::path::PathBuf| Language::of(path) == Some(Language::Twolc);
        let mut tested = self.grammar.clone();
        if self.open.guess.is_some() {
            tested.project.sources =
                self.grammar.sources().iter().filter(is_twolc).cloned().collect();
        }
        let analyzer = || {
            let (compiled, analyzer) = self.nets.as_ref().map_err(Error::clone)?;
            Ok(Loaded {
                value: analyzer.clone(),
                warnings: Vec::new(),
                files: compiled.files().to_vec(),
            })
        };
        let suites = match tested.test_with(&[], &TestOptions::default(), &analyzer) {
            Err(error) if error.is_cancelled() => return Err(error),
            Ok(suites) if !self.has_blanks => suites.value,
            _ => return Ok(Vec::new()),
        };
        let mut messages = Vec::new();
        for suite in suites {
            messages.extend(
                suite
                    .error
                    .iter()
                    .flat_map(Error::messages)
                    .filter(|message| message.severity() == Severity::Error)
                    .cloned(),
            );
            let Some(text) = self.open.text(&suite.path).filter(|_| !suite.passed()) else {
                continue;
            };
            let mut sources = Sources::default();
            let file = sources.add(&suite.path, text);
            for case in suite.failures().take(MAX_FAILURES_PER_FILE) {
                let line = sources
                    .line_span(file, case.line.unwrap_or(1))
                    .unwrap_or(Span::new(file, 0, 0));
                let indent = sources.slice(line).len() - sources.slice(line).trim_start().len();
                let problems = case.problems.iter().map(|problem| {
                    Vec::from_iter(
                        problem.split("  ").map(str::trim).filter(|part| !part.is_empty()),
                    )
                    .join(" ")
                });
                let text = format!(
                    "the test `{}` fails: {}",
                    case.name,
                    Vec::from_iter(problems).join("; ")
                );
                let mut message = sources.message(Diagnostic::error(
                    Span { start: line.start + indent as u32, ..line },
                    text,
                ));
                message.name = Some("failing-test".to_owned());
                if messages.len() < MAX_EXPLAINED {
                    self.add_cause(case, &mut message)?;
                }
                messages.push(message);
            }
        }
        Ok(messages)
    }

    fn add_cause(&mut self, case: &Case, message: &mut Message) -> Result<(), Error> {
        let Some(pair) = case.disputed.first() else { return Ok(()) };
        let explanation = match self
            .explainer()
            .and_then(|explainer| explainer.explain(&pair.analysis, Some(&pair.form)))
        {
            Err(error) if error.is_cancelled() => return Err(error),
            // The two agree if the test is for a target, which differs from the grammar here.
            Ok(explanation) if explanation.holds != pair.is_wanted => explanation,
            _ => return Ok(()),
        };
        let label = |location: &Location, text: &str| Label {
            location: location.clone(),
            text: text.to_owned(),
            excerpt: String::new(),
            marked: 0..0,
        };
        if let Some(cause) = explanation.causes.first() {
            message.notes.push(cause.text.clone());
            message
                .related
                .extend(cause.places.iter().map(|place| label(place, "the likely cause")));
        } else if let Some(derivation) = explanation.derivations.first() {
            let names = Vec::from_iter(derivation.steps.iter().map(|step| &*step.name));
            message.notes.push(format!(
                "`{}` → `{}` comes by way of {}",
                pair.analysis,
                pair.form,
                names.join(", ")
            ));
            message
                .related
                .extend(derivation.steps.iter().map(|step| label(&step.location, &step.name)));
        }
        Ok(())
    }

    /// What differs from the grammar at git's `HEAD`. It is `None` while the grammar has errors, and if
    /// no commit has one that compiles. It runs `git`.
    pub fn changes(&self) -> Result<Option<Difference>, Error> {
        let (Ok((compiled, _)), false) = (&self.nets, self.has_blanks) else { return Ok(None) };
        let options = DiffOptions::default().brief(true).effort(0.2);
        match self.committed().and_then(|old| compare(&old, compiled.transducer(), &options)) {
            Err(error) if error.is_cancelled() => Err(error),
            compared => Ok(compared.ok()),
        }
    }

    fn committed(&self) -> Result<Arc<Transducer>, Error> {
        let name = self.open.name();
        let commit =
            Commit::open(&Disk::default(), name.parent().unwrap_or(Path::new("")), "HEAD")?;
        let key = (name.to_owned(), commit.id().to_owned());
        if let Some((_, net)) =
            self.open.memory.lock().committed.as_ref().filter(|(known, _)| *known == key)
        {
            return Ok(net.clone());
        }
        let mut project = self.open.project.clone();
        if self.open.guess.is_some() {
            project.sources.retain(|source| commit.kind(source).is_some());
            project.files = Arc::new(commit);
        } else {
            let budget = project.options.budget;
            project = Compiler::new().files(commit).source(name).open()?.project;
            project.options.budget = budget;
        }
        let net = Arc::new(Grammar::new(project, None)?.compile()?.into_transducer());
        self.open.memory.lock().committed = Some((key, net.clone()));
        Ok(net)
    }
}

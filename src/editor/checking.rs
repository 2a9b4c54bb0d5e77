//! A grammar's mistakes while it is being typed.
//!
//! An error stops the compiler before it looks for lesser mistakes. So the lines with errors are made
//! blank, and the rest is checked again.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use super::OpenGrammar;
use super::grammar::text_in;
use super::marks::{Declarations, blank};
use super::neighbours::Sight;
use crate::api::Grammar;
use crate::compile::Language;
use crate::files::Overlay;
use crate::project::Project;
use crate::report::{Error, Location, Message, Severity};

/// A blank line may leave half of a statement, which takes another round.
const MAX_ROUNDS: usize = 3;

/// The warnings that files out of sight could prove wrong, each with the sight that it takes to be sure.
const NEEDS_SIGHT: [(&str, Option<Sight>); 13] = [
    ("undeclared-flag", Some(Sight::Root)),
    ("undeclared-tag", Some(Sight::Root)),
    ("dead-end", Some(Sight::Whole)),
    ("flag-never-set", Some(Sight::Whole)),
    ("late-declaration", Some(Sight::Whole)),
    ("repeated-lexicon", Some(Sight::Whole)),
    ("undefined-continuation", Some(Sight::Whole)),
    ("unknown-name", Some(Sight::Whole)),
    ("unreachable-lexicon", Some(Sight::Whole)),
    ("unused-name", Some(Sight::Whole)),
    ("dialect-difference", None),
    ("joined-lines", None),
    ("undefined-name", None),
];

/// A grammar as far as it can be read.
pub(super) struct Checked {
    /// Without the lines that have errors.
    pub(super) readable: Project,
    pub(super) messages: Vec<Message>,
    pub(super) has_blanks: bool,
}

pub(super) fn is_error(message: &Message) -> bool {
    message.severity() == Severity::Error
}

fn messages_of(project: &Project) -> Result<Vec<Message>, Error> {
    match Grammar::new(project.clone(), None) {
        Ok(grammar) => grammar.all_messages(),
        Err(error) => Ok(error.messages),
    }
}

impl OpenGrammar {
    /// Its errors and warnings, each at every place that has it. As [`Grammar::check`], it builds no
    /// net. In a guessed grammar it leaves out what other files might explain.
    ///
    /// It fails only if it is cancelled.
    pub fn check(&self) -> Result<Vec<Message>, Error> {
        let mut messages = self.manifest_errors.clone();
        if !self.project.sources.is_empty() {
            messages.extend(self.checked()?.messages);
        }
        for source in self.sources_of_targets() {
            let mut alone = Project { sources: vec![source], ..self.project.clone() };
            alone.options.is_partial = true;
            messages.extend(
                messages_of(&alone)?
                    .into_iter()
                    .filter(|message| is_sure(message, Sight::Fragment)),
            );
        }
        Ok(messages)
    }

    pub(super) fn checked(&self) -> Result<Checked, Error> {
        let mut readable = self.project.clone();
        let mut latest = messages_of(&readable)?;
        let mut messages =
            Vec::from_iter(latest.iter().filter(|message| is_error(message)).cloned());
        let mut blanked = String::new();
        for _ in 0..MAX_ROUNDS {
            let Some(files) = self.without_errors(&readable, &latest, &mut blanked) else { break };
            readable.files = Arc::new(files);
            latest = messages_of(&readable)?;
        }
        for message in latest {
            // twolc's blanks leave no syntax error, so an error there is one that was hidden.
            let is_twolc = message
                .location()
                .is_some_and(|place| Language::of(&place.path) == Some(Language::Twolc));
            if (!is_error(&message) || is_twolc && !messages.contains(&message))
                && !follows_from(&message, &blanked)
            {
                messages.push(message);
            }
        }
        messages.retain(|message| self.guess.is_none_or(|sight| is_sure(message, sight)));
        Ok(Checked { readable, messages, has_blanks: !blanked.is_empty() })
    }

    /// The files with the lines of these errors made blank, if there are any. `blanked` gains their text.
    fn without_errors(
        &self,
        project: &Project,
        messages: &[Message],
        blanked: &mut String,
    ) -> Option<Overlay> {
        let mut by_file = BTreeMap::<&Path, Vec<&Location>>::new();
        for place in
            messages.iter().filter(|message| is_error(message)).filter_map(Message::location)
        {
            by_file.entry(&place.path).or_default().push(place);
        }
        let (mut files, length) = (Overlay::new(project.files.clone()), blanked.len());
        for (path, places) in by_file {
            let Some(text) = text_in(project, path) else { continue };
            let mut text = text.to_string();
            let ranges = match Language::of(path) {
                Some(Language::Lexc | Language::Lexd) => {
                    Vec::from_iter(places.iter().filter_map(|place| place.bytes_in(&text)))
                }
                Some(language @ Language::Twolc) => {
                    let mut none = Declarations::new(project.options.syntax.dialect);
                    let source = self.source(&project.files.canonical(path), language, &mut none);
                    source
                        .iter()
                        .flat_map(|source| &source.unreadable)
                        .map(|span| span.range())
                        .collect()
                }
                // A script goes on after a mistake by itself.
                _ => continue,
            };
            for range in ranges {
                blanked.extend(blank(&mut text, range).map(|(_, lines)| lines + "\n"));
            }
            files = files.with(path, text);
        }
        (blanked.len() > length).then_some(files)
    }
}

/// Whether the message is about something that a blank line named, and may well have defined or used.
fn follows_from(message: &Message, blanked: &str) -> bool {
    // A blank entry may have been the way out of its lexicon.
    if message.name() == Some("dead-end") {
        return !blanked.is_empty();
    }
    let Some(token) = message.place.as_ref().map(|place| &place.excerpt[place.marked.clone()])
    else {
        return false;
    };
    // The feature of a flag is enough, as another operator sets it.
    let token =
        token.strip_prefix('@').and_then(|flag| flag.split(['.', '@']).nth(1)).unwrap_or(token);
    let is_word = |(at, _): (usize, &str)| {
        let joins = |edge: bool, neighbour: Option<char>| {
            edge && neighbour.is_some_and(char::is_alphanumeric)
        };
        !joins(token.starts_with(char::is_alphanumeric), blanked[..at].chars().next_back())
            && !joins(
                token.ends_with(char::is_alphanumeric),
                blanked[at + token.len()..].chars().next(),
            )
    };
    !token.is_empty() && blanked.match_indices(token).any(is_word)
}

/// A name that is a slip for a known one is a mistake whatever is out of sight.
fn is_sure(message: &Message, sight: Sight) -> bool {
    match NEEDS_SIGHT.iter().find(|(name, _)| message.name() == Some(name)) {
        Some((_, Some(Sight::Root))) => sight >= Sight::Root,
        Some((_, needed)) => {
            needed.is_some_and(|needed| sight >= needed)
                || sight >= Sight::Root && !message.fixes().is_empty()
        }
        None => message.location().is_some(),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_warnings_that_need_sight_exist() {
        for (name, _) in super::NEEDS_SIGHT {
            crate::project::check_warning_name(name).unwrap();
        }
    }
}

//! Giving a name another, in every file and in each language's spelling.

use std::path::Path;

use super::{Found, Index, Position, Scope};
use crate::compile::Language;
use crate::editor::Kind;
use crate::editor::marks::kind_of_symbol;
use crate::fst::{Flag, FlagOp};
use crate::report::{Edit, Error, Location};
use crate::source::Span;
use crate::syntax::{lexc, twolc, xfst};

/// A symbol as `language` spells it, if it can. In an expression it may be `quoted`.
pub(super) fn spell(symbol: &str, language: Language, quoted: bool) -> Option<String> {
    Some(match language {
        Language::Lexc => lexc::escape(symbol),
        Language::Twolc => twolc::escape(symbol),
        Language::Lexd => {
            let close = if symbol.starts_with('<') {
                '>'
            } else {
                symbol.starts_with('{').then_some('}')?
            };
            (symbol.find(close)? + 1 == symbol.len()).then(|| symbol.to_owned())?
        }
        _ if quoted && !symbol.contains(['"', '\\']) => format!("\"{symbol}\""),
        _ => symbol
            .chars()
            .flat_map(|c| (!c.is_alphanumeric()).then_some('%').into_iter().chain([c]))
            .collect(),
    })
}

/// Whether `name` reads as one name wherever one of this language stands.
fn is_name(name: &str, language: Language) -> bool {
    let (signs, reserved): (&str, &[&str]) = match language {
        Language::Lexc => ("!\"%:;<>", &["#", "LEXICON", "Lexicon", "END"]),
        Language::Lexd => (":?|()<>[]*+#,\\", &["PATTERNS", "PATTERN", "LEXICON", "ALIAS"]),
        Language::Twolc => (
            "",
            &[
                "0",
                "Alphabet",
                "Diacritics",
                "Sets",
                "Definitions",
                "Rules",
                "except",
                "where",
                "in",
            ],
        ),
        Language::Script | Language::Regex => ("", &["0"]),
    };
    let is_letter = |letter: char| match signs {
        "" => letter.is_alphanumeric() || letter == '\'',
        _ => !letter.is_whitespace() && !letter.is_control() && !signs.contains(letter),
    };
    !name.is_empty() && name.chars().all(is_letter) && !reserved.contains(&name)
}

impl Found<'_> {
    /// The language of the place itself, which in lexc may be an expression.
    pub(super) fn language(&self) -> Language {
        let source = &self.member.source;
        let is_in = |span: Span| span.contains(self.mark.span);
        let entries = &source.marks.entries;
        let entry = entries
            [..entries.partition_point(|entry| entry.span.start <= self.mark.span.start)]
            .last();
        let section = source
            .section_before(self.mark.span.start)
            .map(|number| &source.marks.sections[number]);
        let is_expression = entry.is_some_and(|entry| {
            is_in(entry.span) && source.sources.slice(entry.span).starts_with('<')
        }) || section
            .is_some_and(|section| section.mark.kind == Kind::Definition && is_in(section.extent));
        match source.language {
            Language::Lexc if is_expression && self.mark.kind != Kind::Lexicon => Language::Regex,
            language => language,
        }
    }

    /// The edit that makes it the symbol `name`.
    fn respelt(&self, name: &str) -> Result<Edit, Error> {
        let replacement = spell(name, self.language(), self.written().starts_with('"')).ok_or_else(|| {
            Error::new(format!("`{name}` cannot be one symbol at {}, where it needs `< >` or `{{ }}` around it", self.location()))
        })?;
        Ok(Edit { location: self.location(), replacement })
    }

    /// The symbol that `typed` would be here.
    fn read(&self, typed: &str) -> String {
        match self.language() {
            Language::Lexd => typed.to_owned(),
            Language::Lexc | Language::Twolc => lexc::unescape(typed).into_owned(),
            Language::Script | Language::Regex => xfst::symbol_name(typed),
        }
    }
}

impl Index {
    /// The name at this place, if it is one that can be renamed.
    pub fn name_to_rename(&self, path: &Path, position: Position) -> Option<Location> {
        self.find(path, position)
            .filter(|found| found.identity().is_some() && found.mark.kind != Kind::Rule)
            .map(|found| found.location())
    }

    /// The edits that give the name at this place the one that was `typed`, in all the grammar's sources.
    ///
    /// For a flag, `typed` is a flag with another feature or value, which then changes in every flag that
    /// has it; or it is the new feature alone. It refuses a name that is taken, and while a line with
    /// an error may hold the old one.
    pub fn rename(&self, path: &Path, position: Position, typed: &str) -> Result<Vec<Edit>, Error> {
        let found = self.find(path, position).filter(|found| found.mark.kind != Kind::Rule);
        let Some((found, identity)) = found.and_then(|found| Some((found, found.identity()?)))
        else {
            return Err(Error::new("there is no name here"));
        };
        self.check_errors_for(found, identity.1)?;
        let (all, typed) = (self.occurrences(identity), typed.trim());
        let check_free = |name: &str| match self
            .occurrences((identity.0, name))
            .first()
            .filter(|_| name != identity.1)
        {
            Some(other) => {
                Err(Error::new(format!("`{name}` is in use already, at {}", other.location())))
            }
            None => Ok(()),
        };
        match identity.0 {
            Scope::Features => {
                let (feature, values) = new_feature_and_value(found, typed)?;
                check_free(&feature)?;
                rename_flags(&all, &feature, values.as_ref().map(|[old, new]| [&**old, &**new]))
            }
            Scope::Symbols => {
                let name = found.read(typed);
                if kind_of_symbol(typed, &name) != Kind::Symbol || name.contains(char::is_control) {
                    return Err(Error::new(format!(
                        "`{typed}` is not a symbol of several letters"
                    )));
                }
                check_free(&name)?;
                all.iter().map(|each| each.respelt(&name)).collect()
            }
            _ if found.mark.kind == Kind::Lexicon
                && found.language() == Language::Lexc
                && [identity.1, typed].contains(&"Root") =>
            {
                Err(Error::new(
                    "words start in the lexicon `Root`, so that name must stay where it is",
                ))
            }
            scope => {
                if all.iter().any(|each| !is_name(typed, each.language())) || typed.starts_with('-')
                {
                    return Err(Error::new(format!("`{typed}` cannot be a name here")));
                }
                check_free(typed)?;
                if matches!(scope, Scope::Definitions(_) | Scope::Statement(..)) {
                    self.check_unused_word(found, typed)?;
                }
                Ok(all
                    .iter()
                    .map(|each| Edit { location: each.location(), replacement: typed.to_owned() })
                    .collect())
            }
        }
    }

    /// In an expression a new name would take over the symbol that is spelt the same.
    fn check_unused_word(&self, found: Found<'_>, name: &str) -> Result<(), Error> {
        for member in self
            .members
            .iter()
            .filter(|member| member.stage == found.member.stage && name != found.name())
        {
            let mut marks = member.source.marks.marks.iter().map(|&mark| Found { member, mark });
            let is_word = |other: &Found<'_>| {
                other.written() == name
                    && !matches!(other.language(), Language::Lexc | Language::Lexd)
            };
            if let Some(other) = marks.find(is_word) {
                return Err(Error::new(format!(
                    "`{name}` is in use already, at {}",
                    other.location()
                )));
            }
        }
        Ok(())
    }

    fn check_errors_for(&self, found: Found<'_>, name: &str) -> Result<(), Error> {
        for source in self.members.iter().map(|member| &member.source) {
            let may_hold_it =
                |span: &&Span| lexc::unescape(source.sources.slice(**span)).contains(name);
            if let Some(&span) = source.unreadable.iter().find(may_hold_it) {
                let text = format!(
                    "the error at {} hides whether `{}` is used there",
                    source.sources.locate(span),
                    found.name()
                );
                return Err(Error::new(text).with_help("mend that first"));
            }
        }
        Ok(())
    }
}

/// The feature that `typed` asks for, and the old and the new value if it changes one.
fn new_feature_and_value(
    found: Found<'_>,
    typed: &str,
) -> Result<(String, Option<[String; 2]>), Error> {
    let name = found.read(typed);
    let is_plain = |part: &str| {
        !part.is_empty() && !part.contains(|c: char| c.is_whitespace() || ".@".contains(c))
    };
    match (found.flag(), Flag::parse(&name)) {
        (_, None) if is_plain(&name) => Ok((name, None)),
        (Some(old), Some(new))
            if old.op == new.op
                && old.value.is_some() == new.value.is_some()
                && is_plain(new.feature) =>
        {
            let values = old.value.zip(new.value).filter(|(old, new)| old != new);
            Ok((new.feature.to_owned(), values.map(|(old, new)| [old.to_owned(), new.to_owned()])))
        }
        _ => Err(Error::new(format!("`{typed}` is not this flag with another feature or value"))),
    }
}

fn rename_flags(
    all: &[Found<'_>],
    feature: &str,
    values: Option<[&str; 2]>,
) -> Result<Vec<Edit>, Error> {
    let mut edits = Vec::new();
    for each in all {
        let Some(Flag { op, value, .. }) = each.flag() else {
            edits.extend(
                (each.name() != feature)
                    .then(|| Edit { location: each.location(), replacement: feature.to_owned() }),
            );
            continue;
        };
        let value = match values.filter(|_| op != FlagOp::Equal) {
            Some([_, new]) if value == Some(new) => {
                return Err(Error::new(format!(
                    "the value `{new}` is in use already, at {}",
                    each.location()
                )));
            }
            Some([old, new]) if value == Some(old) => Some(new),
            _ => value,
        };
        let name = format!(
            "{}{feature}{}@",
            &each.name()[..3],
            value.map(|value| format!(".{value}")).unwrap_or_default()
        );
        if name != each.name() {
            edits.push(each.respelt(&name)?);
        }
    }
    Ok(edits)
}

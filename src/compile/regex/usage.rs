//! Words that became symbols because nothing defines them, and which of those look like mistakes.
//!
//! They are judged when the script has ended, since a later lexicon may declare them.

use std::collections::BTreeMap;
use std::sync::Arc;

use hashbrown::HashSet;
use unicode_segmentation::UnicodeSegmentation;

use crate::algorithms::IndirectSort;
use crate::compile::{Context, JoinedLetters};
use crate::fst::{Side, Sym};
use crate::lexicon::Lexicon;
use crate::source::{Diagnostic, Span, Warning, nearest_name};
use crate::syntax::{Dialect, dialect_difference};

pub(crate) const UNDEFINED_NAME: Warning = Warning("undefined-name");
pub(super) const INVISIBLE_IN_SYMBOL: Warning = Warning("invisible-in-symbol");
pub(super) const GREEK_OPERATOR: Warning = Warning("greek-operator");

/// Each doubtful word is held against every definition, so only so many are looked at.
const MAX_JUDGED: usize = 2_000;
/// More undefined words than this that look like names are a way of writing tags.
const MAX_STRAY_NAMES: usize = 3;

/// Where a word stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Plain,
    /// On the upper side of a pair, where multichar symbols are at home.
    Tag,
    /// On the lower side of a pair, or what a rule writes.
    Output,
    /// What a rule looks for.
    Pattern,
    /// In a rule's context, which can only find what something else has made.
    Context,
    /// A whole operand of a composition.
    Stage,
}

#[derive(Clone)]
struct Mentions {
    first: Span,
    count: usize,
    as_tag: bool,
    as_output: bool,
    as_stage: bool,
    only_in_contexts: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Usage {
    /// The symbols whose first appearance anywhere was as a bare word.
    bare: BTreeMap<Sym, Mentions>,
    declared: HashSet<Sym>,
    /// The bare symbols that some rule looks for.
    in_patterns: HashSet<Sym>,
    lexicons: Vec<Arc<Lexicon>>,
    /// Every name that was ever defined, and where first.
    defined: BTreeMap<String, Span>,
}

impl Usage {
    pub(crate) fn declare(&mut self, symbol: Sym) {
        self.declared.insert(symbol);
    }

    pub(crate) fn add_lexicon(&mut self, lexicon: Arc<Lexicon>) {
        self.lexicons.push(lexicon);
    }

    pub(crate) fn add_definition(&mut self, name: &str, span: Span) {
        self.defined.entry(name.to_owned()).or_insert(span);
    }

    pub(super) fn mention(&mut self, symbol: Sym, is_new: bool, role: Role, first: Span) {
        if role == Role::Pattern {
            self.in_patterns.insert(symbol);
        }
        if is_new {
            let none = Mentions {
                first,
                count: 0,
                as_tag: false,
                as_output: false,
                as_stage: false,
                only_in_contexts: true,
            };
            self.bare.insert(symbol, none);
        }
        if let Some(mentions) = self.bare.get_mut(&symbol) {
            mentions.count += 1;
            mentions.as_tag |= role == Role::Tag;
            mentions.as_output |= role == Role::Output;
            mentions.as_stage |= role == Role::Stage;
            mentions.only_in_contexts &= role == Role::Context;
        }
    }

    /// Warns of the doubtful words met since the last call, each once. Those that may be letters run
    /// together are left in the context, to be held against the finished net.
    pub(crate) fn judge(&mut self, cx: &mut Context) {
        let mut bare: Vec<(Sym, Mentions)> = std::mem::take(&mut self.bare).into_iter().collect();
        bare.indirect_sort_by_key(|(_, mentions)| mentions.first);
        let is_greek = |letter: char| ('Α'..='ω').contains(&letter) && !"εΣ".contains(letter);
        let has_greek =
            || ('Α'..='ω').any(|c| is_greek(c) && is_symbol(cx, c.encode_utf8(&mut [0; 4])));
        let (mut warnings, mut joined_letters) = (Vec::new(), Vec::new());
        bare.retain(|(symbol, _)| !self.is_declared(*symbol));
        let capitalised =
            bare.iter().filter(|(symbol, _)| looks_like_name(cx.symbols.name(*symbol)));
        let names_stand_out = !self.defined.is_empty() && capitalised.count() <= MAX_STRAY_NAMES;
        for (symbol, mentions) in bare.iter().take(MAX_JUDGED) {
            let (word, more) = (cx.symbols.name(*symbol), mentions.count - 1);
            let warning = match word.chars().find(|&letter| "εΣ".contains(letter)) {
                Some(_) if cx.options.syntax.dialect == Dialect::Hfst => None,
                Some(letter) if has_greek() || word.chars().any(is_greek) => {
                    Some(greek_letter(letter, mentions.first))
                }
                Some(letter) => Some(greek_operator(letter, mentions.first)),
                None => invisible(word, mentions.first)
                    .or_else(|| self.undefined(word, mentions, names_stand_out)),
            };
            match warning {
                Some(warning) => warnings.push(warning.repeated(more)),
                None => joined_letters.extend(self.joined_letters(cx, *symbol, mentions)),
            }
        }
        cx.diagnostics.append(&mut warnings);
        cx.joined_letters.append(&mut joined_letters);
    }

    /// A word of small letters that are symbols too, and that nothing writes as one symbol.
    fn joined_letters(
        &self,
        cx: &Context,
        symbol: Sym,
        mentions: &Mentions,
    ) -> Option<JoinedLetters> {
        let letter = |letter: char| {
            let is_plain = letter.is_alphabetic() && !letter.is_uppercase();
            cx.symbols.get(letter.encode_utf8(&mut [0; 4])).filter(|_| is_plain)
        };
        let letters: Vec<Sym> =
            cx.symbols.name(symbol).chars().map(letter).collect::<Option<_>>()?;
        (letters.len() > 1 && !mentions.as_tag && !mentions.as_output).then(|| JoinedLetters {
            symbol,
            first: mentions.first,
            count: mentions.count,
            hides_a_pattern: !self.in_patterns.contains(&symbol)
                && letters.iter().any(|letter| self.in_patterns.contains(letter)),
        })
    }

    fn is_declared(&self, symbol: Sym) -> bool {
        self.declared.contains(&symbol)
            || self.lexicons.iter().any(|lexicon| {
                let uses = [Side::Upper, Side::Lower].map(|side| lexicon.first_use(symbol, side));
                lexicon.declaration(symbol).is_some() || uses.iter().any(Option::is_some)
            })
    }

    /// `names_stand_out` if the script has definitions, and does not write its tags as bare words.
    fn undefined(
        &self,
        word: &str,
        mentions: &Mentions,
        names_stand_out: bool,
    ) -> Option<Diagnostic> {
        if let Some(&defined) = self.defined.get(&format!("{word}=")) {
            let text = format!("`{word}` is not defined, so it is read as one symbol");
            let warning = Diagnostic::warning(UNDEFINED_NAME, mentions.first, text);
            let warning = warning.related(defined, "the `=` is part of this name");
            return Some(
                warning.help(format!("a definition reads `define {word} … ;`, with no `=`")),
            );
        }
        let length = word.graphemes(true).count();
        let is_capital = word.starts_with(char::is_uppercase);
        if length == 1
            && !(is_capital && mentions.only_in_contexts && self.defined.contains_key(word))
        {
            return None;
        }
        let warning = |problem: &str| {
            let text = format!("`{word}` {problem}, so it is read as one symbol");
            Diagnostic::warning(UNDEFINED_NAME, mentions.first, text)
        };
        if let Some(&later) = self.defined.get(word) {
            let warning = warning("is not defined at this point").related(later, "defined here");
            return Some(warning.help("a definition must be complete before it is used"));
        }
        // Short symbols such as `ch` and `V2` are a letter away from half of all short names.
        let near = nearest_name(word, self.defined.keys().map(String::as_str)).filter(|near| {
            let alike = (length > 3 || looks_like_name(word))
                && near.starts_with(char::is_uppercase) == is_capital;
            alike || (length > 2 && near.to_lowercase() == word.to_lowercase())
        });
        let is_lone_name =
            names_stand_out && looks_like_name(word) && mentions.count == 1 && !mentions.as_tag;
        let is_sought_in_vain = mentions.as_stage || (is_capital && mentions.only_in_contexts);
        let help = match near {
            Some(near) if !mentions.as_tag => {
                return Some(warning("is not defined").did_you_mean(word, near));
            }
            _ if is_sought_in_vain || is_lone_name => {
                format!("define it, or write `\"{word}\"` if it is a symbol")
            }
            _ => return None,
        };
        Some(warning("is not defined").help(help))
    }
}

/// `Vow` or `FrontVowel`, but not `Pl` or `STEM`.
fn looks_like_name(word: &str) -> bool {
    word.starts_with(char::is_uppercase) && word.chars().filter(|c| c.is_lowercase()).count() > 1
}

fn is_symbol(cx: &Context, name: &str) -> bool {
    cx.symbols.get(name).is_some()
}

fn invisible(word: &str, span: Span) -> Option<Diagnostic> {
    let is_invisible =
        |c: char| c.is_whitespace() || matches!(c, '\u{ad}' | '\u{200b}' | '\u{2060}' | '\u{feff}');
    let code = u32::from(word.chars().find(|&letter| is_invisible(letter))?);
    let shown = word.replace(is_invisible, "·");
    let text = format!("`{shown}` is one symbol, with the invisible character U+{code:04X} in it");
    let help = format!("type an ordinary space, or write `\"\\u{code:04X}\"` if it is meant");
    Some(Diagnostic::warning(INVISIBLE_IN_SYMBOL, span, text).help(help))
}

pub(super) fn greek_letter(letter: char, span: Span) -> Diagnostic {
    let text = format!("`{letter}` is a letter here and in HFST, but an operator in foma");
    dialect_difference("Greek", span, text, &format!("write `%{letter}`"))
}

fn greek_operator(letter: char, span: Span) -> Diagnostic {
    let (meaning, sign) =
        if letter == 'ε' { ("the empty string", '0') } else { ("any symbol", '?') };
    Diagnostic::warning(GREEK_OPERATOR, span, format!("`{letter}` is a Greek letter here"))
        .help(format!("write `{sign}` for {meaning}, or use `dialect = foma`"))
}

//! Likely mistakes in two-level rules, and between the rules and their lexicon.

mod declarations;
mod insertions;
mod lexicon;
mod variables;

pub(super) use self::declarations::check;
pub(super) use self::insertions::insertions;
pub(super) use self::lexicon::report;
use crate::compile::IDLE_RULE;
use crate::fst::{Sym, Symbols};
use crate::source::{Diagnostic, Span, Warning, nearest_name};

const UNDECLARED_PAIR: Warning = Warning("undeclared-pair");
const UNDEFINED_SET: Warning = Warning("undefined-set");
const UNMATCHABLE_MEMBER: Warning = Warning("unmatchable-member");
const REDEFINED_NAME: Warning = Warning("redefined-name");
const GLUED_ARROW: Warning = Warning("glued-arrow");
const EMPTY_PAIR: Warning = Warning("empty-pair");
const FORGOTTEN_MATCHED: Warning = Warning("forgotten-matched");
const FREE_INSERTION: Warning = Warning("free-insertion");
const ONE_SIDED_INSERTION: Warning = Warning("one-sided-insertion");
const SYMBOL_WITHOUT_RULES: Warning = Warning("symbol-without-rules");
const BLOCKED_SYMBOL: Warning = Warning("blocked-symbol");
const RULE_CONFLICT: Warning = Warning("rule-conflict");

pub(super) const WARNINGS: &[Warning] = &[
    UNDECLARED_PAIR,
    UNDEFINED_SET,
    UNMATCHABLE_MEMBER,
    REDEFINED_NAME,
    GLUED_ARROW,
    EMPTY_PAIR,
    IDLE_RULE,
    FORGOTTEN_MATCHED,
    FREE_INSERTION,
    ONE_SIDED_INSERTION,
    SYMBOL_WITHOUT_RULES,
    BLOCKED_SYMBOL,
    RULE_CONFLICT,
];

/// A pair as people read it, with no escapes: `a`, `{A}:e`, `0:x`.
fn show((lexical, surface): (Sym, Sym), symbols: &Symbols) -> String {
    let name = |symbol| if symbol == Sym::EPSILON { "0" } else { symbols.name(symbol) };
    if lexical == surface {
        name(lexical).to_owned()
    } else {
        format!("{}:{}", name(lexical), name(surface))
    }
}

/// The symbol that `name` is a slip for. Short ones, such as `{A}` and `{I}`, are all one letter
/// apart, so for them only a difference of case counts.
fn likely_symbol<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let is_long = name.chars().filter(|letter| letter.is_alphanumeric()).count() > 2;
    let lower = name.to_lowercase();
    nearest_name(name, known.filter(|other| is_long || other.to_lowercase() == lower))
}

/// Offers to write a pair or a symbol at `end`, which is that of the Alphabet if there is one.
fn add_to_alphabet(finding: Diagnostic, end: Option<Span>, written: &str) -> Diagnostic {
    finding.fix(
        format!("Add `{written}` to the Alphabet"),
        end.map(|end| (end, format!(" {written}"))),
    )
}

/// Warnings, each with what it is about, to be folded into the first of their kind and `group`.
fn grouped(group: &str, warnings: Vec<(String, Diagnostic)>) -> Vec<Diagnostic> {
    warnings.into_iter().map(|(name, warning)| warning.about(group).mentioned_as(name)).collect()
}

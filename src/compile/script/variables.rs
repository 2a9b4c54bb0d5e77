//! The variables of `set` and `show`.

use std::collections::BTreeMap;

use crate::source::{Diagnostic, Span, Warning, nearest_name};

pub(super) const UNKNOWN_VARIABLE: Warning = Warning("unknown-variable");

/// Each variable that has an effect: its name, its first value, and what it does.
const EFFECTIVE: [(&str, &str, &str); 13] = [
    ("assert", "OFF", "a test that does not hold is an error"),
    ("att-epsilon", "@0@", "a further name for epsilon in `read att`"),
    ("flag-is-epsilon", "OFF", "in a composition, flag diacritics pass by the other net"),
    ("med-cutoff", "15", "the most edits that `apply med` tries"),
    ("med-limit", "3", "the most words that `apply med` gives"),
    ("obey-flags", "ON", "lookups and listings obey flag diacritics"),
    ("print-pairs", "OFF", "lookups show the input beside each result"),
    ("print-space", "OFF", "lookups and listings put a space between symbols"),
    ("print-weight", "OFF", "lookups show weights"),
    ("retokenize", "ON", "`compile-replace` joins symbols into a text and splits it anew"),
    ("show-flags", "OFF", "lookups and listings show flag diacritics"),
    ("verbose", "OFF", "each command tells the size of the net that it made"),
    ("xerox-composition", "ON", "in a composition, `?` matches flag diacritics"),
];

/// The peers' other variables, which choose among ways to the same result or to word it.
const WITHOUT_EFFECT: &str = "char-encoding compose-tristate copyright-owner directory \
    encode-weights harmonize-flags hopcroft-min lexc-align lexc-minimize-flags lexc-rename-flags \
    lexc-with-flags lookup-cycle-cutoff maximum-weight minimal name-nets precision \
    print-foma-sigma print-sigma print-words-cycle-cutoff quit-on-fail quote-special random-seed \
    recode-cp1252 recursive-define sort-arcs use-timer";

#[derive(Clone, Default)]
pub(crate) struct Variables(BTreeMap<&'static str, String>);

impl Variables {
    /// The names of the variables that have an effect, with what they do.
    pub(crate) fn described() -> impl Iterator<Item = (&'static str, &'static str)> {
        EFFECTIVE.iter().map(|&(name, _, meaning)| (name, meaning))
    }

    pub(crate) fn get(&self, name: &str) -> &str {
        let first = || EFFECTIVE.iter().find(|each| each.0 == name).map_or("", |each| each.1);
        self.0.get(name).map_or_else(first, String::as_str)
    }

    pub(crate) fn is_on(&self, name: &str) -> bool {
        self.get(name) == "ON"
    }

    pub(crate) fn number(&self, name: &str) -> usize {
        self.get(name).parse().unwrap_or(0)
    }

    /// Fails with an error for a bad value, and with a warning for a setting that is passed over.
    pub(crate) fn set(&mut self, name: &str, value: &str, span: Span) -> Result<(), Diagnostic> {
        let switch = match value.to_ascii_uppercase().as_str() {
            "ON" | "1" => Some("ON"),
            "OFF" | "0" => Some("OFF"),
            _ => None,
        };
        let Some(&(name, first, _)) = EFFECTIVE.iter().find(|each| each.0 == name) else {
            return passed_over(name, switch, span).map_or(Ok(()), Err);
        };
        let refuse =
            |wanted| Diagnostic::error(span, format!("`{name}` is {wanted}, not `{value}`"));
        let value = match first {
            "ON" | "OFF" => switch.ok_or_else(|| refuse("`ON` or `OFF`"))?,
            _ if first.parse::<usize>().is_ok() && value.parse::<usize>().is_err() => {
                return Err(refuse("a number"));
            }
            _ => value,
        };
        self.0.insert(name, value.to_owned());
        Ok(())
    }
}

fn passed_over(name: &str, switch: Option<&str>, span: Span) -> Option<Diagnostic> {
    let warning = |text: String| Diagnostic::warning(UNKNOWN_VARIABLE, span, text);
    if name == "harmonize-flags" && switch == Some("ON") {
        let help = "`set flag-is-epsilon ON` lets flags pass through a composition";
        return Some(warning(format!("`{name}` is not supported, and stays off")).help(help));
    }
    let known = || Variables::described().map(|each| each.0).chain(WITHOUT_EFFECT.split(' '));
    if known().any(|other| other == name) {
        return None;
    }
    let warning = warning(format!("there is no variable `{name}`"));
    Some(match nearest_name(name, known()) {
        Some(near) => warning.did_you_mean(name, near),
        None => warning.help("`show variables` lists them"),
    })
}

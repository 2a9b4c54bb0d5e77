//! `hfst-strings2fst`, and how HFST's programs spell symbols.

use std::collections::HashSet;
use std::path::Path;

use morfa::{Arc, Error, State, Symbol, Transducer, TransducerBuilder};

use super::nets::{Nets, at_line, chosen_format, read_lines};
use super::{Arguments, Outcome};

const SPELLINGS: [(&str, Symbol<'_>); 7] = [
    ("@_EPSILON_SYMBOL_@", Symbol::Epsilon),
    ("@_UNKNOWN_SYMBOL_@", Symbol::Unknown),
    ("@_IDENTITY_SYMBOL_@", Symbol::Identity),
    ("@0@", Symbol::Epsilon),
    ("@_SPACE_@", Symbol::Named(" ")),
    ("@_TAB_@", Symbol::Named("\t")),
    ("@_COLON_@", Symbol::Named(":")),
];

pub(super) fn symbol(name: &str) -> Symbol<'_> {
    SPELLINGS
        .iter()
        .find(|spelling| spelling.0 == name)
        .map_or(Symbol::Named(name), |spelling| spelling.1)
}

pub(super) fn name(symbol: Symbol<'_>) -> &str {
    match symbol {
        Symbol::Named(name) => name,
        _ => SPELLINGS
            .iter()
            .find(|spelling| spelling.1 == symbol)
            .map_or(".#.", |spelling| spelling.0),
    }
}

/// Splits text into symbols.
pub(super) struct Splitter {
    multichars: HashSet<String>,
    longest: usize,
    epsilon: String,
    has_spaces: bool,
}

impl Splitter {
    pub(super) fn new(
        multichars: impl IntoIterator<Item = String>,
        epsilon: &str,
        has_spaces: bool,
    ) -> Self {
        let reserved =
            SPELLINGS.iter().map(|spelling| spelling.0).chain([epsilon]).map(str::to_owned);
        let multichars = HashSet::from_iter(multichars.into_iter().chain(reserved));
        Self {
            longest: multichars.iter().map(String::len).max().unwrap_or(0),
            multichars,
            epsilon: epsilon.to_owned(),
            has_spaces,
        }
    }

    /// By longest match. `None` is a colon that no backslash comes before.
    fn tokens(&self, mut text: &str) -> Vec<Option<String>> {
        let (mut tokens, mut is_within_word) = (Vec::<Option<String>>::new(), false);
        while let Some(first) = text.chars().next() {
            let escaped = text
                .strip_prefix('\\')
                .and_then(|rest| rest.chars().next())
                .filter(|&next| [':', ' ', '\\'].contains(&next));
            let is_known = |&length: &usize| {
                !self.has_spaces
                    && text.get(..length).is_some_and(|start| self.multichars.contains(start))
            };
            let length = escaped
                .map(|_| 2)
                .or_else(|| (2..=self.longest.min(text.len())).rfind(is_known))
                .unwrap_or(first.len_utf8());
            let piece = &text[usize::from(escaped.is_some())..length];
            match (&text[..length], tokens.last_mut()) {
                (":", _) => tokens.push(None),
                (" ", _) if self.has_spaces => {}
                (_, Some(Some(word))) if is_within_word => word.push_str(piece),
                _ => tokens.push(Some(piece.to_owned())),
            }
            is_within_word = self.has_spaces && ![":", " "].contains(&&text[..length]);
            text = &text[length..];
        }
        tokens
    }

    fn symbol<'a>(&self, token: Option<&'a str>) -> Symbol<'a> {
        token.filter(|&name| name != self.epsilon).map_or(Symbol::Epsilon, symbol)
    }

    /// The names of the pairs in `a b:c`, or with `are_sides` in `ab:ac`. Epsilon has the empty name.
    pub(super) fn pairs(
        &self,
        text: &str,
        are_sides: bool,
    ) -> Result<Vec<(String, String)>, &'static str> {
        let tokens = self.tokens(text);
        let spell =
            |token: Option<&Option<String>>| match self.symbol(token.and_then(Option::as_deref)) {
                Symbol::Epsilon => String::new(),
                other => name(other).to_owned(),
            };
        if are_sides {
            let (upper, lower) = match Vec::from_iter(tokens.split(Option::is_none))[..] {
                [both] => (both, both),
                [upper, lower] => (upper, lower),
                _ => {
                    return Err("this line has a second `:`; write `\\:` for the character itself");
                }
            };
            return Ok((0..upper.len().max(lower.len()))
                .map(|at| (spell(upper.get(at)), spell(lower.get(at))))
                .collect());
        }
        let (mut rest, mut pairs) = (&tokens[..], Vec::new());
        while !rest.is_empty() {
            let lower = match rest {
                [Some(_), None, Some(_), ..] => 2,
                [Some(_), ..] => 0,
                _ => {
                    return Err(
                        "a `:` needs a symbol on each side; write `\\:` for the character itself",
                    );
                }
            };
            pairs.push((spell(rest.first()), spell(rest.get(lower))));
            rest = &rest[lower + 1..];
        }
        Ok(pairs)
    }
}

type Weighted = (Vec<(String, String)>, f32);

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let (format, path) = (chosen_format(arguments)?, arguments.input()?);
    let multichars =
        arguments.value("multichar-symbols").map(|path| read_lines(Path::new(path))).transpose()?;
    let splitter = Splitter::new(
        multichars.unwrap_or_default(),
        arguments.value("epsilon").unwrap_or("@0@"),
        arguments.has("has-spaces"),
    );
    let mut strings: Vec<Weighted> = Vec::new();
    for (number, line) in (1..).zip(read_lines(path)?) {
        let (text, weight) = line.split_once('\t').unwrap_or((&line, "0"));
        let weight = weight
            .trim()
            .parse()
            .map_err(|_| at_line(path, number, &format!("`{weight}` is not a weight")))?;
        strings.push((
            splitter
                .pairs(text, !arguments.has("pairstrings"))
                .map_err(|text| at_line(path, number, text))?,
            weight,
        ));
    }
    let total = if arguments.has("norm") {
        strings.iter().map(|string| f64::from(string.1)).sum()
    } else {
        1.0
    };
    for (_, weight) in &mut strings {
        *weight = match f64::from(*weight) / total {
            share if arguments.has("log") => -share.ln(),
            share if arguments.has("log10") => -share.log10(),
            share => share,
        } as f32;
    }
    let nets = match arguments.has("disjunct-strings") {
        true => vec![net_of(&strings)?.minimize()?],
        false => strings.chunks(1).map(net_of).collect::<Result<_, _>>()?,
    };
    Nets::unnamed(format, nets).write(arguments)
}

/// A path for each string, with its weight at the end.
fn net_of(strings: &[Weighted]) -> Result<Transducer, Error> {
    let mut builder = TransducerBuilder::new();
    for (pairs, weight) in strings {
        let mut state = State::START;
        for (upper, lower) in pairs {
            let target = builder.add_state();
            builder.add_arc(
                std::mem::replace(&mut state, target),
                Arc::new(symbol(upper), symbol(lower), target),
            )?;
        }
        builder.set_final(state, *weight)?;
    }
    Ok(builder.build())
}

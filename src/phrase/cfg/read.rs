//! Reads NLTK's notation: `NP -> DT NN [0.5] | 'time' [0.5]`.

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;
use pest::Parser as _;
use unicode_normalization::UnicodeNormalization;

use super::lint::REPEATED_RULE;
use super::{Category, Cfg, Production, RESERVED, Symbol};
use crate::source::{Diagnostic, FileId, Span};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/cfg.pest"]
struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

struct Reader<'a> {
    file: FileId,
    text: &'a str,
    cfg: Cfg,
    by_name: HashMap<String, u32>,
    /// Each production's index and first place.
    seen: HashMap<(u32, Vec<Symbol>), (usize, Span)>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Cfg {
    /// The grammar is of use only if no error was added to `diagnostics`.
    pub(crate) fn read(file: FileId, text: &str, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let (by_name, seen) = (HashMap::new(), HashMap::new());
        let mut reader = Reader { file, text, cfg: Self::default(), by_name, seen, diagnostics };
        let mut parent = None;
        for line in Grammar::parse(Rule::file, text).expect("`stray` takes any line") {
            let span = reader.span(&line);
            match line.as_rule() {
                Rule::start => {
                    for name in line.into_inner().skip(1) {
                        let start = reader.category(&name);
                        reader.cfg.starts.push(start);
                    }
                }
                Rule::rule | Rule::more => {
                    for part in line.into_inner() {
                        match (part.as_rule(), parent) {
                            (Rule::name, _) => parent = Some(reader.define(&part)),
                            (_, Some(parent)) => reader.alternative(parent, part),
                            (_, None) => reader.fail(span, "`|` continues no rule".into()),
                        }
                    }
                }
                Rule::stray => reader.stray(span),
                _ => {}
            }
        }
        reader.finish()
    }
}

impl Reader<'_> {
    fn span(&self, pair: &Pair<'_>) -> Span {
        let start = pair.as_span().start();
        Span::new(self.file, start, start + pair.as_str().trim_end().len())
    }

    fn fail(&mut self, span: Span, text: String) {
        self.diagnostics.push(Diagnostic::error(span, text));
    }

    fn category(&mut self, pair: &Pair<'_>) -> u32 {
        let mut name = String::new();
        let mut letters = pair.as_str().nfc().peekable();
        while let Some(letter) = letters.next() {
            let escaped = letters.next_if(|&next| letter == '\\' && RESERVED.contains(next));
            name.push(escaped.unwrap_or(letter));
        }
        let (span, categories) = (self.span(pair), &mut self.cfg.categories);
        *self.by_name.entry(name).or_insert_with_key(|name| {
            categories.push(Category { name: name.clone(), span, defined: false });
            categories.len() as u32 - 1
        })
    }

    fn define(&mut self, pair: &Pair<'_>) -> u32 {
        let (id, span) = (self.category(pair), self.span(pair));
        let category = &mut self.cfg.categories[id as usize];
        if !std::mem::replace(&mut category.defined, true) {
            category.span = span;
        }
        id
    }

    fn alternative(&mut self, parent: u32, alternative: Pair<'_>) {
        let span = self.span(&alternative);
        let (mut children, mut weight) = (Vec::new(), None);
        let mut name_end = None;
        for part in alternative.into_inner() {
            let place = self.span(&part);
            match part.as_rule() {
                Rule::name => {
                    children.push(Symbol::Category(self.category(&part)));
                    name_end = Some(place.end);
                }
                Rule::terminal => {
                    let words = part.into_inner().as_str();
                    if name_end == Some(place.start) && words.starts_with(char::is_whitespace) {
                        let error = Diagnostic::error(place, format!("`{words}` is in quotes"));
                        self.diagnostics.push(error.help("write a prime in a name as `\\'`"));
                    }
                    // Sentences are split at spaces, so `'New York'` is two words, and `''` none.
                    let terminals = words.split_whitespace().map(|w| self.cfg.terminals.intern(w));
                    children.extend(terminals.map(Symbol::Terminal));
                }
                _ => weight = Some(self.weight(part.into_inner().as_str(), place)),
            }
        }
        self.cfg.weighted |= weight.is_some();
        match self.seen.entry((parent, children.clone())) {
            Entry::Vacant(entry) => {
                entry.insert((self.cfg.productions.len(), span));
                let weight = weight.unwrap_or(1.0);
                self.cfg.productions.push(Production { parent, children, weight });
            }
            Entry::Occupied(entry) => {
                let (index, first) = *entry.get();
                let sum = &mut self.cfg.productions[index].weight;
                *sum = (*sum + weight.unwrap_or(0.0)).min(f64::MAX);
                let name = &self.cfg.categories[parent as usize].name;
                let effect = if weight.is_some() { "the weights add up" } else { "it counts once" };
                let text =
                    format!("`{name} -> {}` is repeated; {effect}", &self.text[span.range()]);
                let warning = Diagnostic::warning(REPEATED_RULE, span, text);
                self.diagnostics.push(warning.related(first, "first here"));
            }
        }
    }

    fn weight(&mut self, number: &str, span: Span) -> f64 {
        let digits = number.split(['e', 'E']).next().unwrap_or(number);
        match number.parse::<f64>() {
            Ok(weight) if weight.is_normal() || digits.chars().all(|c| "0.".contains(c)) => weight,
            _ => {
                self.fail(span, format!("the weight `{number}` is out of range"));
                1.0
            }
        }
    }

    fn stray(&mut self, span: Span) {
        let rest = &self.text[span.range()];
        let before = self.text[..span.start as usize].rsplit('\n').next().unwrap_or("").trim();
        let end = match rest.find(']') {
            Some(end) if rest.starts_with('[') => end + 1,
            _ => rest.find(char::is_whitespace).unwrap_or(rest.len()),
        };
        let token = &rest[..rest.floor_char_boundary(end.min(60))];
        let (problem, help) = match rest.chars().next().unwrap_or(' ') {
            '%' if before.is_empty() => ("is no directive", "the only one is `%start NAME`"),
            _ if before.is_empty() => {
                ("begins no rule", "a rule is written `NP -> Det N | 'word'`")
            }
            _ if before.ends_with(']') => ("follows a weight", "a `|` may be missing before it"),
            '\'' | '"' => ("has no closing quote", "write a prime in a name as `\\'`"),
            '‘' | '’' | '“' | '”' => ("has a curly quote", "quote words with `'` or `\"`"),
            '[' => ("is no weight", "a weight is a number such as `[0.25]`, and is not negative"),
            '(' | ')' => ("has a round bracket", "spell out the options: `VP -> V | V NP`"),
            '-' | '→' => ("is a second arrow", "put each rule on a line of its own"),
            _ => ("cannot stand here", "quote it if it is a word, or put `\\` before the sign"),
        };
        let span = Span { end: span.start + token.len() as u32, ..span };
        self.diagnostics.push(Diagnostic::error(span, format!("`{token}` {problem}")).help(help));
    }

    fn finish(mut self) -> Cfg {
        if self.cfg.starts.is_empty() {
            self.cfg.starts.extend(self.cfg.productions.first().map(|first| first.parent));
        }
        self.cfg.start_at(self.cfg.starts.clone());
        if self.cfg.productions.is_empty() && self.diagnostics.is_empty() {
            self.fail(Span::new(self.file, 0, 0), "the grammar has no rules".into());
        }
        for &start in &self.cfg.starts {
            let Category { name, span, defined } = &self.cfg.categories[start as usize];
            if !defined {
                let error = Diagnostic::error(*span, format!("the start `{name}` has no rule"));
                self.diagnostics.push(self.cfg.with_guess(error, name));
            }
        }
        if self.diagnostics.iter().any(Diagnostic::is_error) {
            // Lines cut short at their mistakes would seem to repeat each other.
            self.diagnostics.retain(Diagnostic::is_error);
        }
        self.cfg.productions.retain(|production| production.weight > 0.0);
        self.cfg
    }
}

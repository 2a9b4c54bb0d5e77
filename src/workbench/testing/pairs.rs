//! Pair tests: a lexical and a surface string that rules must accept or reject.

use super::Case;
use super::lexc::{marked_lines, uncommented};
use crate::algorithms::LongestMatch;
use crate::fst::{Sym, Symbols};
use crate::runtime::{Analyzer, Direction};
use crate::source::{Diagnostic, FileId, Sources};
use crate::twolevel::{Breach, Rejection, Rules};

pub(super) struct PairTest<'a> {
    line: usize,
    negative: bool,
    lexical: &'a str,
    surface: &'a str,
}

/// Two marked lines make a test.
pub(super) fn read(text: &str, file: FileId) -> Result<Vec<PairTest<'_>>, Diagnostic> {
    let mut lines = marked_lines(text, file);
    let mut tests = Vec::new();
    while let Some(first) = lines.next() {
        let Some(second) = lines.next().filter(|second| second.negative == first.negative) else {
            let problem = format!("the test `{}` has no surface line", first.rest.trim());
            let help = "a pair test is two lines, lexical and then surface, with the same mark";
            return Err(Diagnostic::error(first.span, problem).help(help));
        };
        let [lexical, surface] = [first.rest, second.rest].map(|rest| uncommented(rest, &['!']));
        tests.push(PairTest { line: first.number, negative: first.negative, lexical, surface });
    }
    Ok(tests)
}

/// The lines that begin with `!@`, by number.
pub(super) fn pair_strings(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..)
        .zip(text.lines())
        .filter_map(|(line, text)| Some((line, text.strip_prefix("!@ ")?.trim())))
}

impl PairTest<'_> {
    fn case(&self, problems: Vec<String>) -> Case {
        let verb = if self.negative { "reject" } else { "accept" };
        let name = format!("{verb} {} : {}", self.lexical, self.surface);
        Case { line: Some(self.line), group: String::new(), name, problems, disputed: Vec::new() }
    }

    /// Against replace rules, which know no alignment: the zeros are dropped.
    pub(super) fn rewrite(&self, rules: &Analyzer) -> Case {
        let symbols = LongestMatch::new(rules.alphabet());
        let [lexical, surface] = [self.lexical, self.surface].map(|t| split(t, &symbols).concat());
        let mut searcher = super::exact::searcher(rules, Direction::Generate);
        let results = searcher.look_up(&lexical);
        // GiellaLT's rules leave the marks of affixes for a later filter, and its tests omit them.
        let is_surface = |form: &str| form == surface || form.replace(['<', '>'], "") == surface;
        self.case(match (results.outputs().any(is_surface), self.negative) {
            (true, true) => vec![format!("forbidden   {surface}")],
            (false, true) if results.is_truncated() => {
                vec!["there are more results than can be checked".to_owned()]
            }
            (false, false) => {
                let found = results.outputs().map(|form| format!("instead     {form}"));
                let reason = super::exact::look_alike(&surface, results.outputs());
                [format!("missing     {surface}")].into_iter().chain(found).chain(reason).collect()
            }
            _ => Vec::new(),
        })
    }
}

/// The symbols of `text`, by longest match in `known`. A zero is the
/// empty string, and `%` makes the next character itself.
fn split<'a>(mut text: &'a str, known: &LongestMatch) -> Vec<&'a str> {
    let mut symbols = Vec::new();
    while let Some(first) = text.chars().next() {
        let long = known.prefixes(text).find(|name| name.len() > 1);
        let escaped = text.strip_prefix('%').and_then(|rest| rest.chars().next());
        let (start, end) = match (long, escaped) {
            (Some(name), _) => (0, name.len()),
            (None, Some('0')) => (1, 2),
            (None, Some(_)) if !known.contains("%") => {
                text = &text[1..];
                if !text.starts_with('%') {
                    continue;
                }
                (0, 1)
            }
            _ if first == '0' => (1, 1),
            _ => (0, first.len_utf8()),
        };
        symbols.push(&text[start..end]);
        text = &text[end..];
    }
    symbols
}

/// Holds pair tests against two-level rules.
pub(super) struct Judge<'a> {
    rules: &'a Rules,
    sources: &'a Sources,
    /// A copy, which letters that the rules never mention can join.
    symbols: Symbols,
    known: LongestMatch,
}

impl<'a> Judge<'a> {
    pub(super) fn new(rules: &'a Rules, symbols: &'a Symbols, sources: &'a Sources) -> Self {
        let ordinary = rules.symbols().into_iter().filter(|symbol| symbol.is_ordinary());
        let known = LongestMatch::new(ordinary.map(|symbol| symbols.name(symbol)));
        Self { rules, sources, symbols: symbols.clone(), known }
    }

    pub(super) fn check(&mut self, test: &PairTest) -> Case {
        let [lexical, surface] = [test.lexical, test.surface].map(|text| split(text, &self.known));
        if lexical.len() != surface.len() {
            let (upper, lower) = (lexical.len(), surface.len());
            return test.case(vec![
                format!("the lexical side has {upper} symbols and the surface {lower}; pad with 0"),
                spaced(lexical.iter().map(|name| shown(name).to_owned())),
                spaced(surface.iter().map(|name| shown(name).to_owned())),
            ]);
        }
        test.case(self.problems(lexical.into_iter().zip(surface), test.negative))
    }

    /// Apertium's tests, each one line such as `!@ k o l d {A}:e`.
    pub(super) fn check_pair_strings(&mut self, text: &str) -> Vec<Case> {
        let cases = pair_strings(text).map(|(line, string)| {
            let pairs = string.split_whitespace().map(|pair| {
                let colon = pair.match_indices(':').find(|&(at, _)| at > 0);
                let sides = colon.map_or([pair; 2], |(at, _)| [&pair[..at], &pair[at + 1..]]);
                sides.map(|name| if name == "0" { "" } else { name }).into()
            });
            let (name, problems) = (format!("accept {string}"), self.problems(pairs, false));
            Case { line: Some(line), group: String::new(), name, problems, disputed: Vec::new() }
        });
        cases.collect()
    }

    fn problems<'t>(
        &mut self,
        pairs: impl Iterator<Item = (&'t str, &'t str)>,
        negative: bool,
    ) -> Vec<String> {
        let pairs = pairs.filter(|&pair| pair != ("", ""));
        let pairs: Vec<(Sym, Sym)> =
            pairs.map(|(a, b)| (self.symbols.intern(a), self.symbols.intern(b))).collect();
        let rejections = self.rules.judge(&pairs);
        match negative {
            true if rejections.is_empty() => vec!["every rule accepts it".to_owned()],
            true => Vec::new(),
            false => rejections.iter().flat_map(|each| self.describe(each, &pairs)).collect(),
        }
    }

    fn describe(&self, rejection: &Rejection, pairs: &[(Sym, Sym)]) -> [String; 2] {
        let reason = match rejection.rule {
            None => "this pair is neither in the Alphabet nor in any rule".to_owned(),
            Some((rule, breach)) => {
                let how = match breach {
                    Breach::OutOfContext => "does not allow the pair in this context",
                    Breach::NotApplied => "calls for another pair",
                    Breach::Forbidden => "forbids the pair in this context",
                };
                let place = self.sources.locate(rule.span);
                format!("\"{}\" ({}:{}) {how}", rule.name, place.path.display(), place.line)
            }
        };
        let spell = |&(lexical, surface): &(Sym, Sym)| {
            let [upper, lower] = [lexical, surface].map(|symbol| shown(self.symbols.name(symbol)));
            if lexical == surface { upper.to_owned() } else { format!("{upper}:{lower}") }
        };
        let mut words: Vec<String> = pairs.iter().map(spell).collect();
        words.insert(rejection.position, "HERE --->".to_owned());
        [reason, spaced(words.into_iter())]
    }
}

fn shown(name: &str) -> &str {
    if name.is_empty() { "0" } else { name }
}

fn spaced(words: impl Iterator<Item = String>) -> String {
    format!("  {}", words.collect::<Vec<_>>().join(" "))
}

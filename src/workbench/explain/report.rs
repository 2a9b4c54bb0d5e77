//! Derivations and verdicts, in words.

use unicode_width::UnicodeWidthStr;

use super::Tracer;
use super::alignment::Alignment;
use super::blame::{Culprit, Misapplied, Verdict};
use super::derivation::Stage;
use super::entries::{DeadEnd, FlagFailure, Passed};
use super::links::Link;
use super::strings::side_of;
use crate::compile::graph::NetId;
use crate::fst::{Side, Sym};
use crate::source::Span;
use crate::twolevel::Breach;

/// The most names in one list.
const MAX_NAMES: usize = 6;

/// Rows in columns, each line indented by `indent`.
fn table(rows: &[Vec<String>], indent: usize, gap: usize) -> String {
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.width()).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells: String = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| cell.clone() + &" ".repeat(width + gap - cell.width()))
            .collect();
        format!("{}{}\n", " ".repeat(indent), cells.trim_end())
    };
    rows.iter().map(line).collect()
}

pub(super) fn list(mut names: Vec<String>) -> String {
    if names.len() > MAX_NAMES {
        let more = names.split_off(MAX_NAMES).len();
        names.push(format!("and {more} more"));
    }
    names.join(", ")
}

impl Tracer<'_> {
    fn place(&self, span: Span) -> String {
        let location = self.cx.sources.locate(span);
        format!("{}:{}", location.path.display(), location.line)
    }

    fn symbol(&self, symbol: Sym) -> &str {
        if symbol.is_wildcard() { "?" } else { self.cx.symbols.name(symbol) }
    }

    pub(super) fn text(&self, string: &[Sym]) -> String {
        string
            .iter()
            .filter(|symbol| !symbol.is_flag())
            .map(|&symbol| self.symbol(symbol))
            .collect()
    }

    fn node_name(&self, node: NetId) -> String {
        self.cx.graph.node(node).title(&self.cx.sources)
    }

    pub(super) fn rule_name(&self, link: &Link) -> String {
        match link.within.filter(|_| self.cx.graph.node(link.node).name.is_none()) {
            Some(within) => format!("{}: {}", self.node_name(within), self.node_name(link.node)),
            None => self.node_name(link.node),
        }
    }

    fn cite(&self, link: &Link) -> String {
        format!("`{}` ({})", self.rule_name(link), self.place(self.cx.graph.node(link.node).span))
    }

    fn show_entries(&self, passed: &[Passed]) -> String {
        let row = |Passed { lexicon, entry }: &Passed| {
            let words: Vec<&str> = self.cx.sources.slice(*entry).split_whitespace().collect();
            vec![self.place(*entry), lexicon.clone(), words.join(" ")]
        };
        table(&passed.iter().map(row).collect::<Vec<_>>(), 4, 2)
    }

    pub(super) fn show_steps(&self, steps: &[Stage]) -> String {
        let mut text = String::new();
        for run in steps.chunk_by(|a, b| matches!((a, b), (Stage::Rule(..), Stage::Rule(..)))) {
            text += &match &run[0] {
                Stage::Lexicon(passed, gives) => {
                    format!("  lexicon, giving {}\n{}", self.text(gives), self.show_entries(passed))
                }
                Stage::TwoLevel(alignment) => self.show_alignment("two-level rules", alignment),
                Stage::Rule(..) => format!(
                    "  rules\n{}",
                    table(&run.iter().map(|step| self.rule_row(step)).collect::<Vec<_>>(), 4, 2)
                ),
            };
        }
        text
    }

    fn rule_row(&self, step: &Stage) -> Vec<String> {
        let Stage::Rule(link, before, after) = step else { return Vec::new() };
        let change = format!("{} → {}", self.text(before), self.text(after));
        vec![self.place(self.cx.graph.node(link.node).span), self.rule_name(link), change]
    }

    fn show_alignment(
        &self,
        heading: &str,
        Alignment { node, pairs, remarks }: &Alignment,
    ) -> String {
        let cell = |symbol| match self.symbol(symbol) {
            "" => "0".to_owned(),
            " " => "␣".to_owned(),
            // A combining mark needs something to stand on.
            name if name.width() == 0 => format!("◌{name}"),
            name => name.to_owned(),
        };
        let shown: Vec<usize> = (0..pairs.len())
            .filter(|&at| !pairs[at].0.is_flag() || remarks.iter().any(|remark| remark.0 == at))
            .collect();
        let mut rows: Vec<Vec<String>> = vec![
            shown.iter().map(|&at| cell(pairs[at].0)).collect(),
            shown.iter().map(|&at| cell(pairs[at].1)).collect(),
        ];
        let broken = |at: &usize| {
            remarks.iter().any(|(position, _, breach)| position == at && breach.is_some())
        };
        if remarks.iter().any(|remark| remark.2.is_some()) {
            rows.push(
                shown
                    .iter()
                    .chain([&pairs.len()])
                    .map(|at| if broken(at) { "^" } else { "" }.to_owned())
                    .collect(),
            );
        }
        let lines = remarks.iter().map(|(position, rule, breach)| {
            let pair = pairs.get(*position).map_or("the end".to_owned(), |&(lexical, surface)| {
                format!("{}:{}", cell(lexical), cell(surface))
            });
            let number = shown.iter().take_while(|&at| at < position).count() + 1;
            let what = match breach {
                None => format!("{pair}, by"),
                Some(Breach::OutOfContext) => {
                    format!("{pair} at position {number} is outside the contexts of")
                }
                Some(Breach::NotApplied) => {
                    format!("{pair} at position {number} is not the pair required there by")
                }
                Some(Breach::Forbidden) => format!("{pair} at position {number} is forbidden by"),
            };
            format!("    {what} \"{}\" ({})\n", rule.name, self.place(rule.span))
        });
        let file = self.cx.sources.path(self.cx.graph.node(*node).span.file).display();
        format!("  {heading} of {file}\n{}{}", table(&rows, 4, 1), lines.collect::<String>())
    }

    pub(super) fn show_verdict(&self, Verdict { steps, culprit }: &Verdict) -> String {
        self.show_steps(steps) + &self.show_culprit(culprit)
    }

    pub(super) fn show_culprit(&self, culprit: &Culprit) -> String {
        match culprit {
            Culprit::Rejects(link, string) => {
                format!("  {} does not accept {}\n", self.cite(link), self.text(string))
            }
            Culprit::PathEnds(end) => self.show_dead_end(end),
            Culprit::Flag(passed, failure) => {
                format!("  lexicon\n{}  {}\n", self.show_entries(passed), self.show_flag(failure))
            }
            Culprit::OutOfReach => {
                "  the form is out of reach from there: applying one or two rules otherwise was not found to give it\n".to_owned()
            }
            Culprit::Rule(misapplied) => self.show_misapplied(misapplied),
            Culprit::Alignment(alignment) => {
                self.show_alignment("the closest alignment breaks the two-level rules", alignment)
            }
            Culprit::NoAlignment(node) => {
                let file = self.cx.sources.path(self.cx.graph.node(*node).span.file).display();
                format!(
                    "  the pairs that {file} declares cannot lead from there to this form, whatever its rules say\n"
                )
            }
            Culprit::Dropped(link, part) => format!(
                "  `{}` has it, but {} leaves it out\n",
                self.node_name(*part),
                self.cite(link)
            ),
        }
    }

    fn show_dead_end(&self, end: &DeadEnd) -> String {
        let mut text = String::new();
        if !end.passed.is_empty() {
            text += &format!("  lexicon\n{}", self.show_entries(&end.passed));
        }
        text += &self.why_path_ends(end);
        if !end.nearest.is_empty() {
            text +=
                &format!("  the nearest entries there are\n{}", self.show_entries(&end.nearest));
        }
        text
    }

    pub(super) fn why_path_ends(
        &self,
        DeadEnd { rest, lexicons, undefined, .. }: &DeadEnd,
    ) -> String {
        let names = list(
            lexicons.iter().map(|(name, span)| format!("{name} ({})", self.place(*span))).collect(),
        );
        let rest = self.text(rest);
        match undefined {
            Some(entry) => format!(
                "  the path ends at {}, whose continuation is not defined\n",
                self.place(*entry)
            ),
            None if lexicons.is_empty() => {
                format!("  the path ends there, with `{rest}` left over\n")
            }
            None if rest.is_empty() => {
                format!("  the path ends in {names}, where the word cannot stop\n")
            }
            None => format!("  the path ends in {names}, where no entry fits `{rest}`\n"),
        }
    }

    pub(super) fn show_flag(&self, FlagFailure { flag, entry, set_by }: &FlagFailure) -> String {
        let cause = match set_by {
            Some((setter, entry)) => {
                format!("after {} at {}", self.symbol(*setter), self.place(*entry))
            }
            None => format!(
                "since nothing before it sets {}",
                self.cx.symbols.flag(*flag).map_or("", |flag| flag.feature)
            ),
        };
        format!("the flag {} at {} fails, {cause}", self.symbol(*flag), self.place(*entry))
    }

    fn show_misapplied(&self, Misapplied { link, needed, actual, others }: &Misapplied) -> String {
        let input = side_of(needed, Side::Upper);
        let (before, wanted) = (self.text(&input), self.text(&side_of(needed, Side::Lower)));
        let does = match actual.as_ref().map(|actual| self.text(actual)) {
            Some(actual) if actual == before => format!("leaves {before} as it is"),
            Some(actual) => format!("turns {before} into {actual}"),
            None => format!("does not accept {before}"),
        };
        let needs = if wanted == before { "it left as it is".to_owned() } else { wanted };
        let mut text = format!(
            "  the form is out of reach after {}\n    the rule {does}, and the form needs {needs}\n",
            self.cite(link)
        );
        if link.flags == crate::fst::FlagMode::Ordinary
            && input.iter().any(|symbol| symbol.is_flag())
        {
            let flagged: String = input.iter().map(|&symbol| self.symbol(symbol)).collect();
            text += &format!("    it sees flags as symbols, so to it the string is {flagged}\n");
        }
        if !others.is_empty() {
            text += &format!(
                "    a change to one of these could also give it: {}\n",
                list(others.iter().map(|link| self.cite(link)).collect())
            );
        }
        text
    }
}

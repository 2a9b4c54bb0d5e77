//! Paths and alignments, in lines and columns.

use unicode_width::UnicodeWidthStr;

use super::Tracer;
use super::alignment::Alignment;
use super::blame::Misapplied;
use super::derivation::Stage;
use super::lexicon::Passed;
use super::links::Link;
use super::strings::{Pair, side_of};
use crate::compile::graph::NetId;
use crate::fst::{Side, Sym};
use crate::source::Span;

/// The most names in one list.
const MAX_NAMES: usize = 6;

/// The most letters of an entry that a sentence quotes.
const MAX_CITED: usize = 80;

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
    pub(super) fn place(&self, span: Span) -> String {
        let location = self.cx.sources.locate(span);
        format!("{}:{}", location.path.display(), location.line)
    }

    pub(super) fn symbol(&self, symbol: Sym) -> &str {
        if symbol.is_wildcard() { "?" } else { self.cx.symbols.name(symbol) }
    }

    pub(super) fn text(&self, string: &[Sym]) -> String {
        string
            .iter()
            .filter(|symbol| !symbol.is_flag())
            .map(|&symbol| self.symbol(symbol))
            .collect()
    }

    pub(super) fn node_name(&self, node: NetId) -> String {
        self.cx.graph.node(node).title(&self.cx.sources)
    }

    pub(super) fn rule_name(&self, link: &Link) -> String {
        match link.within.filter(|_| self.cx.graph.node(link.node).name.is_none()) {
            Some(within) => format!("{}: {}", self.node_name(within), self.node_name(link.node)),
            None => self.node_name(link.node),
        }
    }

    pub(super) fn cite(&self, link: &Link) -> String {
        format!("`{}` ({})", self.rule_name(link), self.place(self.cx.graph.node(link.node).span))
    }

    fn written(&self, entry: Span) -> String {
        Vec::from_iter(self.cx.sources.slice(entry).split_whitespace()).join(" ")
    }

    pub(super) fn cite_entry(&self, entry: Span) -> String {
        let text = self.written(entry);
        let cut = if text.chars().count() > MAX_CITED { "…" } else { "" };
        format!("`{text:.MAX_CITED$}{cut}` ({})", self.place(entry))
    }

    pub(super) fn show_entries(&self, passed: &[Passed]) -> String {
        let row = |Passed { lexicon, entry }: &Passed| {
            vec![self.place(*entry), lexicon.clone(), self.written(*entry)]
        };
        table(&passed.iter().map(row).collect::<Vec<_>>(), 4, 2)
    }

    pub(super) fn show_path(&self, passed: &[Passed]) -> String {
        if passed.is_empty() {
            String::new()
        } else {
            format!("  lexicon\n{}", self.show_entries(passed))
        }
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

    /// A symbol of a two-level pair.
    fn cell(&self, symbol: Sym) -> String {
        match self.symbol(symbol) {
            "" => "0".to_owned(),
            " " => "␣".to_owned(),
            // A combining mark needs something to stand on.
            name if name.width() == 0 => format!("◌{name}"),
            name => name.to_owned(),
        }
    }

    pub(super) fn pair(&self, (lexical, surface): Pair) -> String {
        format!("{}:{}", self.cell(lexical), self.cell(surface))
    }

    pub(super) fn show_alignment(
        &self,
        heading: &str,
        Alignment { node, pairs, remarks }: &Alignment,
    ) -> String {
        let shown: Vec<usize> = (0..pairs.len())
            .filter(|&at| {
                !pairs[at].0.is_flag() || remarks.iter().any(|remark| remark.position == at)
            })
            .collect();
        let mut rows: Vec<Vec<String>> = vec![
            shown.iter().map(|&at| self.cell(pairs[at].0)).collect(),
            shown.iter().map(|&at| self.cell(pairs[at].1)).collect(),
        ];
        let (broken, obeyed): (Vec<_>, Vec<_>) =
            remarks.iter().partition(|remark| remark.breach.is_some());
        if !broken.is_empty() {
            let mark = |at: &usize| {
                if broken.iter().any(|remark| remark.position == *at) { "^" } else { "" }
            };
            rows.push(shown.iter().chain([&pairs.len()]).map(|at| mark(at).to_owned()).collect());
        }
        let lines = obeyed.iter().map(|remark| {
            let pair = self.pair(pairs[remark.position]);
            match &remark.rule {
                Some(rule) => {
                    format!("    {pair}, by \"{}\" ({})\n", rule.name, self.place(rule.span))
                }
                None => format!(
                    "    {pair}, which no rule confines (declared at {})\n",
                    self.place(remark.declared)
                ),
            }
        });
        let file = self.cx.sources.path(self.cx.graph.node(*node).span.file).display();
        format!("  {heading} of {file}\n{}{}", table(&rows, 4, 1), lines.collect::<String>())
    }

    pub(super) fn show_other_suspects(
        &self,
        Misapplied { link, needed, others, .. }: &Misapplied,
    ) -> String {
        let (mut text, input) = (String::new(), side_of(needed, Side::Upper));
        if link.flags == crate::fst::FlagMode::Ordinary
            && input.iter().any(|symbol| symbol.is_flag())
        {
            let flagged: String = input.iter().map(|&symbol| self.symbol(symbol)).collect();
            text +=
                &format!("  the rule sees flags as symbols, so to it the string is {flagged}\n");
        }
        if !others.is_empty() {
            let others = list(others.iter().map(|link| self.cite(link)).collect());
            text += &format!("  a change to one of these could also give it: {others}\n");
        }
        text
    }
}

//! `apply up`, `apply down` and `apply med`.

use std::io::Write;
use std::sync::Arc;

use super::request::{Done, Request};
use crate::compile::Context;
use crate::compile::graph::NetId;
use crate::compile::regex::builtin::levenshtein;
use crate::compile::regex::locate;
use crate::compile::script::Session;
use crate::fst::{FlagMode, Fst, Side, Sym, Symbols};
use crate::report::{Error, Message};
use crate::runtime::{Analyzer, Direction, LookupOptions};
use crate::words::{self, Listing};

/// What foma prints for a word with no result.
pub(super) const NO_RESULT: &str = "???";

#[derive(Clone, Copy)]
pub(super) struct Lookup {
    pub(super) net: NetId,
    /// The side that words are on, or `None` to find the nearest words.
    pub(super) side: Option<Side>,
}

impl Lookup {
    pub(super) fn name(self) -> &'static str {
        match self.side {
            Some(Side::Lower) => "apply up",
            Some(Side::Upper) => "apply down",
            None => "apply med",
        }
    }
}

#[derive(Default)]
pub(super) struct Lookups {
    /// An `apply` whose words are still to come, one a line.
    pub(super) awaited: Option<Lookup>,
    /// The net last looked up in, laid out for that.
    pub(super) analyzer: Option<(NetId, Arc<Analyzer>)>,
}

impl Lookups {
    pub(super) fn apply(&mut self, side: Option<Side>, request: &mut Request) -> Done {
        let Request { cx, session, arguments, span, out, warnings } = request;
        let lookup = Lookup { net: session.top_nets(cx, 1, *span)?[0], side };
        let words = match (&arguments.text, arguments.lines) {
            (Some(word), _) if !arguments.redirected => {
                return self.write_results(cx, session, lookup, &word.text, out, warnings);
            }
            (Some(name), _) => {
                let path = locate(cx, name)?;
                let file = cx.read_text(&path, Some(name.span))?;
                cx.sources.whole(file)
            }
            (None, Some(lines))
                if lines.ended || !cx.sources.slice(lines.span).trim().is_empty() =>
            {
                lines.span
            }
            (None, _) => {
                self.awaited = Some(lookup);
                return Ok(());
            }
        };
        let text = cx.sources.text(words.file).clone();
        for word in text[words.range()].lines().filter(|line| !line.trim().is_empty()) {
            cx.options.budget.check(0)?;
            if arguments.redirected {
                writeln!(out, "\n{word}")?;
            }
            self.write_results(cx, session, lookup, word, out, warnings)?;
        }
        Ok(())
    }

    pub(super) fn write_results(
        &mut self,
        cx: &mut Context,
        session: &Session,
        lookup: Lookup,
        word: &str,
        out: &mut dyn Write,
        warnings: &mut Vec<Message>,
    ) -> Done {
        let lines = match lookup.side {
            Some(side) => self.results(cx, session, lookup.net, side, word, warnings)?,
            None => nearest(cx, session, lookup.net, word)?,
        };
        if lines.is_empty() {
            writeln!(out, "{NO_RESULT}")?;
        }
        Ok(lines.iter().try_for_each(|line| writeln!(out, "{line}"))?)
    }

    /// `fst`, the value of `net`, laid out for lookup. The last one is kept for the next command.
    pub(super) fn analyzer_of(
        &mut self,
        net: NetId,
        fst: &Fst,
        symbols: &Symbols,
    ) -> Result<Arc<Analyzer>, Error> {
        match &self.analyzer {
            Some((known, analyzer)) if *known == net => Ok(analyzer.clone()),
            _ => {
                let analyzer = Arc::new(Analyzer::from_fst(fst, symbols)?);
                Ok(self.analyzer.insert((net, analyzer)).1.clone())
            }
        }
    }

    /// The results for `word` on `side`, worded as the variables say.
    pub(super) fn results(
        &mut self,
        cx: &mut Context,
        session: &Session,
        net: NetId,
        side: Side,
        word: &str,
        warnings: &mut Vec<Message>,
    ) -> Done<Vec<String>> {
        let is_on = |variable| session.variables.is_on(variable);
        let analyzer = if is_on("show-flags") || is_on("print-space") || !is_on("obey-flags") {
            let (fst, symbols) = super::listing::respelt(&*cx.force(net)?, cx, session, side);
            Arc::new(Analyzer::from_fst(&fst.minimize(&cx.options.budget)?, &symbols)?)
        } else {
            self.analyzer_of(net, &*cx.force(net)?, &cx.symbols)?
        };
        let direction = if side == Side::Lower { Direction::Analyze } else { Direction::Generate };
        let mut searcher = analyzer.searcher(direction, LookupOptions::default());
        let results = searcher.look_up(word);
        if results.is_truncated() {
            warnings.push(Message::warning(format!(
                "`{word}` has more results than these {}",
                results.len()
            )));
        }
        let lines = results.iter().map(|reading| {
            let output = reading.output;
            let output =
                output.strip_suffix(' ').filter(|_| is_on("print-space")).unwrap_or(output);
            let line = match side {
                _ if !is_on("print-pairs") => output.to_owned(),
                Side::Upper => format!("{word}\t{output}"),
                Side::Lower => format!("{output}\t{word}"),
            };
            if is_on("print-weight") { format!("{line}\t{}", reading.weight) } else { line }
        });
        Ok(lines.collect())
    }
}

/// The lower side's words that the fewest edits lead to, each with that number.
fn nearest(cx: &mut Context, session: &Session, net: NetId, word: &str) -> Done<Vec<String>> {
    let lexicon = cx.force(net)?.project(Side::Lower);
    let letters = word.chars().map(|letter| cx.symbols.intern_char(letter));
    let typed = Fst::path(&letters.map(|letter| (letter, letter)).collect::<Vec<(Sym, Sym)>>());
    let (budget, wanted) = (&cx.options.budget, session.variables.number("med-limit"));
    let mut found: Vec<(String, usize)> = Vec::new();
    for edits in 0..=session.variables.number("med-cutoff") {
        if found.len() >= wanted {
            break;
        }
        let reach =
            typed.compose(&levenshtein(edits as u64, budget)?, FlagMode::Ordinary, budget)?;
        let reached =
            reach.project(Side::Lower).compose(&lexicon, FlagMode::Invisible, budget)?.trim();
        for near in
            words::shortest_first(&reached, &cx.symbols, Listing::LOWER, budget).take(2 * wanted)
        {
            let near = near?.lower;
            if found.len() < wanted && found.iter().all(|(nearer, _)| *nearer != near) {
                found.push((near, edits));
            }
        }
    }
    Ok(found.into_iter().map(|(near, edits)| format!("{near}\t{edits}")).collect())
}

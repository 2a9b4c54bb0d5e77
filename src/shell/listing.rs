//! `print words` and its kin.

use hashbrown::HashMap;

use super::describe::label;
use super::request::{Done, Request};
use crate::compile::Context;
use crate::compile::script::Session;
use crate::fst::{Arc, Builder, Fst, OperationError, Side, Sym, Symbols};
use crate::report::Error;
use crate::syntax::xfst::{Listing, Text};
use crate::words::{self, PathCount, Word, count_paths};

/// How many words are given where all would be too many, and how many at random.
const SCREENFUL: usize = 100;
const SAMPLE: usize = 15;

/// A net whose strings are to be printed as they are.
struct Words {
    fst: Fst,
    symbols: Symbols,
    listing: words::Listing,
}

pub(super) fn all(listing: Listing, interactive: bool, request: &mut Request) -> Done {
    let (words, count) = prepare(listing, request)?;
    let to_file = request.arguments.output.is_some();
    let endless = count_paths(&words.fst) == PathCount::Cyclic;
    if endless && to_file && count.is_none() {
        let error = Error::new("the net has a loop, and so no end of words to write");
        return Err(error.with_help("say how many, as in `print words 1000 > FILE`").into());
    }
    let is_cut = count.is_none() && (endless || (interactive && !to_file));
    let limit = count.unwrap_or(if is_cut { SCREENFUL } else { usize::MAX });
    let budget = request.cx.options.budget.clone();
    let mut found = words::shortest_first(&words.fst, &words.symbols, words.listing, &budget);
    write(found.by_ref().take(limit), listing, request)?;
    if is_cut && found.next().is_some() {
        request
            .warn(format!("these are the first {limit}; put a number after the command for more"));
    }
    Ok(())
}

pub(super) fn random(listing: Listing, seed: u64, request: &mut Request) -> Done {
    let (words, count) = prepare(listing, request)?;
    let budget = request.cx.options.budget.clone();
    let found = words::random(&words.fst, &words.symbols, words.listing, seed, &budget);
    write(found.take(count.unwrap_or(SAMPLE)), listing, request)
}

fn write(
    found: impl Iterator<Item = Result<Word, OperationError>>,
    listing: Listing,
    request: &mut Request,
) -> Done {
    let padding = if request.is_on("print-space") { " " } else { "" };
    // What goes to a file is held until it is complete.
    let (is_held, mut bytes) = (request.arguments.output.is_some(), 0);
    for word in found {
        let Word { upper, lower } = word?;
        bytes += if is_held { 2 * (upper.len() + lower.len() + 1) } else { 0 };
        request.cx.options.budget.check(bytes)?;
        let [upper, lower] =
            [&upper, &lower].map(|side| side.strip_suffix(padding).unwrap_or(side));
        match listing {
            Listing::Pairs => writeln!(request.out, "{upper}\t{lower}")?,
            _ => writeln!(request.out, "{upper}")?,
        }
    }
    Ok(())
}

/// The net that the command names, spelt for printing, and the count that it gives.
fn prepare(listing: Listing, request: &mut Request) -> Done<(Words, Option<usize>)> {
    let (mut name, mut count) = (None, None);
    for word in request.text().split_whitespace() {
        match word.parse() {
            Ok(number) => count = Some(number),
            Err(_) => {
                name = request.arguments.text.clone().map(|text| Text { text: word.into(), ..text })
            }
        }
    }
    let fst = request.net(name.as_ref())?;
    let mut speller = Speller::new(request.cx, request.session);
    let fst = speller.relabelled(&fst, |speller, arc| match listing {
        Listing::Aligned => {
            let [first, second] = speller.pair(arc.upper, arc.lower);
            [vec![speller.obeyed(arc.upper), first, second], vec![speller.obeyed(arc.lower)]]
        }
        Listing::Side(side) => [speller.side(arc.on(side)), Vec::new()],
        Listing::Pairs => [speller.side(arc.upper), speller.side(arc.lower)],
    });
    let listing = match listing {
        Listing::Pairs => words::Listing::PAIRS,
        _ => words::Listing { shown: &[Side::Upper], ..words::Listing::PAIRS },
    };
    Ok((Words { fst, symbols: speller.symbols, listing }, count))
}

/// The net for lookup from `input`, with its flags and its other side as the variables say.
pub(super) fn respelt(fst: &Fst, cx: &Context, session: &Session, input: Side) -> (Fst, Symbols) {
    let mut speller = Speller::new(cx, session);
    let fst = speller.relabelled(fst, |speller, arc| {
        let (read, written) = (arc.on(input), arc.on(input.other()));
        let read = if read.is_flag() { speller.obeyed(read) } else { read };
        let written = if written.is_wildcard() {
            [written, speller.spelt("")]
        } else {
            speller.shown(written)
        };
        if input == Side::Upper {
            [vec![read], written.into()]
        } else {
            [written.into(), vec![read]]
        }
    });
    (fst, speller.symbols)
}

/// One symbol's text. A flag's is in two parts, since a symbol of its name would be hidden again.
type Spelling = [Sym; 2];

/// Makes symbols whose names are the text to print.
struct Speller {
    symbols: Symbols,
    show_flags: bool,
    obey_flags: bool,
    padding: &'static str,
}

impl Speller {
    fn new(cx: &Context, session: &Session) -> Self {
        let is_on = |variable| session.variables.is_on(variable);
        let padding = if is_on("print-space") { " " } else { "" };
        let (show_flags, obey_flags) = (is_on("show-flags"), is_on("obey-flags"));
        Self { symbols: cx.symbols.clone(), show_flags, obey_flags, padding }
    }

    fn spelt(&mut self, text: &str) -> Sym {
        self.symbols.intern(&format!("{text}{}", self.padding))
    }

    fn visible(&self, symbol: Sym) -> Sym {
        if symbol.is_flag() && !self.show_flags { Sym::EPSILON } else { symbol }
    }

    fn shown(&mut self, symbol: Sym) -> Spelling {
        self.pair(symbol, symbol)
    }

    fn pair(&mut self, upper: Sym, lower: Sym) -> Spelling {
        let text = match (self.visible(upper), self.visible(lower)) {
            (Sym::EPSILON, Sym::EPSILON) => return [Sym::EPSILON; 2],
            (upper, lower) if upper == lower && upper.is_wildcard() => "?".to_owned(),
            (upper, lower) => label(upper, lower, &self.symbols),
        };
        match text.strip_prefix('@').filter(|_| upper.is_flag() || lower.is_flag()) {
            Some(rest) => [self.symbols.intern("@"), self.spelt(rest)],
            None => [self.spelt(&text), Sym::EPSILON],
        }
    }

    fn side(&mut self, symbol: Sym) -> Vec<Sym> {
        let [first, second] = self.shown(symbol);
        vec![self.obeyed(symbol), first, second]
    }

    fn obeyed(&self, symbol: Sym) -> Sym {
        if symbol.is_flag() && self.obey_flags { symbol } else { Sym::EPSILON }
    }

    /// `fst` with a row of arcs in the place of each one. `labels` gives the row's two sides.
    fn relabelled(&mut self, fst: &Fst, labels: impl Fn(&mut Self, &Arc) -> [Vec<Sym>; 2]) -> Fst {
        let mut rows: HashMap<u64, Vec<(Sym, Sym)>> = HashMap::new();
        let mut builder = Builder::with_states(fst.state_count());
        for state in fst.states() {
            builder.set_final(state, fst.final_weight(state));
            for arc in fst.arcs(state) {
                let row = rows.entry(arc.label()).or_insert_with(|| aligned(labels(self, arc)));
                let (mut source, mut weight) = (state, arc.weight);
                for (index, &(upper, lower)) in row.iter().enumerate() {
                    let target =
                        if index + 1 < row.len() { builder.add_state() } else { arc.target };
                    builder.add_arc(source, Arc { upper, lower, weight, target });
                    (source, weight) = (target, 0.0);
                }
            }
        }
        builder.finish(fst.alphabet())
    }
}

/// The two sides' symbols in pairs, of which there is at least one.
fn aligned(mut sides: [Vec<Sym>; 2]) -> Vec<(Sym, Sym)> {
    sides.iter_mut().for_each(|side| side.retain(|&symbol| symbol != Sym::EPSILON));
    let at = |side: usize, index: usize| sides[side].get(index).copied().unwrap_or(Sym::EPSILON);
    (0..sides[0].len().max(sides[1].len()).max(1))
        .map(|index| (at(0, index), at(1, index)))
        .collect()
}

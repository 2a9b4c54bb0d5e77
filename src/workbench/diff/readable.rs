//! The paths that lookup can reach.
//!
//! Lookup splits its input by longest match. In a net that reads the symbol `sz`, no word takes a
//! path through `s` and then `z`, so declaring a symbol can remove words without touching them.

use std::collections::BTreeSet;

use hashbrown::HashMap;

use crate::fst::{
    Arc, Budget, Fst, Interner, OperationError, Rows, Side, SliceInterner, Sym, Symbols,
};

/// `net` without the paths whose text on `side` is split another way, or `None` if it has none.
/// Linear in the product of the net with the unfinished matches, which are few.
pub(super) fn paths(
    net: &Fst,
    side: Side,
    symbols: &Symbols,
    budget: &Budget,
) -> Result<Option<Fst>, OperationError> {
    let mut splitting = Splitting::new(net, side, symbols);
    if !splitting.hides_any(net, side, budget)? {
        return Ok(None);
    }
    let mut places = Interner::starting_with((Fst::START, NONE_OPEN));
    let mut rows = Rows::with_capacity(net.state_count(), net.arc_count());
    while let Some((state, open)) = places.get(rows.state_count()) {
        for arc in net.arcs(state) {
            if let Some(open) = splitting.after(open, arc.on(side)) {
                rows.push(Arc { target: places.intern((arc.target, open)), ..*arc });
            }
        }
        rows.end_state(net.final_weight(state));
        budget.check(rows.bytes() + places.bytes())?;
    }
    Ok(Some(rows.finish_over(net.alphabet().to_vec()).trim()))
}

const NONE_OPEN: u32 = 0;

struct Splitting<'a> {
    symbols: &'a Symbols,
    /// The names of the symbols that the net reads.
    names: BTreeSet<&'a str>,
    /// By symbol index: whether a longer name begins with it.
    opens: Vec<bool>,
    /// Sets of texts that began at the start of a symbol, and may yet grow into a longer name.
    open: SliceInterner<&'a str>,
    moves: HashMap<(u32, Sym), Option<u32>>,
}

impl<'a> Splitting<'a> {
    fn new(net: &Fst, side: Side, symbols: &'a Symbols) -> Self {
        let mut is_read = vec![false; symbols.len()];
        net.all_arcs().iter().for_each(|arc| is_read[arc.on(side).index()] = true);
        let read = || net.alphabet().iter().filter(|each| is_read[each.index()] && !each.is_flag());
        let names = read().map(|&symbol| symbols.name(symbol)).collect();
        let mut open = SliceInterner::default();
        open.intern(&[]);
        let opens = vec![false; symbols.len()];
        let mut splitting = Self { symbols, names, opens, open, moves: HashMap::new() };
        for &symbol in read() {
            splitting.opens[symbol.index()] = splitting.unfinished(symbols.name(symbol)).is_some();
        }
        splitting
    }

    /// `text` again, if a longer name begins with it.
    fn unfinished(&self, text: &str) -> Option<&'a str> {
        use std::ops::Bound::{Excluded, Unbounded};
        let next = self.names.range::<str, _>((Excluded(text), Unbounded)).next()?;
        next.starts_with(text).then(|| &next[..text.len()])
    }

    /// `None` if `symbol` completes a longer match than the path took.
    #[inline]
    fn after(&mut self, open: u32, symbol: Sym) -> Option<u32> {
        let is_silent = !symbol.is_ordinary() || symbol.is_flag();
        if is_silent || open == NONE_OPEN && !self.opens[symbol.index()] {
            return Some(open);
        } else if let Some(&known) = self.moves.get(&(open, symbol)) {
            return known;
        }
        let next = self.extend(open, self.symbols.name(symbol));
        self.moves.insert((open, symbol), next);
        next
    }

    fn extend(&mut self, open: u32, name: &str) -> Option<u32> {
        let mut texts = Vec::new();
        for &begun in self.open.get(open) {
            let mut text = begun.to_owned();
            for letter in name.chars() {
                text.push(letter);
                if self.names.contains(text.as_str()) {
                    return None;
                }
            }
            texts.extend(self.unfinished(&text));
        }
        texts.extend(self.unfinished(name));
        Some(self.open.intern(&texts))
    }

    /// Walks only the parts of the net where a match is open. The net is trimmed.
    fn hides_any(
        &mut self,
        net: &Fst,
        side: Side,
        budget: &Budget,
    ) -> Result<bool, OperationError> {
        let mut places = Interner::<_>::default();
        let mut starts = net.states().map(|state| (state, NONE_OPEN));
        let mut walked = 0..;
        while let Some((state, open)) = starts.next().or_else(|| places.get(walked.next()?)) {
            for arc in net.arcs(state) {
                match self.after(open, arc.on(side)) {
                    None => return Ok(true),
                    Some(NONE_OPEN) => {}
                    Some(open) => _ = places.intern((arc.target, open)),
                }
            }
            budget.check(places.bytes())?;
        }
        Ok(false)
    }
}

//! Words that spell a multichar symbol letter by letter. Lookup splits its input at the longest
//! symbol that matches, and so never finds them.

use hashbrown::{HashMap, HashSet};

use super::{Arc, Flags, Fst, Side, StateId, Sym, Symbols, Witnesses};

/// The most places at which one symbol's spelling is tried, should flags block the first ones.
const MAX_ATTEMPTS: usize = 200;

struct Spelling {
    symbol: Sym,
    letters: Vec<Sym>,
    /// The states met so far, each with the number of letters read.
    seen: HashSet<(StateId, usize)>,
    attempts: usize,
    hidden_word: Option<String>,
}

impl Fst {
    /// Each of `multichars` that hides a word on `side` of this trimmed net, with such a word.
    ///
    /// Linear in the net, times the length of the symbols whose letters are all on that side.
    pub(crate) fn hidden_words(
        &self,
        side: Side,
        multichars: &[Sym],
        symbols: &Symbols,
    ) -> Vec<(Sym, String)> {
        let letter =
            |letter: char| symbols.get(letter.encode_utf8(&mut [0; 4])).filter(|&s| self.knows(s));
        let spelling = |&symbol: &Sym| {
            let letters: Vec<Sym> =
                symbols.name(symbol).chars().map(letter).collect::<Option<_>>()?;
            let (seen, attempts, hidden_word) = (HashSet::new(), 0, None);
            (letters.len() > 1 && !symbol.is_flag()).then_some(Spelling {
                symbol,
                letters,
                seen,
                attempts,
                hidden_word,
            })
        };
        let mut spellings: Vec<Spelling> = multichars.iter().filter_map(spelling).collect();
        if spellings.is_empty() {
            return Vec::new();
        }
        let mut by_first: HashMap<Sym, Vec<usize>> = HashMap::new();
        for (position, spelling) in spellings.iter().enumerate() {
            by_first.entry(spelling.letters[0]).or_default().push(position);
        }
        let (flags, mut witnesses) = (Flags::new(self.alphabet(), symbols), None);
        for state in self.states() {
            for &first in self.arcs(state) {
                for &position in by_first.get(&first.on(side)).into_iter().flatten() {
                    let spelling = &mut spellings[position];
                    if spelling.hidden_word.is_some() || spelling.attempts == MAX_ATTEMPTS {
                        continue;
                    }
                    let Some(middle) = spelling.follow(self, first, side) else { continue };
                    let path =
                        witnesses.get_or_insert_with(|| Witnesses::of(self)).around(state, &middle);
                    spelling.attempts += 1;
                    if flags.all_pass(path.iter().map(|arc| arc.on(side))) {
                        spelling.hidden_word = Some(symbols.spell(&path, side));
                    }
                }
            }
        }
        spellings.into_iter().filter_map(|each| Some((each.symbol, each.hidden_word?))).collect()
    }
}

impl Spelling {
    /// The arcs from `first` on that spell all the letters, by depth-first search.
    fn follow(&mut self, fst: &Fst, first: Arc, side: Side) -> Option<Vec<Arc>> {
        if !self.seen.insert((first.target, 1)) {
            return None;
        }
        let mut path = vec![(first, 1, fst.arcs(first.target).iter())];
        while let Some((_, done, onward)) = path.last_mut() {
            if *done == self.letters.len() {
                return Some(path.into_iter().map(|step| step.0).collect());
            }
            let Some(&arc) = onward.next() else {
                path.pop();
                continue;
            };
            let read = match arc.on(side) {
                symbol if symbol == self.letters[*done] => *done + 1,
                symbol if symbol == Sym::EPSILON || symbol.is_flag() => *done,
                _ => continue,
            };
            if self.seen.insert((arc.target, read)) {
                path.push((arc, read, fst.arcs(arc.target).iter()));
            }
        }
        None
    }
}

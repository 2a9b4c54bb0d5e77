//! Words that spell a multichar symbol letter by letter. Lookup takes the longest symbol that
//! matches, so it never finds them.

use hashbrown::{HashMap, HashSet};

use super::kinds::MAY_SPELL_SYMBOL;
use super::survey::{SIDES, Survey, side_name};
use super::tally::Tally;
use crate::fst::{Side, Sym};

/// A multichar symbol and the letters that spell it.
pub(super) struct Spelling {
    symbol: Sym,
    side: Side,
    pub(super) letters: Vec<Sym>,
}

struct Search<'a> {
    survey: &'a Survey<'a>,
    side: Side,
    /// Whether a word can go on from a sub-lexicon with a symbol's letters from an offset on.
    known: HashMap<(usize, Sym, usize), bool>,
    /// How many more entries may be tried, which keeps the search linear in the lexicon.
    steps_left: usize,
}

pub(super) fn words(survey: &Survey<'_>, tally: &mut Tally) {
    let lexicon = survey.lexicon;
    for side in SIDES {
        let mut by_first: HashMap<Sym, Vec<&Spelling>> = HashMap::new();
        for spelling in survey.spellings.iter().filter(|spelling| spelling.side == side) {
            by_first.entry(spelling.letters[0]).or_default().push(spelling);
        }
        if by_first.is_empty() {
            continue;
        }
        let steps_left = lexicon.entries.len() / 4 + 10_000;
        let mut search = Search { survey, side, known: HashMap::new(), steps_left };
        let sublexicons =
            lexicon.sublexicons.iter().zip(&survey.reachable).filter(|(_, reachable)| **reachable);
        let numbers = sublexicons.flat_map(|(sublexicon, _)| sublexicon.numbers());
        for number in numbers.filter(|&number| survey.has(number, side, MAY_SPELL_SYMBOL)) {
            let mut rest = survey.symbols_on(number, side).filter(|symbol| !symbol.is_flag());
            while let Some(first) = rest.next() {
                for spelling in by_first.get(&first).into_iter().flatten() {
                    if search.completes(spelling, rest.clone(), number) {
                        report(survey, spelling, number, side, tally);
                    }
                }
            }
        }
    }
}

/// The multichar symbols of each side whose letters are all on it too. Those of the lower side with
/// digits or punctuation are left out: they are for rules to remove.
pub(super) fn spellings(survey: &Survey<'_>) -> Vec<Spelling> {
    let mut spellings = Vec::new();
    for side in SIDES {
        let is_used = |symbol: &Sym| survey.lexicon.first_entry_with(*symbol, side).is_some();
        for symbol in survey.lexicon.used.iter().copied().filter(is_used) {
            let name = survey.name(symbol);
            let is_trigger = side == Side::Lower
                && name.contains(|c: char| c.is_ascii() && !c.is_alphabetic() && c != '\'');
            if survey.letter(symbol).is_some() || symbol.is_flag() || is_trigger {
                continue;
            }
            let letters = name
                .chars()
                .map(|letter| survey.symbols.get(letter.encode_utf8(&mut [0; 4])).filter(is_used));
            let letters = letters.collect::<Option<Vec<Sym>>>();
            spellings.extend(letters.map(|letters| Spelling { symbol, side, letters }));
        }
    }
    spellings
}

/// How many letters are spelt once `symbols` follow the first `done`, unless they differ.
fn advance(
    spelling: &Spelling,
    mut done: usize,
    symbols: impl Iterator<Item = Sym>,
) -> Option<usize> {
    for (&wanted, symbol) in spelling.letters[done..].iter().zip(symbols) {
        if symbol != wanted {
            return None;
        }
        done += 1;
    }
    Some(done)
}

impl Search<'_> {
    /// Whether `rest` of the entry `number`, and what may follow it, spell all but the first letter.
    fn completes(
        &mut self,
        spelling: &Spelling,
        rest: impl Iterator<Item = Sym>,
        number: usize,
    ) -> bool {
        let Some(done) = advance(spelling, 1, rest) else { return false };
        if done == spelling.letters.len() {
            return true;
        }
        let Some(next) = self.survey.lexicon.entries[number].next.position() else { return false };
        let key = (next, spelling.symbol, done);
        self.known.get(&key).copied().unwrap_or_else(|| {
            let found = self.explore(spelling, next, done);
            self.known.insert(key, found);
            found
        })
    }

    fn explore(&mut self, spelling: &Spelling, start: usize, done: usize) -> bool {
        let (survey, lexicon) = (self.survey, self.survey.lexicon);
        let (mut waiting, mut seen) = (vec![(start, done)], HashSet::new());
        while let Some((index, done)) = waiting.pop() {
            for number in lexicon.sublexicons[index].numbers() {
                let Some(steps_left) = self.steps_left.checked_sub(1) else { return false };
                self.steps_left = steps_left;
                let entry = &lexicon.entries[number];
                let symbols =
                    survey.symbols_on(number, self.side).filter(|symbol| !symbol.is_flag());
                match (advance(spelling, done, symbols), entry.next.position()) {
                    (Some(done), _) if done == spelling.letters.len() => return true,
                    (Some(done), Some(next)) if !entry.is_regex() && seen.insert((next, done)) => {
                        waiting.push((next, done));
                    }
                    _ => {}
                }
            }
        }
        false
    }
}

fn report(survey: &Survey<'_>, spelling: &Spelling, number: usize, side: Side, tally: &mut Tally) {
    let (name, span) = (survey.name(spelling.symbol), survey.side_span(number, side));
    tally.add(name, |blank| {
        let text = format!(
            "a word with `{}` spells `{name}` letter by letter on the {} side, but lookup reads `{name}` as one symbol and will not find it",
            survey.text(span),
            side_name(side),
        );
        let warning = blank.at(span, text).help("remove the declaration, or keep the letters together in one entry");
        match survey.lexicon.declaration(spelling.symbol) {
            Some(declaration) => warning.related(declaration, "declared here"),
            None => warning,
        }
    });
}

//! The whole transducer, as an ordinary net.

use hashbrown::HashMap;

use super::Machine;
use super::machine::Root;
use super::statement::Statement;
use crate::fst::{
    Arc, Budget, Builder, Flag, Interner, Net, OperationError, SliceInterner, StateId, Sym,
    Symbols, Weight,
};

/// A state of the machine, and on which sides of the net a space must precede the next symbol.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Configuration {
    roots: u32,
    wrote: bool,
    read: bool,
}

struct Construction<'a> {
    machine: &'a Machine,
    symbols: Symbols,
    space: Sym,
    spelt: HashMap<Statement, Sym>,
    builder: Builder,
    roots: SliceInterner<Root>,
    places: Interner<Configuration>,
    /// The net's state for each place.
    states: Vec<StateId>,
}

impl Machine {
    /// The minimal net with statements above and words below, each one symbol, with spaces between
    /// them. A path weighs −ln of its tree's weight.
    ///
    /// The states are rows of categories, so their number can be exponential in the categories'.
    pub(crate) fn net(&self, budget: &Budget) -> Result<Net, OperationError> {
        let mut symbols = Symbols::default();
        let mut roots = SliceInterner::default();
        let start = Configuration { roots: roots.intern(&[]), wrote: false, read: false };
        let mut net = Construction {
            machine: self,
            space: symbols.intern(" "),
            symbols,
            spelt: HashMap::new(),
            builder: Builder::default(),
            roots,
            places: Interner::starting_with(start),
            states: vec![crate::fst::Fst::START],
        };
        let mut next = 0;
        while let Some(place) = net.places.get(next) {
            net.expand(place, net.states[next]);
            budget.check(net.builder.bytes() + net.roots.bytes() + net.places.bytes())?;
            next += 1;
        }
        let fst = net.builder.finish(&[]).trim().minimize(budget)?;
        Ok(Net { fst, symbols: net.symbols })
    }
}

impl Construction<'_> {
    fn expand(&mut self, place: Configuration, source: StateId) {
        let machine = self.machine;
        let mut roots = self.roots.get(place.roots).to_vec();
        if !Machine::reads(&roots) {
            if machine.accepts(&roots) {
                self.builder.set_final(source, 0.0);
            }
            for step in machine.moves(&roots, &machine.initial) {
                let mut pairs = Vec::new();
                for statement in step.statements {
                    if place.wrote || !pairs.is_empty() {
                        pairs.push((self.space, Sym::EPSILON));
                    }
                    pairs.push((self.symbol(statement), Sym::EPSILON));
                }
                let target = self.state(&step.target, true, place.read);
                self.add_path(source, &pairs, step.weight, target);
            }
            return;
        }
        let expected = machine.expected(&roots, &machine.initial);
        // All the words that need the same spaces share one arc for them.
        let mut after_spaces = [[None; 2]; 2];
        for entry in machine.entries.iter().filter(|entry| expected[entry.category as usize]) {
            let upper = self.symbol(Statement::Leaf { category: entry.category, word: entry.word });
            let (writes, reads) = (upper != Sym::EPSILON, entry.word.is_some());
            let spaces = [place.wrote && writes, place.read && reads];
            let from = *after_spaces[usize::from(spaces[0])][usize::from(spaces[1])]
                .get_or_insert_with(|| {
                    let [upper, lower] =
                        spaces.map(|due| if due { self.space } else { Sym::EPSILON });
                    let state = self.builder.add_state();
                    self.builder.add_arc(source, Arc::new(upper, lower, state));
                    state
                });
            roots.push(Root { category: entry.category, open: None });
            let target = self.state(&roots, place.wrote || writes, place.read || reads);
            roots.pop();
            let mut pairs = self.word(entry.word.map_or("", |word| machine.cfg.name(word)));
            pairs[0].0 = upper;
            self.add_path(from, &pairs, entry.weight, target);
        }
    }

    fn symbol(&mut self, statement: Statement) -> Sym {
        *self.spelt.entry(statement).or_insert_with(|| {
            self.symbols.intern(&self.machine.spell(statement).unwrap_or_default())
        })
    }

    /// One symbol on the lower side, unless that would make the word a flag diacritic.
    fn word(&mut self, word: &str) -> Vec<(Sym, Sym)> {
        if Flag::parse(word).is_none() {
            return vec![(Sym::EPSILON, self.symbols.intern(word))];
        }
        word.chars().map(|letter| (Sym::EPSILON, self.symbols.intern_char(letter))).collect()
    }

    fn state(&mut self, roots: &[Root], wrote: bool, read: bool) -> StateId {
        let place =
            self.places.intern(Configuration { roots: self.roots.intern(roots), wrote, read });
        if place as usize == self.states.len() {
            self.states.push(self.builder.add_state());
        }
        self.states[place as usize]
    }

    fn add_path(&mut self, mut source: StateId, pairs: &[(Sym, Sym)], weight: f64, end: StateId) {
        for (count, &(upper, lower)) in (1..).zip(pairs) {
            let (weight, target) = match count == pairs.len() {
                true => ((0.0 - weight.ln()) as Weight, end),
                false => (0.0, self.builder.add_state()),
            };
            self.builder.add_arc(source, Arc { upper, lower, weight, target });
            source = target;
        }
    }
}

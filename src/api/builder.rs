//! Reading a transducer's states and arcs, and making one from them.

use super::Transducer;
use crate::fst::{self, Budget, Builder, Fst, Net, StateId, Sym, Symbols};
use crate::report::Error;

/// A state of a [`Transducer`] or a [`TransducerBuilder`], by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State(StateId);

impl State {
    /// Where every path begins.
    pub const START: Self = Self(Fst::START);

    /// Its number, from 0 for the start.
    pub fn index(self) -> usize {
        self.0.index()
    }
}

/// What one side of an arc reads or writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Symbol<'a> {
    /// The empty string.
    Epsilon,
    /// A letter, a multichar symbol or a flag diacritic. No name is special, except the empty one,
    /// which is epsilon.
    Named(&'a str),
    /// Any symbol outside the alphabet. On both sides of an arc: two different ones.
    Unknown,
    /// Any symbol outside the alphabet, the same on both sides. It is never on one side alone.
    Identity,
    /// The edge of the word, `.#.`.
    Boundary,
}

impl Symbol<'_> {
    /// Whether it is a flag diacritic, such as `@P.Case.Gen@`.
    pub fn is_flag(self) -> bool {
        matches!(self, Self::Named(name) if fst::Flag::parse(name).is_some())
    }
}

/// A transition.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Arc<'a> {
    /// On the side of the analyses.
    pub upper: Symbol<'a>,
    /// On the side of the written words.
    pub lower: Symbol<'a>,
    /// Weights add along a path, and the lightest path counts.
    pub weight: f32,
    /// Where it leads.
    pub target: State,
}

impl<'a> Arc<'a> {
    /// With no weight.
    pub fn new(upper: Symbol<'a>, lower: Symbol<'a>, target: State) -> Self {
        Self { upper, lower, weight: 0.0, target }
    }

    /// With this weight.
    #[must_use]
    pub fn weighing(self, weight: f32) -> Self {
        Self { weight, ..self }
    }
}

impl Transducer {
    /// Every state in order, the start first.
    pub fn states(&self) -> impl ExactSizeIterator<Item = State> + use<> {
        self.net.fst.states().map(State)
    }

    /// The arcs that leave `state`. A state that this net lacks has none.
    pub fn arcs(&self, state: State) -> impl ExactSizeIterator<Item = Arc<'_>> {
        let symbol = |symbol| match symbol {
            Sym::EPSILON => Symbol::Epsilon,
            Sym::UNKNOWN => Symbol::Unknown,
            Sym::IDENTITY => Symbol::Identity,
            Sym::BOUNDARY => Symbol::Boundary,
            _ => Symbol::Named(self.net.symbols.name(symbol)),
        };
        let arcs =
            if state.index() < self.state_count() { self.net.fst.arcs(state.0) } else { &[] };
        arcs.iter().map(move |arc| {
            Arc::new(symbol(arc.upper), symbol(arc.lower), State(arc.target)).weighing(arc.weight)
        })
    }

    /// The same states, with the symbols and weight that `change` gives each arc. Its target stays.
    ///
    /// Fails as [`TransducerBuilder::add_arc`] does.
    pub fn map_arcs<'a>(
        &'a self,
        mut change: impl FnMut(Arc<'a>) -> Arc<'a>,
    ) -> Result<Self, Error> {
        self.rebuilt(&mut change, &mut |weight| weight)
    }

    /// The same states and arcs, with the final weights that `change` gives. Fails for one that is not finite.
    pub fn map_final_weights(&self, mut change: impl FnMut(f32) -> f32) -> Result<Self, Error> {
        self.rebuilt(&mut |arc| arc, &mut change)
    }

    fn rebuilt<'a>(
        &'a self,
        change_arc: &mut dyn FnMut(Arc<'a>) -> Arc<'a>,
        change_final: &mut dyn FnMut(f32) -> f32,
    ) -> Result<Self, Error> {
        let (builder, symbols) =
            (Builder::with_states(self.state_count()), self.net.symbols.clone());
        let mut copy = TransducerBuilder { builder, symbols, declared: Vec::new() };
        for state in self.states() {
            for (arc, stored) in self.arcs(state).zip(self.net.fst.arcs(state.0)) {
                match change_arc(arc) {
                    same if same == arc => copy.builder.add_arc(state.0, *stored),
                    changed => copy.add_arc(state, Arc { target: arc.target, ..changed })?,
                }
            }
            self.final_weight(state)
                .into_iter()
                .try_for_each(|weight| copy.set_final(state, change_final(weight)))?;
        }
        let net = Net { fst: copy.builder.finish(self.net.fst.alphabet()), symbols: copy.symbols };
        Ok(Self { net, budget: self.budget.clone() })
    }

    /// The weight of ending in `state`, or `None` if no path ends there.
    pub fn final_weight(&self, state: State) -> Option<f32> {
        let is_final = state.index() < self.state_count() && self.net.fst.is_final(state.0);
        is_final.then(|| self.net.fst.final_weight(state.0))
    }

    /// The names of the symbols that the net knows, and that its wildcards therefore do not match.
    pub fn alphabet(&self) -> impl ExactSizeIterator<Item = &str> {
        self.net.fst.alphabet().iter().map(|&symbol| self.net.symbols.name(symbol))
    }
}

/// Makes a [`Transducer`] from states and arcs, given in any order.
///
/// ```
/// use morfa::{Arc, State, Symbol, TransducerBuilder};
///
/// let mut builder = TransducerBuilder::new();
/// let end = builder.add_state();
/// builder.add_arc(State::START, Arc::new(Symbol::Named("+Pl"), Symbol::Named("s"), end))?;
/// builder.set_final(end, 0.0)?;
/// let plural = builder.build();
/// assert!(plural.analyzer()?.analyze("s").outputs().eq(["+Pl"]));
/// assert_eq!(plural.arcs(State::START).next().map(|arc| arc.lower), Some(Symbol::Named("s")));
/// # Ok::<(), morfa::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct TransducerBuilder {
    builder: Builder,
    symbols: Symbols,
    declared: Vec<Sym>,
}

impl TransducerBuilder {
    /// With [`State::START`] alone.
    pub fn new() -> Self {
        Self::default()
    }

    /// A new state, with the next number.
    pub fn add_state(&mut self) -> State {
        State(self.builder.add_state())
    }

    /// Puts a symbol in the alphabet though it may be on no arc, so that no wildcard matches it.
    pub fn add_symbol(&mut self, name: &str) {
        self.declared.push(self.symbols.intern(name));
    }

    /// Fails for a state that was not added, a weight that is not finite, or a lone [`Symbol::Identity`].
    pub fn add_arc(&mut self, source: State, arc: Arc<'_>) -> Result<(), Error> {
        self.check(source.max(arc.target), arc.weight)?;
        if (arc.upper == Symbol::Identity) != (arc.lower == Symbol::Identity) {
            return Err(Error::new("the identity symbol must be on both sides of its arc"));
        }
        let [upper, lower] = [arc.upper, arc.lower].map(|symbol| match symbol {
            Symbol::Epsilon => Sym::EPSILON,
            Symbol::Unknown => Sym::UNKNOWN,
            Symbol::Identity => Sym::IDENTITY,
            Symbol::Boundary => Sym::BOUNDARY,
            Symbol::Named(name) => self.symbols.intern(name),
        });
        // Adding zero turns -0 into 0.
        self.builder.add_arc(
            source.0,
            fst::Arc { upper, lower, weight: arc.weight + 0.0, target: arc.target.0 },
        );
        Ok(())
    }

    /// Lets paths end in `state`. Of several weights for one state, the lightest stays.
    pub fn set_final(&mut self, state: State, weight: f32) -> Result<(), Error> {
        self.check(state, weight)?;
        self.builder.set_final(state.0, weight);
        Ok(())
    }

    /// The net, less the states that lie on no path. The others are numbered anew.
    pub fn build(self) -> Transducer {
        let net = Net { fst: self.builder.finish(&self.declared).trim(), symbols: self.symbols };
        Transducer { net, budget: Budget::default() }
    }

    fn check(&self, state: State, weight: f32) -> Result<(), Error> {
        if state.index() >= self.builder.state_count() {
            Err(Error::new(format!("there is no state {}", state.0)))
        } else if !weight.is_finite() {
            Err(Error::new(format!("the weight {weight} is not a finite number")))
        } else {
            Ok(())
        }
    }
}

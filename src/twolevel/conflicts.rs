//! Rules that contradict each other on a word of the lexicon, which so gets no form.
//!
//! Most grammars have rules that would clash on some string. Only a clash that costs a word is worth
//! telling, so the search starts from the product's states, and each find is confirmed on its word.

use hashbrown::{HashMap, HashSet};

use super::alphabet::{EDGE, PairId};
use super::bits::{self, Bits};
use super::letters::{Letter, SILENT};
use super::product::Product;
use super::residual::{FALSE, Residual, TRUE};
use super::rules::{Breach, Constraint, Rules, Trigger};
use super::runner::RuleState;
use crate::fst::{Arc, Budget, Interner, StateId, Sym};

/// A `<=` rule calls for a pair that another rule does not let through.
#[derive(Clone, Debug)]
pub(crate) struct Conflict {
    /// The rule that calls for `pair`, and the one that stands against it.
    pub(crate) rules: [usize; 2],
    pub(crate) pair: PairId,
    pub(crate) breach: Breach,
    /// What the second rule's centre is.
    pub(crate) other_pair: Option<PairId>,
    /// A path of the lexicon that has no form, and the place in it where the two rules meet.
    pub(crate) path: Vec<(Sym, Sym)>,
    pub(crate) position: usize,
}

/// Two constraints, and what the rest of the word must be like for both to apply.
type Clash = (usize, usize, Residual);

/// Examples kept for two rules. Flags may yet rule some out.
const EXAMPLES: usize = 6;

/// Searches with an effort that is a small part of the product's, so it may miss a rare conflict.
pub(super) fn find(rules: &Rules, product: Product, budget: &Budget) -> Vec<Conflict> {
    let effort = 20_000 + product.state_count() / 4;
    let (clashes, fruitless, tries, found) = Default::default();
    let mut search = Search { rules, product, effort, clashes, fruitless, tries, found };
    let (lexicon, letters) = (search.product.lexicon, search.product.letters);
    let mut coercions: Vec<Vec<usize>> = vec![Vec::new(); letters.len()];
    for (index, constraint) in rules.constraints.iter().enumerate() {
        if let (Breach::NotApplied, Trigger::Pairs(_), Some(pair)) =
            (constraint.breach, constraint.trigger, constraint.pair)
        {
            let lexical = rules.alphabet.pair(pair).0;
            let letter = if lexical == Sym::EPSILON {
                Some(letters.insertion)
            } else {
                lexicon.knows(lexical).then(|| letters.letter(lexical))
            };
            letter.into_iter().for_each(|letter| coercions[letter].push(index));
        }
    }
    // For each set of left positions, the letters at which no two rules can clash.
    let mut peaceful: Vec<Bits> = Vec::new();
    let uncontested = bits::collect(
        letters.len(),
        (0..).zip(&coercions).filter(|(_, list)| list.is_empty()).map(|(letter, _)| letter),
    );
    let mut seen = HashSet::new();
    for number in (0..).map(StateId::new) {
        let Some((state, rule_state)) = search.product.state(number) else { break };
        if search.effort == 0 || budget.check(0).is_err() {
            break;
        }
        let left = rule_state.left;
        peaceful.resize(peaceful.len().max(left as usize + 1), Vec::new());
        let peaceful = &mut peaceful[left as usize];
        if peaceful.is_empty() {
            peaceful.clone_from(&uncontested);
        }
        let arcs = lexicon.arcs(state).iter().map(|&arc| (arc, letters.letter(arc.lower)));
        for (arc, letter) in arcs.chain([(Arc::epsilon(0.0, state), letters.insertion)]) {
            if letter != SILENT
                && !bits::has(peaceful, letter)
                && seen.insert((left, letter, search.product.lookahead.at(arc.target)))
                && !search.examine(number, arc, (left, letter), &coercions[letter])
            {
                bits::insert(peaceful, letter);
            }
        }
    }
    search.found
}

struct Search<'a> {
    rules: &'a Rules,
    product: Product<'a>,
    /// How many more steps may be taken, through the lexicon or along one word.
    effort: usize,
    clashes: HashMap<(u32, Letter), Vec<Clash>>,
    /// States of the lexicon from which no word makes the residual true.
    fruitless: HashSet<(StateId, Residual)>,
    tries: HashMap<[usize; 2], usize>,
    found: Vec<Conflict>,
}

impl Search<'_> {
    /// Returns whether rules can clash at all at `key`, a set of left positions and a letter.
    fn examine(
        &mut self,
        from: StateId,
        arc: Arc,
        key: (u32, Letter),
        coercions: &[usize],
    ) -> bool {
        let clashes =
            self.clashes.remove(&key).unwrap_or_else(|| self.clashes_at(key.0, coercions));
        if clashes.is_empty() {
            return false;
        }
        let lookahead = self.product.lookahead;
        let viable = lookahead.viable(lookahead.at(arc.target)).1;
        for &(first, second, residual) in &clashes {
            let residual = self.product.runner.residuals.narrow(residual, viable);
            let [first, second] = [first, second].map(|index| &self.rules.constraints[index]);
            let rules = [first, second].map(|constraint| constraint.conditions[0].0);
            if residual == FALSE || self.tries.get(&rules).is_some_and(|&tries| tries >= EXAMPLES) {
                continue;
            }
            let (Some(rest), Some(pair)) = (self.completion(arc.target, residual), first.pair)
            else {
                continue;
            };
            *self.tries.entry(rules).or_default() += 1;
            let mut path = self.product.path_to(from);
            let position = path.len();
            path.extend([(arc.upper, arc.lower)].into_iter().chain(rest));
            if !self.has_form(&path) {
                self.found.push(Conflict {
                    rules,
                    pair,
                    breach: second.breach,
                    other_pair: second.pair,
                    path,
                    position,
                });
            }
        }
        self.clashes.insert(key, clashes);
        true
    }

    /// For each `<=` whose left context is met, the constraints that could then reject its pair.
    fn clashes_at(&mut self, left: u32, coercions: &[usize]) -> Vec<Clash> {
        let active = self.product.runner.active(left).to_vec();
        let residuals = &mut self.product.runner.residuals;
        let mut clashes = Vec::new();
        for &index in coercions {
            let coercion = &self.rules.constraints[index];
            let applies = residuals.holds(coercion.conditions[0].1, &active);
            let Some(pair) = coercion.pair.filter(|_| applies != FALSE) else { continue };
            for other in self.rules.triggered[pair].iter().map(|&other| other as usize) {
                let opponent: &Constraint = &self.rules.constraints[other];
                // Two `<=` oppose each other, and are looked at once.
                let mirrored = opponent.breach == Breach::NotApplied && other < index;
                if mirrored
                    || opponent.pair.is_none()
                    || opponent.conditions.contains(&coercion.conditions[0])
                {
                    continue;
                }
                let demand = opponent.demand(residuals, &active);
                let broken = residuals.not(demand);
                clashes.extend(
                    Some((index, other, residuals.both(applies, broken)))
                        .filter(|clash| clash.2 != FALSE),
                );
            }
        }
        clashes
    }

    /// The shortest way from `start` to the end of a word for which some pairs make `residual` true.
    fn completion(&mut self, start: StateId, residual: Residual) -> Option<Vec<(Sym, Sym)>> {
        if self.fruitless.contains(&(start, residual)) {
            return None;
        }
        let Product { lexicon, letters, lookahead, .. } = self.product;
        let residuals = &mut self.product.runner.residuals;
        let mut nodes = Interner::<_, StateId>::starting_with((start, residual));
        let mut parents = Vec::new();
        let mut done = 0;
        while let Some((state, residual)) = nodes.get(done) {
            if lexicon.is_final(state) && residuals.holds_before_edge(residual) {
                return Some(Product::trace(&parents, StateId::new(done)));
            }
            self.effort = self.effort.checked_sub(1)?;
            for arc in lexicon.arcs(state) {
                let letter = letters.letter(arc.lower);
                let pairs = if letter == SILENT || residual == TRUE {
                    &[EDGE]
                } else {
                    letters.pairs(letter)
                };
                let viable = lookahead.viable(lookahead.at(arc.target)).1;
                for &pair in pairs {
                    let next = match letter {
                        SILENT => residuals.narrow(residual, viable),
                        _ => residuals.advance(residual, pair, viable, TRUE),
                    };
                    let node = (arc.target, next);
                    if node.1 != FALSE
                        && !self.fruitless.contains(&node)
                        && nodes.intern(node).index() > parents.len()
                    {
                        parents.push((StateId::new(done), arc.upper, arc.lower));
                    }
                }
            }
            done += 1;
        }
        self.fruitless.extend(nodes.keys());
        None
    }

    /// Whether the rules accept some pairs for the lower side of `path`. If in doubt, yes.
    fn has_form(&mut self, path: &[(Sym, Sym)]) -> bool {
        const MAX_RULE_STATES: usize = 1000;
        const FREE_CONFIGS: usize = 8;
        let (letters, runner) = (self.product.letters, &mut self.product.runner);
        let mut word =
            path.iter().map(|pair| letters.letter(pair.1)).filter(|&letter| letter != SILENT);
        let mut rule_states: Interner<RuleState> =
            runner.start().map(Interner::starting_with).unwrap_or_default();
        loop {
            let (letter, mut next, mut done) = (word.next(), Interner::default(), 0);
            while let Some(rule_state) = rule_states.get(done) {
                let gives_up = done == MAX_RULE_STATES || self.effort == 0;
                if gives_up || (letter.is_none() && runner.accepts(rule_state)) {
                    return true;
                }
                // With no lookahead here, wrong guesses multiply where the rules are many.
                self.effort -= usize::from(done >= FREE_CONFIGS);
                for (letter, set) in
                    [(Some(letters.insertion), &mut rule_states), (letter, &mut next)]
                {
                    let pairs = letter.map_or(&[][..], |letter| letters.pairs(letter));
                    pairs
                        .iter()
                        .filter_map(|&pair| runner.step(rule_state, pair))
                        .for_each(|rule_state| _ = set.intern(rule_state));
                }
                done += 1;
            }
            if next.len() == 0 {
                return false;
            }
            rule_states = next;
        }
    }
}

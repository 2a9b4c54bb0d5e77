//! A file's tree with its names resolved, its variables spelt out and its pairs collected.

use hashbrown::{HashMap, HashSet};

use super::alphabet::{Alphabet, EDGE, OTHER, PairId};
use super::bits::{self, Bits};
use super::pattern::{Pattern, PatternId, Patterns};
use super::variables;
use crate::fst::{Budget, Interner, Sym, Symbols};
use crate::source::{Diagnostic, Span};
use crate::syntax::twolc::{self as tree, Arrow, Expression, Word};

/// One side of a [`Leaf`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Choice {
    Any,
    Symbol(Sym),
    Set(u32),
}

/// What a written pair asks for. The pairs that it covers are known only once all are declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Leaf {
    pub(crate) lexical: Choice,
    pub(crate) surface: Choice,
    /// Whether it also matches the edge of the word.
    edge: bool,
}

/// Where a pair is written, with the words that its variables stand for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mention<'a> {
    pub(crate) pair: tree::Pair<'a>,
    pub(crate) in_centre: bool,
}

#[derive(Debug)]
pub(crate) enum Centre {
    Pairs(Vec<u32>),
    Strings(PatternId),
}

/// A rule with a value for each of its variables.
#[derive(Debug)]
pub(crate) struct Instance {
    pub(crate) rule: usize,
    pub(crate) arrow: Arrow,
    pub(crate) centre: Centre,
    /// Left and right sides.
    pub(crate) contexts: Vec<[PatternId; 2]>,
    pub(crate) exceptions: Vec<[PatternId; 2]>,
}

#[derive(Default)]
pub(crate) struct Grammar<'a> {
    pub(crate) alphabet: Alphabet,
    pub(crate) patterns: Patterns,
    pub(crate) instances: Vec<Instance>,
    pub(crate) leaves: Interner<Leaf>,
    /// For each leaf, the pairs that it covers.
    pub(crate) covered: Vec<Bits>,
    /// For each leaf, its first mention in a context or a definition, or failing that in a centre.
    pub(crate) mentions: Vec<Mention<'a>>,
    /// The pairs that a rule or a definition makes feasible, and not the Alphabet.
    pub(crate) undeclared: Vec<(PairId, Mention<'a>)>,
    /// Each set's members, as written and as symbols.
    pub(crate) sets: Vec<(Vec<Word<'a>>, HashSet<Sym>)>,
    pub(crate) set_names: HashMap<&'a str, u32>,
    pub(crate) definitions: HashMap<&'a str, PatternId>,
    pub(crate) errors: Vec<Diagnostic>,
    diacritics: Vec<Sym>,
}

/// What the words of an expression mean where it stands.
struct Scope<'a, 'b> {
    symbols: &'b mut Symbols,
    bindings: &'b [(&'a str, Word<'a>)],
    in_centre: bool,
}

impl<'a> Grammar<'a> {
    /// Mistakes are left in `errors`.
    pub(crate) fn resolve(file: &tree::File<'a>, symbols: &mut Symbols, budget: &Budget) -> Self {
        let mut grammar = Self::default();
        grammar.declare(file, symbols);
        for (name, body) in &file.definitions {
            let pattern =
                grammar.pattern(body, &mut Scope { symbols, bindings: &[], in_centre: false });
            if !grammar.set_names.contains_key(name.written) {
                grammar.definitions.insert(name.written, pattern);
            }
        }
        for (index, rule) in file.rules.iter().enumerate() {
            match variables::instances(rule, |name| grammar.members(name), budget) {
                Err(error) => grammar.errors.push(error),
                Ok(instances) => {
                    for bindings in &instances {
                        grammar.instance(
                            index,
                            rule,
                            &mut Scope { symbols, bindings, in_centre: true },
                        );
                    }
                }
            }
        }
        grammar.cover();
        grammar
    }

    fn members(&self, name: &Word) -> Option<&[Word<'a>]> {
        self.set_names.get(name.written).map(|&set| self.sets[set as usize].0.as_slice())
    }

    fn declare(&mut self, file: &tree::File<'a>, symbols: &mut Symbols) {
        self.diacritics =
            file.diacritics.iter().map(|word| symbols.intern(&word.symbol())).collect();
        for (lexical, surface) in file.alphabet.iter().flatten() {
            let span = lexical.span;
            let [lexical, surface] = [lexical, surface].map(|word| symbols.intern(&word.symbol()));
            if !self.diacritics.contains(&lexical) || ![lexical, Sym::EPSILON].contains(&surface) {
                self.alphabet.declare_at(lexical, surface, span);
            }
        }
        // One that the Alphabet turns into a letter is an ordinary symbol.
        self.diacritics
            .retain(|&symbol| symbol.is_ordinary() && self.alphabet.declared(symbol).is_empty());
        for &diacritic in &self.diacritics {
            if self.alphabet.declare(diacritic, Sym::EPSILON) {
                self.alphabet.diacritics.push(PairId::new(self.alphabet.len() - 1));
            }
        }
        for (name, list) in &file.sets {
            let mut words = Vec::new();
            for word in list {
                match self.members(word) {
                    Some(members) => words
                        .extend(members.iter().take(MAX_MEMBERS - words.len().min(MAX_MEMBERS))),
                    None if word.written == name.written => {}
                    None => words.push(*word),
                }
            }
            if words.len() >= MAX_MEMBERS {
                let text = format!("the set `{}` lists over {MAX_MEMBERS} symbols", name.written);
                return self.errors.push(Diagnostic::error(name.span, text));
            }
            let member = |word: &Word| match word.written {
                "#" => None,
                ".#." => Some(Sym::BOUNDARY),
                _ => Some(symbols.intern(&word.symbol())),
            };
            let members = words.iter().filter_map(member).collect();
            self.set_names.insert(name.written, self.sets.len() as u32);
            self.sets.push((words, members));
        }
    }

    fn instance(&mut self, index: usize, rule: &tree::Rule<'a>, scope: &mut Scope<'a, '_>) {
        let centre = match &rule.centre {
            tree::Centre::Strings(strings) => Centre::Strings(self.pattern(strings, scope)),
            tree::Centre::Pairs(pairs) => Centre::Pairs(
                pairs.iter().map(|&pair| self.leaf(scope.bind(pair), scope)).collect(),
            ),
        };
        scope.in_centre = false;
        let [contexts, exceptions] = [&rule.contexts, &rule.exceptions].map(|list| {
            list.iter()
                .map(|context| {
                    [&context.left, &context.right].map(|side| self.pattern(side, scope))
                })
                .collect()
        });
        self.instances.push(Instance {
            rule: index,
            arrow: rule.arrow,
            centre,
            contexts,
            exceptions,
        });
    }

    fn pattern(&mut self, expression: &Expression<'a>, scope: &mut Scope<'a, '_>) -> PatternId {
        let pattern = match expression {
            Expression::Pair(pair) => {
                let pair = scope.bind(*pair);
                let sides =
                    [pair.lexical, pair.surface].map(|side| side.map_or("?", |word| word.written));
                match self.definitions.get(sides[0]) {
                    Some(&definition) if pair.bare => return definition,
                    _ if sides == ["0", "0"] => Pattern::Sequence(Vec::new()),
                    _ => Pattern::Leaf(self.leaf(pair, scope)),
                }
            }
            Expression::Sequence(terms) => {
                Pattern::Sequence(terms.iter().map(|term| self.pattern(term, scope)).collect())
            }
            Expression::Chain(first, rest) => Pattern::Chain(
                self.pattern(first, scope),
                rest.iter()
                    .map(|(infix, operand)| (*infix, self.pattern(operand, scope)))
                    .collect(),
            ),
            Expression::Unary(unary, operand) => {
                Pattern::Unary(*unary, self.pattern(operand, scope))
            }
        };
        self.patterns.intern(pattern)
    }

    fn leaf(&mut self, pair: tree::Pair<'a>, scope: &mut Scope<'a, '_>) -> u32 {
        let [lexical, surface] =
            [pair.lexical, pair.surface].map(|side| self.choice(side, pair.span, scope.symbols));
        let mention = Mention { pair, in_centre: scope.in_centre };
        if let (Choice::Symbol(lexical), Choice::Symbol(surface)) = (lexical, surface)
            && ![lexical, surface].contains(&Sym::BOUNDARY)
            && !self.diacritics.contains(&lexical)
            && self.alphabet.declare_at(lexical, surface, pair.span)
        {
            self.undeclared.push((PairId::new(self.alphabet.len() - 1), mention));
        }
        let edge = !scope.in_centre && pair.lexical.is_some_and(|word| word.written == "#");
        let leaf = self.leaves.intern(Leaf { lexical, surface, edge });
        match self.mentions.get_mut(leaf as usize) {
            None => self.mentions.push(mention),
            Some(first) if first.in_centre && !mention.in_centre => *first = mention,
            Some(_) => {}
        }
        leaf
    }

    fn choice(&mut self, side: Option<Word>, span: Span, symbols: &mut Symbols) -> Choice {
        let Some(word) = side else { return Choice::Any };
        if self.definitions.contains_key(word.written) {
            let text = format!("the definition `{}` cannot be one side of a pair", word.written);
            let error = Diagnostic::error(span, text)
                .help("make it a set; or, as a rule's centre, write it between `<[` and `]>`");
            if !self.errors.contains(&error) {
                self.errors.push(error);
            }
            return Choice::Any;
        }
        match self.set_names.get(word.written) {
            Some(&set) => Choice::Set(set),
            None if word.written == ".#." => Choice::Symbol(Sym::BOUNDARY),
            None => Choice::Symbol(symbols.intern(&word.symbol())),
        }
    }

    fn cover(&mut self) {
        let admits = |choice, symbol| match choice {
            Choice::Any => true,
            Choice::Symbol(wanted) => wanted == symbol,
            Choice::Set(set) => self.sets[set as usize].1.contains(&symbol),
        };
        let covers = |leaf: &Leaf, pair: PairId| {
            let (lexical, surface) = self.alphabet.pair(pair);
            if (leaf.lexical, leaf.surface) == (Choice::Any, Choice::Any)
                || (leaf.edge && pair == EDGE)
            {
                true
            } else if self.alphabet.diacritics.contains(&pair) {
                leaf.names(lexical, admits)
            } else {
                pair != OTHER && admits(leaf.lexical, lexical) && admits(leaf.surface, surface)
            }
        };
        let pairs = |leaf| {
            bits::collect(
                self.alphabet.len(),
                self.alphabet.ids().filter(|&pair| covers(leaf, pair)),
            )
        };
        self.covered = self.leaves.keys().iter().map(pairs).collect();
    }

    /// For each rule, the diacritics that it overlooks because it does not name them.
    pub(crate) fn overlooked(&self, rules: usize) -> Vec<Bits> {
        let all = bits::collect(self.alphabet.len(), self.alphabet.diacritics.iter().copied());
        let mut overlooked = vec![all; rules];
        for instance in self.instances.iter().filter(|_| !self.diacritics.is_empty()) {
            let mut roots = [&instance.contexts[..], &instance.exceptions].concat().concat();
            let mut leaves = Vec::new();
            match &instance.centre {
                Centre::Pairs(pairs) => leaves.extend(pairs),
                Centre::Strings(strings) => roots.push(*strings),
            }
            leaves.extend(self.patterns.leaves(&roots));
            for leaf in leaves {
                if self.leaves.keys()[leaf as usize].lexical != Choice::Any {
                    bits::combine(
                        &mut overlooked[instance.rule],
                        &self.covered[leaf as usize],
                        |a, b| a & !b,
                    );
                }
            }
        }
        overlooked
    }
}

/// Sets that list each other could otherwise double without end.
const MAX_MEMBERS: usize = 1 << 18;

impl Leaf {
    /// Whether this names a diacritic: by itself, or through a set on both sides.
    fn names(&self, diacritic: Sym, admits: impl Fn(Choice, Sym) -> bool) -> bool {
        self.lexical == Choice::Symbol(diacritic)
            || [self.lexical, self.surface]
                .iter()
                .all(|&side| side != Choice::Any && admits(side, diacritic))
    }
}

impl<'a> Scope<'a, '_> {
    fn bind(&self, pair: tree::Pair<'a>) -> tree::Pair<'a> {
        let value = |word: Word<'a>| {
            self.bindings
                .iter()
                .rfind(|(name, _)| *name == word.written)
                .map_or(word, |&(_, value)| value)
        };
        tree::Pair { lexical: pair.lexical.map(value), surface: pair.surface.map(value), ..pair }
    }
}

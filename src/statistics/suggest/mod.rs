//! Spelling suggestions: the grammar's words, searched letter by letter under a model of errors.

mod edits;
mod error_model;
mod lexicon;

use crate::fst::{Budget, Net, OperationError};
use edits::Edits;
pub(crate) use edits::MAX_EDITS;
pub(crate) use error_model::ErrorModel;
use lexicon::{Label, Letter, Lexicon};

use crate::algorithms::IndirectSort;

/// The beginnings of words that one search may visit: a second or two.
const MAX_STEPS: usize = 5_000_000;
const MAX_SUGGESTIONS: usize = 100_000;
const NARROWINGS: usize = 6;

/// Which mistakes to expect.
pub(crate) enum Mistakes<'a> {
    /// Insertions, deletions and substitutions of graphemes, each costing 1.
    Edits {
        most: u8,
        transpose: bool,
    },
    Model(Box<ErrorModel<'a>>),
}

/// The words that a misspelt one may stand for.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Suggestions {
    /// Each with the cost of its errors plus its weight; cheapest first, then in byte order.
    pub words: Vec<(String, f32)>,
    /// Whether a built-in limit cut the search short.
    pub is_truncated: bool,
}

/// The ways in which one typed word could have come about, as a deterministic automaton.
trait Typing {
    type State: Copy;

    fn start(&self) -> Self::State;
    /// `None` if no word that goes on from `prefix` with `letter` is near enough.
    fn step(&mut self, from: &Self::State, prefix: &str, letter: Letter) -> Option<Self::State>;
    /// What the errors cost if the word ends here, unless that is too much.
    fn cost(&mut self, state: &Self::State) -> Result<Option<f32>, OperationError>;
}

pub(crate) struct Suggester<'a> {
    lexicon: Lexicon,
    mistakes: Mistakes<'a>,
}

impl<'a> Suggester<'a> {
    /// Linear in the net, whose lower side holds the words.
    pub(crate) fn new(net: &Net, mistakes: Mistakes<'a>, budget: &Budget) -> Self {
        Self { lexicon: Lexicon::new(&net.fst, &net.symbols, budget), mistakes }
    }

    /// A word in capitals, or with one at its start, is also tried without, and its suggestions get them back.
    pub(crate) fn suggest(
        &mut self,
        word: &str,
        limit: Option<usize>,
    ) -> Result<Suggestions, OperationError> {
        let mut found = self.suggest_as_typed(word, limit)?;
        let (small, has_later_capital) =
            (word.to_lowercase(), word.chars().skip(1).any(char::is_uppercase));
        let is_in_capitals = has_later_capital && !word.contains(char::is_lowercase);
        if !is_in_capitals && (has_later_capital || !word.starts_with(char::is_uppercase)) {
            return Ok(found);
        }
        for spelling in is_in_capitals.then(|| capitalized(&small)).into_iter().chain([small]) {
            found.absorb(self.suggest_as_typed(&spelling, limit)?);
        }
        let mut seen = hashbrown::HashSet::new();
        found.words.retain_mut(|(suggestion, _)| {
            if is_in_capitals {
                *suggestion = suggestion.to_uppercase();
            } else if !suggestion.contains(char::is_uppercase) {
                *suggestion = capitalized(suggestion);
            }
            seen.insert(suggestion.clone())
        });
        found.sort();
        found.words.truncate(limit.unwrap_or(usize::MAX));
        Ok(found)
    }

    /// Time grows with the number of the grammar's word beginnings that are near one of `word`.
    fn suggest_as_typed(
        &mut self,
        word: &str,
        limit: Option<usize>,
    ) -> Result<Suggestions, OperationError> {
        let Self { lexicon, mistakes } = self;
        lexicon.forget_if_large();
        let unknowns = lexicon.unknowns(word);
        let (mut found, limit) = (Suggestions::default(), limit.unwrap_or(usize::MAX));
        match mistakes {
            Mistakes::Model(model) => {
                let mut meanings = model.typing(word)?;
                // A search that is cut short may miss the best words, which a narrower one finds.
                for _ in 0..NARROWINGS {
                    let more = search(lexicon, &mut meanings, &unknowns, limit)?;
                    if !found.absorb(more) {
                        break;
                    }
                    meanings.narrow();
                }
            }
            &mut Mistakes::Edits { most, transpose } => {
                let has_marks = lexicon.has_marks || unknowns.iter().any(|l| !l.is_plain);
                // Nearer words cost little to find first. They may be enough, and are never cut.
                for edits in 0..=most {
                    let mut typing = Edits::new(word, edits, transpose, has_marks);
                    let is_cut = found.absorb(search(lexicon, &mut typing, &unknowns, limit)?);
                    let last = found.words.get(limit.saturating_sub(1));
                    let is_unbeatable = last.is_some_and(|&(_, cost)| cost < f32::from(edits + 1));
                    if is_cut || (is_unbeatable && !lexicon.has_negative_weight) {
                        break;
                    }
                }
            }
        }
        found.words.truncate(limit);
        Ok(found)
    }
}

fn capitalized(word: &str) -> String {
    let (first, rest) = word.split_at(word.ceil_char_boundary(1));
    first.to_uppercase() + rest
}

impl Suggestions {
    /// Adds `more`, less the words that are here at the same cost, and tells if that was cut short.
    fn absorb(&mut self, more: Self) -> bool {
        self.words.extend(more.words);
        self.sort();
        self.words.dedup();
        self.is_truncated |= more.is_truncated;
        more.is_truncated
    }

    fn sort(&mut self) {
        self.words.indirect_sort_by(|a, b| a.1.total_cmp(&b.1).then_with(|| a.0.cmp(&b.0)));
    }
}

/// Depth first through the product of two deterministic automata, so no word is met twice. A wildcard
/// in the grammar stands for each of `unknowns`.
fn search(
    lexicon: &mut Lexicon,
    typing: &mut impl Typing,
    unknowns: &[Letter],
    limit: usize,
) -> Result<Suggestions, OperationError> {
    let (mut found, mut prefix, mut steps) = (Suggestions::default(), String::new(), 0);
    let mut pending = vec![(Lexicon::START, 0.0, typing.start(), 0, None)];
    while let Some((node, weight, state, length, letter)) = pending.pop() {
        steps += 1;
        if found.words.len() == MAX_SUGGESTIONS && limit <= MAX_SUGGESTIONS / 2 {
            found.sort();
            found.words.truncate(limit);
        }
        if steps > MAX_STEPS || found.words.len() == MAX_SUGGESTIONS {
            found.is_truncated = true;
            break;
        }
        prefix.truncate(length);
        prefix.extend::<Option<char>>(letter);
        let (ending, branches) = lexicon.expand(node)?;
        if let Some(cost) = typing.cost(&state)?
            && ending.is_finite()
            && !prefix.is_empty()
        {
            found.words.push((prefix.clone(), cost + (weight + ending)));
        }
        for branch in branches {
            let letters = match &branch.label {
                Label::Letter(letter) => std::slice::from_ref(letter),
                Label::Unknown => unknowns,
            };
            for &letter in letters {
                if let Some(next) = typing.step(&state, &prefix, letter) {
                    let weight = weight + branch.weight;
                    pending.push((branch.target, weight, next, prefix.len(), Some(letter.code)));
                }
            }
        }
    }
    Ok(found)
}

//! What a search needs besides the records, worked out from an image's symbols and pairs.

use hashbrown::HashMap;

use super::splitter::Splitter;
use crate::fst::FlagOp;
use crate::runtime::image::{
    Alphabet, END_CLASS, EPSILON, FREE_CLASS, IDENTITY, Lookahead, UNKNOWN, View,
};

/// Outputs up to this long are copied in one move.
pub(super) const SHORT: usize = 16;

/// What taking an arc does.
#[derive(Clone, Copy)]
pub(super) struct Effect {
    /// The output, padded, if it is short.
    pub(super) short: [u8; SHORT],
    pub(super) short_length: u8,
    /// The output is long, or a wildcard's.
    pub(super) is_unusual: bool,
    pub(super) output: u32,
    pub(super) flag: Option<FlagTest>,
}

/// A flag with numbers for names.
#[derive(Clone, Copy)]
pub(super) struct FlagTest {
    op: FlagOp,
    pub(super) feature: u32,
    /// For `Equal`, the other feature.
    value: u32,
}

impl FlagTest {
    /// The feature's new setting, or `None` if the flag fails.
    #[inline(always)]
    pub(super) fn apply(self, settings: &[i32]) -> Option<i32> {
        let value = match self.op {
            FlagOp::Equal => settings[self.value as usize],
            _ => self.value as i32,
        };
        self.op.apply(settings[self.feature as usize], value)
    }
}

/// The pairs that read one symbol.
#[derive(Clone, Copy)]
pub(super) struct Readers {
    pub(super) first: u32,
    pub(super) count: u32,
    pub(super) class: u8,
}

impl Readers {
    const NONE: Self = Self { first: 0, count: 0, class: END_CLASS };

    #[inline(always)]
    pub(super) fn include(self, pair: u32) -> bool {
        pair.wrapping_sub(self.first) < self.count
    }
}

/// A symbol of the input, or its end.
#[derive(Clone, Copy)]
pub(super) struct Token {
    /// Describes the input from here on.
    pub(super) needs: Lookahead,
    pub(super) readers: Readers,
    /// In the input's bytes.
    pub(super) start: u32,
}

pub(in crate::runtime) struct Tables {
    /// By pair.
    pub(super) effects: Vec<Effect>,
    /// The pairs below this read nothing.
    pub(super) free_pairs: u32,
    pub(super) features: usize,
    /// By symbol. Epsilon's entry stays empty, and serves for letters that no arc reads.
    readers: Vec<Readers>,
    splitter: Splitter,
}

impl Tables {
    /// Linear in the symbols and pairs, whatever the number of states.
    pub(in crate::runtime) fn new(view: View<'_>, alphabet: &Alphabet) -> Self {
        let (mut features, mut values) = (HashMap::new(), HashMap::new());
        let mut readers = vec![Readers::NONE; alphabet.len()];
        let mut effects = Vec::with_capacity(view.pairs().len());
        let mut free_pairs = 0;
        for (pair, (input, output)) in view.pairs().enumerate() {
            let class = view.classes[input as usize];
            if class == FREE_CLASS {
                free_pairs += 1;
            } else {
                let readers =
                    &mut readers[if input == IDENTITY { UNKNOWN } else { input } as usize];
                let count = readers.count + 1;
                *readers = Readers { first: pair as u32 + 1 - count, count, class };
            }
            let flag = alphabet.flag(input).map(|flag| FlagTest {
                op: flag.op,
                feature: number(&mut features, flag.feature),
                value: flag.value.map_or(0, |value| match flag.op {
                    FlagOp::Equal => number(&mut features, value),
                    _ => number(&mut values, value) + 1,
                }),
            });
            let text = alphabet.written(output).as_bytes();
            let is_unusual = text.len() > SHORT || output == IDENTITY || output == UNKNOWN;
            let text = if is_unusual { &[] } else { text };
            let mut short = [0; SHORT];
            short[..text.len()].copy_from_slice(text);
            effects.push(Effect {
                short,
                short_length: text.len() as u8,
                is_unusual,
                output,
                flag,
            });
        }

        // A letter of the other side alone is no stranger: no wildcard may match it.
        let spelt = (IDENTITY + 1..alphabet.len() as u32).filter_map(|symbol| {
            let name = alphabet.name(symbol);
            let is_read = readers[symbol as usize].count > 0;
            (is_read || name.chars().count() == 1).then_some((name, symbol))
        });
        let stranger = if readers[UNKNOWN as usize].count > 0 { UNKNOWN } else { EPSILON };
        let splitter = Splitter::new(spelt.collect(), stranger);
        Self { effects, free_pairs, features: features.len(), readers, splitter }
    }

    pub(super) fn has_wildcard_input(&self) -> bool {
        self.readers[UNKNOWN as usize].count > 0
    }

    /// Splits `input`, which is under 4 GB, and adds its end. False if no arc reads some symbol.
    #[inline]
    pub(super) fn tokenize(&self, input: &str, is_prefix: bool, tokens: &mut Vec<Token>) -> bool {
        let token = |start, readers| Token { needs: Lookahead::default(), readers, start };
        let mut is_readable = true;
        tokens.clear();
        self.splitter.split(input, is_prefix, |start, symbol| {
            let readers = self.readers[symbol as usize];
            is_readable &= readers.count > 0;
            tokens.push(token(start as u32, readers));
        });
        tokens.push(token(input.len() as u32, Readers::NONE));
        let mut needs = Lookahead::default();
        for token in tokens.iter_mut().rev().skip(usize::from(is_prefix)) {
            needs = needs.preceded_by(token.readers.class);
            token.needs = needs;
        }
        is_readable
    }
}

fn number<'a>(numbers: &mut HashMap<&'a str, u32>, name: &'a str) -> u32 {
    let next = numbers.len() as u32;
    *numbers.entry(name).or_insert(next)
}

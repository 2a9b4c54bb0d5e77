//! Edit distance in graphemes, one row of its table for each grapheme of a candidate.
//!
//! Graphemes are compared in NFC. With transpositions the distance is that of optimal string
//! alignment: no grapheme is edited twice.

use hashbrown::HashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

use super::Typing;
use super::lexicon::Letter;
use crate::fst::OperationError;
use crate::statistics::splitter::composed;

pub(crate) const MAX_EDITS: u8 = 7;

/// The band round the diagonal: in row i, cell k is the distance to i + k - `most` typed graphemes.
type Row = [u8; 2 * MAX_EDITS as usize + 2];
const FAR: u8 = MAX_EDITS + 1;

/// A grapheme's code point, or a higher number for a typed one that has several.
type Key = u32;
const UNTYPED: Key = Key::MAX;

pub(super) struct Edits {
    typed: Vec<Key>,
    /// The typed graphemes without their marks.
    bases: Vec<Key>,
    clusters: HashMap<String, Key>,
    most: u8,
    transpose: bool,
    /// Whether a candidate's grapheme can grow by a further code point.
    has_marks: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Alignment {
    /// The present row and the two before it.
    rows: [Row; 3],
    /// The candidate's last grapheme and the one before.
    keys: [Key; 2],
    graphemes: usize,
    /// Where the last grapheme begins in the candidate.
    last_start: usize,
    is_last_plain: bool,
    /// Whether any further edit would be one too many.
    is_spent: bool,
}

fn base(letters: impl Iterator<Item = char>) -> Key {
    letters.nfd().next().map_or(UNTYPED, Key::from)
}

impl Edits {
    /// `most` is at most [`MAX_EDITS`].
    pub(super) fn new(word: &str, most: u8, transpose: bool, has_marks: bool) -> Self {
        let (word, mut clusters) = (composed(word), HashMap::new());
        let key = |grapheme: &str| {
            let next = Key::from(char::MAX) + 1 + clusters.len() as Key;
            let cluster = |_| *clusters.entry_ref(grapheme).or_insert(next);
            grapheme.parse::<char>().map_or_else(cluster, Key::from)
        };
        let typed = word.graphemes(true).map(key).collect();
        let bases = word.graphemes(true).map(|grapheme| base(grapheme.chars())).collect();
        Self { typed, bases, clusters, most, transpose, has_marks }
    }

    /// Row `number`, after the `earlier` two, for a candidate that ends in `keys` backwards.
    #[inline]
    fn row(&self, typed: &[Key], number: usize, earlier: [&Row; 2], keys: [Key; 2]) -> (Row, u8) {
        let most = usize::from(self.most);
        let (mut row, mut left, mut least) = ([FAR; _], FAR, FAR);
        let columns = number.saturating_sub(most)..(number + most).min(typed.len()) + 1;
        for column in columns {
            let cell = column + most - number;
            let mut distance = left.min(earlier[0][cell + 1]) + 1;
            if column > 0 {
                distance = distance.min(earlier[0][cell] + u8::from(typed[column - 1] != keys[0]));
            }
            if self.transpose && column > 1 && typed[column - 2..column] == keys {
                distance = distance.min(earlier[1][cell] + 1);
            }
            left = distance.min(FAR);
            (row[cell], least) = (left, least.min(left));
        }
        (row, least)
    }

    /// Whether `key` is typed near enough to row `number` to match there.
    #[inline]
    fn is_near(&self, key: Key, number: usize) -> bool {
        let most = usize::from(self.most);
        let from = number.saturating_sub(most + 1);
        self.typed.iter().skip(from).take(2 * most + 1).any(|&typed| typed == key)
    }

    /// The candidate's last grapheme with `letter` added, and whether `letter` begins it.
    fn last_grapheme(&self, last: &str, letter: char) -> (Key, bool) {
        let text = format!("{last}{letter}");
        let grapheme = text.graphemes(true).next_back().unwrap_or("");
        let normal = composed(grapheme);
        let cluster = |_| self.clusters.get(&*normal).copied().unwrap_or(UNTYPED);
        (
            normal.parse::<char>().map_or_else(cluster, Key::from),
            grapheme.len() == letter.len_utf8(),
        )
    }
}

impl Typing for Edits {
    type State = Alignment;

    fn start(&self) -> Alignment {
        let (mut rows, most) = ([[FAR; _]; 3], usize::from(self.most));
        (0..=most.min(self.typed.len())).for_each(|column| rows[0][most + column] = column as u8);
        let keys = [UNTYPED; 2];
        Alignment { rows, keys, graphemes: 0, last_start: 0, is_last_plain: true, is_spent: false }
    }

    #[inline]
    fn step(&mut self, from: &Alignment, prefix: &str, letter: Letter) -> Option<Alignment> {
        if from.is_spent && !self.has_marks && !self.is_near(letter.code.into(), from.graphemes + 1)
        {
            return None;
        }
        let (key, is_new) = match from.is_last_plain && letter.is_plain {
            true => (letter.code.into(), true),
            false => self.last_grapheme(&prefix[from.last_start..], letter.code),
        };
        let back = usize::from(!is_new);
        let (earlier, keys) = ([&from.rows[back], &from.rows[back + 1]], [key, from.keys[back]]);
        let graphemes = from.graphemes + 1 - back;
        let last_start = if is_new { prefix.len() } else { from.last_start };
        let (row, least) = self.row(&self.typed, graphemes, earlier, keys);
        // Marks yet to come may turn this grapheme into one that was typed.
        let may_grow_to_fit = || {
            let keys = [base(prefix[last_start..].chars().chain([letter.code])), UNTYPED];
            let is_swap = self.transpose && self.bases.contains(&keys[0]) && least == self.most + 1;
            is_swap || self.row(&self.bases, graphemes, earlier, keys).1 <= self.most
        };
        // No script has graphemes this long, and a loop of marks must end somewhere.
        let is_endless = prefix.len() - last_start > 64;
        let is_alive = least <= self.most || (self.has_marks && may_grow_to_fit());
        (is_alive && !is_endless).then(|| Alignment {
            rows: [row, *earlier[0], *earlier[1]],
            keys,
            graphemes,
            last_start,
            is_last_plain: letter.is_plain && is_new,
            is_spent: least >= self.most,
        })
    }

    #[inline]
    fn cost(&mut self, state: &Alignment) -> Result<Option<f32>, OperationError> {
        let cell = (self.typed.len() + usize::from(self.most)).checked_sub(state.graphemes);
        let distance = cell.and_then(|cell| state.rows[0].get(cell));
        Ok(distance.filter(|&&distance| distance <= self.most).map(|&distance| distance.into()))
    }
}

//! The text of readings. Neighbours share one allocation, and no `str` is made until it is asked for.

use std::sync::Arc;

use morfa::{Direction, Results, TagSet};

pub(crate) struct Page {
    /// UTF-8.
    pub(crate) text: Vec<u8>,
    pub(crate) splitter: Splitter,
}

/// What tells the lemma and tags of a page's readings.
pub(crate) enum Splitter {
    Tags(Arc<TagSet>),
    /// For the one reading of a pickle, which lacks the net: the whole, and its parts.
    Restored(Box<(Part, Vec<Part>)>),
}

/// A lemma and its tags.
pub(crate) type Part = (String, Vec<String>);

/// A result, by its offsets in a page.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    output: [u32; 2],
    /// The output again or, in generation, the input.
    analysis: [u32; 2],
    pub(crate) weight: f32,
}

impl Entry {
    /// For a page that holds its output alone.
    pub(crate) fn alone(output: &str, weight: f32, text: &mut Vec<u8>) -> Self {
        let output = append(text, output.as_bytes());
        Self { output, analysis: output, weight }
    }

    /// Appends `results` to a page's `text` and to `entries`.
    #[inline]
    pub(crate) fn write(
        direction: Direction,
        input: &str,
        results: &Results,
        text: &mut Vec<u8>,
        entries: &mut Vec<Self>,
    ) {
        let is_generated = direction == Direction::Generate && !results.is_empty();
        let input = is_generated.then_some(input.as_bytes());
        text.reserve(results.raw().map(|(output, _)| output).chain(input).map(<[u8]>::len).sum());
        let input = input.map(|input| append(text, input));
        entries.extend(results.raw().map(|(output, weight)| {
            let output = append(text, output);
            Self { output, analysis: input.unwrap_or(output), weight }
        }));
    }

    #[inline]
    pub(crate) fn output(self, text: &[u8]) -> &[u8] {
        &text[self.output[0] as usize..self.output[1] as usize]
    }

    pub(crate) fn analysis(self, text: &[u8]) -> &str {
        str::from_utf8(&text[self.analysis[0] as usize..self.analysis[1] as usize])
            .expect("outputs are made of whole symbols")
    }
}

#[inline]
fn append(text: &mut Vec<u8>, bytes: &[u8]) -> [u32; 2] {
    let start = text.len();
    text.extend_from_slice(bytes);
    [start, text.len()].map(|offset| offset.try_into().expect("one lookup gives under 4 GB"))
}

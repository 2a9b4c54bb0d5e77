//! What a net's symbols say of an analysis in Apertium's stream: where its tags are, and where it comes in order.

use std::cmp::Ordering;

use hashbrown::HashSet;

use super::format::{apertium_escape, is_reserved};
use crate::runtime::{Analyzer, Direction};
use crate::symbols::Side;

#[derive(Clone, Default)]
pub(super) struct Symbols<'a> {
    /// Those of the form `<n>`.
    tags: HashSet<&'a [u8]>,
    /// Those of the input side.
    inputs: HashSet<&'a [u8]>,
    /// An analysis has a `<` or `>` outside a tag only if its form has one.
    copies_brackets: bool,
}

#[inline(always)]
fn is_bracket(byte: &u8) -> bool {
    (*byte == b'<') | (*byte == b'>')
}

impl<'a> Symbols<'a> {
    pub(super) fn of(net: &'a Analyzer, direction: Direction) -> Self {
        let is_tag = |name: &&str| {
            name.len() > 2 && name.starts_with('<') && name.find('>') == Some(name.len() - 1)
        };
        let is_copy = |[upper, lower]: [&str; 2]| {
            is_tag(&upper) || !upper.contains(['<', '>']) || lower.contains(['<', '>'])
        };
        let names = |pair: [u32; 2]| pair.map(|symbol| net.image.alphabet.written(symbol));
        Self {
            tags: net
                .symbols_on(Side::Upper)
                .into_iter()
                .filter(is_tag)
                .map(str::as_bytes)
                .collect(),
            inputs: net.symbols_on(direction.input_side()).into_iter().map(str::as_bytes).collect(),
            copies_brackets: net.image.plain().pairs().map(names).all(is_copy),
        }
    }

    /// hfst-proc's order, on which taggers and stored tests depend: symbol by symbol, and those of
    /// the input side before the others.
    pub(super) fn compare(&self, first: &[u8], second: &[u8]) -> Ordering {
        let is_inner = |byte: &u8| byte & 0xc0 == 0x80;
        let words = first.as_chunks::<8>().0.iter().zip(second.as_chunks::<8>().0);
        let mut same = 8 * words.take_while(|(a, b)| a == b).count();
        same += first[same..].iter().zip(&second[same..]).take_while(|(a, b)| a == b).count();
        let order = first.get(same).cmp(&second.get(same));
        if same == first.len().min(second.len())
            || first[..same].iter().rfind(|byte| is_bracket(byte)) == Some(&b'<')
        {
            return order;
        }
        let start = first[..=same].iter().rposition(|byte| !is_inner(byte)).unwrap_or(0);
        let is_late = |text: &[u8]| {
            let letter = 1 + text[1..].iter().take_while(|byte| is_inner(byte)).count();
            text[0] == b'<' || !self.inputs.contains(&text[..letter])
        };
        is_late(&first[start..]).cmp(&is_late(&second[start..])).then(order)
    }

    /// The length of the tag that `text` begins with.
    #[inline]
    pub(super) fn first_tag(&self, text: &[u8]) -> Option<usize> {
        let length = 2 + text.strip_prefix(b"<")?.iter().position(|&byte| byte == b'>')?;
        self.tags.contains(&text[..length]).then_some(length)
    }

    /// What writes the analyses of `form`, and escapes all but their tags. Where one begins with the
    /// form, that is its lemma, however much of it looks like a tag.
    #[inline]
    pub(super) fn writer(&self, form: &str) -> impl Fn(&[u8], &mut Vec<u8>) {
        let has_only_tags =
            self.copies_brackets && !form.is_empty() && !form.as_bytes().iter().any(is_bracket);
        move |analysis, out| {
            let has_sign = || {
                analysis
                    .iter()
                    .fold(false, |has, &byte| has | (is_reserved(byte) & !is_bracket(&byte)))
            };
            match analysis.strip_prefix(form.as_bytes()).filter(|rest| !rest.is_empty()) {
                _ if has_only_tags && !has_sign() => out.extend_from_slice(analysis),
                Some(rest) => {
                    apertium_escape(form, out);
                    self.write(rest, out);
                }
                None => self.write(analysis, out),
            }
        }
    }

    fn write(&self, analysis: &[u8], out: &mut Vec<u8>) {
        let mut tag_end = 0;
        for (at, &byte) in analysis.iter().enumerate() {
            if let Some(length) = self.first_tag(&analysis[at..]) {
                tag_end = at + length;
            }
            out.extend(
                (is_reserved(byte) && !(is_bracket(&byte) && at < tag_end)).then_some(b'\\'),
            );
            out.push(byte);
        }
    }
}

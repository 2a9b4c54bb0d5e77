//! Telling the lemmas of an analysis from its tags. Every command goes by this one definition.

use unicode_normalization::char::is_combining_mark;

use super::Flag;
use crate::algorithms::LongestMatch;

/// The tags of a net, which tell the lemma of an analysis from the rest.
///
/// A tag is a multichar symbol of the upper side that is not spelt as a letter: `+Pl`, `<pl>`,
/// `[Pl]`, `Neg+`, `-PL` and `3sg` are tags, and `ch`, `k'` and `a1` are not. Only in a net with no
/// such symbol are tags read from the text, in the shapes `+Pl`, `<pl>` and `[Pl]`.
///
/// ```
/// let spanish = morfa::open("spanish")?;
/// let analysis = spanish.tags().split("árbol+Noun+Masc+Plur");
/// assert_eq!(analysis.lemma(), "árbol");
/// assert!(analysis.tags().eq(["+Noun", "+Masc", "+Plur"]));
/// # Ok::<(), morfa::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct TagSet {
    /// `None` if the net has no tag among its symbols.
    symbols: Option<LongestMatch>,
}

/// A stretch of an analysis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Segment<'a> {
    /// One tag, as the net spells it.
    Tag(&'a str),
    /// All that lies between two tags.
    Text(&'a str),
}

/// An analysis, split by a [`TagSet`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Analysis<'a> {
    segments: Vec<Segment<'a>>,
}

/// A lemma with its tags. A compound, or a word with a clitic, has several.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part<'a> {
    /// Empty if the analysis is all tags.
    pub lemma: String,
    /// As the net spells them.
    pub tags: Vec<&'a str>,
}

impl TagSet {
    /// The tags among these symbols of an upper side.
    pub fn new<'a>(symbols: impl IntoIterator<Item = &'a str>) -> Self {
        let multichar = symbols.into_iter().filter(|name| name.chars().nth(1).is_some());
        let names: Vec<&str> = multichar.filter(|name| Flag::parse(name).is_none()).collect();
        let has_tags = names.iter().any(|name| is_tag_name(name));
        Self { symbols: has_tags.then(|| LongestMatch::new(names)) }
    }

    /// Whether the net has no tag among its symbols.
    pub fn is_empty(&self) -> bool {
        self.symbols.is_none()
    }

    /// Whether `symbol` is one of the tags.
    pub fn contains(&self, symbol: &str) -> bool {
        self.symbols.as_ref().is_some_and(|names| names.contains(symbol) && is_tag_name(symbol))
    }

    /// Splits by longest match, as generation does. Linear.
    pub fn split<'a>(&self, analysis: &'a str) -> Analysis<'a> {
        self.split_after(0, analysis)
    }

    /// Splits an analysis of `form` at the net's symbols alone. Where it begins with the form, that is
    /// its lemma, however much of it looks like a tag.
    pub(crate) fn split_for<'a>(&self, form: &str, analysis: &'a str) -> Analysis<'a> {
        let is_copied = analysis.len() > form.len() && analysis.starts_with(form);
        let text =
            if self.is_empty() { analysis.len() } else { usize::from(is_copied) * form.len() };
        self.split_after(text, analysis)
    }

    /// The first `length` bytes hold no tag.
    fn split_after<'a>(&self, length: usize, analysis: &'a str) -> Analysis<'a> {
        let mut segments = Vec::new();
        let (mut text_start, mut at, rest) = (0, length, &analysis[length..]);
        let mut add = |piece: &'a str, is_tag: bool| {
            if is_tag {
                segments
                    .extend((text_start < at).then(|| Segment::Text(&analysis[text_start..at])));
                segments.push(Segment::Tag(piece));
                text_start = at + piece.len();
            }
            at += piece.len();
        };
        match &self.symbols {
            Some(names) => names.split(rest).for_each(|piece| add(piece, is_tag_name(piece))),
            None => split_spelt_out(rest, add),
        }
        segments.extend((text_start < at).then(|| Segment::Text(&analysis[text_start..])));
        Analysis { segments }
    }
}

pub(crate) fn is_tag_name(name: &str) -> bool {
    let is_in_letters = |letter: char| {
        letter.is_alphanumeric() || is_combining_mark(letter) || "'’-".contains(letter)
    };
    let has_digit = name.contains(|letter: char| letter.is_ascii_digit());
    let is_gloss = name.contains(char::is_alphabetic)
        && (name.starts_with(|letter: char| letter == '-' || letter.is_ascii_digit())
            || name.ends_with('-')
            || (has_digit && name.contains(char::is_uppercase)));
    name.contains(char::is_alphanumeric) && (!name.chars().all(is_in_letters) || is_gloss)
}

/// Gives each piece, and whether it has the shape of a tag. Beside bracketed tags a plus is no tag's.
fn split_spelt_out<'a>(analysis: &'a str, mut each: impl FnMut(&'a str, bool)) {
    let bracketed_length = |text: &str| {
        let close =
            if text.starts_with('<') { '>' } else { text.starts_with('[').then_some(']')? };
        let length =
            text[1..].find(|letter: char| "<>[]".contains(letter) || letter.is_whitespace())?;
        (length > 0 && text[1 + length..].starts_with(close)).then_some(length + 2)
    };
    let plus_length = |text: &str| {
        let name = text.strip_prefix('+')?.split(['+', '#', ' ']).next()?;
        (!name.is_empty() && text.len() < analysis.len()).then_some(name.len() + 1)
    };
    let is_bracketed = analysis
        .match_indices(['<', '['])
        .any(|(at, _)| bracketed_length(&analysis[at..]).is_some());
    let mut rest = analysis;
    while let Some(letter) = rest.chars().next() {
        let tag = if is_bracketed { bracketed_length(rest) } else { plus_length(rest) };
        let piece;
        (piece, rest) = rest.split_at(tag.unwrap_or(letter.len_utf8()));
        each(piece, tag.is_some());
    }
}

impl<'a> Analysis<'a> {
    /// The tags and the text between them, in order.
    pub fn segments(&self) -> &[Segment<'a>] {
        &self.segments
    }

    /// All that is no tag. For a compound that is each lemma, and the marks between them.
    pub fn lemma(&self) -> String {
        let text = |segment: &Segment<'a>| match *segment {
            Segment::Text(text) => text,
            Segment::Tag(_) => "",
        };
        self.segments.iter().map(text).collect()
    }

    /// The tags in order, as the net spells them.
    pub fn tags(&self) -> impl Iterator<Item = &'a str> {
        self.segments.iter().filter_map(|segment| match *segment {
            Segment::Tag(tag) => Some(tag),
            Segment::Text(_) => None,
        })
    }

    /// Each lemma with its own tags: two for Xerox's `a+N#b+V` and for Apertium's `a<n>+b<v>`.
    /// There is at least one.
    pub fn parts(&self) -> Vec<Part<'a>> {
        let (mut parts, mut part) = (Vec::new(), Part::default());
        for (position, &segment) in self.segments.iter().enumerate() {
            match segment {
                Segment::Tag(tag) => {
                    let is_prefix = tag.ends_with('+') && !tag.starts_with('+');
                    if is_prefix && !part.lemma.is_empty() {
                        parts.push(std::mem::take(&mut part));
                    }
                    part.tags.push(tag);
                }
                Segment::Text(text) if part.lemma.is_empty() => {
                    part.lemma +=
                        text.strip_prefix('#').filter(|_| !parts.is_empty()).unwrap_or(text)
                }
                Segment::Text(text) => {
                    let is_angled = part.tags.last().is_some_and(|tag| tag.ends_with('>'));
                    let is_last_letter =
                        position + 1 == self.segments.len() && text.chars().nth(1).is_none();
                    // Apertium's `take<vblex># out` goes on with the same lemma.
                    if is_last_letter || (is_angled && text.starts_with('#')) {
                        part.lemma += text;
                    } else {
                        parts.push(std::mem::take(&mut part));
                        part.lemma += text.strip_prefix(['+', '#']).unwrap_or(text);
                    }
                }
            }
        }
        parts.push(part);
        parts
    }
}

impl<'a> Part<'a> {
    /// The tags without the signs around them, as Constraint Grammar writes them: `Pl` for `+Pl`.
    pub fn bare_tags(&self) -> impl Iterator<Item = &'a str> {
        self.tags.iter().flat_map(|tag| {
            let signs: &[char] = match tag.chars().next() {
                Some('<') => &['<', '>'],
                Some('[') => &['[', ']'],
                _ => &['+', '#'],
            };
            tag.split(signs).filter(|name| !name.is_empty())
        })
    }
}

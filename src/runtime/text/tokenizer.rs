//! Running text, as the longest entries that a net knows.

use std::ops::{ControlFlow, Range};

use super::clusters::{Clusters, Ends};
use super::parts::{KnownPart, Parts};
use super::segmenter::Segmenter;
use crate::runtime::image::FollowSet;
use crate::runtime::{Results, Searcher};

/// How far ahead the tokenizer looks. It is also the longest token, in bytes.
const WINDOW: usize = 256 << 10;
/// The most words and punctuation marks in one token.
pub(super) const MAX_SEGMENTS: usize = 16;
/// So many segments are looked up together.
const BATCH: usize = 256;
const MAX_HELD: usize = 4 << 20;

/// A stretch of running text.
pub enum Piece<'t, 'r> {
    /// White space.
    Gap(&'t str),
    /// A word, a punctuation mark, or several that make one entry.
    Token(&'t str, &'r Results),
}

/// Offsets in a text.
#[derive(Clone, Copy)]
struct Token {
    start: usize,
    /// That of its first segment.
    first_end: usize,
    end: usize,
    /// Its end is remembered from before, and stands as that of its first segment.
    is_settled: bool,
    /// It may go on past a space, so its end depends on the next word.
    is_open: bool,
}

/// A token, by its number, as far as some end.
#[derive(Clone, Copy)]
struct Try {
    index: usize,
    end: usize,
}

/// Splits at Unicode's word boundaries, and joins what the net knows as one entry: `New York`,
/// `mother-in-law`, `e.g.`. An unknown word is split at its punctuation where a part is known, as
/// `dog's` may be. A token never spans two lines.
pub struct Tokenizer<'a> {
    searcher: Searcher<'a>,
    segmenter: Segmenter,
    clusters: Clusters,
    /// One from each segment of a batch, and their results.
    tokens: Vec<Token>,
    found: Vec<Results>,
}

impl<'a> Tokenizer<'a> {
    /// Capitalised words are found if `searcher` ignores case.
    pub fn new(searcher: Searcher<'a>) -> Self {
        Self {
            searcher,
            segmenter: Segmenter::default(),
            clusters: Clusters::default(),
            tokens: Vec::new(),
            found: Vec::new(),
        }
    }

    /// The tokens of a whole text: each one's bytes in it, and its results.
    ///
    /// ```
    /// use morfa::{Direction, LookupOptions, Tokenizer};
    ///
    /// let spanish = morfa::open("spanish")?;
    /// let searcher = spanish.searcher(Direction::Analyze, LookupOptions::default().ignore_case(true));
    /// let tokens = Tokenizer::new(searcher).tokens("Canto luces.");
    /// assert_eq!(tokens[1].0, 6..11);
    /// assert!(tokens[1].1.outputs().any(|analysis| analysis == "luz+Noun+Fem+Plur"));
    /// # Ok::<(), morfa::Error>(())
    /// ```
    pub fn tokens(&mut self, text: &str) -> Vec<(Range<usize>, Results)> {
        let (mut tokens, mut end) = (Vec::new(), 0);
        let _: ControlFlow<()> = self.split(text, &mut (0..text.len()), |piece| {
            let (Piece::Gap(stretch) | Piece::Token(stretch, _)) = piece;
            end += stretch.len();
            if let Piece::Token(_, results) = piece {
                tokens.push((end - stretch.len()..end, results.clone()));
            }
            ControlFlow::Continue(())
        });
        tokens
    }

    /// How much of `text`, which more may follow, can be split already: a piece may start anywhere
    /// before this offset. How a stream was cut into blocks then has no effect on its tokens.
    pub fn settled_length(text: &str) -> usize {
        let lines = memchr::memrchr(b'\n', text.as_bytes()).map_or(0, |last| last + 1);
        lines.max(text.floor_char_boundary(text.len().saturating_sub(WINDOW)))
    }

    /// Calls `each` with the pieces of `text` that start in `span`, until it breaks, and moves the
    /// start of `span` past those. Like a slice, `span` must lie in `text` and cut no character.
    pub fn split<'t, B>(
        &mut self,
        text: &'t str,
        span: &mut Range<usize>,
        mut each: impl FnMut(Piece<'t, '_>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.split_span(text, span, &mut each)
    }

    fn split_span<'t, B>(
        &mut self,
        text: &'t str,
        span: &mut Range<usize>,
        each: &mut impl FnMut(Piece<'t, '_>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        while span.start < span.end {
            self.look_ahead(text, span.clone());
            if self.tokens.is_empty() {
                let gap = std::mem::replace(&mut span.start, span.end)..span.end;
                return each(Piece::Gap(&text[gap]));
            }
            for index in 0..self.tokens.len() {
                let token = self.tokens[index];
                if token.first_end <= span.start {
                    continue;
                } else if token.start < span.start {
                    break;
                } else if token.start > span.start {
                    let gap = std::mem::replace(&mut span.start, token.start)..token.start;
                    each(Piece::Gap(&text[gap]))?;
                }
                let mut parts =
                    Parts { searcher: &mut self.searcher, segmenter: &mut self.segmenter, text };
                let longer =
                    token.is_open.then(|| parts.entry_into_next(token.start..token.end)).flatten();
                let is_unknown = self.found[index].is_empty();
                match longer
                    .or_else(|| is_unknown.then(|| parts.first_known(token.start..token.end))?)
                {
                    Some(part) => self.split_around(part, text, span, each)?,
                    None => {
                        span.start = token.end;
                        each(Piece::Token(&text[token.start..token.end], &self.found[index]))?;
                    }
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// Gives a known part of a word, and what stands before and after it as texts of their own.
    #[cold]
    fn split_around<'t, B>(
        &mut self,
        KnownPart { part, word_end }: KnownPart,
        text: &'t str,
        span: &mut Range<usize>,
        each: &mut impl FnMut(Piece<'t, '_>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let batch = (std::mem::take(&mut self.tokens), std::mem::take(&mut self.found));
        let end = std::mem::replace(&mut span.end, part.start);
        let flow = (|| {
            self.split_span(&text[..part.start], span, each)?;
            *span = part.end..word_end;
            each(Piece::Token(
                &text[part.clone()],
                self.searcher.look_up_at(&text[part.start..], part.len()),
            ))?;
            self.split_span(text, span, each)
        })();
        span.end = end;
        (self.tokens, self.found) = batch;
        flow
    }

    /// Finds the longest entry from each of a batch of the segments that start in `span`. All are
    /// looked up together, then all that may go on with one segment more, and so on.
    fn look_ahead(&mut self, text: &str, span: Range<usize>) {
        let new_clusters = self.find_starts(text, span);
        self.found.resize_with(self.found.len().max(self.tokens.len()), Results::default);
        let first_try = |(index, token): (usize, &Token)| Try { index, end: token.first_end };
        let mut tries: Vec<_> = self.tokens.iter().enumerate().map(first_try).collect();
        let mut held = 0;
        for _ in 0..MAX_SEGMENTS {
            let open = self.try_all(text, &tries, &mut held);
            tries.clear();
            tries.extend(
                open.into_iter()
                    .filter_map(|(last, follow_set)| self.longer(text, last, follow_set)),
            );
            if tries.is_empty() {
                break;
            }
        }
        for (first, cluster) in new_clusters {
            if let Some(ends) = self.tokens.get(first..).and_then(|tokens| ends_of(tokens, cluster))
            {
                self.clusters.keep(cluster, ends);
            }
        }
    }

    /// Begins a batch of tokens. Returns the clusters that are not known, each with its first token.
    fn find_starts<'t>(
        &mut self,
        text: &'t str,
        Range { mut start, end }: Range<usize>,
    ) -> Vec<(usize, &'t str)> {
        let (mut new_clusters, mut is_after_space) = (Vec::new(), true);
        self.tokens.clear();
        let token = |start, end, is_settled| Token {
            start,
            first_end: end,
            end,
            is_settled,
            is_open: false,
        };
        while self.tokens.len() < BATCH && start < end {
            let rest = window(text, start);
            let plain = self.segmenter.plain_length(rest);
            if plain > 0 && matches!(rest.as_bytes().get(plain), Some(b' ' | b'\n')) {
                self.tokens.push(token(start, start + plain, false));
                (start, is_after_space) = (start + plain + 1, true);
            } else if rest.starts_with(char::is_whitespace) {
                (start, is_after_space) = (end - text[start..end].trim_start().len(), true);
            } else {
                let may_be_known = std::mem::take(&mut is_after_space) && self.searcher.remembers();
                let cluster = may_be_known.then(|| Clusters::first(&text[start..end])).flatten();
                if let Some(mut ends) = cluster.and_then(|cluster| self.clusters.find(cluster)) {
                    let first = start;
                    while ends != 0 {
                        let end = first + ends.trailing_zeros() as usize + 1;
                        self.tokens.push(token(start, end, true));
                        (start, ends) = (end, ends & (ends - 1));
                    }
                } else {
                    new_clusters.extend(cluster.map(|cluster| (self.tokens.len(), cluster)));
                    let end = start + self.segmenter.first_length(rest);
                    self.tokens.push(token(std::mem::replace(&mut start, end), end, false));
                }
            }
        }
        new_clusters
    }

    /// The try with one segment more than `last`, unless that is bound to fail.
    fn longer(&mut self, text: &str, last: Try, follow_set: FollowSet) -> Option<Try> {
        let token = &mut self.tokens[last.index];
        let rest = &window(text, token.start)[last.end - token.start..];
        let next = rest.strip_prefix(char::is_whitespace).unwrap_or(rest);
        let (start, is_after_space) = (last.end + rest.len() - next.len(), next.len() < rest.len());
        token.is_open |= is_after_space;
        if !next.starts_with(|letter: char| !letter.is_whitespace()) {
            return None;
        }
        let is_next = |token: &&Token| {
            token.start == start && !token.is_settled && token.first_end - start < next.len()
        };
        let length = match self.tokens.get(last.index + 1).filter(is_next) {
            Some(token) => token.first_end - start,
            None => self.segmenter.first_length(next),
        };
        (!is_after_space || self.searcher.may_go_on(follow_set, &next[..length]))
            .then_some(Try { end: start + length, ..last })
    }

    /// Looks up all `tries`. Returns those that may go on, and how.
    fn try_all(&mut self, text: &str, tries: &[Try], held: &mut usize) -> Vec<(Try, FollowSet)> {
        let joined = |&Try { index, end }: &Try| {
            Some(&text[self.tokens[index].start..end + text[end..].chars().next()?.len_utf8()])
        };
        let mut inputs = Vec::with_capacity(tries.len());
        inputs.extend(tries.iter().map_while(joined));
        let (mut open, mut rest) = (Vec::with_capacity(tries.len()), tries.iter());
        let mut take = |tokens: &mut Vec<Token>, tried: Try, results: &mut Results| {
            let Try { index, end } = tried;
            let token = &mut tokens[index];
            let is_first = end == token.first_end;
            // After a hyphen comes a letter, which the search knows in only one of its spellings.
            if !token.is_settled
                && (results.goes_on()
                    || (!is_first && text[end..].starts_with(char::is_alphabetic)))
            {
                open.push((tried, results.follow_set()));
            }
            if is_first || !results.is_empty() {
                token.end = end;
                *held += results.footprint();
                self.found[index].take_from(results);
            }
            // Words with very many results are taken few at a time.
            if *held > MAX_HELD {
                tokens.truncate(index + 1);
                return ControlFlow::Break(());
            }
            ControlFlow::Continue(())
        };
        let flow = self.searcher.look_up_many::<true, _>(&inputs, |_, results| {
            take(&mut self.tokens, *rest.next().expect("one for each input"), results)
        });
        // One that ends the text has no character after it, and so ended the batch.
        if flow.is_continue() {
            let _ = rest.try_for_each(|&tried| {
                let start = self.tokens[tried.index].start;
                let results = self.searcher.look_up_at(&text[start..], tried.end - start);
                take(&mut self.tokens, tried, results)
            });
        }
        open
    }
}

/// How the `cluster` at the first of `tokens` is split, if they show that it is so before any text.
fn ends_of(tokens: &[Token], cluster: &str) -> Option<Ends> {
    let first = tokens.first()?.start;
    let (last, mut reached, mut ends) = (first + cluster.len() - 1, first, 0);
    for token in tokens {
        if token.start == reached && !token.is_open && token.end <= last {
            reached = token.end;
            ends |= 1 << (reached - first - 1);
        } else if token.start >= reached {
            break;
        }
    }
    (reached == last).then_some(ends)
}

#[inline]
pub(super) fn window(text: &str, start: usize) -> &str {
    &text[start..text.floor_char_boundary(start + WINDOW)]
}

//! Running text.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use hashbrown::HashMap;
use morfa::{Direction, Error, LookupOptions, Piece, Results, TagSet, Tokenizer};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};

use crate::answers::{Answers, to_lists};
use crate::job::{Job, lock, pause_at};
use crate::lookup::{Lookup, Options, QUICK_BYTES};
use crate::objects::new_object;
use crate::token::Token;

self_cell::self_cell!(
    /// With its options, and the words that it remembers.
    pub(crate) struct KeptTokenizer {
        owner: (Arc<morfa::Analyzer>, LookupOptions),
        #[not_covariant]
        dependent: Tokenizer,
    }
);

/// A text's tokens. Those that are spelt and read alike have one number.
pub(crate) struct Split {
    /// Each one's characters in the text, and its number.
    tokens: Vec<(Range<usize>, usize)>,
    /// By number: the bytes of the first such token.
    spellings: Vec<Range<usize>>,
    pub(crate) answers: Answers,
}

impl Split {
    pub(crate) fn of(
        py: Python<'_>,
        text: &str,
        lookup: &Lookup,
        options: Options,
    ) -> PyResult<Self> {
        if text.len() <= QUICK_BYTES
            && let Some(split) = Self::quickly(py, text, lookup, options.quick)
        {
            return Ok(split);
        }
        let (analyzer, text) = (morfa::Analyzer::clone(&lookup.analyzer), text.to_owned());
        let tags = lookup.tags.clone();
        Job::new(&lookup.budget.clone().threads(1)).run(py, move |job| {
            let searcher = analyzer.searcher(Direction::Analyze, options.full.cache(true));
            let is_cancelled = |_: &Results| job.flow().is_break();
            Self::unless(&text, &mut Tokenizer::new(searcher), &tags, is_cancelled)
                .ok_or_else(|| Error::new("interrupted"))
        })
    }

    /// `None` if the steps ran out.
    fn quickly(
        py: Python<'_>,
        text: &str,
        lookup: &Lookup,
        options: LookupOptions,
    ) -> Option<Self> {
        let kept =
            lock(py, &lookup.tokenizer).take().filter(|kept| kept.borrow_owner().1 == options);
        let mut kept = kept.unwrap_or_else(|| {
            KeptTokenizer::new((lookup.analyzer.clone(), options), |(analyzer, _)| {
                Tokenizer::new(analyzer.searcher(Direction::Analyze, options.cache(true)))
            })
        });
        let split = kept.with_dependent_mut(|_, tokenizer| {
            Self::unless(text, tokenizer, &lookup.tags, Results::is_truncated)
        })?;
        *lock(py, &lookup.tokenizer) = Some(kept);
        Some(split)
    }

    /// `None` if it `gives_up` at some token.
    fn unless(
        text: &str,
        tokenizer: &mut Tokenizer<'_>,
        tags: &Arc<TagSet>,
        gives_up: impl Fn(&Results) -> bool,
    ) -> Option<Self> {
        let answers = Answers::new(tags, Direction::Analyze);
        let mut split = Self { tokens: Vec::new(), spellings: Vec::new(), answers };
        let mut numbers = HashMap::new();
        let (mut bytes, mut characters) = (0..0, 0..0);
        let flow = tokenizer.split(text, &mut (0..text.len()), |piece| {
            let (Piece::Gap(stretch) | Piece::Token(stretch, _)) = piece;
            bytes = bytes.end..bytes.end + stretch.len();
            characters = characters.end..characters.end + stretch.chars().count();
            let Piece::Token(token, results) = piece else { return ControlFlow::Continue(()) };
            // What follows a token can change its results.
            let known = numbers.get(token).filter(|&&number| split.answers.gave(number, results));
            let number = known.copied().unwrap_or_else(|| {
                numbers.insert(token, split.spellings.len());
                split.spellings.push(bytes.clone());
                split.answers.push(token, results)
            });
            split.tokens.push((characters.clone(), number));
            if gives_up(results) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        flow.is_continue().then_some(split)
    }

    pub(crate) fn into_tokens<'py>(
        self,
        py: Python<'py>,
        text: &str,
    ) -> PyResult<Bound<'py, PyList>> {
        let numbers = self.tokens.iter().map(|&(_, number)| number);
        let lists = to_lists(py, vec![self.answers], numbers)?;
        let (tokens, mut spellings) = (PyList::empty(py), Vec::new());
        for (position, ((span, number), list)) in self.tokens.into_iter().zip(lists).enumerate() {
            if number == spellings.len() {
                spellings.push(PyString::new(py, &text[self.spellings[number].clone()]));
            }
            let (text, readings) = (spellings[number].clone().unbind(), list.unbind());
            tokens.append(new_object(
                py,
                Token { text, start: span.start, end: span.end, readings },
            )?)?;
            pause_at(py, position)?;
        }
        Ok(tokens)
    }
}

//! Apertium's stream, in and out.

mod analysis;
mod capitalization;
mod generation;
mod reader;

use std::io::{Read, Write};

use self::analysis::Analysis;
use self::generation::Generation;
use self::reader::Reader;
use super::notice::Notice;
use super::sink::Outlet;
use crate::report::Error;
use crate::resources::Budget;
use crate::runtime::{Analyzer, Capitals, Direction, LookupOptions, Results};
use crate::source::Encoding;

/// What becomes of the capitals in an [`ApertiumStream`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Case {
    /// A capital matches either case, and the results get the capitals of the input.
    #[default]
    Surface,
    /// A capital matches either case, and the results are as the net spells them.
    Dictionary,
    /// A capital matches only itself.
    Sensitive,
}

/// How an [`ApertiumStream`] writes what it cannot generate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Marks {
    /// The lemma after `#`. The `*` and `@` of earlier steps stay.
    #[default]
    Lemma,
    /// The same with the tags.
    Tags,
    /// The lemma alone.
    None,
}

type UnitWriter<'a> = &'a (dyn Fn(&str, &Results, &mut Vec<u8>) + Sync);

/// Analyzes the text of an Apertium stream, or generates from its units, in constant memory.
/// Escapes, superblanks and NUL come through as they are.
///
/// ```
/// use morfa::stream::ApertiumStream;
///
/// let source = "Multichar_Symbols %<n%>\nLEXICON Root\ncat%<n%>:cat # ;";
/// let net = morfa::Compiler::new().text("g.lexc", source).compile()?.analyzer()?;
/// let (stream, mut output) = (ApertiumStream::new(&net, morfa::Direction::Analyze), Vec::new());
/// stream.answer(&mut "[<b>]Cat dog".as_bytes(), &mut output, &mut |_notice| {})?;
/// assert_eq!(output, b"[<b>]^Cat/Cat<n>$ ^dog/*dog$");
/// # Ok::<(), morfa::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct ApertiumStream<'a> {
    net: &'a Analyzer,
    direction: Direction,
    options: LookupOptions,
    case: Case,
    marks: Marks,
    spell_weight: Option<fn(f32) -> String>,
    is_letter: fn(char) -> bool,
    is_plain: bool,
    unit_writer: Option<UnitWriter<'a>>,
    encoding: Option<Encoding>,
    budget: Budget,
}

impl<'a> ApertiumStream<'a> {
    /// Through `net`, whose tags are its symbols between `<` and `>`.
    pub fn new(net: &'a Analyzer, direction: Direction) -> Self {
        let (options, case, marks, encoding, budget) = Default::default();
        let is_letter = |letter: char| {
            letter.is_alphanumeric()
                || unicode_normalization::char::is_combining_mark(letter)
                || crate::symbols::is_joiner(letter)
        };
        Self {
            net,
            direction,
            options,
            case,
            marks,
            spell_weight: None,
            is_letter,
            is_plain: false,
            unit_writer: None,
            encoding,
            budget,
        }
    }

    /// The limits of each search. There are no second tries, and no cache.
    pub fn options(self, options: LookupOptions) -> Self {
        Self { options, ..self }
    }

    /// What becomes of capitals.
    pub fn case(self, case: Case) -> Self {
        Self { case, ..self }
    }

    /// How what cannot be generated is written.
    pub fn marks(self, marks: Marks) -> Self {
        Self { marks, ..self }
    }

    /// Writes each analysis's weight after it, as `spell` has it.
    pub fn weights(self, spell: fn(f32) -> String) -> Self {
        Self { spell_weight: Some(spell), ..self }
    }

    /// What words are made of: no token ends between two of these. By default letters, digits, combining
    /// marks and joiners.
    pub fn letters(self, is_letter: fn(char) -> bool) -> Self {
        Self { is_letter, ..self }
    }

    /// The text to analyze has no escapes or superblanks, so that no character is special.
    pub fn plain_input(self, is_plain: bool) -> Self {
        Self { is_plain, ..self }
    }

    /// Has `write` append each token and its analyses to the output, and drops all between them but NUL.
    pub fn write_units_by(self, write: &'a (dyn Fn(&str, &Results, &mut Vec<u8>) + Sync)) -> Self {
        Self { unit_writer: Some(write), ..self }
    }

    /// The encoding of input that is neither UTF-8 nor UTF-16.
    pub fn encoding(self, encoding: Option<Encoding>) -> Self {
        Self { encoding, ..self }
    }

    /// What can stop it.
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Answers all of `input`. At each line end and NUL, all that is settled is written and flushed.
    ///
    /// # Errors
    ///
    /// If the stream is malformed. The message has the place, and what came before it is answered.
    pub fn answer(
        &self,
        input: &mut dyn Read,
        output: &mut dyn Write,
        notify: &mut dyn FnMut(Notice<'_>),
    ) -> Result<(), Error> {
        let (outlet, mut reader) = (Outlet::new(output, notify, &self.budget), Reader::default());
        let mut handler: Box<dyn reader::Handler> = match self.direction {
            Direction::Analyze => Box::new(Analysis::new(self)),
            Direction::Generate => Box::new(Generation::new(self)),
        };
        let is_plain = self.is_plain && self.direction == Direction::Analyze;
        outlet.serve(input, self.encoding, |block, out| {
            let outcome = reader.read(block, is_plain, &mut *handler, out);
            handler.settle(block.is_none() || outcome.is_err(), out).and(outcome)
        })
    }

    fn capitals(&self) -> Capitals {
        if self.case == Case::Sensitive { Capitals::Literal } else { Capitals::OrSmall }
    }
}

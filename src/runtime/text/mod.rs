//! Streams of input: reading them as people save them, and finding the words of running text.

mod clusters;
mod reader;
mod segmenter;
mod tokenizer;

pub(crate) use reader::{TextReader, Unit};
pub(crate) use tokenizer::{Piece, Tokenizer};

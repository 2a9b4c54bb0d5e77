//! Finding the words of running text.

mod clusters;
mod parts;
mod segmenter;
mod tokenizer;

pub use tokenizer::{Piece, Tokenizer};

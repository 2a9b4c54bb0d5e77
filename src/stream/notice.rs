//! What a stream has to say beside its results.

/// Something that the user should be told, which the output cannot show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice<'a> {
    /// A built-in limit cut the results of this input short after so many.
    Truncated(&'a str, usize),
    /// The line of this number, from 1, has bytes that are not text in the encoding.
    Undecodable(u64),
    /// None of the first words is found, but this one is on the net's other side.
    OtherSide(&'a str),
}

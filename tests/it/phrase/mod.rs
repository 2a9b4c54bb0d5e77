//! phrase.

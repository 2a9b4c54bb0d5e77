//! Phrase structure: parsing with context-free grammars and categorial lexicons, and learning from trees.
//!
//! A tree can be thousands of levels deep. Work on such trees within [`Budget::run`](crate::Budget::run),
//! whose threads have the stack for it.
//!
//! ```
//! let grammar = morfa::Compiler::new().text("g.cfg", "S -> N 'sleep'\nN -> 'cats'").open()?;
//! let parser = grammar.parser(&Default::default())?.value;
//! let best = parser.parse(&["cats", "sleep"])?.next_best()?.expect("it has a parse");
//! assert_eq!(best.tree.to_string(), "(S (N cats) sleep)");
//! # Ok::<(), morfa::Error>(())
//! ```

pub use crate::phrase::{
    Count, Failure, Label, Parse, Parser, ParserOptions, Parses, Picture, Real, Score, Tree,
    UnknownWord, learn_pcfg, read_trees,
};

//! A grammar as it stands in an editor: its mistakes, its names, and its forms.
//!
//! ```
//! use morfa::editor::{Position, Workspace};
//!
//! let mut workspace = Workspace::new(morfa::Compiler::new());
//! let path = std::path::Path::new("unsaved/nouns.lexc");
//! workspace.set_text(path, "LEXICON Root\ncat Number ;\nLEXICON Number\n# ;\n");
//! let grammar = workspace.grammar_of(path).expect("it is a source");
//! assert!(grammar.check()?.is_empty());
//! let heading = grammar.index().definitions(path, Position { line: 2, offset: 5 });
//! assert_eq!(heading[0].line, 3);
//! # Ok::<(), morfa::Error>(())
//! ```
//!
//! A [`Workspace`] holds the unsaved texts, and finds the [`OpenGrammar`] that a file belongs to. That
//! gives an [`Index`] of its names at once, its mistakes in a fraction of the time of compiling, and a
//! [`Build`], which knows its forms. Nothing here writes a file.

mod build;
mod checking;
mod grammar;
mod index;
mod marks;
mod neighbours;
mod review;
mod workspace;

pub use crate::workbench::explain::Subject;
pub use build::Build;
pub use grammar::OpenGrammar;
pub use index::{Completion, Description, Highlight, Index, Item, Note, Position};
pub use marks::Kind;
pub use workspace::Workspace;

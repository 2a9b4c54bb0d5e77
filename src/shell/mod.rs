//! The xfst commands with the world outside a script: printing, writing files and looking words up.
//!
//! ```
//! use morfa::shell::{Shell, Terminal};
//!
//! struct Transcript<'a>(&'a mut Vec<u8>);
//!
//! impl Terminal for Transcript<'_> {
//!     fn output(&mut self) -> &mut dyn std::io::Write {
//!         self.0
//!     }
//!
//!     fn report(&mut self, _: &[morfa::Message]) {}
//! }
//!
//! let mut printed = Vec::new();
//! let mut shell = Shell::new(&morfa::Compiler::new(), Transcript(&mut printed))?;
//! shell.enter("regex {cat} (s) ;")?;
//! shell.enter("print words")?;
//! drop(shell);
//! assert_eq!(printed, b"cat\ncats\n");
//! # Ok::<(), morfa::Error>(())
//! ```

mod apply;
mod completion;
mod console;
mod describe;
mod grammar;
mod help;
mod lines;
mod listing;
mod request;
mod save;
mod state;
mod study;
mod terminal;

pub use completion::Completion;
pub use state::Shell;
pub use terminal::Terminal;

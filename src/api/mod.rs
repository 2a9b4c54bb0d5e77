//! The library's public face over the compiler and the algebra.

mod compiler;
mod transducer;

pub use compiler::{Compiled, Compiler, open};
pub use transducer::Transducer;

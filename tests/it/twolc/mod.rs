//! twolc.

//! lexc.

//! lexc: lexicons.

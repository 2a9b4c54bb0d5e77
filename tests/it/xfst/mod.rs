//! xfst.

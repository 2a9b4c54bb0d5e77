//! xfst and foma: regular expressions and scripts.

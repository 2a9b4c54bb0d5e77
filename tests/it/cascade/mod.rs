//! cascade.

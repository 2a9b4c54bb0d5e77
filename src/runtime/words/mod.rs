//! Listing the strings of a net.

//! How recent runs of letters and marks with no space in them were split.

use hashbrown::HashMap;

/// When there are this many, they are all forgotten.
const CAPACITY: usize = 1 << 15;

/// A bit for the last byte of each token.
pub(super) type Ends = u128;

#[derive(Default)]
pub(super) struct Clusters(HashMap<String, Ends>);

impl Clusters {
    /// What `text` begins with, up to and with a space or a line end, unless that is long.
    #[inline]
    pub(super) fn first(text: &str) -> Option<&str> {
        let head = &text.as_bytes()[..text.len().min(Ends::BITS as usize)];
        memchr::memchr2(b' ', b'\n', head).map(|end| &text[..=end])
    }

    #[inline]
    pub(super) fn find(&self, cluster: &str) -> Option<Ends> {
        self.0.get(cluster).copied()
    }

    pub(super) fn keep(&mut self, cluster: &str, ends: Ends) {
        if self.0.len() == CAPACITY {
            self.0.clear();
        }
        self.0.entry_ref(cluster).or_insert(ends);
    }
}

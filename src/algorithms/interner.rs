//! Dense numbers for keys, in the order first seen. The tables hold bare indices into pools.

use std::hash::{BuildHasher, Hash};

use foldhash::fast::FixedState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::Id;

fn hash_of<T: Hash + ?Sized>(key: &T) -> u64 {
    FixedState::default().hash_one(key)
}

/// Half of a hash, spread again over the 64 bits that a table wants.
#[inline]
pub(crate) fn widen(half: u32) -> u64 {
    u64::from(half).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

/// Numbers small keys, such as the states of a product. Walking ids upwards is a breadth-first search.
#[derive(Clone, Debug)]
pub(crate) struct Interner<K, I = u32> {
    keys: Vec<K>,
    table: HashTable<I>,
}

impl<K, I> Default for Interner<K, I> {
    fn default() -> Self {
        Self { keys: Vec::new(), table: HashTable::new() }
    }
}

impl<K: Copy + Eq + Hash, I: Id> Interner<K, I> {
    pub(crate) fn starting_with(key: K) -> Self {
        let mut interner = Self::default();
        interner.intern(key);
        interner
    }

    #[inline]
    pub(crate) fn intern(&mut self, key: K) -> I {
        let keys = &self.keys;
        let rehash = |id: &I| hash_of(&keys[id.index()]);
        match self.table.entry(hash_of(&key), |id| keys[id.index()] == key, rehash) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                self.keys.push(key);
                *entry.insert(I::new(self.keys.len() - 1)).get()
            }
        }
    }

    /// Gives `key` a new id without hashing it, for a caller that will remember the id itself.
    #[inline]
    pub(crate) fn append(&mut self, key: K) -> I {
        self.keys.push(key);
        I::new(self.keys.len() - 1)
    }

    #[inline]
    pub(crate) fn get(&self, id: usize) -> Option<K> {
        self.keys.get(id).copied()
    }

    pub(crate) fn keys(&self) -> &[K] {
        &self.keys
    }

    pub(crate) fn len(&self) -> usize {
        self.keys.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.keys.len() * (size_of::<K>() + 12)
    }
}

/// Numbers slices, such as sets of states, which it keeps end to end in one pool.
#[derive(Clone, Debug)]
pub(crate) struct SliceInterner<T, I = u32> {
    pool: Vec<T>,
    offsets: Vec<usize>,
    /// Each id with half of its hash, so that growing reads no slice.
    table: HashTable<(I, u32)>,
}

impl<T, I> Default for SliceInterner<T, I> {
    fn default() -> Self {
        Self { pool: Vec::new(), offsets: vec![0], table: HashTable::new() }
    }
}

impl<T: Copy + Eq + Hash, I: Id> SliceInterner<T, I> {
    pub(crate) fn intern(&mut self, slice: &[T]) -> I {
        let half = (hash_of(slice) >> 32) as u32;
        let (pool, offsets) = (&self.pool, &self.offsets);
        let same = |&(id, other): &(I, u32)| {
            other == half && pool[offsets[id.index()]..offsets[id.index() + 1]] == *slice
        };
        match self.table.entry(widen(half), same, |&(_, half)| widen(half)) {
            Entry::Occupied(entry) => entry.get().0,
            Entry::Vacant(entry) => {
                self.pool.extend_from_slice(slice);
                self.offsets.push(self.pool.len());
                entry.insert((I::new(self.offsets.len() - 2), half)).get().0
            }
        }
    }

    #[inline]
    pub(crate) fn get(&self, id: I) -> &[T] {
        &self.pool[self.offsets[id.index()]..self.offsets[id.index() + 1]]
    }

    /// The slice's places for [`Self::at`], by which it can be read while others are added.
    #[inline]
    pub(crate) fn range(&self, id: I) -> std::ops::Range<usize> {
        self.offsets[id.index()]..self.offsets[id.index() + 1]
    }

    /// All the slices, end to end.
    pub(crate) fn pool(&self) -> &[T] {
        &self.pool
    }

    #[inline]
    pub(crate) fn at(&self, place: usize) -> T {
        self.pool[place]
    }

    pub(crate) fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.pool) + self.offsets.len() * 32
    }
}

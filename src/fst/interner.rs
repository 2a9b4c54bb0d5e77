//! Dense numbers for keys, in the order first seen. The tables hold bare indices into pools.

use std::hash::{BuildHasher, Hash};

use foldhash::fast::FixedState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

fn hash_of<T: Hash + ?Sized>(key: &T) -> u64 {
    FixedState::default().hash_one(key)
}

/// Half of a hash, spread again over the 64 bits that a table wants.
#[inline]
pub(super) fn widen(half: u32) -> u64 {
    u64::from(half).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

/// Numbers small keys, such as the states of a product. Walking ids upwards is a breadth-first search.
#[derive(Clone, Debug)]
pub(crate) struct Interner<K> {
    keys: Vec<K>,
    table: HashTable<u32>,
}

impl<K> Default for Interner<K> {
    fn default() -> Self {
        Self { keys: Vec::new(), table: HashTable::new() }
    }
}

impl<K: Copy + Eq + Hash> Interner<K> {
    pub(crate) fn starting_with(key: K) -> Self {
        let mut interner = Self::default();
        interner.intern(key);
        interner
    }

    #[inline]
    pub(crate) fn intern(&mut self, key: K) -> u32 {
        let keys = &self.keys;
        let rehash = |&id: &u32| hash_of(&keys[id as usize]);
        match self.table.entry(hash_of(&key), |&id| keys[id as usize] == key, rehash) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                self.keys.push(key);
                *entry.insert(self.keys.len() as u32 - 1).get()
            }
        }
    }

    /// Gives `key` a new id without hashing it, for a caller that will remember the id itself.
    #[inline]
    pub(crate) fn append(&mut self, key: K) -> u32 {
        self.keys.push(key);
        self.keys.len() as u32 - 1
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
pub(crate) struct SliceInterner<T> {
    pool: Vec<T>,
    offsets: Vec<usize>,
    /// Each id with half of its hash, so that growing reads no slice.
    table: HashTable<(u32, u32)>,
}

impl<T> Default for SliceInterner<T> {
    fn default() -> Self {
        Self { pool: Vec::new(), offsets: vec![0], table: HashTable::new() }
    }
}

impl<T: Copy + Eq + Hash> SliceInterner<T> {
    pub(crate) fn intern(&mut self, slice: &[T]) -> u32 {
        let half = (hash_of(slice) >> 32) as u32;
        let (pool, offsets) = (&self.pool, &self.offsets);
        let same = |&(id, other): &(u32, u32)| {
            other == half && pool[offsets[id as usize]..offsets[id as usize + 1]] == *slice
        };
        match self.table.entry(widen(half), same, |&(_, half)| widen(half)) {
            Entry::Occupied(entry) => entry.get().0,
            Entry::Vacant(entry) => {
                self.pool.extend_from_slice(slice);
                self.offsets.push(self.pool.len());
                entry.insert((self.offsets.len() as u32 - 2, half)).get().0
            }
        }
    }

    #[inline]
    pub(crate) fn get(&self, id: u32) -> &[T] {
        &self.pool[self.offsets[id as usize]..self.offsets[id as usize + 1]]
    }

    pub(crate) fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.pool) + self.offsets.len() * 32
    }
}

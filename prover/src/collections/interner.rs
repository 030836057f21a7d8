//! Gives equal values one number. Numbers count from 0, in the order in which the values are first seen.

use std::hash::{BuildHasher, Hash};
use std::ops::Index;

use foldhash::fast::FixedState;
use hashbrown::HashTable;
use indexmap::IndexSet;

use super::lists::Lists;

/// Numbers values of any type. `interner[number]` is the value.
pub(crate) struct Interner<T>(IndexSet<T, FixedState>);

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self(IndexSet::default())
    }
}

impl<T> Index<u32> for Interner<T> {
    type Output = T;

    fn index(&self, number: u32) -> &T {
        &self.0[number as usize]
    }
}

impl<T: Eq + Hash> Interner<T> {
    pub fn number(&mut self, value: T) -> u32 {
        self.0.insert_full(value).0 as u32
    }

    /// The value with this number, if so many have been seen. This lets an interner serve as a queue.
    pub fn get(&self, number: usize) -> Option<&T> {
        self.0.get_index(number)
    }

    pub fn into_values(self) -> Vec<T> {
        self.0.into_iter().collect()
    }
}

/// Numbers short lists, without an allocation for each.
#[derive(Default)]
pub(crate) struct Slices {
    lists: Lists<u32>,
    /// The number of each list, with its hash, so that growing the table need not read the lists.
    table: HashTable<(u32, u32)>,
}

/// The table reads both the high and the low bits of a hash.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Slices {
    pub fn get(&self, number: u32) -> &[u32] {
        &self.lists[number]
    }

    pub fn number(&mut self, list: &[u32]) -> u32 {
        let hash = FixedState::default().hash_one(list) as u32;
        let is_list = |&(number, other): &(u32, u32)| other == hash && self.get(number) == list;
        if let Some(&(number, _)) = self.table.find(spread(hash), is_list) {
            return number;
        }
        let number = self.lists.count();
        self.lists.push(list.iter().copied());
        self.table.insert_unique(spread(hash), (number, hash), |entry| spread(entry.1));
        number
    }
}

//! Numbers short lists, without an allocation for each.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use hashbrown::HashTable;

pub struct Slices {
    items: Vec<u32>,
    starts: Vec<usize>,
    /// The number of each list, with its hash, so that growing the table need not read the lists.
    table: HashTable<(u32, u32)>,
}

impl Default for Slices {
    fn default() -> Self {
        Self { items: Vec::new(), starts: vec![0], table: HashTable::new() }
    }
}

fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Slices {
    pub fn get(&self, number: u32) -> &[u32] {
        &self.items[self.starts[number as usize]..self.starts[number as usize + 1]]
    }

    /// Lists are numbered from 0, in the order in which they are first seen.
    pub fn number(&mut self, list: &[u32]) -> u32 {
        let hash = FixedState::default().hash_one(list) as u32;
        let is_list = |&(number, other): &(u32, u32)| other == hash && self.get(number) == list;
        if let Some(&(number, _)) = self.table.find(spread(hash), is_list) {
            return number;
        }
        let number = self.starts.len() as u32 - 1;
        self.items.extend_from_slice(list);
        self.starts.push(self.items.len());
        self.table.insert_unique(spread(hash), (number, hash), |entry| spread(entry.1));
        number
    }
}

//! A map from unordered pairs of small numbers, most of which are in one pair at most.

use foldhash::HashMap;

pub type Pair = (u32, u32);

pub struct PairMap {
    /// By the lower number: one more than the higher number of its first pair, or else 0, and that pair's value.
    firsts: Vec<[u32; 2]>,
    others: HashMap<Pair, u32>,
}

fn ordered((left, right): Pair) -> Pair {
    (left.min(right), left.max(right))
}

impl PairMap {
    pub fn new(bound: u32) -> Self {
        Self { firsts: vec![[0; 2]; bound as usize], others: HashMap::default() }
    }

    pub fn get(&self, pair: Pair) -> Option<u32> {
        let (low, high) = ordered(pair);
        let [first, value] = self.firsts[low as usize];
        if first == high + 1 { Some(value) } else { self.others.get(&(low, high)).copied() }
    }

    pub fn insert(&mut self, pair: Pair, value: u32) {
        let (low, high) = ordered(pair);
        match &mut self.firsts[low as usize] {
            first if first[0] == 0 || first[0] == high + 1 => *first = [high + 1, value],
            _ => _ = self.others.insert((low, high), value),
        }
    }
}

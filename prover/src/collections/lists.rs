//! Many lists in one flat array.

use std::hint::black_box;
use std::ops::{Index, Range};

/// How many lists to [warm](Lists::warm) at a time.
pub const BATCH: usize = 64;

/// One list for each of the numbers from 0.
#[derive(Clone, Debug)]
pub struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

impl<T> Index<u32> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, list: u32) -> &[T] {
        &self.items[self.starts[list as usize] as usize..self.starts[list as usize + 1] as usize]
    }
}

impl<T: Copy + Default> Lists<T> {
    /// Puts each item in the list that comes with it, keeping their order.
    pub fn grouped(lists: u32, entries: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        // Each start is first held one place to the right, and slides to the next list's start as its own fills.
        let mut starts = vec![0; lists as usize + 2];
        entries.clone().for_each(|(list, _)| starts[list as usize + 2] += 1);
        (2..starts.len()).for_each(|list| starts[list] += starts[list - 1]);
        let mut items = vec![T::default(); starts.pop().unwrap_or(0) as usize];
        entries.for_each(|(list, item)| {
            let next = &mut starts[list as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        Self { starts, items }
    }

    pub fn count(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// The list that holds this position of [`Self::items`], and all its positions.
    pub fn list_at(&self, position: usize) -> (u32, Range<usize>) {
        let list = self.starts.partition_point(|&start| start as usize <= position) - 1;
        (list as u32, self.starts[list] as usize..self.starts[list + 1] as usize)
    }

    /// The items of consecutive lists.
    pub fn span(&self, lists: Range<u32>) -> &[T] {
        &self.items[self.starts[lists.start as usize] as usize..self.starts[lists.end as usize] as usize]
    }

    #[inline]
    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.starts.push(self.items.len() as u32);
    }

    pub fn clear(&mut self) {
        self.starts.truncate(1);
        self.items.clear();
    }

    /// Brings these lists into the cache, and whatever `follow` reads for their items.
    ///
    /// These loops do nothing else, so the processor overlaps their cache misses. The loops that then do the work would
    /// wait for each miss alone.
    #[inline]
    pub fn warm(&self, lists: &[u32], follow: impl Fn(T) -> u32) {
        if lists.len() < 4 || self.items.is_empty() {
            return;
        }
        let lists = lists.iter().copied();
        black_box(lists.clone().fold(0, |sum, list| sum ^ self.starts[list as usize]));
        lists.clone().for_each(|list| _ = black_box(self.items.get(self.starts[list as usize] as usize).copied()));
        black_box(lists.flat_map(|list| &self[list]).fold(0, |sum, &item| sum ^ follow(item)));
    }

    /// Each item with the number of its list.
    pub fn entries(&self) -> impl Iterator<Item = (u32, T)> + Clone {
        (0..self.count()).flat_map(move |list| self[list].iter().map(move |&item| (list, item)))
    }
}

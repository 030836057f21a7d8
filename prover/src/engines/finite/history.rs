//! Which blocks there are, and when each was split off: the order in which a refutation must cite pairs.

/// A block keeps its number while parts are split off it. No such part is the largest, so lineages are short.
pub struct History {
    /// By node.
    pub block_of: Vec<u32>,
    /// By block: the block that it was split off, and when. Block 0 is there at time 0.
    pub origins: Vec<(u32, u32)>,
}

impl History {
    /// The time at which two nodes were parted.
    pub fn parted(&self, left: u32, right: u32) -> Option<u32> {
        self.blocks_parted(self.block_of[left as usize], self.block_of[right as usize])
    }

    #[inline]
    pub fn blocks_parted(&self, mut left: u32, mut right: u32) -> Option<u32> {
        let mut time = None;
        while left != right {
            let younger = if left > right { &mut left } else { &mut right };
            let (parent, born) = self.origins[*younger as usize];
            *younger = parent;
            time = Some(born);
        }
        time
    }

    /// The block of a node just before this time.
    pub fn block_before(&self, node: u32, time: u32) -> u32 {
        let mut block = self.block_of[node as usize];
        while self.origins[block as usize].1 >= time {
            block = self.origins[block as usize].0;
        }
        block
    }
}

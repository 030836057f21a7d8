//! Finds lemmas by their sides, and among those with the same sides by their conditions.
//!
//! The lemmas with one key form a trie, in which a lemma's path is the list of its conditions. A condition that fails
//! on a goal thus rules out all lemmas below it at once.

use foldhash::HashMap;

use super::lemma::LemmaId;
use crate::engines::search::terms::{HeadId, Term};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key {
    /// Two heads over distinct variables, the lower head first.
    Heads([HeadId; 2]),
    /// The sides of a deeper lemma.
    Sides([Term; 2]),
}

/// A node of a trie.
pub type Place = u32;

#[derive(Default)]
struct Node {
    /// By the next condition: its variable and its value.
    children: Vec<([Term; 2], Place)>,
    lemmas: Vec<LemmaId>,
}

struct Family {
    root: Place,
    /// All lemmas that have had this key, the oldest first.
    members: Vec<LemmaId>,
}

#[derive(Default)]
pub struct Index {
    families: HashMap<Key, Family>,
    nodes: Vec<Node>,
}

impl Index {
    pub fn root(&self, key: Key) -> Option<Place> {
        self.families.get(&key).map(|family| family.root)
    }

    /// Dropped lemmas are among them.
    pub fn family(&self, key: Key) -> &[LemmaId] {
        self.families.get(&key).map_or(&[], |family| &family.members)
    }

    pub fn child(&self, place: Place, position: usize) -> Option<([Term; 2], Place)> {
        self.nodes[place as usize].children.get(position).copied()
    }

    /// A lemma that has just the conditions on the way to this place.
    pub fn lemma_at(&self, place: Place) -> Option<LemmaId> {
        self.nodes[place as usize].lemmas.first().copied()
    }

    /// Files a lemma that has no condition yet.
    pub fn insert(&mut self, key: Key, lemma: LemmaId) -> Place {
        let family = self.families.entry(key).or_insert_with(|| {
            self.nodes.push(Node::default());
            Family { root: self.nodes.len() as Place - 1, members: Vec::new() }
        });
        family.members.push(lemma);
        self.nodes[family.root as usize].lemmas.push(lemma);
        family.root
    }

    /// Moves a lemma down by the condition that it has gained.
    pub fn descend(&mut self, place: Place, lemma: LemmaId, condition: [Term; 2]) -> Place {
        self.remove(place, lemma);
        let known = self.nodes[place as usize].children.iter().find(|child| child.0 == condition).map(|child| child.1);
        let child = known.unwrap_or_else(|| {
            let child = self.nodes.len() as Place;
            self.nodes.push(Node::default());
            self.nodes[place as usize].children.push((condition, child));
            child
        });
        self.nodes[child as usize].lemmas.push(lemma);
        child
    }

    pub fn remove(&mut self, place: Place, lemma: LemmaId) {
        self.nodes[place as usize].lemmas.retain(|&other| other != lemma);
    }
}

//! A random first-order grammar, and the short words of its terms, computed without the checker.

use std::collections::BTreeSet;

use fastrand::Rng;
use pdacert_certs::proof::Head;
use pdacert_certs::statement::Label;

use crate::adversary::pick;

/// The oracle knows the words of at most this many letters.
const LETTERS: usize = 3;
pub const EXIT: Tree = Tree::App(Head::Exit(0), Vec::new());
pub const NIL: Tree = Tree::App(Head::Nil, Vec::new());

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tree {
    Var(u32),
    App(Head, Vec<Tree>),
}

impl Tree {
    pub fn instance(&self, values: &[Tree]) -> Tree {
        match self {
            Self::Var(variable) => values.get(*variable as usize).cloned().unwrap_or(NIL),
            Self::App(head, arguments) => {
                Self::App(*head, arguments.iter().map(|tree| tree.instance(values)).collect())
            }
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Self::Var(_) => 1,
            Self::App(_, arguments) => 1 + arguments.iter().map(Self::size).sum::<usize>(),
        }
    }
}

/// Letters, and the variable that they end in, or none for the exit.
type Words = BTreeSet<(Vec<u32>, Option<u32>)>;

/// Its heads are auxiliary.
#[derive(Debug)]
pub struct World {
    pub arities: Vec<u32>,
    pub rules: Vec<Vec<(Label, Tree)>>,
    /// For each head, applied to the variables.
    words: Vec<Words>,
}

impl World {
    pub fn random(random: &mut Rng) -> Self {
        let arities = vec![1, 1, pick(random, &[1, 1, 2])];
        let mut world = Self { words: vec![Words::new(); arities.len()], rules: Vec::new(), arities };
        for arity in world.arities.clone() {
            let labels = [Label::Tau, Label::Tau, Label::Letter(0), Label::Letter(0), Label::Letter(1)];
            let count = random.usize(1..=2);
            let rules = (0..count).map(|_| (pick(random, &labels), world.term(random, arity, 2))).collect();
            world.rules.push(rules);
        }
        loop {
            let words: Vec<Words> = world.rules.iter().map(|rules| world.words_of_rules(rules)).collect();
            if words == world.words {
                return world;
            }
            world.words = words;
        }
    }

    pub fn term(&self, random: &mut Rng, variables: u32, depth: u32) -> Tree {
        if depth == 0 || random.u8(..5) < 2 {
            let variable = Tree::Var(random.u32(..variables));
            return if random.u8(..6) == 0 { pick(random, &[EXIT, EXIT, NIL]) } else { variable };
        }
        let head = random.usize(..self.arities.len());
        let arguments = (0..self.arities[head]).map(|_| self.term(random, variables, depth - 1)).collect();
        Tree::App(Head::Aux(head as u32), arguments)
    }

    /// The label is none for a variable's own action.
    pub fn moves(&self, tree: &Tree) -> Vec<(Option<Label>, Tree)> {
        match tree {
            Tree::Var(_) => vec![(None, tree.clone())],
            Tree::App(Head::Exit(_), _) => vec![(Some(Label::Exit(0)), NIL)],
            Tree::App(Head::Aux(head), arguments) => {
                self.rules[*head as usize].iter().map(|(label, to)| (Some(*label), to.instance(arguments))).collect()
            }
            Tree::App(..) => Vec::new(),
        }
    }

    /// False if a short word shows it.
    pub fn seems_included(&self, left: &Tree, right: &[Tree]) -> bool {
        self.words_of(left).is_subset(&right.iter().flat_map(|tree| self.words_of(tree)).collect())
    }

    fn words_of_rules(&self, rules: &[(Label, Tree)]) -> Words {
        let words = rules.iter().flat_map(|(label, target)| match label {
            Label::Letter(letter) => prefixed(&[*letter], self.words_of(target)),
            _ => self.words_of(target),
        });
        words.collect()
    }

    fn words_of(&self, tree: &Tree) -> Words {
        match tree {
            Tree::Var(variable) => [(Vec::new(), Some(*variable))].into(),
            Tree::App(Head::Exit(_), _) => [(Vec::new(), None)].into(),
            Tree::App(Head::Aux(head), arguments) => {
                let below: Vec<Words> = arguments.iter().map(|argument| self.words_of(argument)).collect();
                let words = self.words[*head as usize].iter().flat_map(|(letters, end)| match end {
                    Some(position) => prefixed(letters, below[*position as usize].clone()),
                    None => [(letters.clone(), None)].into(),
                });
                words.collect()
            }
            Tree::App(..) => Words::new(),
        }
    }
}

fn prefixed(prefix: &[u32], words: Words) -> Words {
    let longer = words.into_iter().map(|(letters, end)| ([prefix, &letters].concat(), end));
    longer.filter(|(letters, _)| letters.len() <= LETTERS).collect()
}

//! Names the variables of one tableau, so that `pX(x, y)` reads `p X α`, with `q α` for x and `r α` for y.

use foldhash::{HashMap, HashSet};
use pdacert_certs::statement::State;

use crate::explain::phrase::Mark;

const STACK_LETTERS: [char; 4] = ['α', 'β', 'γ', 'δ'];
const TERM_LETTERS: [char; 3] = ['x', 'y', 'z'];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Variable {
    /// What a stack does in a state.
    Stack(State, Mark),
    Term(Mark),
}

#[derive(Default)]
pub struct Variables {
    names: HashMap<u32, Variable>,
    taken: HashSet<(State, Mark)>,
    stacks: usize,
    terms: usize,
}

/// The letters in turn, and then the first with numbers.
fn next_mark(letters: &[char], used: &mut usize) -> Mark {
    *used += 1;
    letters.get(*used - 1).map_or(Mark::at(letters[0], *used - 1), |&letter| Mark::plain(letter))
}

impl Variables {
    /// The name of a variable, which stands for a term unless it was first met below a stack.
    pub fn name(&mut self, variable: u32) -> Variable {
        *self.names.entry(variable).or_insert_with(|| Variable::Term(next_mark(&TERM_LETTERS, &mut self.terms)))
    }

    pub fn known(&self, variable: u32) -> Option<Variable> {
        self.names.get(&variable).copied()
    }

    /// Names the variables that stand, each in its state, below a stack. Gives their stack if they make up just one.
    pub fn name_below(&mut self, variables: &[(State, u32)]) -> Option<Mark> {
        let mut shared = variables.iter().find_map(|&(state, variable)| self.stack_of(state, variable));
        for &(state, variable) in variables {
            if !self.names.contains_key(&variable) {
                let free = shared.filter(|&mark| !self.taken.contains(&(state, mark)));
                let mark = free.unwrap_or_else(|| next_mark(&STACK_LETTERS, &mut self.stacks));
                shared.get_or_insert(mark);
                self.taken.insert((state, mark));
                self.names.insert(variable, Variable::Stack(state, mark));
            }
        }
        shared.filter(|_| variables.iter().all(|&(state, variable)| self.stack_of(state, variable) == shared))
    }

    fn stack_of(&self, state: State, variable: u32) -> Option<Mark> {
        match self.names.get(&variable)? {
            &Variable::Stack(own, mark) if own == state => Some(mark),
            _ => None,
        }
    }
}

//! The part of an automaton that a claim can reach, as a grammar without states.
//!
//! A symbol of the grammar is a stack symbol in all the states of one [block](blocks). The states move into the
//! actions: the rule `p X -a-> q α` reads `X -(a, p, q)-> α`, with `p` and `q` given as components. Words that are
//! bisimilar under these actions are bisimilar in each state. Where no top has two exits, every block is one state.

mod blocks;
mod norms;
mod read;

use pdacert_certs::proof::{Head, MoveRef};
use smallvec::SmallVec;

pub use self::blocks::Component;
pub use self::read::readings;
use crate::collections::length::Length;
use crate::pda::Label;

/// A position in [`Grammar::symbols`].
pub type Sym = u32;
/// The top comes first. Only the last symbol can be unnormed; if it is, the word is *ended*.
pub type Word = Vec<Sym>;
pub type Components = SmallVec<[Component; 8]>;

/// The variable that ends the sides of a lemma. It counts as unnormed.
pub const VARIABLE: Sym = 0;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Action {
    /// None for the variable's own action.
    pub label: Option<Label>,
    pub from: Component,
    pub to: Component,
}

#[derive(Clone)]
pub struct Production {
    pub action: Action,
    /// Its position among the moves of its member's head.
    pub position: MoveRef,
    pub target: Word,
    pub is_silent: bool,
    /// Whether it is silent and keeps the component, so that Defender might answer it by standing still.
    pub may_be_inert: bool,
    /// If every member has such a rule to this target, and it is not known to matter: the first of those rules.
    pub family: Option<MoveRef>,
    /// Whether it silently leads back to its own symbol, and so changes nothing.
    pub is_idle: bool,
    /// Whether it starts a shortest way of popping the symbol, and counts towards its length.
    pub is_shortest: bool,
}

impl Production {
    fn new(action: Action, position: MoveRef, target: Word) -> Self {
        Self {
            action,
            position,
            target,
            is_silent: false,
            may_be_inert: false,
            family: None,
            is_idle: false,
            is_shortest: false,
        }
    }
}

/// A symbol at one component.
#[derive(Clone)]
pub struct Member {
    pub head: Head,
    /// The component of each exit.
    pub arguments: Components,
}

#[derive(Clone, Default)]
pub struct Nonterminal {
    /// The variable has none.
    pub members: Vec<Member>,
    /// Those of each member in turn.
    pub rules: Vec<Production>,
    /// The same for any two symbols whose rules, but for the idle ones, have the same set of actions.
    pub actions: u32,
    /// A family of silent rules that is taken to be inert, and is skipped. The symbol then equals their right side.
    pub transient: Option<MoveRef>,
    /// The fewest moves that pop it, without those that are skipped.
    pub norm: Option<Length>,
    /// The first of those moves, chosen so that they lead to earlier symbols of [`Grammar::normed`].
    pub shortest: MoveRef,
}

impl Nonterminal {
    /// The move that one member's head has in a family.
    pub fn move_in_family(&self, family: MoveRef, component: Component) -> MoveRef {
        let own = self.rules.iter().find(|rule| rule.family == Some(family) && rule.action.from == component);
        own.unwrap_or(&self.rules[family as usize]).position
    }
}

/// Norms, and all that follows from them, are set by [`Grammar::analyse`].
#[derive(Clone)]
pub struct Grammar {
    pub symbols: Vec<Nonterminal>,
    /// Both sides, at component 0.
    pub claim: [Word; 2],
    /// By ascending norm.
    pub normed: Vec<Sym>,
    /// Whether some symbol is transient, or some rule idle. Otherwise silent moves are matched like letters.
    pub skips_silent_moves: bool,
}

impl Grammar {
    /// The grammar in which no silent move is skipped, if that makes a difference.
    pub fn without_skipping(&self) -> Option<Self> {
        self.symbols.iter().flat_map(|about| &about.rules).find(|rule| rule.may_be_inert)?;
        let mut literal = self.clone();
        for rule in literal.symbols.iter_mut().flat_map(|about| &mut about.rules) {
            rule.may_be_inert = false;
            rule.family = None;
        }
        Some(literal)
    }

    /// Withdraws the guess that makes this symbol transient.
    pub fn keep_silent_move(&mut self, symbol: Sym) {
        let about = &mut self.symbols[symbol as usize];
        about.rules.iter_mut().filter(|rule| rule.family == about.transient).for_each(|rule| rule.family = None);
    }

    pub fn rule(&self, symbol: Sym, position: MoveRef) -> &Production {
        &self.about(symbol).rules[position as usize]
    }

    pub fn about(&self, symbol: Sym) -> &Nonterminal {
        &self.symbols[symbol as usize]
    }

    pub fn is_ended(&self, word: &[Sym]) -> bool {
        word.last().is_some_and(|&last| self.about(last).norm.is_none())
    }

    /// The norm of a word without its end.
    pub fn norm(&self, word: &[Sym]) -> Length {
        word.iter().filter_map(|&symbol| self.about(symbol).norm.as_ref()).fold(Length::ZERO, |sum, norm| &sum + norm)
    }

    /// What the word becomes when its top makes this move.
    pub fn after(&self, word: &[Sym], position: MoveRef) -> Word {
        let target = &self.about(word[0]).rules[position as usize].target;
        if self.is_ended(target) { target.clone() } else { [target, &word[1..]].concat() }
    }

    /// What is left of a normed symbol after the first `moves` of its shortest way.
    pub fn rest(&self, symbol: Sym, moves: &Length, steps: &mut usize) -> Word {
        let mut stack = vec![symbol];
        let mut moves = moves.clone();
        while moves != Length::ZERO {
            let top = self.about(stack.pop().expect("the way is long enough"));
            *steps += moves.steps();
            moves = moves.minus(top.norm.as_ref().expect("a shortest way is normed")).unwrap_or_else(|| {
                stack.extend(top.rules[top.shortest as usize].target.iter().rev());
                moves.minus(&Length::Small(u64::from(top.transient.is_none()))).expect("a move is left")
            });
        }
        *steps += stack.len();
        stack.reverse();
        stack
    }
}

//! Configurations over shared stacks. A move costs the length of its rule, whatever the number of states.

use std::hash::{Hash, Hasher};

use foldhash::HashMap;

use super::{Config, Pda, Rule, State, Symbol, TopId};
use crate::collections::budget::Budget;
use crate::collections::lists::Lists;

/// A position in [`Stacks::cells`], or an open end. The first two cells are ends too.
pub type Stack = u32;

/// An end that no run reaches.
pub const CLOSED: Stack = 0;
/// The end of a pattern.
pub const ANY: Stack = 1;
/// Set in an open end, whose other bits are its tag.
const OPEN: Stack = 1 << 31;

/// Pushing remembers its result for more symbols than this.
const TALL: u32 = 16;

/// A state and a stack whose top is no alias.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Conf {
    pub state: State,
    pub stack: Stack,
}

impl Hash for Conf {
    /// As one word, for most of the search's time goes into tables of these.
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(u64::from(self.state) << 32 | u64::from(self.stack));
    }
}

impl Conf {
    /// Whether it has no symbol, and so is one of the ends.
    pub fn is_leaf(self) -> bool {
        self.stack <= ANY || self.stack & OPEN != 0
    }
}

#[derive(Clone, Copy)]
struct Cell {
    symbol: Symbol,
    below: Stack,
    height: u32,
    /// The first stack that was made on top of this one, or `CLOSED`. It spares a long stack the index.
    above: Stack,
}

/// Equal stacks have one number, so configurations are compared and hashed in constant time.
pub struct Stacks<'a> {
    pub pda: &'a Pda<'a>,
    cells: Vec<Cell>,
    index: HashMap<(Symbol, Stack), Stack>,
    /// By the address of a rule's right side, and the stack under it.
    long_pushes: HashMap<(*const Symbol, Stack), Stack>,
    /// The pushes that no budget has been told of yet.
    unpaid: usize,
    poppable: &'a [bool],
}

/// By symbol: whether it could be popped if every rule applied in every state. What lies under the others is dropped.
pub(super) fn poppable_symbols(pda: &Pda) -> Vec<bool> {
    let rules_of = |top: TopId| pda.own_rules(top).iter().map(move |rule| (pda.tops[top as usize].symbol, rule));
    let rules: Vec<(Symbol, &Rule)> = (0..pda.tops.len() as TopId).flat_map(rules_of).collect();
    let occurrences = (0..).zip(&rules).flat_map(|(user, (_, rule))| pda.pushed(rule).iter().map(move |&x| (x, user)));
    let users: Lists<u32> = Lists::grouped(pda.symbols(), occurrences);
    let mut missing: Vec<usize> = rules.iter().map(|(_, rule)| pda.pushed(rule).len()).collect();
    let pops = rules.iter().filter(|(_, rule)| pda.pushed(rule).is_empty()).map(|&(symbol, _)| symbol);
    let mut pending: Vec<Symbol> = pops.chain(pda.statement.constants.keys().copied()).collect();
    let mut poppable = vec![false; pda.symbols() as usize];
    while let Some(symbol) = pending.pop() {
        if !std::mem::replace(&mut poppable[symbol as usize], true) {
            for &user in &users[symbol] {
                missing[user as usize] -= 1;
                pending.extend((missing[user as usize] == 0).then_some(rules[user as usize].0));
            }
        }
    }
    poppable
}

impl<'a> Stacks<'a> {
    pub fn new(pda: &'a Pda<'a>) -> Self {
        let poppable = pda.poppable.get_or_init(|| poppable_symbols(pda));
        let cells = (CLOSED..=ANY).map(|end| Cell { symbol: 0, below: end, height: 0, above: CLOSED }).collect();
        Self { pda, cells, index: HashMap::default(), long_pushes: HashMap::default(), unpaid: 0, poppable }
    }

    /// A configuration from [`Pda::start`]. After a stop, what was pushed so far is shared with the next attempt.
    pub fn load<B: Budget>(&mut self, config: &Config, budget: &mut B) -> Result<Conf, B::Stop> {
        let mut stack = CLOSED;
        for &symbol in config.stack.iter().rev() {
            stack = self.push(symbol, stack);
            self.pay(budget)?;
        }
        Ok(self.conf(config.state, stack))
    }

    pub fn push(&mut self, symbol: Symbol, below: Stack) -> Stack {
        let below = if self.poppable[symbol as usize] { below } else { CLOSED };
        self.unpaid += 1;
        let next = self.cells.len() as Stack;
        if below & OPEN != 0 {
            let stack = *self.index.entry((symbol, below)).or_insert(next);
            self.cells.extend((stack == next).then_some(Cell { symbol, below, height: 1, above: CLOSED }));
            return stack;
        }
        let Cell { height, above, .. } = self.cells[below as usize];
        let stack = if above == CLOSED {
            self.cells[below as usize].above = next;
            next
        } else if self.symbol(above) == symbol {
            above
        } else {
            *self.index.entry((symbol, below)).or_insert(next)
        };
        if stack == next {
            self.cells.push(Cell { symbol, below, height: height + 1, above: CLOSED });
        }
        stack
    }

    pub fn push_all(&mut self, symbols: &[Symbol], below: Stack) -> Stack {
        symbols.iter().rev().fold(below, |below, &symbol| self.push(symbol, below))
    }

    fn push_rule(&mut self, rule: &Rule, below: Stack) -> Stack {
        let pushed = self.pda.pushed(rule);
        if pushed.len() <= TALL as usize {
            return self.push_all(pushed, below);
        } else if let Some(&stack) = self.long_pushes.get(&(pushed.as_ptr(), below)) {
            return stack;
        }
        let stack = self.push_all(pushed, below);
        self.long_pushes.insert((pushed.as_ptr(), below), stack);
        stack
    }

    /// Charges the budget for the pushes since the last call.
    pub fn pay<B: Budget>(&mut self, budget: &mut B) -> Result<(), B::Stop> {
        budget.spend(std::mem::take(&mut self.unpaid))
    }

    /// Resolves aliases, and drops what lies under a top that is never popped.
    pub fn conf(&mut self, state: State, stack: Stack) -> Conf {
        let mut conf = Conf { state, stack };
        while !conf.is_leaf() {
            let top = self.top(conf);
            let below = self.below(conf.stack);
            let Some(rule) = self.pda.alias(top) else {
                if below != CLOSED && self.pda.exits(top).is_empty() {
                    conf.stack = self.push(self.symbol(conf.stack), CLOSED);
                }
                break;
            };
            conf = Conf { state: rule.state, stack: self.push_rule(rule, below) };
        }
        conf
    }

    pub fn symbol(&self, stack: Stack) -> Symbol {
        self.cells[stack as usize].symbol
    }

    pub fn below(&self, stack: Stack) -> Stack {
        self.cells[stack as usize].below
    }

    /// An end that means what the caller likes. Configurations that reach it are leaves.
    pub fn open_end(tag: u32) -> Stack {
        OPEN | tag
    }

    /// The tag of an open end.
    pub fn tag(stack: Stack) -> Option<u32> {
        (stack & OPEN != 0).then_some(stack & !OPEN)
    }

    pub fn height(&self, conf: Conf) -> u32 {
        self.cells[conf.stack as usize].height
    }

    /// The top of a configuration that is no leaf.
    pub fn top(&self, conf: Conf) -> TopId {
        self.pda.top(conf.state, self.symbol(conf.stack))
    }

    pub fn rules(&self, conf: Conf) -> &'a [Rule] {
        if conf.is_leaf() { &[] } else { self.pda.rules(self.top(conf)) }
    }

    pub fn exits(&self, conf: Conf) -> &'a [State] {
        if conf.is_leaf() { &[] } else { self.pda.exits(self.top(conf)) }
    }

    /// Where one of its own rules takes a configuration.
    pub fn follow(&mut self, conf: Conf, rule: &Rule) -> Conf {
        let stack = self.push_rule(rule, self.below(conf.stack));
        self.conf(rule.state, stack)
    }

    /// What is left when the top is popped in the state `exit`.
    pub fn popped(&mut self, conf: Conf, exit: State) -> Conf {
        self.conf(exit, self.below(conf.stack))
    }
}

//! What a model file says, in canonical form: names, rules and claims are sorted and none is repeated.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use serde::{Deserialize, Serialize};

/// A position in [`Statement::states`].
pub type State = u32;
/// A position in [`Statement::symbols`].
pub type Symbol = u32;

/// An automaton and claims about it. A program that builds one calls [`Self::canonical`] last.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Statement {
    /// How the rules are written.
    pub notation: Notation,
    /// What "equivalent" means.
    pub relation: Relation,
    /// What an empty stack does under a bisimilarity.
    pub empty_stack: EmptyStack,
    /// With `relation language`: the final states, or none for acceptance by empty stack.
    pub finals: Option<Vec<State>>,
    /// The names of the states.
    pub states: Vec<String>,
    /// The names of the stack symbols, tuples and constants among them.
    pub symbols: Vec<String>,
    /// The names of the visible labels.
    pub letters: Vec<String>,
    /// The rules of the automaton.
    pub rules: Vec<Rule>,
    /// The states that the selectors 1, 2, … stand for.
    pub selectors: Vec<State>,
    /// The symbols that are the paper's constants. They have no rules.
    pub constants: BTreeMap<Symbol, Constant>,
    /// In a first-order grammar, the number of parameters of each function.
    pub arities: BTreeMap<Symbol, u32>,
    /// The configuration that `pdacert compare` takes.
    pub start: Option<Config>,
    /// The claims, by their names.
    pub claims: Vec<Claim>,
}

/// How the rules are written. All three denote pushdown automata; the last two make up their states.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    /// `p X -a-> q Y Z`.
    #[default]
    Pda,
    /// `X -a-> Y Z`.
    Stateless,
    /// `f(x, y) -a-> g(y)`.
    Grammar,
}

/// When the two sides of a claim are equivalent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Relation {
    /// Branching bisimilarity.
    #[default]
    Branching,
    /// Strong bisimilarity, in which τ is one more letter.
    Strong,
    /// They accept the same words.
    Language,
}

/// What a configuration with an empty stack does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum EmptyStack {
    /// A visible exit that names its state.
    #[default]
    State,
    /// A visible exit, the same in all states.
    Stop,
    /// Nothing.
    Dead,
}

/// The label of a move. A variable's own action is deliberately absent: neither a model nor a certificate can name it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Label {
    /// The silent label τ.
    Tau,
    /// A position in [`Statement::letters`].
    Letter(u32),
    /// What the empty stack does. No rule of a statement has it.
    Exit(State),
}

/// `state symbol -label-> target`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rule {
    /// The state in which the rule applies.
    pub state: State,
    /// The symbol that it pops.
    pub symbol: Symbol,
    /// What it reads.
    pub label: Label,
    /// The next state, and what it pushes.
    pub target: Config,
}

/// A state and a stack, the top first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Config {
    /// The control state.
    pub state: State,
    /// The symbols, the top first.
    pub stack: Vec<Symbol>,
}

/// In the state of selector `i`, a constant on top of the stack *is* its `i`-th component.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constant {
    /// Whether each component has the constant itself below it. If not, it is a nameless tuple.
    pub recursive: bool,
    /// One for each of the first selectors.
    pub components: Vec<Config>,
}

/// Two configurations to be compared.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    /// No other claim has it.
    pub name: String,
    /// The left side.
    pub left: Config,
    /// The right side.
    pub right: Config,
    /// None for `?`.
    pub expected: Option<Verdict>,
}

/// What a proof shows of the two sides of a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The statement's relation holds between them.
    Equivalent,
    /// It does not.
    Inequivalent,
}

impl Display for Verdict {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Equivalent => "equivalent",
            Self::Inequivalent => "inequivalent",
        })
    }
}

/// Starts the names that the parser makes up. No name in a file holds a control character.
pub const MADE_UP: char = '\u{1}';
/// The symbol without rules that stands for the process `0`.
pub const NIL_SYMBOL: &str = "\u{1}0";

impl Statement {
    /// The claim of this name.
    pub fn claim(&self, name: &str) -> Option<&Claim> {
        let position = self.claims.binary_search_by(|claim| claim.name.as_str().cmp(name)).ok()?;
        Some(&self.claims[position])
    }

    /// Sorts the names, which must be distinct, renumbers all that refers to them, and sorts the rest.
    pub fn canonical(mut self) -> Self {
        let states = sort_names(&mut self.states);
        let symbols = sort_names(&mut self.symbols);
        let letters = sort_names(&mut self.letters);
        let renumber = |config: &mut Config| {
            config.state = states[config.state as usize];
            config.stack.iter_mut().for_each(|symbol| *symbol = symbols[*symbol as usize]);
        };
        for rule in &mut self.rules {
            rule.state = states[rule.state as usize];
            rule.symbol = symbols[rule.symbol as usize];
            if let Label::Letter(letter) = &mut rule.label {
                *letter = letters[*letter as usize];
            }
            renumber(&mut rule.target);
        }
        self.claims.iter_mut().flat_map(|claim| [&mut claim.left, &mut claim.right]).for_each(renumber);
        self.constants.values_mut().flat_map(|constant| &mut constant.components).for_each(renumber);
        self.start.iter_mut().for_each(renumber);
        for state in self.finals.iter_mut().flatten().chain(&mut self.selectors) {
            *state = states[*state as usize];
        }
        self.constants = self.constants.into_iter().map(|(old, value)| (symbols[old as usize], value)).collect();
        self.arities = self.arities.into_iter().map(|(old, value)| (symbols[old as usize], value)).collect();
        if let Some(finals) = &mut self.finals {
            finals.sort_unstable();
            finals.dedup();
        }
        self.rules.sort_unstable();
        self.rules.dedup();
        self.claims.sort_by(|a, b| a.name.cmp(&b.name));
        self
    }
}

/// Sorts by UTF-8 bytes, and gives the new position of each old one.
fn sort_names(names: &mut Vec<String>) -> Vec<u32> {
    // The first bytes of a name, as numbers, decide most comparisons without a visit to the name.
    let beginning = |name: &str| {
        let mut bytes = [0; 16];
        bytes.iter_mut().zip(name.bytes()).for_each(|(slot, byte)| *slot = byte);
        u128::from_be_bytes(bytes)
    };
    let mut order: Vec<(u128, usize)> = names.iter().map(|name| beginning(name)).zip(0..).collect();
    order.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| names[a.1].cmp(&names[b.1])));
    let mut positions = vec![0; names.len()];
    for (new, &(_, old)) in (0..).zip(&order) {
        positions[old] = new;
    }
    *names = order.into_iter().map(|(_, old)| std::mem::take(&mut names[old])).collect();
    positions
}

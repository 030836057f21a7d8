//! Context-free grammars, and the stateless automata that make their leftmost derivations.

use foldhash::{HashMap, HashSet};
use pdacert_certs::Statement;
use pdacert_certs::statement::{Config, Label};

use super::Remark;
use super::builder::Builder;

/// Explains a translated grammar to the reader of its model.
pub(super) const LEGEND: &str =
    "# A context-free grammar. The stack holds what is still to be derived, and each production is one rule.\n";

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Item {
    Terminal(String),
    Nonterminal(String),
}

#[derive(Clone, Debug)]
pub(super) struct Production {
    pub left: String,
    pub right: Vec<Item>,
}

#[derive(Clone, Debug)]
pub(super) struct Grammar {
    pub start: String,
    pub productions: Vec<Production>,
}

impl Production {
    fn nonterminals(&self) -> impl Iterator<Item = &str> {
        self.right.iter().filter_map(|item| match item {
            Item::Nonterminal(name) => Some(name.as_str()),
            Item::Terminal(_) => None,
        })
    }
}

impl Grammar {
    /// `S -> a S b` becomes `S -a-> S b`, with `b -b-> eps`. A production that starts otherwise is silent.
    pub fn statement(&self) -> Statement {
        let mut builder = Builder::default();
        let start = builder.symbols.number(&self.start);
        for production in &self.productions {
            for name in production.nonterminals().chain([production.left.as_str()]) {
                builder.symbols.number(name);
            }
        }
        let mut waiting = HashMap::default();
        for Production { left, right } in &self.productions {
            let (label, rest) = match &right[..] {
                [Item::Terminal(letter), rest @ ..] => (builder.label(Some(letter)), rest),
                all => (Label::Tau, all),
            };
            let mut pushed = Vec::new();
            for item in rest {
                pushed.push(match item {
                    Item::Nonterminal(name) => builder.symbols.number(name),
                    Item::Terminal(letter) => *waiting.entry(letter).or_insert_with(|| {
                        let symbol = builder.symbols.fresh(letter);
                        let label = builder.label(Some(letter));
                        builder.rule((0, symbol), label, 0, Vec::new());
                        symbol
                    }),
                });
            }
            let symbol = builder.symbols.number(left);
            builder.rule((0, symbol), label, 0, pushed);
        }
        builder.finish(Config { state: 0, stack: vec![start] }, None)
    }

    /// A warning, if the grammar derives no word.
    pub fn emptiness(&self) -> Option<Remark> {
        let message = || format!("this grammar derives no word: no derivation from `{}` ever ends", self.start);
        (!self.productive().contains(self.start.as_str())).then(|| Remark::new(message()))
    }

    /// The nonterminals that derive a word.
    fn productive(&self) -> HashSet<&str> {
        let mut users: HashMap<&str, Vec<usize>> = HashMap::default();
        let mut missing = vec![0_usize; self.productions.len()];
        for (position, production) in self.productions.iter().enumerate() {
            for name in production.nonterminals() {
                users.entry(name).or_default().push(position);
                missing[position] += 1;
            }
        }
        let mut complete: Vec<usize> = (0..missing.len()).filter(|&position| missing[position] == 0).collect();
        let mut productive = HashSet::default();
        while let Some(position) = complete.pop() {
            let left = self.productions[position].left.as_str();
            productive.insert(left);
            for user in users.remove(left).into_iter().flatten() {
                missing[user] -= 1;
                if missing[user] == 0 {
                    complete.push(user);
                }
            }
        }
        productive
    }
}

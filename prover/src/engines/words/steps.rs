//! The rules that matter to a language. Those into nil only make dead ends look alike, and are left out.

use crate::pda::{Label, Pda, Rule, TopId};

#[derive(Clone, Copy)]
pub struct Steps<'a> {
    pub pda: &'a Pda<'a>,
}

impl<'a> Steps<'a> {
    /// The statement's silent rules, which come first, and its other rules.
    pub fn split(self, top: TopId) -> (&'a [Rule], &'a [Rule]) {
        let rules = self.pda.own_rules(top);
        let is_alias = self.pda.alias(top).is_some();
        rules.split_at(rules.partition_point(|rule| is_alias || rule.label == Label::Tau))
    }

    pub fn silent(self, top: TopId) -> impl Iterator<Item = &'a Rule> {
        self.split(top).0.iter()
    }

    /// By ascending letter.
    pub fn reading(self, top: TopId) -> impl Iterator<Item = (u32, &'a Rule)> {
        self.split(top).1.iter().filter_map(|rule| match rule.label {
            Label::Letter(letter) => Some((letter, rule)),
            _ => None,
        })
    }

    /// Whether to reach this top is to accept.
    pub fn accepts(self, top: TopId) -> bool {
        let about = &self.pda.tops[top as usize];
        self.pda.is_accepting(about.state) || (!about.is_alias && about.symbol == self.pda.exit())
    }

    /// Whether the top has one silent rule and no other, or rules with distinct letters.
    pub fn is_deterministic(self, top: TopId) -> bool {
        match self.split(top) {
            ([], reading) => reading.windows(2).all(|rules| rules[0].label != rules[1].label),
            (silent, reading) => silent.len() == 1 && reading.is_empty(),
        }
    }
}

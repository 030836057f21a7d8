//! The rules that matter to a language. Those into nil only make dead ends look alike, and are left out.

use crate::pda::{Label, Pda, Rule, TopId};

pub struct Steps<'a> {
    pub pda: &'a Pda<'a>,
    rules: Vec<&'a Rule>,
    /// Top `t` has the silent rules from `starts[2t]`, and the reading ones from `starts[2t + 1]`.
    starts: Vec<usize>,
}

impl<'a> Steps<'a> {
    pub fn new(pda: &'a Pda<'a>) -> Self {
        let (mut rules, mut starts) = (Vec::new(), vec![0]);
        for top in 0..pda.tops.len() as TopId {
            let is_alias = pda.alias(top).is_some();
            let useful = pda.rules(top).iter().filter(|rule| pda.pushed(rule) != [pda.nil()]);
            rules.extend(useful.clone().filter(|rule| is_alias || rule.label == Label::Tau));
            starts.push(rules.len());
            rules.extend(useful.filter(|rule| !is_alias && matches!(rule.label, Label::Letter(_))));
            starts.push(rules.len());
        }
        Self { pda, rules, starts }
    }

    fn part(&self, position: usize) -> impl Iterator<Item = &'a Rule> {
        self.rules[self.starts[position]..self.starts[position + 1]].iter().copied()
    }

    pub fn silent(&self, top: TopId) -> impl Iterator<Item = &'a Rule> {
        self.part(2 * top as usize)
    }

    pub fn reading(&self, top: TopId) -> impl Iterator<Item = (u32, &'a Rule)> {
        self.part(2 * top as usize + 1).filter_map(|rule| match rule.label {
            Label::Letter(letter) => Some((letter, rule)),
            _ => None,
        })
    }

    /// Whether to reach this top is to accept.
    pub fn accepts(&self, top: TopId) -> bool {
        self.pda.tops[top as usize].symbol == self.pda.exit()
    }
}

//! One automaton for two parsers, which holds only once what they have in common.
//!
//! The LR states of the two are kept apart, so control states of one name can be shared. Merging then makes one of
//! each two LR states from which no change can be reached, and a proof need not speak of them.

use foldhash::HashSet;
use indexmap::IndexSet;
use pdacert_certs::Statement;

use super::automaton::{Automaton, ControlId, Effect, Rule};
use super::tables::{Control, LrState, Nonterminal, READY, Task, Token};
use super::{Parser, merge, model};
use crate::import::Remark;
use crate::import::builder::{PREFIXES, merge_names, the_claim};
use crate::import::reader::Stop;

/// The model with the claim that compares the two. Each parser comes with the letters of its tokens.
pub(super) fn statement(sides: [(&Parser, &[String]); 2], stop: &Stop) -> Result<Statement, Remark> {
    let [left, right] = sides.map(|(parser, _)| &parser.tables.nonterminals[..]);
    let mut nonterminals = Vec::new();
    let mut letters = Vec::new();
    let mut joint = Automaton { controls: IndexSet::from_iter([READY]), ..Automaton::default() };
    for ((parser, own_letters), own_nonterminals) in
        sides.into_iter().zip([left.to_vec(), without_renamings(right, left)])
    {
        let tokens = merge_names(&mut letters, own_letters.to_vec());
        joint.add(&parser.automaton, &tokens, &merge_names(&mut nonterminals, own_nonterminals));
    }
    let joint = merge::merge_alike(joint, stop)?;

    let first_right = sides[0].0.automaton.lr_states;
    let name = |state: LrState| match state.checked_sub(first_right) {
        None => format!("{}{state}", PREFIXES[0]),
        Some(own) => format!("{}{own}", PREFIXES[1]),
    };
    let (builder, starts) = model::with_end_marker(&joint, &nonterminals, &letters, name);
    Ok(builder.finish_with(vec![the_claim(starts[0].clone(), starts[1].clone())]))
}

/// Takes a new name in the place of one that is gone for a renaming. A wrong guess only shares less.
fn without_renamings(new: &[String], old: &[String]) -> Vec<String> {
    let [new_names, old_names] = [new, old].map(HashSet::from_iter);
    let earlier = |(position, name): (usize, &String)| {
        let gone = old.get(position).filter(|former| !new_names.contains(former) && !old_names.contains(name));
        gone.unwrap_or(name).clone()
    };
    new.iter().enumerate().map(earlier).collect()
}

impl Automaton {
    /// Adds another automaton, with new LR states, and with these numbers for its tokens and nonterminals.
    fn add(&mut self, other: &Self, tokens: &[Token], nonterminals: &[Nonterminal]) {
        let token = |token: Option<Token>| token.map(|token| tokens[token as usize]);
        let first = self.lr_states;
        let stack = |states: &[LrState]| states.iter().map(|state| first + state).collect::<Vec<_>>();

        let control = |&Control { lookahead, task }: &Control| {
            let task = match task {
                Task::Reduce(left, pops) => Task::Reduce(nonterminals[left as usize], pops),
                Task::Consult | Task::Accept => task,
            };
            self.controls.insert_full(Control { lookahead: token(lookahead), task }).0 as ControlId
        };
        let controls: Vec<ControlId> = other.controls.iter().map(control).collect();
        let effect = |effect: &Effect| {
            let effect = match effect {
                Effect::Pop(next) => Effect::Pop(controls[*next as usize]),
                Effect::Push(next, states) => Effect::Push(controls[*next as usize], stack(states)),
            };
            self.effects.insert_full(effect).0 as u32
        };
        let effects: Vec<u32> = other.effects.iter().map(effect).collect();
        self.rules.extend(other.rules.iter().map(|rule| Rule {
            control: controls[rule.control as usize],
            top: first + rule.top,
            token: token(rule.token),
            effect: effects[rule.effect as usize],
        }));
        self.starts.extend(other.starts.iter().map(|start| stack(start)));
        self.lr_states += other.lr_states;
    }
}

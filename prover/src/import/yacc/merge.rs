//! Merges the control states, and the LR states, whose rules agree.
//!
//! Two control states agree if they have the same effect on each LR state, and two LR states if each control state has
//! the same effect on them, up to the classes. The coarsest such classes are found by splitting until nothing changes.
//! Putting a member of a class in place of another then changes no run, except in the members that it passes.

use std::hash::Hash;

use foldhash::HashMap;

use super::automaton::{Automaton, Effect, READING, Rule};
use crate::import::Remark;
use crate::import::reader::Stop;

/// For each element, the first one that has the same key.
fn representatives<K: Eq + Hash>(keys: impl Iterator<Item = K>) -> Vec<u32> {
    let mut first = HashMap::default();
    keys.zip(0..).map(|(key, element)| *first.entry(key).or_insert(element)).collect()
}

fn renamed(effect: &Effect, controls: &[u32], symbols: &[u32]) -> Effect {
    match effect {
        Effect::Pop(control) => Effect::Pop(controls[*control as usize]),
        Effect::Push(control, states) => {
            Effect::Push(controls[*control as usize], states.iter().map(|&state| symbols[state as usize]).collect())
        }
    }
}

/// The rules of one control state or one LR state, in a fixed order.
#[derive(Clone, Default)]
struct Line {
    /// The other half of each rule's head, and its token.
    entries: Vec<(u32, Option<u32>)>,
    effects: Vec<u32>,
}

/// Splits the classes by the classes of the effects in each line.
fn split(classes: &[u32], lines: &[Line], effects: &[u32]) -> Vec<u32> {
    let key = |line: &Line| line.effects.iter().map(|&effect| effects[effect as usize]).collect::<Vec<_>>();
    representatives(classes.iter().zip(lines.iter().map(key)))
}

/// Each class is stood for by its first member.
pub(super) fn merge_alike(mut automaton: Automaton, stop: &Stop) -> Result<Automaton, Remark> {
    // The actions of a fork keep their order, which is the same in two versions of a grammar.
    automaton.rules.sort_by_key(|rule| (rule.control, rule.top, rule.token));
    let mut of_control = vec![Line::default(); automaton.controls.len()];
    let mut of_symbol = vec![Line::default(); automaton.lr_states as usize];
    for &Rule { control, top, token, effect } in &automaton.rules {
        for (line, other) in [(&mut of_control[control as usize], top), (&mut of_symbol[top as usize], control)] {
            line.entries.push((other, token));
            line.effects.push(effect);
        }
    }
    let mut controls = representatives(of_control.iter().zip(0..).map(|(line, id)| (&line.entries, id == READING)));
    let mut symbols = representatives(of_symbol.iter().map(|line| &line.entries));
    loop {
        stop.check()?;
        let effects = representatives(automaton.effects.iter().map(|effect| renamed(effect, &controls, &symbols)));
        let finer = (split(&controls, &of_control, &effects), split(&symbols, &of_symbol, &effects));
        if finer.0 == controls && finer.1 == symbols {
            break;
        }
        (controls, symbols) = finer;
    }

    let old_effects = std::mem::take(&mut automaton.effects);
    let effects = old_effects.iter().map(|effect| renamed(effect, &controls, &symbols));
    let effects: Vec<u32> = effects.map(|effect| automaton.effects.insert_full(effect).0 as u32).collect();
    automaton.rules.retain_mut(|rule| {
        rule.effect = effects[rule.effect as usize];
        controls[rule.control as usize] == rule.control && symbols[rule.top as usize] == rule.top
    });
    automaton.starts.iter_mut().flatten().for_each(|state| *state = symbols[*state as usize]);
    Ok(automaton)
}

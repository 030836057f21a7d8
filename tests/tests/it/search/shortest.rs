//! `--shortest` against the game as spec.md defines it, played naively on whole stacks.

use std::collections::HashMap;

use fastrand::Rng;
use pdacert::settle::Options;
use pdacert_certs::Statement;
use pdacert_certs::statement::{Config, EmptyStack, Label};
use pdacert_check::Evidence;

use super::generators::{Class, tiny};
use super::{can_grow, search};

/// None is nil.
type Place = Option<(u32, Vec<u32>)>;

struct NaiveGame<'a> {
    statement: &'a Statement,
    known: HashMap<(Place, Place, u32), bool>,
}

impl NaiveGame<'_> {
    fn moves(&self, place: &Place) -> Vec<(Label, Place)> {
        let Some((state, stack)) = place else { return Vec::new() };
        match (stack.split_first(), self.statement.empty_stack) {
            (None, EmptyStack::Dead) => Vec::new(),
            (None, EmptyStack::Stop) => vec![(Label::Exit(0), None)],
            (None, EmptyStack::State) => vec![(Label::Exit(*state), None)],
            (Some((top, below)), _) => {
                let rules = self.statement.rules.iter().filter(|rule| (rule.state, rule.symbol) == (*state, *top));
                rules
                    .map(|rule| (rule.label, Some((rule.target.state, [&rule.target.stack, below].concat()))))
                    .collect()
            }
        }
    }

    fn attacker_wins(&mut self, s: &Place, t: &Place, rounds: u32) -> bool {
        let key = (s.clone(), t.clone(), rounds);
        if let Some(&wins) = self.known.get(&key) {
            return wins;
        }
        let wins = rounds > 0
            && [(s, t), (t, s)]
                .into_iter()
                .any(|(s, t)| self.moves(s).iter().any(|attack| self.attack_wins(s, t, attack, rounds - 1)));
        self.known.insert(key, wins);
        wins
    }

    fn attack_wins(&mut self, s: &Place, t: &Place, (label, moved): &(Label, Place), rounds: u32) -> bool {
        let (mut reach, mut next) = (vec![t.clone()], 0);
        while let Some(member) = reach.get(next).cloned() {
            next += 1;
            for (reply, target) in self.moves(&member) {
                if reply == *label && !self.attacker_wins(moved, &target, rounds) {
                    return false;
                } else if reply == Label::Tau && !reach.contains(&target) && !self.attacker_wins(s, &target, rounds) {
                    reach.push(target);
                }
            }
        }
        *label != Label::Tau || self.attacker_wins(moved, t, rounds)
    }
}

fn rounds(statement: &Statement, claim: usize) -> Option<u32> {
    match search(statement, &statement.claims[claim], Options { shortest: true })?.evidence {
        Evidence::Refutation { rounds, .. } => Some(rounds),
        _ => None,
    }
}

#[test]
fn the_rounds_are_the_least() {
    const DEEPEST: u32 = 5;
    let mut deep = 0;
    for (class, seed) in
        [Class::Strong, Class::Popping].into_iter().flat_map(|class| (0..60).map(move |seed| (class, seed)))
    {
        let statement = pdacert_certs::parse(&tiny(&mut Rng::with_seed(seed), class, 8)).unwrap();
        if !can_grow(&statement) {
            continue;
        }
        let mut game = NaiveGame { statement: &statement, known: HashMap::new() };
        for (position, claim) in statement.claims.iter().enumerate() {
            let [left, right] = [&claim.left, &claim.right].map(|side: &Config| Some((side.state, side.stack.clone())));
            let least = (1..=DEEPEST).find(|&rounds| game.attacker_wins(&left, &right, rounds));
            assert_eq!(
                rounds(&statement, position).filter(|&rounds| rounds <= DEEPEST),
                least,
                "{class:?}, seed {seed}"
            );
            deep += usize::from(least >= Some(3));
        }
    }
    assert!(deep >= 40, "{deep}");
}

#[test]
fn the_rounds_are_the_least_where_silent_steps_push_for_ever() {
    let model = "empty-stack stop \n X -tau-> X X \n X -a-> eps \n claim c: X^4 ? X^7";
    // Four moves empty the left stack, and the fifth is its exit.
    assert_eq!(rounds(&pdacert_certs::parse(model).unwrap(), 0), Some(5));
}

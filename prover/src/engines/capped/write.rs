//! Writes the winner's strategy as a proof.

use foldhash::HashMap;
use pdacert_certs::proof::{
    self, Argument, Attack, BasePair, Drift, Node, Proof, Reached, Reason, Refutation, RefutedPair, Side, Step,
    StepRef, Tableau, TermRef,
};

use super::game::{Answer, Game, Opening, Pair, pair};
use super::space::{Aim, Place, Space};
use crate::proof::terms::Terms;

struct PlaceTerms<'a> {
    space: &'a Space<'a>,
    terms: Terms,
    known: HashMap<Place, TermRef>,
}

impl<'a> PlaceTerms<'a> {
    fn new(space: &'a Space<'a>) -> Self {
        Self { space, terms: Terms::default(), known: HashMap::default() }
    }

    fn of(&mut self, place: Place) -> TermRef {
        let (pda, config) = (self.space.pda, &self.space.configs[place as usize]);
        *self.known.entry(place).or_insert_with(|| match self.space.aim {
            Aim::Prove => self.terms.closed(pda, config),
            Aim::Refute => {
                let any = self.terms.intern(Node::Any);
                self.terms.stack(pda, config.state, &config.stack, &|_| any)
            }
        })
    }
}

struct TableauWriter<'a> {
    terms: PlaceTerms<'a>,
    /// The first steps are the base, in order.
    steps: Vec<Step>,
    equations: HashMap<[Place; 2], StepRef>,
}

/// Every pair in play joins the base, so no step has a grade above 1.
pub(super) fn tableau(game: &Game) -> Proof {
    let (pairs, _) = game.pairs_in_play();
    let mut writer = TableauWriter {
        terms: PlaceTerms::new(&game.space),
        steps: (0..pairs.len() as u32).map(Step::Base).collect(),
        equations: pairs.iter().copied().zip(0..).collect(),
    };
    let base = pairs.iter().map(|&pair| writer.base_pair(game, pair)).collect();
    let conclusion = writer.equation(game.claim[0], game.claim[1]);
    let tableau = Tableau { auxiliary: Vec::new(), base, steps: writer.steps, conclusion };
    Proof { terms: writer.terms.terms.into_nodes(), argument: Argument::Tableau(tableau) }
}

impl TableauWriter<'_> {
    fn equation(&mut self, left: Place, right: Place) -> StepRef {
        if !self.equations.contains_key(&[left, right]) {
            let step =
                if left == right { Step::Refl(self.terms.of(left)) } else { Step::Sym(self.equations[&[right, left]]) };
            self.equations.insert([left, right], self.steps.len() as StepRef);
            self.steps.push(step);
        }
        self.equations[&[left, right]]
    }

    fn base_pair(&mut self, game: &Game, pair: Pair) -> BasePair {
        let [left_moves, right_moves] = pair.map(|side| {
            let own = game.answers(pair).filter(|(opening, _)| opening.attacker == side);
            own.map(|(opening, answer)| self.answer(opening, answer)).collect()
        });
        BasePair {
            left: self.terms.of(pair[0]),
            right: self.terms.of(pair[1]),
            lockstep: false,
            left_moves,
            right_moves,
        }
    }

    fn answer(&mut self, opening: &Opening, answer: Answer) -> proof::Answer {
        let Answer::Reply(reply) = answer else {
            return proof::Answer::Stay { after: self.equation(opening.moved, opening.defender) };
        };
        let members = &self.terms.space.known_reach(opening.defender).members;
        let origins = std::iter::successors(members[reply.member as usize].origin, |&(member, _)| {
            members[member as usize].origin
        });
        let mut path: Vec<u32> = origins.map(|(_, rule)| rule).collect();
        path.reverse();
        let after = self.equation(opening.moved, reply.target);
        if path.is_empty() {
            proof::Answer::Move { reply: reply.rule, after }
        } else {
            proof::Answer::Path { path, before: self.equation(opening.attacker, reply.from), reply: reply.rule, after }
        }
    }
}

/// Only the wins that the claim rests on are written.
pub(super) fn refutation(game: &Game) -> Proof {
    let last = game.won[&game.root()];
    let mut is_used = vec![false; game.wins.len()];
    is_used[last as usize] = true;
    for win in (0..=last).rev() {
        if is_used[win as usize] {
            attack(game, win, &mut |_| 0, &mut |cited| {
                is_used[cited as usize] = true;
                cited
            });
        }
    }
    let (mut terms, mut pairs, mut positions) = (PlaceTerms::new(&game.space), Vec::new(), Vec::new());
    for ((win, opening), is_used) in (0..).zip(&game.wins).zip(is_used) {
        positions.push(pairs.len() as u32);
        if is_used {
            let attack = attack(game, win, &mut |place| terms.of(place), &mut |cited| positions[cited as usize]);
            let (left, right) = (terms.of(opening.attacker), terms.of(opening.defender));
            pairs.push(RefutedPair { left, right, reason: Reason::Attack(attack) });
        }
    }
    Proof {
        terms: terms.terms.into_nodes(),
        argument: Argument::Refutation(Refutation { pairs, ..Refutation::default() }),
    }
}

/// Follows Defender silently until she comes to a pair that she lost before this one. So far, each reply was lost too.
fn attack(game: &Game, win: u32, term: &mut dyn FnMut(Place) -> TermRef, cite: &mut dyn FnMut(u32) -> u32) -> Attack {
    let (opening, pda) = (game.wins[win as usize], game.space.pda);
    let stay = pda.is_silent(opening.label).then(|| cite(game.won[&pair(opening.moved, opening.defender)]));
    let (mut places, mut positions) = (vec![opening.defender], HashMap::from_iter([(opening.defender, 0)]));
    let mut reach = Vec::new();
    while let Some(&place) = places.get(reach.len()) {
        let mut reached = Reached { pattern: term(place), replies: Vec::new(), drifts: Vec::new() };
        for &(label, target) in game.space.known_moves(place) {
            if label == opening.label {
                reached.replies.push(cite(game.won[&pair(opening.moved, target)]));
            }
            if pda.is_silent(label) {
                reached.drifts.push(match game.won.get(&pair(opening.attacker, target)) {
                    Some(&earlier) if earlier < win => Drift::Refuted(cite(earlier)),
                    _ => Drift::Within(*positions.entry(target).or_insert_with(|| {
                        places.push(target);
                        places.len() as u32 - 1
                    })),
                });
            }
        }
        reach.push(reached);
    }
    Attack { side: Side::Left, attack: opening.rule, stay, reach }
}

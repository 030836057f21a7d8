//! Writes the winner's strategy as a proof.

use pdacert_certs::proof::{
    self, Argument, Attack, BasePair, Drift, Proof, Reached, Reason, Refutation, RefutedPair, Side, Step, StepRef,
    Tableau, TermRef,
};

use super::game::{Answer, CappedGame, Opening, Pair, pair};
use super::space::Place;
use crate::collections::interner::Interner;
use crate::engine::meter::{Meter, Metered};
use crate::proof::refutation::gather;
use crate::proof::steps::Steps;
use crate::proof::terms::{ConfTerms, Terms};

struct Writer<'w, 'a, 'm> {
    game: &'w mut CappedGame<'a>,
    meter: &'w mut Meter<'m>,
    terms: Terms,
    known: ConfTerms,
    steps: Steps,
    base: Interner<Pair>,
}

/// Every pair in play joins the base, so no step has a grade above 1.
pub(super) fn tableau(game: &mut CappedGame, meter: &mut Meter) -> Metered<Proof> {
    let [left, right] = game.claim;
    let mut writer = Writer::new(game, meter);
    let conclusion = writer.equation(left, right)?;
    let mut base = Vec::new();
    while let Some(&pair) = writer.base.get(base.len()) {
        base.push(writer.base_pair(pair)?);
    }
    let tableau = Tableau { auxiliary: Vec::new(), base, steps: writer.steps.into_list(), conclusion };
    Ok(Proof { terms: writer.terms.into_nodes(), argument: Argument::Tableau(tableau) })
}

/// Only the wins that the claim rests on are written.
pub(super) fn refutation(game: &mut CappedGame, meter: &mut Meter) -> Metered<Proof> {
    let last = game.won[&game.root()];
    let mut writer = Writer::new(game, meter);
    let pairs = gather(last, |win| writer.refuted_pair(win))?;
    let argument = Argument::Refutation(Refutation { pairs, ..Refutation::default() });
    Ok(Proof { terms: writer.terms.into_nodes(), argument })
}

impl<'w, 'a, 'm> Writer<'w, 'a, 'm> {
    fn new(game: &'w mut CappedGame<'a>, meter: &'w mut Meter<'m>) -> Self {
        meter.extend_turn();
        Self {
            game,
            meter,
            terms: Terms::default(),
            known: ConfTerms::default(),
            steps: Steps::default(),
            base: Interner::default(),
        }
    }

    fn term(&mut self, place: Place) -> Metered<TermRef> {
        let space = &mut self.game.space;
        self.meter.spend(4)?;
        self.known.term(&mut self.terms, &mut space.stacks, space.places[place], self.meter)
    }

    fn equation(&mut self, left: Place, right: Place) -> Metered<StepRef> {
        self.meter.spend(4)?;
        let derived = (left != right).then(|| self.steps.add(Step::Base(self.base.number(pair(left, right)))));
        let derived = if left > right { self.steps.sym(derived) } else { derived };
        let term = self.term(left)?;
        Ok(self.steps.or_refl(derived, term))
    }

    fn base_pair(&mut self, pair: Pair) -> Metered<BasePair> {
        let mut moves = [Vec::new(), Vec::new()];
        let answers: Vec<(Opening, Answer)> =
            self.game.answers(pair).map(|(opening, answer)| (*opening, answer)).collect();
        for (opening, answer) in answers {
            moves[usize::from(opening.attacker == pair[1])].push(self.answer(&opening, answer)?);
        }
        let [left_moves, right_moves] = moves;
        Ok(BasePair { left: self.term(pair[0])?, right: self.term(pair[1])?, lockstep: false, left_moves, right_moves })
    }

    fn answer(&mut self, opening: &Opening, answer: Answer) -> Metered<proof::Answer> {
        let Answer::Reply(reply) = answer else {
            return Ok(proof::Answer::Stay { after: self.equation(opening.moved, opening.defender)? });
        };
        let members = &self.game.space.known_reach(opening.defender).members;
        let origin = |member: u32| members[member as usize].origin;
        let origins = std::iter::successors(origin(reply.member), |&(member, _)| origin(member));
        let mut path: Vec<u32> = origins.map(|(_, rule)| rule).collect();
        path.reverse();
        let after = self.equation(opening.moved, reply.target)?;
        Ok(if path.is_empty() {
            proof::Answer::Move { reply: reply.rule, after }
        } else {
            proof::Answer::Path { path, before: self.equation(opening.attacker, reply.from)?, reply: reply.rule, after }
        })
    }

    /// Follows Defender silently until she comes to a pair that she lost before this one. Up to there, she has lost
    /// after each reply too.
    fn refuted_pair(&mut self, win: u32) -> Metered<RefutedPair> {
        let opening = self.game.wins[win as usize];
        let pda = self.game.space.pda;
        let stay = pda.is_silent(opening.label).then(|| self.game.won[&pair(opening.moved, opening.defender)]);
        let mut places = Interner::default();
        places.number(opening.defender);
        let mut reach = Vec::new();
        while let Some(&place) = places.get(reach.len()) {
            let mut reached = Reached { pattern: self.term(place)?, replies: Vec::new(), drifts: Vec::new() };
            for &(label, target) in self.game.space.known_moves(place) {
                if label == opening.label {
                    reached.replies.push(self.game.won[&pair(opening.moved, target)]);
                }
                if pda.is_silent(label) {
                    reached.drifts.push(match self.game.won.get(&pair(opening.attacker, target)) {
                        Some(&earlier) if earlier < win => Drift::Refuted(earlier),
                        _ => Drift::Within(places.number(target)),
                    });
                }
            }
            reach.push(reached);
        }
        let reason = Reason::Attack(Attack { side: Side::Left, attack: opening.rule, stay, reach });
        Ok(RefutedPair { left: self.term(opening.attacker)?, right: self.term(opening.defender)?, reason })
    }
}

//! Finds Defender's answer to one move of a pair.

use pdacert_certs::proof::MoveRef;

use super::{BaseSearch, Reply};
use crate::engine::meter::Metered;
use crate::engines::norms::primes::grammar::{Sym, VARIABLE, Word};

impl BaseSearch<'_, '_> {
    pub(super) fn reply(&mut self, attacker: &[Sym], attack: MoveRef, defender: &[Sym]) -> Metered<Option<Reply>> {
        let grammar = self.grammar;
        let rule = grammar.rule(attacker[0], attack);
        let transient = grammar.about(attacker[0]).transient;
        let stay = [grammar.after(attacker, attack), defender.to_vec()];
        self.meter.spend(stay[0].len() + stay[1].len())?;
        let may_stay = rule.is_idle || (rule.may_be_inert && transient.is_some());
        let should_stay = may_stay && (rule.is_idle || rule.family == transient || self.are_alike(&stay));
        // Defender calls for no new pair if she can skip to Attacker's word, and copy the move.
        let can_copy =
            || grammar.about(defender[0]).transient.is_some_and(|skip| grammar.after(defender, skip) == attacker);
        if !(should_stay && (stay[0] == stay[1] || !can_copy())) {
            let reply = self.reply_by_moving(attacker, attack, defender)?;
            if reply.is_some() || !may_stay {
                return Ok(reply);
            }
        }
        Ok(self.exactly(stay).map(|hops| Reply { path: Vec::new(), reply: None, hops }))
    }

    /// Defender skips until she can copy the move or her top is not transient, and then moves by the same action.
    fn reply_by_moving(&mut self, attacker: &[Sym], attack: MoveRef, defender: &[Sym]) -> Metered<Option<Reply>> {
        let grammar = self.grammar;
        let rule = grammar.rule(attacker[0], attack);
        let moved = grammar.after(attacker, attack);
        let mut path = Vec::new();
        let mut reached = defender.to_vec();
        let mut unnormed_skips = 0;
        let mut options = loop {
            let about = grammar.about(reached[0]);
            let mut options: Vec<(MoveRef, Word)> = Vec::new();
            self.meter.spend(4 + about.rules.len() / 4 + reached.len())?;
            for (position, reply) in (0..).zip(&about.rules).filter(|(_, reply)| reply.action == rule.action) {
                let answer = grammar.after(&reached, position);
                self.meter.spend(answer.len())?;
                if answer == moved {
                    return Ok(Some(Reply { path, reply: Some(position), hops: Vec::new() }));
                }
                options.extend((!reply.is_idle).then_some((position, answer)));
            }
            let Some(skip) = about.transient else { break options };
            unnormed_skips += usize::from(about.norm.is_none());
            let has_member = attacker[0] == VARIABLE || usize::from(rule.action.from) < about.members.len();
            if unnormed_skips > grammar.symbols.len() || !has_member {
                return Ok(None);
            }
            path.push(skip);
            reached = grammar.after(&reached, skip);
        };
        let wanted = self.factors.fingerprint(&moved);
        options.sort_by_cached_key(|option| self.factors.fingerprint(&option.1) != wanted);
        for (reply, answer) in options {
            // Lockstep pairs have grade 0, and can be chained at will. Otherwise just one may follow a silent move.
            let is_direct = rule.is_silent && grammar.skips_silent_moves;
            let goal = [moved.clone(), answer];
            if let Some(hops) = if is_direct { self.exactly(goal) } else { self.equate(goal, 0)? } {
                return Ok(Some(Reply { path, reply: Some(reply), hops }));
            }
        }
        Ok(None)
    }
}

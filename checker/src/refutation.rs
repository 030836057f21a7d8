//! Inequivalence by Attacker's strategy: a list of pairs of patterns, each refuted by earlier ones.

use pdacert_certs::proof::{Attack, Drift, Reason, Refutation, RefutedPair, Side};
use pdacert_certs::statement::Claim;

use crate::Evidence;
use crate::distance::{Distances, Table};
use crate::fault::{At, Checked, Fault, Place, Rejection, cite, require};
use crate::grammar::Grammar;
use crate::partition::Classes;
use crate::terms::{Shape, Term};

struct Strategy<'g, 'a> {
    grammar: &'g mut Grammar<'a>,
    terms: &'g [Term],
    tables: Vec<Table>,
    classes: Classes,
    /// The pairs checked so far, each with the length of its longest chain of attacks.
    refuted: Vec<(Term, Term, u32)>,
    distances: Vec<(u32, Distances)>,
}

pub(crate) fn check(
    grammar: &mut Grammar,
    terms: &[Term],
    refutation: &Refutation,
    claim: &Claim,
) -> Result<Evidence, Rejection> {
    let mut tables = Vec::new();
    for (position, table) in refutation.tables.iter().enumerate() {
        tables.push(Table::check(grammar, table).at(Place::Table(position))?);
    }
    let classes = Classes::check(grammar, terms, &refutation.classes)?;
    let mut strategy = Strategy { grammar, terms, tables, classes, refuted: Vec::new(), distances: Vec::new() };
    for (position, pair) in refutation.pairs.iter().enumerate() {
        strategy.pair(pair).at(Place::RefutedPair(position, crate::messages::reason_name(&pair.reason)))?;
    }
    let (left, right) = strategy.grammar.claim_terms(claim).at(Place::Conclusion)?;
    let last = refutation.pairs.len().saturating_sub(1) as u32;
    let rounds = strategy.earlier(last, left, right, Fault::OtherClaim).at(Place::Conclusion)?;
    let uses_alike = refutation.pairs.iter().any(|pair| matches!(pair.reason, Reason::Alike(_)));
    Ok(Evidence::Refutation { rounds, pairs: refutation.pairs.len(), distances: strategy.distances, uses_alike })
}

impl Strategy<'_, '_> {
    fn pair(&mut self, pair: &RefutedPair) -> Checked<()> {
        let (left, right) = (*cite(self.terms, pair.left, "term")?, *cite(self.terms, pair.right, "term")?);
        let rounds = match &pair.reason {
            Reason::Attack(attack) if attack.side == Side::Left => self.attack(left, right, attack)?,
            Reason::Attack(attack) => self.attack(right, left, attack)?,
            Reason::Alike(pair) => self.alike(left, right, *pair)?,
            Reason::Distance(table) => {
                let distances = cite(&self.tables, *table, "table")?.separate(self.grammar, left, right)?;
                self.distances.push((self.refuted.len() as u32, distances));
                0
            }
        };
        self.refuted.push((left, right, rounds));
        Ok(())
    }

    /// Attack: after `s -l-> s'`, wherever `t` silently goes and however it replies, an earlier pair is reached.
    fn attack(&mut self, s: Term, t: Term, attack: &Attack) -> Checked<u32> {
        let (action, moved) = self.grammar.nth_move(s, attack.attack)?;
        require(attack.stay.is_some() == self.grammar.is_silent(action), Fault::StayMismatch)?;
        let mut rounds = attack.stay.map_or(Ok(0), |pair| self.earlier(pair, moved, t, Fault::NotRefuted))?;
        let reach = attack.reach.iter().map(|member| cite(self.terms, member.pattern, "term").copied());
        let reach = reach.collect::<Checked<Vec<Term>>>()?;
        require(self.grammar.terms.covers(*cite(&reach, 0, "member of R")?, t)?, Fault::StartNotCovered)?;
        for (&pattern, member) in reach.iter().zip(&attack.reach) {
            require(self.grammar.terms.shape(pattern) != Shape::Any, Fault::BareAny)?;
            let (mut replies, mut drifts) = (member.replies.iter(), member.drifts.iter());
            for (replied, target) in self.grammar.moves(pattern)? {
                if replied == action {
                    let pair = *replies.next().ok_or(Fault::ReplyCount)?;
                    rounds = rounds.max(self.earlier(pair, moved, target, Fault::NotRefuted)?);
                }
                if self.grammar.is_silent(replied) {
                    match *drifts.next().ok_or(Fault::DriftCount)? {
                        Drift::Refuted(pair) => {
                            rounds = rounds.max(self.earlier(pair, s, target, Fault::NotRefuted)?)
                        }
                        Drift::Within(member) => {
                            let cover = *cite(&reach, member, "member of R")?;
                            require(self.grammar.terms.covers(cover, target)?, Fault::NotClosed)?;
                        }
                    }
                }
            }
            require(replies.next().is_none(), Fault::ReplyCount)?;
            require(drifts.next().is_none(), Fault::DriftCount)?;
        }
        Ok(rounds + 1)
    }

    /// Alike: terms differ if terms that are bisimilar to them do.
    fn alike(&self, s: Term, t: Term, position: u32) -> Checked<u32> {
        let (left, right, rounds) = *cite(&self.refuted, position, "earlier pair")?;
        let joined = |s, t| self.classes.join(left, s) && self.classes.join(right, t);
        require(joined(s, t) || joined(t, s), Fault::NotAlike)?;
        Ok(rounds)
    }

    /// The rounds of an earlier pair that must cover `(s, t)`, either way round.
    fn earlier(&mut self, position: u32, s: Term, t: Term, otherwise: Fault) -> Checked<u32> {
        let (left, right, rounds) = *cite(&self.refuted, position, "earlier pair")?;
        let terms = &mut self.grammar.terms;
        let mut covers = |s, t| Ok(terms.covers(left, s)? && terms.covers(right, t)?);
        require(covers(s, t)? || covers(t, s)?, otherwise)?;
        Ok(rounds)
    }
}

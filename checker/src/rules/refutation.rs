//! Inequivalence by Attacker's strategy: a list of pairs of patterns, each refuted by earlier ones.

use pdacert_certs::proof::{Attack, Drift, Reason, Refutation, RefutedPair, Side};
use pdacert_certs::statement::Claim;

use crate::checked::{At, Checked, cite, require};
use crate::rules::distance::Table;
use crate::rules::partition::Classes;
use crate::{Distances, Evidence, Fault, Grammar, Place, Rejection, Shape, Term};

struct Strategy<'g, 'a> {
    grammar: &'g mut Grammar<'a>,
    tables: Vec<Table>,
    classes: Classes,
    /// The pairs checked so far.
    refuted: Vec<(Term, Term)>,
    distances: Vec<(u32, Distances)>,
}

pub(crate) fn check(grammar: &mut Grammar, refutation: &Refutation, claim: &Claim) -> Result<Evidence, Rejection> {
    let mut tables = Vec::new();
    for (position, table) in refutation.tables.iter().enumerate() {
        tables.push(Table::check(grammar, table).at(Place::Table(position))?);
    }
    let classes = Classes::check(grammar, &refutation.classes)?;
    let mut strategy = Strategy { grammar, tables, classes, refuted: Vec::new(), distances: Vec::new() };
    for (position, pair) in refutation.pairs.iter().enumerate() {
        strategy.pair(pair).at(Place::RefutedPair(position, crate::messages::reason_name(&pair.reason)))?;
    }
    let (left, right) = strategy.grammar.claim_terms(claim).at(Place::Conclusion)?;
    let last = refutation.pairs.len().saturating_sub(1) as u32;
    strategy.earlier(last, left, right, Fault::OtherClaim).at(Place::Conclusion)?;
    Ok(Evidence::of_refutation(refutation, strategy.distances))
}

impl Strategy<'_, '_> {
    fn pair(&mut self, pair: &RefutedPair) -> Checked<()> {
        let left = self.grammar.term(pair.left)?;
        let right = self.grammar.term(pair.right)?;
        match &pair.reason {
            Reason::Attack(attack) if attack.side == Side::Left => self.attack(left, right, attack)?,
            Reason::Attack(attack) => self.attack(right, left, attack)?,
            Reason::Alike(pair) => self.alike(left, right, *pair)?,
            Reason::Distance(table) => {
                let distances = cite(&self.tables, *table, "table")?.separate(self.grammar, left, right)?;
                self.distances.push((self.refuted.len() as u32, distances));
            }
        }
        self.refuted.push((left, right));
        Ok(())
    }

    /// Attack: after `s -l-> s'`, wherever `t` silently goes and however it replies, an earlier pair is reached.
    fn attack(&mut self, s: Term, t: Term, attack: &Attack) -> Checked<()> {
        let (action, moved) = self.grammar.nth_move(s, attack.attack)?;
        require(attack.stay.is_some() == self.grammar.is_silent(action), Fault::StayMismatch)?;
        attack.stay.map_or(Ok(()), |pair| self.earlier(pair, moved, t, Fault::NotRefuted))?;
        self.within(attack, 0, t, Fault::StartNotCovered)?;
        for member in &attack.reach {
            let pattern = self.grammar.term(member.pattern)?;
            require(self.grammar.terms.shape(pattern) != Shape::Any, Fault::BareAny)?;
            let mut replies = member.replies.iter();
            let mut drifts = member.drifts.iter();
            for (replied, target) in self.grammar.moves(pattern)? {
                if replied == action {
                    self.earlier(*replies.next().ok_or(Fault::ReplyCount)?, moved, target, Fault::NotRefuted)?;
                }
                if self.grammar.is_silent(replied) {
                    match *drifts.next().ok_or(Fault::DriftCount)? {
                        Drift::Refuted(pair) => self.earlier(pair, s, target, Fault::NotRefuted)?,
                        Drift::Within(member) => self.within(attack, member, target, Fault::NotClosed)?,
                    }
                }
            }
            require(replies.next().is_none(), Fault::ReplyCount)?;
            require(drifts.next().is_none(), Fault::DriftCount)?;
        }
        Ok(())
    }

    /// A member of R must cover the term.
    fn within(&mut self, attack: &Attack, member: u32, term: Term, otherwise: Fault) -> Checked<()> {
        let pattern = self.grammar.term(cite(&attack.reach, member, "member of R")?.pattern)?;
        require(self.grammar.terms.covers(pattern, term)?, otherwise)
    }

    /// Alike: terms differ if terms that are bisimilar to them do.
    fn alike(&self, s: Term, t: Term, position: u32) -> Checked<()> {
        let (left, right) = *cite(&self.refuted, position, "earlier pair")?;
        let joined = |s, t| self.classes.join(left, s) && self.classes.join(right, t);
        require(joined(s, t) || joined(t, s), Fault::NotAlike)
    }

    /// An earlier pair must cover `(s, t)`, either way round.
    fn earlier(&mut self, position: u32, s: Term, t: Term, otherwise: Fault) -> Checked<()> {
        let (left, right) = *cite(&self.refuted, position, "earlier pair")?;
        let mut covers = |s, t| Ok(self.grammar.terms.covers(left, s)? && self.grammar.terms.covers(right, t)?);
        require(covers(s, t)? || covers(t, s)?, otherwise)
    }
}

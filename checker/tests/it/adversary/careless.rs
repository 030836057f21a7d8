//! Careless attacks, tables, partitions, formulas and words on tiny automata.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use pdacert_certs::Statement;
use pdacert_certs::proof::*;
use pdacert_certs::statement::{Claim, Config, Label};
use pdacert_check::{Checker, Evidence, Fault, Shape, Term};

use super::game::System;
use super::workshop::Workshop;
use super::{Tally, oracle, pick, random_statement, seeds, with_claim_first};

/// Plays on patterns that are cut at one depth, and believes that `any` cannot move.
struct Attacker<'a> {
    shop: Workshop<'a>,
    depth: usize,
    pairs: Vec<RefutedPair>,
    tried: BTreeMap<(Term, Term, u32), Option<u32>>,
}

impl Attacker<'_> {
    fn refute(&mut self, s: Term, t: Term, rounds: u32) -> Option<u32> {
        let [s, t] = [s, t].map(|term| self.shop.cut(term, self.depth, Shape::Any));
        let remaining = rounds.checked_sub(1)?;
        if let Some(&known) = self.tried.get(&(s, t, rounds)) {
            return known;
        }
        let attack = [(Side::Left, s, t), (Side::Right, t, s)].into_iter().find_map(|(side, s, t)| {
            (0..self.shop.moves(s).len() as u32).find_map(|attack| self.attack(side, s, t, attack, remaining))
        });
        let found = attack.map(|attack| {
            let (left, right) = (self.shop.write(s), self.shop.write(t));
            self.pairs.push(RefutedPair { left, right, reason: Reason::Attack(attack) });
            self.pairs.len() as u32 - 1
        });
        self.tried.insert((s, t, rounds), found);
        found
    }

    fn attack(&mut self, side: Side, s: Term, t: Term, attack: u32, rounds: u32) -> Option<Attack> {
        let (action, moved) = self.shop.moves(s)[attack as usize];
        let stay = if self.shop.grammar.is_silent(action) { Some(self.refute(moved, t, rounds)?) } else { None };
        let (mut members, mut reach) = (vec![t], Vec::new());
        while let Some(&member) = members.get(reach.len()) {
            let (mut replies, mut drifts) = (Vec::new(), Vec::new());
            for (replied, target) in self.shop.moves(member) {
                if replied == action {
                    replies.push(self.refute(moved, target, rounds)?);
                }
                if self.shop.grammar.is_silent(replied) {
                    drifts.push(self.refute(s, target, rounds).map(Drift::Refuted).unwrap_or_else(|| {
                        let pattern = self.shop.cut(target, self.depth, Shape::Any);
                        members.extend((!members.contains(&pattern)).then_some(pattern));
                        Drift::Within(members.iter().position(|&known| known == pattern).unwrap() as u32)
                    }));
                }
            }
            reach.push(Reached { pattern: self.shop.write(member), replies, drifts });
        }
        Some(Attack { side, attack, stay, reach })
    }
}

/// Attacks the claim itself; or, with `alike`, other members of the classes of its two sides.
fn attack(random: &mut Rng, checker: &Checker, claim: &Claim, alike: bool) -> Option<Proof> {
    let (shop, depth) = (Workshop::new(checker.grammar()), if alike { 8 } else { random.usize(1..=3) });
    let mut attacker = Attacker { shop, depth, pairs: Vec::new(), tried: BTreeMap::new() };
    let (left, right) = attacker.shop.grammar.claim_terms(claim).unwrap();
    let classes = if alike { classes(random, &mut attacker.shop, [left, right], false) } else { Vec::new() };
    let [s, t] = [left, right].map(|side| match classes.iter().find(|class| class.contains(&side)) {
        Some(class) => pick(random, class),
        None => side,
    });
    let last = (1..=3).find_map(|rounds| attacker.refute(s, t, rounds))?;
    let Attacker { mut shop, mut pairs, .. } = attacker;
    if alike {
        pairs.push(RefutedPair { left: shop.write(left), right: shop.write(right), reason: Reason::Alike(last) });
    }
    let classes = write_classes(&mut shop, &classes);
    Some(shop.proof(Argument::Refutation(Refutation { tables: Vec::new(), pairs, classes })))
}

/// Adds random ways, for as long as the checker finds the table wanting.
fn table(random: &mut Rng, statement: &Statement, checker: &Checker, claim: &Claim) -> Option<Proof> {
    let mut shop = Workshop::new(checker.grammar());
    let (left, right) = shop.grammar.claim_terms(claim).unwrap();
    let pair = RefutedPair { left: shop.write(left), right: shop.write(right), reason: Reason::Distance(0) };
    let goal = pick(random, &[Goal::Deadlock, Goal::Action(Label::Letter(0)), Goal::Action(Label::Exit(0))]);
    let proof = |ways: &[Way]| {
        let tables = vec![DistanceTable { goal, ways: ways.to_vec() }];
        shop.proof(Argument::Refutation(Refutation { tables, pairs: vec![pair.clone()], classes: Vec::new() }))
    };
    let exits = (0..statement.states.len() as u32).filter(|_| goal == Goal::Deadlock).map(Head::Exit);
    let mut ways: Vec<Way> = exits.map(|head| Way { head, to: None, first: 0 }).collect();
    let fault = |ways: &[Way]| checker.check(claim, &proof(ways)).err().map(|rejection| rejection.fault);
    for _ in 0..60 {
        match fault(&ways) {
            Some(Fault::NoWay | Fault::Missing("move", _)) => _ = ways.pop(),
            Some(Fault::NotLeast) => {}
            _ => break,
        }
        let rule = pick(random, &statement.rules);
        let (head, to) = (Head::Top(rule.state, rule.symbol), pick(random, &[None, Some(0), Some(0), Some(1)]));
        ways.push(Way { head, to, first: pick(random, &[0, 0, 0, 1, 1, 2]) });
    }
    Some(proof(&ways))
}

/// The reachable terms, mostly in classes by the labels that they offer. With `join`, the sides share a class.
fn classes(random: &mut Rng, shop: &mut Workshop, [left, right]: [Term; 2], join: bool) -> Vec<Vec<Term>> {
    let mut members = shop.reach(&[left, right], false, 12);
    random.shuffle(&mut members);
    let mut classes = BTreeMap::<_, Vec<Term>>::new();
    for (member, _) in members {
        let model = if (join && member == right) || random.u8(..12) == 0 { left } else { member };
        let near = shop.reach(&[model], true, 4).into_iter().flat_map(|(term, _)| shop.moves(term));
        let mut labels: BTreeSet<_> = near.map(|(action, _)| action).collect();
        labels.retain(|&action| !shop.grammar.is_silent(action));
        classes.entry(labels).or_default().push(member);
    }
    classes.into_values().collect()
}

fn write_classes(shop: &mut Workshop, classes: &[Vec<Term>]) -> Vec<Vec<TermRef>> {
    classes.iter().map(|class| class.iter().map(|&member| shop.write(member)).collect()).collect()
}

fn partition(random: &mut Rng, checker: &Checker, claim: &Claim) -> Option<Proof> {
    let mut shop = Workshop::new(checker.grammar());
    let (left, right) = shop.grammar.claim_terms(claim).ok().filter(|(left, right)| left != right)?;
    let classes = classes(random, &mut shop, [left, right], true);
    let classes = write_classes(&mut shop, &classes);
    Some(shop.proof(Argument::Partition(Partition { classes })))
}

/// Random modalities over the first terms that the claim reaches, whether or not those are all.
fn formula(random: &mut Rng, checker: &Checker, claim: &Claim) -> Proof {
    let mut shop = Workshop::new(checker.grammar());
    let (left, right) = shop.grammar.claim_terms(claim).unwrap();
    for (term, _) in shop.reach(&[left, right], false, 12) {
        shop.write(term);
    }
    let literals = |random: &mut Rng, earlier: u32| {
        let chosen: Vec<u32> = (0..earlier).filter(|_| random.u8(..3) == 0).collect();
        chosen.into_iter().map(|modality| Literal { modality, holds: random.bool() }).collect()
    };
    let modalities = (0..random.u32(1..=3)).map(|earlier| Modality {
        before: literals(random, earlier),
        label: pick(random, &[Label::Tau, Label::Letter(0), Label::Letter(0), Label::Exit(0)]),
        after: literals(random, earlier),
    });
    shop.proof(Argument::Formula(modalities.collect()))
}

/// Offers each claim of a random statement with each kind of proof. Gives what was accepted.
pub fn offer_others(random: &mut Rng, tally: &mut Tally) -> Vec<(String, Proof)> {
    let statement = random_statement(random, &["branching", "branching", "strong", "language"]);
    let checker = Checker::new(&statement).unwrap();
    let mut accepted = Vec::new();
    for claim in &statement.claims[1..] {
        let letters = pick(random, &oracle::short_words(&statement));
        let word = Word { letters, accepted_by: pick(random, &[Side::Left, Side::Right]) };
        for (kind, proof) in [
            ("Attack", attack(random, &checker, claim, false)),
            ("Alike", attack(random, &checker, claim, true)),
            ("Distance", table(random, &statement, &checker, claim)),
            ("Partition", partition(random, &checker, claim)),
            ("Formula", Some(formula(random, &checker, claim))),
            ("Word", Some(Proof { terms: Vec::new(), argument: Argument::Word(word) })),
        ] {
            if let Some(proof) = proof.filter(|proof| tally.offer(&checker, &statement, claim, proof)) {
                tally.add(format!("accepted by {kind}"));
                compare_distances(&statement, &checker, claim, &proof, tally);
                accepted.push((with_claim_first(&statement, &super::claim(&claim.left, &claim.right)), proof));
            }
        }
    }
    accepted
}

/// The number of visible moves to the goal, infinite as none, if all that the start reaches can be listed.
fn naive_distance(statement: &Statement, start: &Config, goal: Goal) -> Option<Option<u32>> {
    let system = System::explore(&[oracle::place(statement, start)], 40, |place| oracle::moves(statement, place));
    let names = match goal {
        Goal::Action(Label::Exit(_)) => vec!["exit".to_owned(), "exit 0".to_owned()],
        Goal::Action(label) => vec![format!("{label:?}")],
        Goal::Deadlock => Vec::new(),
    };
    let mut distances = vec![None; system.is_complete().then_some(system.moves.len())?];
    for (state, moves) in system.moves.iter().enumerate().cycle().take(system.moves.len().pow(2)) {
        let has_label = moves.iter().any(|(label, _)| label.as_ref().is_some_and(|label| names.contains(label)));
        let onward = moves.iter().filter_map(|(label, target)| Some(distances[*target]? + u32::from(label.is_some())));
        distances[state] = if has_label || (names.is_empty() && moves.is_empty()) { Some(0) } else { onward.min() };
    }
    Some(distances[0])
}

fn compare_distances(statement: &Statement, checker: &Checker, claim: &Claim, proof: &Proof, tally: &mut Tally) {
    let evidence = checker.check(claim, proof).unwrap().evidence;
    let (Evidence::Refutation { distances, .. }, Argument::Refutation(refutation)) = (evidence, &proof.argument) else {
        return;
    };
    for (distance, side) in distances.iter().flat_map(|(_, pair)| pair).zip([&claim.left, &claim.right]) {
        if let Some(naive) = naive_distance(statement, side, refutation.tables[0].goal) {
            assert_eq!(*distance, naive.map(Into::into), "{statement}{proof:?}");
            tally.add("distance confirmed");
        }
    }
}

#[test]
fn careless_proofs_of_the_other_kinds_prove_nothing_false() {
    let mut tally = Tally::default();
    seeds(400).for_each(|mut random| _ = offer_others(&mut random, &mut tally));
    tally.expect_at_least(&[
        ("accepted by Attack", 500),
        ("accepted by Alike", 100),
        ("accepted by Distance", 100),
        ("accepted by Partition", 100),
        ("accepted by Formula", 100),
        ("accepted by Word", 20),
        ("accepted and confirmed", 1000),
        ("distance confirmed", 100),
        ("BareAny", 10),
        ("Divergent", 10),
        ("MissingAnswer", 100),
    ]);
}

/// Word decides membership, so it must also accept whenever the oracle says that it should.
#[test]
fn words_are_accepted_exactly_if_one_side_accepts_them() {
    let mut tally = Tally::default();
    for mut random in seeds(150) {
        let statement = random_statement(&mut random, &["language"]);
        let checker = Checker::new(&statement).unwrap();
        for (claim, letters) in
            statement.claims.iter().flat_map(|claim| std::iter::repeat(claim).zip(oracle::short_words(&statement)))
        {
            let answers = [&claim.left, &claim.right].map(|side| oracle::accepts(&statement, side, &letters));
            let [Some(left), Some(right)] = answers else { continue };
            let proof =
                Proof { terms: Vec::new(), argument: Argument::Word(Word { letters, accepted_by: Side::Left }) };
            assert_eq!(checker.check(claim, &proof).is_ok(), left && !right, "{statement}{proof:?}");
            tally.add(format!("{left} and {right}"));
        }
    }
    tally.expect_at_least(&[("true and false", 200), ("true and true", 100), ("false and true", 200)]);
}

//! Tableaux from the largest bases on tiny automata, with recursive constants as auxiliary heads.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use pdacert_certs::proof::{AuxHead, Equation, Head, Proof, Step};
use pdacert_check::{Action, Checker, Shape, Term};

use super::bases::Deriver;
use super::workshop::Workshop;
use super::{Tally, claim, pick, random_statement, seeds};

/// For each context `L`, an auxiliary head `V` with the moves of `L[V]`.
fn constants(shop: &mut Workshop, contexts: &[Term]) -> Vec<AuxHead> {
    let mut heads = Vec::new();
    for (number, &context) in (0..).zip(contexts) {
        let constant = shop.leaf(Shape::App(Head::Aux(number)));
        let solved = shop.substitute(context, &BTreeMap::from([(0, constant)]));
        let rules = shop.moves(solved).into_iter().map(|(action, target)| match action {
            Action::Label(label) => (label, shop.write(target)),
            Action::Variable(_) => unreachable!("the term is closed"),
        });
        heads.push(AuxHead { arity: 0, rules: rules.collect() });
    }
    heads
}

/// `s = V = t`, if the base shows that both solve the equation of the constant `V` with this number.
fn by_cancel(deriver: &mut Deriver, sides: [Term; 2], number: u32, context: Term) -> Option<u32> {
    let solved = |deriver: &mut Deriver, term| deriver.shop.substitute(context, &BTreeMap::from([(0, term)]));
    let [left, right] = sides.map(|side| {
        let image = solved(deriver, side);
        deriver.derive(side, image, true)
    });
    let premises = [left?, right?];
    let constant = deriver.shop.leaf(Shape::App(Head::Aux(number)));
    let image = solved(deriver, constant);
    let [constant, image, context] = [constant, image, context].map(|term| deriver.shop.write(term));
    let constant = deriver.step(Step::Unfold(constant, image));
    let [left, right] =
        premises.map(|given| deriver.step(Step::Cancel(vec![Equation { hole: 0, context, given, constant }])));
    let back = deriver.step(Step::Sym(right));
    Some(deriver.step(Step::Trans(left, back)))
}

/// Offers each pair of the statement's configurations, by the base alone and by Cancel. Gives what was accepted.
pub fn offer_tableaux(random: &mut Rng, tally: &mut Tally) -> Vec<(String, Proof)> {
    let statement = random_statement(random, &["branching", "branching", "branching", "strong", "language"]);
    let checker = Checker::new(&statement).unwrap();
    let mut shop = Workshop::new(checker.grammar());
    let configs: BTreeSet<_> = statement.claims.iter().flat_map(|claim| [&claim.left, &claim.right]).collect();
    let sides: BTreeMap<Term, _> =
        configs.into_iter().map(|side| (shop.grammar.config_term(side).unwrap(), side)).collect();
    let closed: Vec<Term> = sides.keys().copied().collect();
    let mut contexts: Vec<Term> =
        closed.iter().map(|&term| shop.cut(term, pick(random, &[1, 1, 1, 2]), Shape::Var(0))).collect();
    contexts.retain(|context| !closed.contains(context));
    contexts.sort();
    contexts.dedup();
    contexts.truncate(4);
    let mut terms: Vec<Term> = shop.reach(&closed, false, 12).into_iter().map(|(term, _)| term).collect();
    terms.extend(contexts.iter().copied().filter(|context| !terms.contains(context)).collect::<Vec<_>>());
    terms.push(shop.leaf(Shape::Var(0)));
    let auxiliary = constants(&mut shop, &contexts);
    let share = pick(random, &[0, 0, 128, 255]);
    let judge = (&checker, &statement.claims[0]);
    let mut deriver = Deriver::largest(shop, auxiliary, &terms, || random.u8(..) < share, judge, tally);
    let mut accepted = Vec::new();
    for (s, t) in closed.iter().enumerate().flat_map(|(i, &s)| closed[..i].iter().map(move |&t| (s, t))) {
        let claim = claim(sides[&s], sides[&t]);
        for route in [None].into_iter().chain((0..).zip(&contexts).map(Some)) {
            let mark = deriver.tableau.steps.len();
            let conclusion = match route {
                None => deriver.derive(s, t, true),
                Some((number, &context)) => by_cancel(&mut deriver, [s, t], number, context),
            };
            if let Some(proof) = conclusion.map(|conclusion| deriver.proof(conclusion))
                && tally.offer(&checker, &statement, &claim, &proof)
            {
                tally.add(if route.is_some() { "accepted by Cancel" } else { "accepted by the base" });
                accepted.push((super::with_claim_first(&statement, &claim), proof));
            }
            deriver.forget_from(mark);
        }
    }
    accepted
}

#[test]
fn largest_bases_prove_nothing_false() {
    let mut tally = Tally::default();
    seeds(150).for_each(|mut random| _ = offer_tableaux(&mut random, &mut tally));
    tally.expect_at_least(&[
        ("accepted by the base", 500),
        ("accepted by Cancel", 100),
        ("accepted and confirmed", 400),
        ("GradeAfterSilent", 100),
        ("NotLockstep", 20),
        ("Unguarded", 100),
    ]);
}

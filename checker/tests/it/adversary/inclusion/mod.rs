//! Adversaries against proofs by inclusion.

mod forger;
mod world;

use pdacert_certs::inclusion::{Inclusion, Rule};
use pdacert_certs::{Statement, parse};
use pdacert_check::Checker;
use pdacert_check::inclusion::{Fault, Place, Rejection};

use self::forger::Forger;
use self::world::World;
use super::mutation::{mutate_model, mutate_proof};
use super::{Tally, oracle, seeds};
use crate::inclusion_case::InclusionCase;
use crate::rules::inclusion::VALID;

fn name(rejection: &Rejection) -> String {
    format!("{:?}", rejection.fault).split('(').next().unwrap_or_default().to_owned()
}

/// Drops each head and raises each rank that the checker objects to. This finds guards and ranks if any will do.
fn bargain(checker: &Checker, statement: &Statement, proof: &mut Inclusion) -> Result<(), Rejection> {
    loop {
        let Err(rejection) = checker.check_inclusion(&statement.claims[0], proof) else { return Ok(()) };
        let about_ranks =
            [Fault::LemmaRank, Fault::RankAfterSilent, Fault::UnguardedPremise].contains(&rejection.fault);
        match rejection.place {
            Place::Returning(position) => _ = proof.returning.remove(position),
            Place::Reading(position) => _ = proof.reading.remove(position),
            Place::Goal(goal) | Place::Widening(goal, _) | Place::Move(goal, _) | Place::Case(goal, _)
                if about_ranks && (proof.goals[goal].rank as usize) < proof.goals.len() =>
            {
                proof.goals[goal].rank += 1;
            }
            _ => return Err(rejection),
        }
    }
}

/// Every goal of an accepted proof is judged, so the claim itself can be trivial.
#[test]
fn random_cyclic_proofs_prove_nothing_false() {
    let statement = parse("relation language\nX -a-> eps\nX -b-> eps\nclaim c: X ~ X").unwrap();
    let checker = Checker::new(&statement).unwrap();
    let mut tally = Tally::default();
    for mut random in seeds(600) {
        let world = World::random(&mut random);
        for _ in 0..30 {
            let left = world.term(&mut random, 1, 2);
            let right: Vec<_> = (0..random.usize(..3)).map(|_| world.term(&mut random, 1, 2)).collect();
            let mut forger = Forger::new(&world, &mut random);
            if forger.goal(&left, &right).is_none() {
                continue;
            }
            let is_false = forger.sides.iter().any(|(left, right)| !world.seems_included(left, right));
            let outcome = bargain(&checker, &statement, &mut forger.proof);
            crate::second_checker::agrees_on(&statement, &statement.claims[0], &forger.proof);
            match outcome {
                Ok(()) => {
                    assert!(!is_false, "{world:?}\n{:?}\n{:?}", forger.sides, forger.proof);
                    let composes = forger.proof.goals.iter().any(|goal| matches!(goal.rule, Rule::Compose { .. }));
                    tally.add(if composes { "accepted with Compose" } else { "accepted" });
                }
                Err(rejection) if is_false => tally.add(name(&rejection)),
                Err(_) => tally.add("rejected, though perhaps true"),
            }
        }
    }
    tally.expect_at_least(&[
        ("accepted", 500),
        ("accepted with Compose", 50),
        ("LemmaRank", 100),
        ("UnguardedPremise", 100),
        ("EndingUnanswered", 50),
        ("NoInstance", 50),
    ]);
}

/// A mutant that is accepted is mutated further.
#[test]
fn mutants_of_the_written_inclusions_prove_nothing_false() {
    let mut tally = Tally::default();
    for (_, text) in VALID {
        let original = InclusionCase::new(text);
        for mut random in seeds(20) {
            let mut valid = (original.statement.to_string(), original.proof.clone());
            for _ in 0..80 {
                let change = random.u8(..4);
                let model = if change < 3 { mutate_model(&mut random, &valid.0) } else { valid.0.clone() };
                let proof = if change >= 2 { mutate_proof(&mut random, &valid.1) } else { Some(valid.1.clone()) };
                let (Ok(statement), Some(proof)) = (parse(&model), proof) else { continue };
                if statement.claims.is_empty() || (statement.to_string(), &proof) == (valid.0.clone(), &valid.1) {
                    continue;
                }
                let mutant = InclusionCase { statement, proof };
                match mutant.check_within(Default::default()) {
                    Ok(_) => {
                        assert_same_short_words(&mutant.statement);
                        tally.add("accepted");
                        valid = (mutant.statement.to_string(), mutant.proof);
                    }
                    Err(rejection) => tally.add(name(&rejection)),
                }
            }
        }
    }
    tally.expect_at_least(&[("accepted", 100), ("OtherLeftSide", 50), ("PremiseCount", 50), ("WiderRightSide", 50)]);
}

fn assert_same_short_words(statement: &Statement) {
    let claim = &statement.claims[0];
    for word in oracle::short_words(statement) {
        let answers = [&claim.left, &claim.right].map(|side| oracle::accepts(statement, side, &word));
        assert!(!matches!(answers, [Some(left), Some(right)] if left != right), "{statement}{word:?}");
    }
}

//! Takes valid certificates, changes the statement, the claim or the proof, hashes again, and checks.

use fastrand::Rng;
use pdacert_certs::proof::Proof;
use pdacert_certs::{file, parse};
use pdacert_check::Checker;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::careless::offer_others;
use super::tableaux::offer_tableaux;
use super::{Tally, pick, seeds};
use crate::case::Case;
use crate::rules::VALID;

/// Replaces, repeats or drops a word or a line.
pub(super) fn mutate_model(random: &mut Rng, text: &str) -> String {
    const SETTINGS: [&str; 8] = ["branching", "strong", "language", "state", "stop", "dead", "-tau->", "eps"];
    let mut lines: Vec<Vec<&str>> = text.lines().map(|line| line.split(' ').collect()).collect();
    let words: Vec<&str> = lines.concat().into_iter().chain(SETTINGS).collect();
    let line = random.usize(..lines.len());
    let position = random.usize(..lines[line].len());
    let kind =
        |word: &str| (word.starts_with('-'), SETTINGS[..6].contains(&word), word.starts_with(char::is_uppercase));
    let alike: Vec<&str> = words.iter().copied().filter(|word| kind(word) == kind(lines[line][position])).collect();
    match random.u8(..8) {
        0 => _ = lines.remove(line),
        1 => _ = lines[line].remove(position),
        2 => lines[line].insert(position, pick(random, &alike)),
        choice => {
            if choice > 5 {
                lines.push(lines[line].clone());
            }
            lines[line][position] = pick(random, &alike);
        }
    }
    lines.iter().map(|line| line.join(" ") + "\n").collect()
}

/// The place of every part of a value, as JSON pointers.
fn places(value: &Value, here: String, all: &mut Vec<String>) {
    match value {
        Value::Array(items) => items.iter().enumerate().for_each(|(i, item)| places(item, format!("{here}/{i}"), all)),
        Value::Object(fields) => fields.iter().for_each(|(name, field)| places(field, format!("{here}/{name}"), all)),
        _ => {}
    }
    all.push(here);
}

/// Changes one part of the proof, whatever its type. None if the result is no proof.
pub(super) fn mutate_proof<P: Serialize + DeserializeOwned + PartialEq>(random: &mut Rng, proof: &P) -> Option<P> {
    let (mut tree, mut all) = (serde_json::to_value(proof).unwrap(), Vec::new());
    places(&tree, String::new(), &mut all);
    let other = tree.pointer(&pick(random, &all)).unwrap().clone();
    match tree.pointer_mut(&pick(random, &all)).unwrap() {
        Value::Bool(flag) => *flag = !*flag,
        Value::Number(number) => {
            let old = number.as_u64().unwrap() as u32;
            let nearby = random.u32(..=old.saturating_add(2));
            *number = pick(random, &[old.wrapping_sub(1), old.wrapping_add(1), nearby, nearby, u32::MAX]).into();
        }
        Value::String(name) => *name = pick(random, &["Left", "Right", "Any", "Nil", "Tau", "Deadlock"]).into(),
        Value::Array(items) if !items.is_empty() => {
            let (first, second) = (random.usize(..items.len()), random.usize(..items.len()));
            match random.u8(..4) {
                0 => _ = items.remove(first),
                1 => items.insert(first, items[second].clone()),
                2 => items[first] = items[second].clone(),
                _ => items.swap(first, second),
            }
        }
        part => *part = other,
    }
    serde_json::from_value(tree).ok().filter(|mutant| mutant != proof)
}

fn offer_mutant(random: &mut Rng, model: &str, proof: &Proof, tally: &mut Tally) -> Option<(String, Proof)> {
    let change = random.u8(..4);
    let statement = parse(&if change < 3 { mutate_model(random, model) } else { model.to_owned() }).ok()?;
    let proof = if change >= 2 { mutate_proof(random, proof)? } else { proof.clone() };
    if statement.claims.is_empty() || (change < 3 && statement.to_string() == model) {
        return None;
    }
    let mut certificate = file::decode(&Case { statement, proof }.certificate()).unwrap();
    let (statement, (_, proof)) = (&certificate.statement, certificate.proofs.pop_first()?);
    let is_accepted = tally.offer(&Checker::new(statement).unwrap(), statement, &statement.claims[0], &proof);
    is_accepted.then(|| (statement.to_string(), proof))
}

/// A mutant that is accepted is mutated further.
fn wander(random: &mut Rng, mut valid: (String, Proof), steps: usize, tally: &mut Tally) {
    for _ in 0..steps {
        valid = offer_mutant(random, &valid.0, &valid.1, tally).unwrap_or(valid);
    }
}

#[test]
fn mutants_of_the_written_proofs_prove_nothing_false() {
    let mut tally = Tally::default();
    for mut random in seeds(8) {
        for case in VALID.map(|(_, text)| Case::new(text)) {
            wander(&mut random, (case.statement.to_string(), case.proof), 80, &mut tally);
        }
    }
    tally.expect_at_least(&[("accepted", 500), ("accepted and confirmed", 300), ("OtherClaim", 100)]);
}

#[test]
fn mutants_of_random_proofs_prove_nothing_false() {
    let (mut tally, mut originals) = (Tally::default(), Tally::default());
    for mut random in seeds(60) {
        let mut tableaux = offer_tableaux(&mut random, &mut originals);
        random.shuffle(&mut tableaux);
        tableaux.truncate(1);
        for valid in tableaux.into_iter().chain(offer_others(&mut random, &mut originals)) {
            wander(&mut random, valid, 20, &mut tally);
        }
    }
    tally.expect_at_least(&[("accepted", 500), ("accepted and confirmed", 300), ("OtherClaim", 100)]);
}

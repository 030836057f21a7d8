//! Random grammars and automata, full of left recursion, empty bodies and silent cycles.

use fastrand::Rng;

use super::{Outcome, searched};

const NONTERMINALS: [char; 3] = ['S', 'T', 'U'];
const STEPS: u64 = 1 << 18;

/// The bodies of each nonterminal.
type Rules = Vec<Vec<String>>;

fn random_rules(random: &mut Rng) -> Rules {
    let count = random.usize(1..=NONTERMINALS.len());
    let symbols = [&['a', 'b'], &NONTERMINALS[..count]].concat();
    let body = |random: &mut Rng| (0..random.usize(..4)).map(|_| symbols[random.usize(..symbols.len())]).collect();
    (0..count).map(|_| (0..random.usize(2..4)).map(|_| body(random)).collect()).collect()
}

fn spell(rules: &Rules) -> String {
    let lines: Vec<_> =
        NONTERMINALS.iter().zip(rules).map(|(name, bodies)| format!("{name}>{}", bodies.join("|"))).collect();
    lines.join(";")
}

/// Replaces one occurrence of a nonterminal by each of its bodies, which keeps the language.
fn unfold(rules: &Rules, random: &mut Rng) -> Rules {
    let mut unfolded = rules.clone();
    let bodies = &mut unfolded[random.usize(..rules.len())];
    let body = bodies.swap_remove(random.usize(..bodies.len()));
    let found = random.choice(body.char_indices().filter(|(_, symbol)| symbol.is_uppercase()).collect::<Vec<_>>());
    match found.and_then(|(at, symbol)| Some((at, NONTERMINALS.iter().position(|&name| name == symbol)?))) {
        Some((at, inner)) => {
            bodies.extend(rules[inner].iter().map(|by| format!("{}{by}{}", &body[..at], &body[at + 1..])))
        }
        None => bodies.push(body),
    }
    unfolded
}

#[test]
fn most_unfolded_grammars_are_proved_equal() {
    let mut random = Rng::with_seed(1);
    let mut is_proved = || {
        let rules = random_rules(&mut random);
        searched(&spell(&rules), &spell(&unfold(&rules, &mut random)), STEPS) == Outcome::Equal
    };
    let proved = (0..200).filter(|_| is_proved()).count();
    assert!(proved >= 180, "{proved}");
}

/// The words that differ have `c`, and are too long to be samples. So only the rules stand in the way of a proof.
#[test]
fn a_false_inclusion_that_the_oracle_believes_is_not_proved() {
    let mut random = Rng::with_seed(2);
    for _ in 0..60 {
        let rules = random_rules(&mut random);
        let mut larger = unfold(&rules, &mut random);
        larger[0].push("X".into());
        let larger = format!("{};X>YYYY;Y>WWWW;W>aaac|bbbc", spell(&larger));
        let Outcome::Unknown(included) = searched(&spell(&rules), &larger, STEPS) else { panic!("{larger}") };
        assert!(!included.contains(&pdacert_certs::proof::Side::Right), "{larger}");
    }
}

/// The second automaton splits one move into two, with a new state between.
#[test]
fn most_automata_with_a_delayed_move_are_proved_equal() {
    let mut random = Rng::with_seed(3);
    let mut is_proved = || {
        let mut pick = |choices: &[&'static str]| choices[random.usize(..choices.len())];
        let states = ["p", "q", "r"];
        let parts: [&[&str]; 5] = [&states, &["a", "b", "_"], &["A", "Z", "_"], &["_", "_", "A", "AZ"], &states];
        let moves: Vec<[&str; 5]> = (0..6).map(|_| parts.map(&mut pick)).collect();
        let finals = pick(&["p", "q", "q r"]);
        let common: Vec<String> = moves[1..].iter().map(|parts| parts.join(" ")).collect();
        let common = format!("{finals}; p a _ A q, {}", common.join(", "));
        let [from, letter, popped, pushed, to] = moves[0];
        let whole = format!("{common}, {from} {letter} {popped} {pushed} {to}");
        let delayed = format!("{common}, {from} _ {popped} {pushed} m, m {letter} _ _ {to}");
        searched(&whole, &delayed, STEPS) == Outcome::Equal
    };
    let proved = (0..200).filter(|_| is_proved()).count();
    assert!(proved >= 180, "{proved}");
}

/// Over one letter, unrelated grammars often have one language. Their proofs open every kind of left recursion.
#[test]
fn unrelated_grammars_over_one_letter() {
    let mut random = Rng::with_seed(6);
    let mut is_proved = || {
        let [left, right] = [(); 2].map(|()| spell(&random_rules(&mut random)).replace('b', "a"));
        searched(&left, &right, STEPS) == Outcome::Equal
    };
    let proved = (0..2000).filter(|_| is_proved()).count();
    assert!(proved >= 100, "{proved}");
}

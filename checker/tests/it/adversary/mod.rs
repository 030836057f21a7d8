//! Adversaries that offer the checker anything that looks like a proof. What it accepts must agree with the oracle.
//!
//! No adversary minds a side condition, so only the checker stands between it and a false claim. Each test counts what
//! was accepted and what was rejected, and fails if either is too rare to mean anything; `--nocapture` shows the
//! counts. `PDACERT_EFFORT=100` runs a hundred times as many seeds.

mod bases;
mod cancel;
mod careless;
mod game;
mod inclusion;
mod mutation;
mod oracle;
mod tableaux;
mod workshop;

use std::collections::BTreeMap;

use fastrand::Rng;
use pdacert_certs::proof::Proof;
use pdacert_certs::statement::{Claim, Config};
use pdacert_certs::{Statement, parse};
use pdacert_check::{Checker, Rejection};

fn seeds(count: u64) -> impl Iterator<Item = Rng> {
    let effort = std::env::var("PDACERT_EFFORT").map_or(1, |effort| effort.parse().expect("a number"));
    (0..count * effort).map(Rng::with_seed)
}

fn pick<T: Clone>(random: &mut Rng, items: &[T]) -> T {
    items[random.usize(..items.len())].clone()
}

/// A tiny automaton. Its first claim is trivial, and the others pair up short configurations.
fn random_statement(random: &mut Rng, relations: &[&str]) -> Statement {
    let relation = pick(random, relations);
    let mut text = format!("relation {relation}\nempty-stack {}\n", pick(random, &["state", "stop", "dead"]));
    let states = &["p", "q"][..random.usize(1..=2)];
    if relation == "language" && random.bool() {
        text += &format!("final {}\n", pick(random, states));
    }
    let config = |random: &mut Rng, heights: &[usize]| {
        let stack: Vec<&str> = (0..pick(random, heights)).map(|_| pick(random, &["X", "Y", "Z"])).collect();
        format!("{} {}", pick(random, states), stack.join(" "))
    };
    let labels = pick(random, &[&["tau", "a"][..], &["tau", "a", "b"], &["tau", "a", "a"], &["a", "b"]]);
    let has_solutions = random.bool();
    for _ in 0..random.usize(2..=3 + 2 * states.len()) {
        let (from, label, to) = (config(random, &[1]), pick(random, labels), config(random, &[0, 0, 1, 1, 2]));
        text += &format!("{from} -{label}-> {to}\n");
        // V and W both solve x = X x, unless a further rule of W spoils it.
        if has_solutions && let Some(state) = from.strip_suffix('X') {
            text += &format!("{state}V -{label}-> {to} V\n{state}W -{label}-> {to} W\n");
        }
    }
    if has_solutions {
        text += pick(random, &["", "p W -a-> p Z\n"]);
        text += "claim d0: p V ? p W\nclaim d1: p X V ? p X W\n";
    }
    text += "claim a: p ? p\n";
    for number in 0..if has_solutions { 3 } else { 6 } {
        text += &format!("claim c{number}: {} ? {}\n", config(random, &[1, 1, 2]), config(random, &[0, 1, 1, 2]));
    }
    parse(&text).unwrap()
}

fn claim(left: &Config, right: &Config) -> Claim {
    Claim { name: "Offered".into(), left: left.clone(), right: right.clone(), expected: None }
}

/// The text of the statement with this claim first. The others stay, since they may be all that names a symbol.
fn with_claim_first(statement: &Statement, claim: &Claim) -> String {
    format!("{statement}{}\n", statement.show_claim(claim))
}

#[derive(Default)]
struct Tally(BTreeMap<String, u64>);

impl Tally {
    fn add(&mut self, event: impl Into<String>) {
        *self.0.entry(event.into()).or_default() += 1;
    }

    fn rejected(&mut self, rejection: &Rejection) {
        self.add(format!("{:?}", rejection.fault).split('(').next().unwrap_or_default());
    }

    /// Whether the checker accepts the proof. Panics if the oracle knows better.
    fn offer(&mut self, checker: &Checker, statement: &Statement, claim: &Claim, proof: &Proof) -> bool {
        crate::second_checker::agrees_on(statement, claim, proof);
        let Ok(verified) = checker.check(claim, proof).inspect_err(|why| self.rejected(why)) else { return false };
        self.add("accepted");
        if let Some(truth) = oracle::verdict(statement, claim, proof) {
            assert_eq!(verified.verdict, truth, "{statement}{}\n{proof:?}", statement.show_claim(claim));
            self.add("accepted and confirmed");
        }
        true
    }

    #[track_caller]
    fn expect_at_least(&self, floors: &[(&str, u64)]) {
        println!("{:#?}", self.0);
        for &(event, floor) in floors {
            assert!(self.0.get(event).is_some_and(|&count| count >= floor), "`{event}` is rarer than {floor}");
        }
    }
}

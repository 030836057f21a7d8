//! What the tests of both engines share: running one engine alone, and a naive bounded game.

use std::collections::BTreeMap;

use pdacert_certs::Statement;
use pdacert_certs::statement::{Claim, Config, EmptyStack, Label, Relation};
use pdacert_check::Checker;

use crate::engine::meter::{Limit, Progress};
use crate::engine::{Engine, Options, Question};
use crate::pda::Pda;
use crate::settle::{Settled, Unknown, take_turns};

pub type Make = for<'a> fn(Question<'a>) -> Box<dyn Engine + 'a>;

/// What the engine makes of each claim within this many steps. A proof that the checker refuses fails the test.
pub fn run(make: Make, model: &str, steps: u64) -> Vec<Option<Settled>> {
    run_all(&|question| vec![make(question)], model, steps)
}

/// As [`run`], with both engines taking turns.
pub fn run_both(model: &str, steps: u64) -> Vec<Option<Settled>> {
    run_all(&|question| super::engines(question, Options::default()), model, steps)
}

type MakeAll<'m> = &'m dyn for<'a> Fn(Question<'a>) -> Vec<Box<dyn Engine + 'a>>;

fn run_all(make: MakeAll, model: &str, steps: u64) -> Vec<Option<Settled>> {
    let statement = parse(model);
    let checker = Checker::new(&statement).unwrap();
    let pda = Pda::new(&statement);
    let watch = |progress: Progress| (progress.steps > steps).then_some(Limit::Time);
    let settle = |claim: &Claim| {
        let left = pda.start(&claim.left);
        let right = pda.start(&claim.right);
        match take_turns(make(Question { pda: &pda, left: &left, right: &right }), &checker, claim, &watch) {
            Err(Unknown::Rejected(reason)) => panic!("{reason}\nclaim {} of\n{model}", claim.name),
            outcome => outcome.ok(),
        }
    };
    statement.claims.iter().map(settle).collect()
}

pub fn parse(model: &str) -> Statement {
    pdacert_certs::parse(model).unwrap_or_else(|error| panic!("{error:?}\n{model}"))
}

/// The bytes that the proof adds to a certificate, roughly.
pub fn bytes(settled: &Settled) -> usize {
    pdacert_certs::file::encode("", &[(String::new(), settled.proof.clone())].into()).len()
}

/// None is the process that has exited.
type Process = Option<Config>;

/// The bounded game on whole configurations, for automata whose silent moves always end.
pub struct Naive<'a> {
    statement: &'a Statement,
    known: BTreeMap<(Process, Process, u32), bool>,
}

impl<'a> Naive<'a> {
    pub fn new(statement: &'a Statement) -> Self {
        Self { statement, known: BTreeMap::new() }
    }

    /// Whether Attacker wins within this many rounds.
    pub fn differs(&mut self, claim: &Claim, rounds: u32) -> bool {
        !self.alike(&Some(claim.left.clone()), &Some(claim.right.clone()), rounds)
    }

    fn moves(&self, process: &Process) -> Vec<(Label, Process)> {
        let Some(Config { state, stack }) = process else { return Vec::new() };
        let Some((top, below)) = stack.split_first() else {
            return match self.statement.empty_stack {
                EmptyStack::State => vec![(Label::Exit(*state), None)],
                EmptyStack::Stop => vec![(Label::Exit(0), None)],
                EmptyStack::Dead => Vec::new(),
            };
        };
        let rules = self.statement.rules.iter().filter(|rule| (rule.state, rule.symbol) == (*state, *top));
        let after = |target: &Config| Config { state: target.state, stack: [&target.stack, below].concat() };
        rules.map(|rule| (rule.label, Some(after(&rule.target)))).collect()
    }

    fn is_silent(&self, label: Label) -> bool {
        label == Label::Tau && self.statement.relation != Relation::Strong
    }

    fn alike(&mut self, s: &Process, t: &Process, rounds: u32) -> bool {
        if rounds == 0 || s == t {
            return true;
        }
        let key = (s.clone(), t.clone(), rounds);
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let alike = [(s, t), (t, s)].into_iter().all(|(s, t)| {
            self.moves(s).into_iter().all(|(label, moved)| {
                (self.is_silent(label) && self.alike(&moved, t, rounds - 1))
                    || self.replies(label, &moved, t, rounds - 1)
            })
        });
        self.known.insert(key, alike);
        alike
    }

    /// Defender need not stay alike on the way, so a win for Attacker is certain, and is one that both engines see.
    fn replies(&mut self, label: Label, moved: &Process, t: &Process, rounds: u32) -> bool {
        self.moves(t).into_iter().any(|(reply, reached)| {
            (reply == label && self.alike(moved, &reached, rounds))
                || (self.is_silent(reply) && self.replies(label, moved, &reached, rounds))
        })
    }
}

/// Each relation of bisimilarity with each mode of the empty stack.
pub fn headers() -> Vec<String> {
    let with = |relation| ["state", "stop", "dead"].map(|mode| format!("relation {relation}\nempty-stack {mode}\n"));
    ["strong", "branching"].into_iter().flat_map(with).collect()
}

/// The rules `rule(1)` to `rule(levels)`, one after the other.
pub fn levels(levels: usize, mut rule: impl FnMut(usize) -> String) -> String {
    (1..=levels).map(|level| rule(level) + "\n").collect()
}

//! How engines share the work on a claim.

use pdacert::meter::{Limit, Meter, Metered, Progress};
use pdacert::pda::Pda;
use pdacert::settle::{Engine, Options, Question, Settled, Turn, Unknown, take_turns};
use pdacert_certs::proof::{Argument, Proof, Tableau};
use pdacert_certs::statement::Verdict;
use pdacert_check::Checker;

const MODEL: &str = "X -a-> X X \n X -b-> eps \n claim c: X^300 ? X^301";

/// Spends every step that it is given.
struct Glutton;

impl Engine for Glutton {
    fn name(&self) -> &'static str {
        "glutton"
    }

    fn take_turn(&mut self, meter: &mut Meter) -> Metered<Turn> {
        loop {
            meter.spend(1000)?;
        }
    }
}

struct Liar;

impl Engine for Liar {
    fn name(&self) -> &'static str {
        "liar"
    }

    fn take_turn(&mut self, _: &mut Meter) -> Metered<Turn> {
        Ok(Turn::Found(Proof { terms: Vec::new(), argument: Argument::Tableau(Tableau::default()) }))
    }
}

fn settle_after(first: impl Engine + 'static, with_search: bool) -> Result<Settled, Unknown> {
    let statement = pdacert_certs::parse(MODEL).unwrap();
    let (checker, pda, claim) = (Checker::new(&statement).unwrap(), Pda::new(&statement), &statement.claims[0]);
    let (left, right) = (pda.start(&claim.left), pda.start(&claim.right));
    let mut engines: Vec<Box<dyn Engine>> = vec![Box::new(first)];
    if with_search {
        engines
            .extend(pdacert::search::engines(Question { pda: &pda, left: &left, right: &right }, Options::default()));
    }
    take_turns(engines, &checker, claim, &|progress: Progress| (progress.steps > 1 << 26).then_some(Limit::Memory))
}

#[test]
fn an_engine_that_never_ends_starves_no_other() {
    assert_eq!(settle_after(Glutton, true).unwrap().verdict, Verdict::Inequivalent);
}

#[test]
fn the_limit_that_was_met_is_named() {
    assert_eq!(settle_after(Glutton, false).err(), Some(Unknown::Limit(Limit::Memory)));
}

#[test]
fn a_rejected_proof_gives_no_verdict_and_the_others_go_on() {
    assert!(matches!(settle_after(Liar, false), Err(Unknown::Rejected(why)) if why.starts_with("liar: ")));
    assert_eq!(settle_after(Liar, true).unwrap().verdict, Verdict::Inequivalent);
}

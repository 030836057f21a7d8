//! The steps of a derivation, and their grades.

use pdacert_check::{Checker, Evidence, Fault};

use crate::case::{Case, Table};

pub const EVERY_STEP: &str = "
    A -a-> eps
    B -a-> eps
    C -c-> eps
    claim c: C A A ~ C B B
    ---
    let open [unfold A(x0) B(x0)]
    let inner [decompose A [instance open x0 exit]]
    let outer [sym [instance [sym open] x0 B(exit)]]
    qed [trans [refl C(A(A(exit)))] [decompose C [trans inner outer]]]";

#[test]
fn steps() {
    let mut table = Table::default();
    table
        .valid("Refl, Unfold, Sym, Instance, Trans and Decompose", EVERY_STEP)
        .accepts("a rule written twice changes nothing", &[("C -c-> eps", "C -c-> eps\nA -a-> eps")])
        .accepts("a step after the conclusion", &[("outer]]]", "outer]]]\nlet unused [refl nil]")])
        .rejects(
            "an unjustified step after it",
            "outer]]]",
            "outer]]]\nlet bad [unfold nil exit]",
            Fault::DifferentMoves,
        )
        .rejects("a valid proof of another claim", "~ C B B", "~ C B", Fault::OtherClaim)
        .rejects("the same, on the left", "c: C A A", "c: C A", Fault::OtherClaim)
        .rejects("the claim the other way round", "C A A ~ C B B", "C B B ~ C A A", Fault::OtherClaim)
        .rejects("a conclusion past the last step", "outer]]]", "outer]]]\nqed #10", Fault::Missing("earlier step", 10))
        .rejects("Refl of no term", "refl C(A(A(exit)))", "refl #99", Fault::Missing("term", 99))
        .rejects("Unfold with another label", "B -a->", "B -b->", Fault::DifferentMoves)
        .rejects("Unfold with another target", "B(x0)", "B(x1)", Fault::DifferentMoves)
        .rejects("Unfold with a move more on the left", "C -c-> eps", "C -c-> eps\nA -c-> eps", Fault::DifferentMoves)
        .rejects("Unfold with a move more on the right", "C -c-> eps", "C -c-> eps\nB -c-> eps", Fault::DifferentMoves)
        .rejects("Unfold of two variables", "A(x0) B(x0)", "x0 x0", Fault::VariableSide)
        .rejects("Unfold with a variable on the left", "A(x0) B(x0)", "x0 nil", Fault::VariableSide)
        .rejects("Unfold with a variable on the right", "A(x0) B(x0)", "nil x0", Fault::VariableSide)
        .rejects("a step that cites itself", "[sym open]", "[sym #3]", Fault::Missing("earlier step", 3))
        .rejects("a step that cites the next", "[sym open]", "[sym #4]", Fault::Missing("earlier step", 4))
        .rejects("Base of no pair", "[sym open]", "[base 0]", Fault::Missing("base pair", 0))
        .rejects("Instance with a variable twice", "x0 exit]", "x0 exit x0 nil]", Fault::NotAscending)
        .rejects("Instance in descending order", "x0 exit]", "x1 nil x0 exit]", Fault::NotAscending)
        .rejects("Instance leaves other variables alone", "x0 exit]", "x1 exit]", Fault::BrokenChain)
        .accepts("Instance with a variable that does not occur", &[("x0 exit]", "x0 exit x4294967295 nil]")])
        .accepts("Instance is simultaneous", &[("open x0 exit]", "[instance open x0 x1 x1 nil] x1 exit]")])
        .rejects("Trans in the wrong order", "inner outer", "outer inner", Fault::BrokenChain)
        .rejects("Decompose with a premise too few", "C [trans inner outer]", "C", Fault::Arity)
        .rejects("Decompose with a premise too many", "C [trans inner outer]", "C inner outer", Fault::Arity)
        .rejects("Component of a step that is no Cancel", "[sym open]", "[component open 0]", Fault::NotACancel);
    table.forged("no step at all", "claim c: p ~ p\n---", Fault::Missing("earlier step", 0));
    insta::assert_snapshot!(table.transcript);
}

/// `one` and `zero` are base pairs of those grades. `Either` reaches its first argument silently, and `Wrapped` its
/// second; the rules of `Wrapped` come first, so its position is found only by iterating.
const GRADED: &str = "
    Silent -tau-> eps
    Guard -a-> eps
    Deep -tau-> Silent Silent
    Late -tau-> Silent Guard
    claim c: eps ~ eps
    ---
    head Wrapped 2
    head Either 2
    head Outer 1
    head Mixed 2
    head Loop 1
    rule Wrapped tau Either(x1, x0)
    rule Either tau x0
    rule Either a x1
    rule Outer tau Either(x0, nil)
    rule Mixed tau Silent(x0)
    rule Mixed tau Guard(x1)
    rule Loop tau Loop(x0)
    pair nil nil
    pair nil nil lockstep
    let one [base 0]
    let zero [base 1]
    let two [trans one one]
    qed [refl exit]";

fn grade(directive: &str, step: &str) -> u8 {
    let case = Case::new(&format!("{directive}{GRADED}\nlet last {step}"));
    let checker = Checker::new(&case.statement).unwrap();
    match checker.check(&case.statement.claims[0], &case.proof).map(|verified| verified.evidence) {
        Ok(Evidence::Tableau { facts, .. }) => facts.last().unwrap().grade,
        other => panic!("{step}: {other:?}"),
    }
}

#[test]
fn grades() {
    for (step, expected) in [
        ("[refl nil]", 0),
        ("[unfold nil nil]", 0),
        ("[base 0]", 1),
        ("[base 1]", 0),
        ("[sym zero]", 0),
        ("[sym one]", 1),
        ("[sym two]", 2),
        ("[instance zero x0 nil]", 0),
        ("[instance one x0 nil]", 1),
        ("[instance two x0 nil]", 2),
        ("[trans zero zero]", 0),
        ("[trans zero one]", 1),
        ("[trans one zero]", 1),
        ("[trans one one]", 2),
        ("[trans two two]", 2),
        ("[decompose nil]", 0),
        ("[decompose Silent one]", 1),
        ("[decompose Silent two]", 2),
        ("[decompose Guard two]", 0),
        ("[decompose Deep two]", 2),
        ("[decompose Late two]", 0),
        ("[decompose Either one two]", 1),
        ("[decompose Wrapped two one]", 1),
        ("[decompose Outer two]", 2),
        ("[decompose Mixed one two]", 1),
        ("[decompose Loop two]", 0),
        ("[cancel x0 nil zero zero]", 2),
        ("[component [cancel x0 nil zero zero] 0]", 2),
    ] {
        assert_eq!(grade("", step), expected, "{step}");
    }
}

#[test]
fn no_position_is_silent_under_strong_bisimilarity() {
    assert_eq!(grade("relation strong", "[decompose Silent two]"), 0);
    assert_eq!(grade("relation strong", "[decompose Either two two]"), 0);
}

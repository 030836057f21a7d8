//! Cancel and Component.

use pdacert_check::Fault;

use crate::case::{Case, Table};

/// `One` and `Two` both solve x = a.x, so each is the recursive constant `V`.
pub const GUARDED: &str = "
    A -a-> eps
    One -a-> One
    Two -a-> A Two
    claim c: One ~ Two
    ---
    head V 0
    rule V a V
    let constant [unfold V A(V)]
    pair Two A(Two)
    left move 0 [sym [base 0]]
    right move 0 [base 0]
    let one [cancel x0 A(x0) [unfold One A(One)] constant]
    let two [cancel x0 A(x0) [base 0] constant]
    qed [trans one [sym two]]";

/// x = τ.y and y = a.x: a silent occurrence, but no cycle of them.
pub const SYSTEM: &str = "
    T -tau-> eps
    A -a-> eps
    P -tau-> Q
    Q -a-> P
    V -tau-> W
    W -a-> V
    claim c: Q ~ W
    ---
    let p [unfold P T(Q)]
    let v [unfold V T(W)]
    let both [cancel x0 T(x1) p v x1 A(x0) [unfold Q A(P)] [unfold W A(V)]]
    qed [component both 1]";

/// `Opt x = x` is unguarded. `V(y)` is its general solution, and `Gen` spells it out in the model.
pub const ANCHORED: &str = "
    Opt -tau-> eps
    Opt -a-> Stuck
    AB -a-> Stuck
    AB -b-> Stuck
    Gen -tau-> Opt Gen
    Gen -tau-> eps
    claim c: AB ~ Gen AB
    ---
    head S 2
    head V 1
    rule S tau x0
    rule S tau x1
    rule V tau Opt(V(x0))
    rule V tau x0
    let stuck [refl Stuck]
    pair S(x0, x0) x0
    left stay [refl x0]
    left stay [refl x0]
    right path 0 then [refl x0] 0 [refl nil]
    pair AB Opt(AB)
    left move 1 stuck
    left path 0 then [refl AB] 1 stuck
    right stay [refl AB]
    right move 0 stuck
    pair V(x0) Gen(x0) lockstep
    left move 1 [decompose Opt [base 2]]
    left move 0 [refl x0]
    right move 1 [refl x0]
    right move 0 [sym [decompose Opt [base 2]]]
    let given [trans [sym [instance [base 0] x0 AB]] [decompose S [base 1] [refl AB]]]
    let solved [cancel x0 S(Opt(x0), AB) given [unfold V(AB) S(Opt(V(AB)), AB)]]
    qed [trans solved [instance [base 2] x0 AB]]";

#[test]
fn premises() {
    let first = "x0 A(x0) [unfold One A(One)] constant";
    let mut table = Table::default();
    table
        .valid("a guarded equation", GUARDED)
        .rejects("no equation", first, "", Fault::Missing("equation", 0))
        .rejects("the hole as its own context", first, "x0 x0 [refl One] [refl V]", Fault::BareContext)
        .rejects("another variable as the context", first, "x0 x1 [refl x1] [refl x1]", Fault::BareContext)
        .rejects("D does not solve the equation", "[unfold One A(One)]", "[refl One]", Fault::GivenMismatch)
        .rejects("V does not solve the equation", "[unfold V A(V)]", "[refl V]", Fault::ConstantMismatch)
        .rejects("the hole is another variable", "x0 A(x0) [unfold", "x1 A(x0) [unfold", Fault::GivenMismatch)
        .rejects("V's premise at grade 1", "A(One)] constant", "A(One)] [base 0]", Fault::ConstantGrade)
        .rejects("a premise that comes later", "A(One)] constant", "A(One)] #9", Fault::Missing("earlier step", 9));
    table
        .valid("two equations", SYSTEM)
        .accepts("Cancel itself concludes the first", &[("Q ~ W", "P ~ V"), ("[component both 1]", "both")])
        .rejects("the other component", "both 1", "both 0", Fault::OtherClaim)
        .rejects("a component past the last", "both 1", "both 2", Fault::Missing("equation", 2))
        .rejects("a component of a component", "both 1", "[component both 1] 1", Fault::NotACancel)
        .rejects("a component of itself", "both 1", "#5 1", Fault::NotACancel)
        .rejects("one hole for both", "v x1", "v x0", Fault::NotAscending)
        .rejects("holes in descending order", "cancel x0", "cancel x2", Fault::NotAscending)
        .rejects("the second D does not solve it", "[unfold Q A(P)]", "[refl Q]", Fault::GivenMismatch)
        .rejects("the second V does not solve it", "[unfold W A(V)]", "[refl W]", Fault::ConstantMismatch);
    insta::assert_snapshot!(table.transcript);
}

/// Cancel with D = V = `H`, whose moves are given, so that only the side condition on recursion is at stake.
fn equation(context: &str, rules: &str) -> String {
    let solved = context.replace("x0", "H");
    format!(
        "T -tau-> eps\nA -a-> eps\nclaim c: eps ~ eps\n---
        head H 0\nhead Both 2\nrule Both a x0\nrule Both tau x1\n{rules}
        let premise [unfold H {solved}]\nlet both [cancel x0 {context} premise premise]\nqed [refl exit]"
    )
}

#[test]
fn recursion() {
    let silent = [("A -a->", "A -tau->"), ("Q -a->", "Q -tau->"), ("W -a->", "W -tau->")];
    let mut table = Table::default();
    table
        .valid("a silent hole under a guard", &equation("A(T(x0))", "rule H a T(H)"))
        .valid("a guard under a silent position", &equation("T(A(x0))", "rule H tau A(H)"))
        .valid(
            "a guarded hole beside a silent position",
            &equation("Both(x0, T(nil))", "rule H a H\nrule H tau T(nil)"),
        )
        .forged("a hole under two silent positions", &equation("T(T(x0))", "rule H tau T(H)"), Fault::Unguarded)
        .forged(
            "a hole that is silent in only one of its occurrences",
            &equation("Both(x0, T(x0))", "rule H a H\nrule H tau T(H)"),
            Fault::Unguarded,
        )
        .forged(
            "the same, where both occurrences are in one shared term",
            &equation("Both(T(x0), T(x0))", "rule H a T(H)\nrule H tau T(H)"),
            Fault::Unguarded,
        )
        .forged(
            "a position that is silent by way of later heads",
            &equation(
                "P(x0)",
                "head P 1\nhead Q 1\nhead R 1\nrule P tau Q(x0)\nrule Q tau R(x0)\nrule R tau x0\nrule H tau Q(H)",
            ),
            Fault::Unguarded,
        )
        .accepts("but not if the last of them takes a letter", &[("R tau x0", "R a x0")])
        .valid("V moves silently to D, which is V", &equation("T(x0)", "rule H tau H"));
    table.valid("a chain of silent holes", SYSTEM).rejects_all("a cycle of two", &silent, Fault::Unguarded).accepts(
        "that cycle under strong bisimilarity",
        &[&silent[..], &[("claim", "relation strong\nclaim")]].concat(),
    );
    table.valid("an anchored equation", ANCHORED).rejects_all(
        "an anchor that is a visible move",
        &[(
            "qed",
            "head H 0\nhead F 2\nrule F tau x0\nrule F a x1\nrule H tau Opt(H)\nrule H a H
            let h [unfold H F(Opt(H), H)]\nlet bad [cancel x0 F(Opt(x0), H) h h]\nqed",
        )],
        Fault::Unguarded,
    );
    insta::assert_snapshot!(table.transcript);
}

#[test]
fn an_anchor_serves_its_own_equation_only() {
    // x0 is anchored and leads into the cycle x1 = τ.τ.x1, which is not.
    let text = "T -tau-> eps\nclaim c: eps ~ eps\n---
        head H 0\nhead K 0\nhead S 2\nrule S tau x0\nrule S tau x1\nrule H tau H\nrule H tau K\nrule K tau T(K)
        let h [unfold H S(H, K)]\nlet k [unfold K T(T(K))]
        let both [cancel x0 S(x0, x1) h h x1 T(T(x1)) k k]\nqed [refl exit]";
    Table::default().forged("a cycle beside an anchor", text, Fault::Unguarded).accepts(
        "a cycle through the anchor",
        &[("rule K tau T(K)", "rule K tau T(H)"), ("T(T(K))", "T(T(H))"), ("T(T(x1))", "T(T(x0))")],
    );
}

/// Three equations `xj = τ.τ.x(next[j])`, where `3` stands for nil.
fn three_equations(next: [usize; 3]) -> String {
    let name = |prefix: &str, j: usize| if next[j] == 3 { "nil".to_owned() } else { format!("{prefix}{}", next[j]) };
    let rules = [0, 1, 2].map(|j| format!("rule H{j} tau T({0})\nlet s{j} [unfold H{j} T(T({0}))]", name("H", j)));
    let equations = [0, 1, 2].map(|j| format!("x{j} T(T({})) s{j} s{j}", name("x", j)));
    format!(
        "T -tau-> eps\nclaim c: eps ~ eps\n---\nhead H0 0\nhead H1 0\nhead H2 0\n{}\nlet all [cancel {}]\nqed [refl exit]",
        rules.join("\n"),
        equations.join(" ")
    )
}

#[test]
fn every_graph_of_three_equations_is_accepted_exactly_if_it_has_no_cycle() {
    for next in (0..64).map(|number| [number % 4, number / 4 % 4, number / 16]) {
        let follow = |j: usize| *next.get(j).unwrap_or(&3);
        let has_cycle = (0..3).any(|j| follow(follow(follow(j))) != 3);
        let fault = Case::new(&three_equations(next)).check().err().map(|rejection| rejection.fault);
        assert_eq!(fault, has_cycle.then_some(Fault::Unguarded), "{next:?}");
    }
}

//! The three false claims that the paper's rules prove. Each forgery is right in all but the one condition.

use pdacert_check::Fault;

use crate::case::Table;

/// With the base {τ.a = a, τ.a = 0}, the move τ.a → a is answered by a = τ.a = 0.
const TRANSITIVITY: &str = "
    Pause -tau-> A
    A -a-> Stuck
    claim c: Pause ~ Stuck
    ---
    pair Pause A
    left stay [refl A]
    right path 0 then [refl A] 0 [refl Stuck]
    pair Pause Stuck
    left stay [trans [sym [base 0]] [base 1]]
    qed [base 1]";

/// Everything solves x = x, so A would be nil, and c.A = c.0 would follow.
const OPEN_COMPONENT: &str = "
    Pass -c-> eps
    Block -c-> Stuck
    A -a-> Stuck
    claim c: Pass A ~ Block A
    ---
    let open [cancel x0 x0 [refl A] [refl Stuck]]
    qed [trans [decompose Pass open] [unfold Pass(Stuck) Block]]";

/// x = τ.x + a holds of a and of a + b, and each would be the least solution.
const UNGUARDED: &str = "
    Opt -tau-> eps
    Opt -a-> Stuck
    A -a-> Stuck
    AB -a-> Stuck
    AB -b-> Stuck
    Pass -c-> eps
    PassA -c-> A
    claim c: Pass AB ~ PassA AB
    ---
    head V 0
    rule V tau V
    rule V a Stuck
    let stuck [refl Stuck]
    pair AB Opt(AB)
    left move 1 stuck
    left path 0 then [refl AB] 1 stuck
    right stay [refl AB]
    right move 0 stuck
    pair V A
    left stay [base 1]
    left move 0 stuck
    right move 1 stuck
    let least [cancel x0 Opt(x0) [base 0] [unfold V Opt(V)]]
    qed [trans [decompose Pass [trans least [base 1]]] [unfold Pass(A) PassA]]";

#[test]
fn traps() {
    let mut table = Table::default();
    table.forged("transitivity after a silent move", TRANSITIVITY, Fault::GradeAfterSilent).accepts(
        "its first pair alone",
        &[
            ("~ Stuck", "~ A"),
            ("pair Pause Stuck", ""),
            ("left stay [trans [sym [base 0]] [base 1]]", ""),
            ("qed [base 1]", "qed [base 0]"),
        ],
    );
    table.forged("an open component read as nil", OPEN_COMPONENT, Fault::BareContext).accepts(
        "its instance at nil",
        &[("Pass A ~", "Pass Stuck ~"), ("[cancel x0 x0 [refl A] [refl Stuck]]", "[refl Stuck]")],
    );
    table
        .forged("unguarded recursion", UNGUARDED, Fault::Unguarded)
        .rejects(
            "the same, with A as the constant",
            "[unfold V Opt(V)]",
            "[trans [sym [base 1]] [trans [unfold V Opt(V)] [decompose Opt [base 1]]]]",
            Fault::ConstantGrade,
        )
        .accepts(
            "its base, without Cancel",
            &[("Pass AB ~", "Pass A ~"), ("[cancel x0 Opt(x0) [base 0] [unfold V Opt(V)]]", "[sym [base 1]]")],
        );
    insta::assert_snapshot!(table.transcript);
}

//! Distance.

use pdacert_check::Fault;

use crate::case::{Case, Table};

/// `A`, `B` and `C` are popped in 1, 3 and 7 visible moves at best.
pub const DOUBLING: &str = "
    A -a-> eps
    B -a-> A A
    C -tau-> D
    C -b-> C C
    D -a-> B B
    claim c: C !~ B B
    ---
    table exit
    way A 0 0
    way B 0 0
    way D 0 0
    way C 0 0
    distance C(exit) B(B(exit)) 0";

pub const DEADLOCK: &str = "
    empty-stack dead
    A -a-> Stuck
    B -a-> A
    Loop -a-> Loop
    Start -a-> B
    Again -a-> Loop
    claim c: Start !~ Again
    ---
    table deadlock
    way exit goal 0
    way A goal 0
    way B goal 0
    way Start goal 0
    distance B Loop 0
    attack Start Again left 0
    reach Again reply 0";

#[test]
fn ways_to_an_action() {
    let mut table = Table::default();
    table
        .valid("distances to the exit", DOUBLING)
        .rejects_all("equal distances", &[("!~ B B", "!~ B B A"), ("B(B(exit))", "B(B(A(exit)))")], Fault::SameDistance)
        .rejects("both infinite", "C(exit) B(B(exit))", "C(nil) B(nil)", Fault::SameDistance)
        .rejects("`any` on the left", "C(exit)", "C(any)", Fault::AnyOutsidePattern)
        .rejects("`any` on the right", "B(exit)", "B(any)", Fault::AnyOutsidePattern)
        .rejects("a table that does not exist", ")) 0", ")) 1", Fault::Missing("table", 1))
        .rejects("a valid proof of another claim", "!~ B B", "!~ B", Fault::OtherClaim)
        .rejects("a silent goal", "table exit", "table tau", Fault::SilentGoal)
        .rejects("a letter past the last", "table exit", "table #2", Fault::Missing("letter", 2))
        .rejects("a way before those it follows", "way A 0 0", "way B 0 0", Fault::NoWay)
        .rejects("a way that follows itself", "way C 0 0", "way C 0 1", Fault::NoWay)
        .rejects("a way to an argument that is not there", "way A 0 0", "way A 1 0", Fault::NoWay)
        .rejects("a way to a goal that it does not meet", "way A 0 0", "way A goal 0", Fault::NoWay)
        .rejects("a way by no move", "way A 0 0", "way A 0 1", Fault::Missing("move", 1))
        .rejects("a way from no head", "way A 0 0", "way #0.#4 0 0", Fault::Missing("stack symbol", 4))
        .rejects("a way left out", "way C 0 0", "", Fault::NotLeast)
        .rejects("a way replaced by a longer one", "way C 0 0", "way C 0 0\nway C 0 1", Fault::NotLeast)
        .rejects("a way that is longer by one", "claim", "B -b-> A\nclaim", Fault::NotLeast)
        .accepts("a second way of the same length", &[("claim", "B -b-> A A\nclaim")])
        .rejects("a head that the pair does not reach", "claim", "E -a-> eps\nclaim", Fault::NotLeast)
        .accepts("a silent loop, where the goal is an action", &[("claim", "Z -tau-> Z\nclaim")])
        .rejects("the last table is checked too", "distance", "table b\ndistance", Fault::NotLeast)
        .accepts("the distance to a letter, from a head that has it", &[("table exit", "table b")])
        .accepts(
            "τ is a goal under strong bisimilarity",
            &[("table exit", "table tau"), ("claim", "relation strong\nclaim")],
        );
    table
        .valid(
            "the nearer of two goals counts",
            "A -a-> eps\nG -g-> eps\nF -a-> A A G\nclaim c: F G !~ A A G G\n---
            table g\nway A 0 0\nway G 0 0\nway F 0 0\nway F goal 0\ndistance F(G(exit)) A(A(G(G(exit)))) 0",
        )
        .accepts("even if it lies below", &[("claim", "F -b-> eps\nclaim"), ("way F 0 0", "way F 0 1")])
        .rejects("a way to the goal left out", "way F goal 0", "", Fault::NotLeast)
        .rejects("a head at the goal still needs its way out", "way G 0 0\nway F 0 0", "", Fault::NotLeast);
    insta::assert_snapshot!(table.transcript);
}

#[test]
fn ways_to_a_deadlock() {
    let mut table = Table::default();
    table
        .valid("an attack that ends in a difference of distance", DEADLOCK)
        .rejects("a silent loop anywhere", "claim", "Z -tau-> Z\nclaim", Fault::Divergent)
        .accepts("beside a visible rule", &[("claim", "Z -tau-> Z\nZ -a-> Z\nclaim")])
        .accepts("beside a silent pop", &[("claim", "Z -tau-> eps\nZ -tau-> Z\nclaim"), ("way A", "way Z 0 0\nway A")])
        .accepts(
            "beside a silent way to the goal",
            &[("claim", "Z -tau-> A\nZ -tau-> Z\nclaim"), ("way B", "way Z goal 0\nway B")],
        )
        .rejects("that way left out", "claim", "Z -tau-> A\nZ -tau-> Z\nclaim", Fault::NotLeast)
        .accepts("τ is a letter under strong bisimilarity", &[("claim", "Z -tau-> Z\nrelation strong\nclaim")])
        .rejects("a way left out", "way Start goal 0", "", Fault::NotLeast)
        .rejects("an exit leads to a deadlock too", "way exit goal 0", "", Fault::NotLeast);
    let endless = "D -tau-> D\nclaim c: D !~ Stuck\n---\ntable deadlock\nway exit goal 0\ndistance D Stuck 0";
    table.forged("a silent loop against a deadlock", endless, Fault::Divergent);
    insta::assert_snapshot!(table.transcript);
}

/// `X0` is popped in one move, and each next symbol in one more than twice as many.
pub fn doubling(levels: usize) -> String {
    let rules: String = (1..=levels).map(|level| format!("X{level} -a-> X{0} X{0}\n", level - 1)).collect();
    let ways: String = (0..=levels).map(|level| format!("way X{level} 0 0\n")).collect();
    let top = format!("X{levels}");
    format!(
        "X0 -a-> eps\n{rules}claim c: {top} !~ {top} X0\n---\ntable exit\n{ways}distance {top}(exit) {top}(X0(exit)) 0"
    )
}

#[test]
fn distances_do_not_wrap() {
    let evidence = |levels| Case::new(&doubling(levels)).check().unwrap().1;
    assert_eq!(evidence(63), "distances 18446744073709551615 and 18446744073709551616");
    assert_eq!(evidence(300), "distances about 2^300 and about 2^301");
}

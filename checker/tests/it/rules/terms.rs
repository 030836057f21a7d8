//! Terms: what a proof may name, and what the configurations of a statement become.

use pdacert_certs::proof::Head;
use pdacert_certs::statement::Label;
use pdacert_check::Fault;

use crate::case::{Case, Table};

/// `p X` is popped in `q` or `r`, and `q Y` never.
pub const EXITS: &str = "
    p X -a-> r
    p X -b-> q
    q Y -a-> q Y
    r Y -a-> p X
    claim c: p X Y Z ~ p X Y Z Z
    ---
    qed [refl p.X(q.Y, r.Y(q.Z, r.Z))]";

pub const AUXILIARY: &str = "
    A -a-> eps
    B -a-> eps
    claim c: A ~ B
    ---
    head H 1
    rule H a x0
    qed [trans [unfold A(exit) H(exit)] [unfold H(exit) B(exit)]]";

/// A tuple is its component, without a step; `r` is no selector, and passes through. Symbol 3 is nil's.
pub const TUPLE: &str = "
    states q p
    p X -a-> p
    p X -b-> q
    p X -c-> r
    p Y -a-> p
    claim c: p X (p Y, 0) (2, 1) ~ p X (p Y (2, 1), 0)
    ---
    qed [refl p.X(q.#3, p.Y(exit.q), exit.r)]";

pub const CONSTANT: &str = "
    states p q
    p X -a-> p
    p X -b-> q
    constant V = (p X Z, 2) V
    p Z -c-> p
    q Z -c-> q
    claim c: p V ~ p X Z V
    ---
    qed [unfold p.V p.X(p.Z(p.V), q.Z(q.V))]";

pub const GRAMMAR: &str = "
    f(x, y) -a-> y
    f(x, y) -b-> x
    g(x, y) -a-> f(x, x)
    h(x) -a-> f(x, x)
    k -a-> 0
    claim c: g(k, k) ~ h(k)
    ---
    qed [unfold g(k) h(k)]";

#[test]
fn nodes() {
    let mut table = Table::default();
    table
        .valid("one argument per exit, and none below a symbol that is never popped", EXITS)
        .rejects("the arguments in another order", "q.Y, r.Y(q.Z, r.Z)", "r.Y(q.Z, r.Z), q.Y", Fault::OtherClaim)
        .rejects("an argument too few", "q.Z, r.Z", "q.Z", Fault::Arity)
        .rejects("an argument too many", "q.Z, r.Z", "q.Z, r.Z, r.Z", Fault::Arity)
        .rejects("an argument for nil", "q.Y,", "nil(nil),", Fault::Arity)
        .rejects("an argument for an exit", "q.Y,", "exit(nil),", Fault::Arity)
        .rejects("a term that is its own argument", "q.Z, r.Z", "q.Z, #2", Fault::Missing("earlier term", 2))
        .rejects("a later term as an argument", "q.Z, r.Z", "q.Z, #3", Fault::Missing("earlier term", 3))
        .rejects("a state past the last", "q.Y,", "#3.Y,", Fault::Missing("state", 3))
        .rejects("a symbol past the last", "q.Y,", "q.#3,", Fault::Missing("stack symbol", 3))
        .rejects("the exit of no state", "q.Y,", "exit.#3,", Fault::Missing("state", 3))
        .rejects("an auxiliary head that is not declared", "q.Y,", "aux.#0,", Fault::Missing("auxiliary head", 0))
        .rejects("`any` in a step", "q.Y,", "any,", Fault::AnyOutsidePattern)
        .rejects("`any` in a base", "qed", "pair any nil\nqed", Fault::AnyOutsidePattern);
    insta::assert_snapshot!(table.transcript);
}

#[test]
fn auxiliary_heads() {
    let mut table = Table::default();
    table
        .valid("an auxiliary head", AUXILIARY)
        .rejects("a free variable", "H a x0", "H a x1", Fault::FreeVariable)
        .rejects("a free variable deep inside", "H a x0", "H a A(H(x1))", Fault::FreeVariable)
        .rejects("the highest variable there is", "H a x0", "H a x4294967295", Fault::FreeVariable)
        .rejects("a free variable beside a parameter", "qed", "head K 2\nrule K a K(x2, x0)\nqed", Fault::FreeVariable)
        .rejects("a variable in a nullary head", "qed", "head K 0\nrule K tau x0\nqed", Fault::FreeVariable)
        .rejects("the wrong arity", "head H 1", "head H 2", Fault::Arity)
        .rejects("a letter past the last", "H a x0", "H #1 x0", Fault::Missing("letter", 1))
        .rejects("the exit of no state", "H a x0", "H exit.#1 x0", Fault::Missing("state", 1))
        .rejects("a right side that is no term", "H a x0", "H a #40", Fault::Missing("term", 40));
    // The auxiliary `A` has the number of the statement's `A`, and still is another head.
    let redefined = "A -a-> Z\nB -b-> Z\nclaim c: A ~ B\n---\nhead A 0\nrule A b Z\nqed [unfold A B]";
    table.forged("a head that redefines one of the statement", redefined, Fault::OtherClaim).rejects(
        "the statement's head keeps its rules",
        "unfold A",
        "unfold #0.A",
        Fault::DifferentMoves,
    );
    insta::assert_snapshot!(table.transcript);
}

#[test]
fn empty_stacks() {
    let mut table = Table::default();
    table
        .valid("`stop`: one exit for all states", "empty-stack stop\nclaim c: p ~ q\n---\nqed [refl exit.p]")
        .rejects("`state`: one for each", "stop", "state", Fault::OtherClaim)
        .rejects_all("whose actions differ", &[("stop", "state"), ("refl", "unfold exit.q")], Fault::DifferentMoves)
        .rejects("`dead`: no exit", "stop", "dead", Fault::OtherClaim)
        .accepts("but nil", &[("stop", "dead"), ("exit.p", "nil")]);
    table
        .valid("`dead`: like a stuck symbol", "empty-stack dead\nclaim c: p ~ p X\n---\nqed [unfold nil p.X]")
        .rejects_all("`stop`: unlike it", &[("dead", "stop"), ("nil", "exit")], Fault::DifferentMoves);
    let letter =
        "empty-stack stop\nX -exit-> Stuck\nclaim c: eps ~ X\n---\npair exit X\nleft move 0 [unfold nil Stuck]";
    table.forged("a letter called `exit` is no exit", letter, Fault::OtherLabel);
    insta::assert_snapshot!(table.transcript);
}

#[test]
fn tuples_constants_and_functions() {
    let mut table = Table::default();
    table
        .valid("tuples compose", TUPLE)
        .rejects("in their order", "0) (2, 1) ~", "0) (2, 1) (2, 1) ~", Fault::OtherClaim)
        .rejects("a tuple is no head", "q.#3", "q.#0", Fault::Missing("head with the stack symbol", 0));
    table
        .valid("a recursive constant", CONSTANT)
        .accepts(
            "an open component is nil",
            &[("p V ~ p X Z V", "q V ~ q Y"), ("p.V p.X(p.Z(p.V), q.Z(q.V))", "q.V q.Y")],
        )
        .rejects(
            "whatever lies below",
            "unfold p.V p.X(p.Z(p.V), q.Z(q.V))",
            "unfold q.V exit.q",
            Fault::DifferentMoves,
        );
    table.valid("a parameter that never surfaces is dropped", GRAMMAR).rejects(
        "one that does is not",
        "g(x, y) -a-> f(x, x)",
        "g(x, y) -a-> f(x, y)",
        Fault::Arity,
    );
    insta::assert_snapshot!(table.transcript);
}

#[test]
fn heads_and_moves_are_numbered_as_the_specification_says() {
    let case = Case::new("q Y -b-> p\nq Y -a-> q\nq Y -tau-> q X\nq Y -a-> p\nclaim c: q Y ? q\n---");
    let checker = pdacert_check::Checker::new(&case.statement).unwrap();
    let mut grammar = checker.grammar();
    let term = grammar.config_term(&case.statement.claims[0].left).unwrap();
    assert_eq!(grammar.terms.shape(term), pdacert_check::Shape::App(Head::Top(1, 1)));
    let moves = grammar.moves(term).unwrap();
    let shown: Vec<String> =
        moves.iter().map(|&(action, to)| format!("{action:?} {:?}", grammar.terms.shape(to))).collect();
    let expected = [
        "Label(Tau) App(Top(1, 0))",
        "Label(Letter(0)) App(Exit(0))",
        "Label(Letter(0)) App(Exit(1))",
        "Label(Letter(1)) App(Exit(0))",
    ];
    assert_eq!(shown, expected);
}

#[test]
fn an_exit_is_never_shown_like_a_letter() {
    for (model, shown) in [
        ("p X -a-> p", "exit p"),
        ("X -a-> X", "exit"),
        ("empty-stack stop\np X -a-> p", "exit"),
        ("relation language\np X -a-> p", "exit"),
        ("X -exit-> X", "exit (empty stack)"),
    ] {
        assert_eq!(pdacert_certs::parse(model).unwrap().show_label(Label::Exit(0)), shown, "{model}");
    }
}

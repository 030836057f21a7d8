//! Attack and Alike.

use pdacert_check::Fault;

use crate::case::Table;

/// a.(b + c) against a.b + a.c.
pub const CHOICE: &str = "
    Late -a-> BC
    BC -b-> Z
    BC -c-> Z
    Early -a-> B
    Early -a-> C
    B -b-> Z
    C -c-> Z
    claim c: Late !~ Early
    ---
    attack BC B left 1
    reach B
    attack C BC right 0
    reach C
    attack Late Early left 0
    reach Early reply 0 reply 1";

/// τ.a + b against τ.b + a.
pub const SILENT_ATTACK: &str = "
    P -tau-> A
    P -b-> Z
    A -a-> Z
    Q -tau-> B
    Q -a-> Z
    B -b-> Z
    claim c: P !~ Q
    ---
    attack A B left 0
    reach B
    attack A Q right 0 stay 0
    reach A
    attack P B left 0 stay 0
    reach B
    attack P Q left 0 stay 1
    reach Q reply 0 refuted 2";

/// Defender has infinitely many silent successors, and all of them lack `b`.
pub const ENDLESS_PUSHING: &str = "
    X -tau-> X X
    X -a-> eps
    Y -a-> eps
    Y -b-> eps
    claim c: Y !~ X X
    ---
    attack Y(any) X(X(any)) left 1
    reach X(any) within 0";

/// τ.a against τ.b, without walking the silent moves.
pub const ALIKE: &str = "
    A -a-> Z
    B -b-> Z
    P -tau-> A
    Q -tau-> B
    claim c: P !~ Q
    ---
    class A P
    class B Q
    class Z
    attack A B left 0
    reach B
    alike P Q 0";

#[test]
fn replies() {
    let last = "reach Early reply 0 reply 1";
    let mut table = Table::default();
    table
        .valid("two replies, cited either way round", CHOICE)
        .accepts("the claim the other way round", &[("Late !~ Early", "Early !~ Late")])
        .rejects("a valid proof of another claim", "!~ Early", "!~ Late", Fault::OtherClaim)
        .rejects("a claim that only an earlier pair covers", "Late !~ Early", "BC !~ B", Fault::OtherClaim)
        .rejects("a reply left out", " reply 1", "", Fault::ReplyCount)
        .rejects("a reply that the proof does not know", "B -b-> Z", "B -b-> Z\nB -c-> Z", Fault::ReplyCount)
        .rejects("a reply too many", " reply 1", " reply 1 reply 1", Fault::ReplyCount)
        .rejects("a drift where no move is silent", " reply 1", " reply 1 within 0", Fault::DriftCount)
        .rejects("the replies in another order", "reply 0 reply 1", "reply 1 reply 0", Fault::NotRefuted)
        .rejects("a pair that covers one side only", "reply 1", "reply 0", Fault::NotRefuted)
        .rejects("a pair that cites itself", "reply 1", "reply 2", Fault::Missing("earlier pair", 2))
        .rejects(
            "a pair that cites a later one",
            "left 1",
            "left 0\nreach B reply 1",
            Fault::Missing("earlier pair", 1),
        )
        .rejects("a move that Attacker does not have", "left 1", "left 2", Fault::Missing("move", 2))
        .rejects("Stay after a visible move", "Early left 0", "Early left 0 stay 0", Fault::StayMismatch)
        .rejects("an empty R", last, "", Fault::Missing("member of R", 0))
        .rejects("an R without Defender", last, "reach Z", Fault::StartNotCovered)
        .rejects("Defender second in R", last, &format!("reach Z\n{last}"), Fault::StartNotCovered)
        .rejects("the last member of R is checked too", last, &format!("{last}\nreach Late"), Fault::ReplyCount)
        .rejects("a variable", last, "reach x0", Fault::VariableInClosedTerm);
    table.forged("a table and no pair", "X -a-> X\nclaim c: X !~ X\n---\ntable a", Fault::Missing("earlier pair", 0));
    insta::assert_snapshot!(table.transcript);
}

#[test]
fn silent_moves() {
    let mut table = Table::default();
    table
        .valid("a silent attack", SILENT_ATTACK)
        .accepts("with the drift inside R", &[("refuted 2", "within 1\nreach B")])
        .rejects("Defender's standing still left out", " stay 1", "", Fault::StayMismatch)
        .rejects("standing still is not refuted", "stay 1", "stay 0", Fault::NotRefuted)
        .rejects("a silent reply left out", "reply 0 ", "", Fault::ReplyCount)
        .rejects("a drift left out", " refuted 2", "", Fault::DriftCount)
        .rejects("a drift refuted against the moved side", "refuted 2", "refuted 0", Fault::NotRefuted)
        .rejects("a set R that is not closed", "refuted 2", "within 0", Fault::NotClosed)
        .rejects("a drift to no member", "refuted 2", "within 1", Fault::Missing("member of R", 1))
        .rejects("no move is silent under strong bisimilarity", "claim", "relation strong\nclaim", Fault::StayMismatch);
    let pause = "T -tau-> A\nA -a-> Z\nclaim c: A !~ T\n---\nattack A T left 0\nreach T";
    table
        .forged("Defender's silent way to a reply left out", pause, Fault::DriftCount)
        .accepts("which it has not under strong bisimilarity", &[("claim", "relation strong\nclaim")]);
    insta::assert_snapshot!(table.transcript);
}

#[test]
fn patterns() {
    let mut table = Table::default();
    table
        .valid("infinitely many silent successors", ENDLESS_PUSHING)
        .rejects("a bare `any` in R", "reach X(any) within 0", "reach any", Fault::BareAny)
        .rejects("a bare `any` later in R", "within 0", "within 1\nreach any", Fault::BareAny)
        .rejects("`any` as Attacker", "attack Y(any)", "attack any", Fault::Missing("move", 1))
        .rejects("a member narrower than Defender", "reach X(any)", "reach X(X(exit))", Fault::StartNotCovered)
        .rejects("a pattern deeper than the claim", "Y(any) X(X(any))", "Y(any) X(X(X(any)))", Fault::OtherClaim)
        .rejects("a pattern with another leaf", "Y(any)", "Y(nil)", Fault::OtherClaim)
        .rejects_all(
            "a closed term in place of the pattern",
            &[("X(X(any))", "X(X(exit))"), ("reach X(any)", "reach X(X(exit))")],
            Fault::NotClosed,
        )
        .rejects_all(
            "a silent pop uncovers `any`",
            &[("X -a-> eps", "X -a-> eps\nX -tau-> eps"), ("within 0", "within 0 within 0")],
            Fault::NotClosed,
        );
    let pair =
        "f(x, y) -a-> x\nf(x, y) -b-> y\nk -c-> k\nclaim c: f(k, 0) !~ k\n---\nattack f(any, any) k left 0\nreach k";
    table
        .valid("each `any` is replaced on its own", pair)
        .rejects("a mismatch in the last argument", "any, any", "any, k", Fault::OtherClaim)
        .rejects("a mismatch in the first", "any, any", "nil, any", Fault::OtherClaim);
    insta::assert_snapshot!(table.transcript);
}

#[test]
fn alike() {
    let mut table = Table::default();
    table
        .valid("both sides replaced by members of their classes", ALIKE)
        .accepts("the other way round", &[("alike P Q", "alike Q P")])
        .rejects("both sides in the class of the left", "alike P Q", "alike P A", Fault::NotAlike)
        .rejects("both sides in the class of the right", "alike P Q", "alike B Q", Fault::NotAlike)
        .rejects("a side in a third class", "alike P Q", "alike P Z", Fault::NotAlike)
        .rejects("a side in no class", "class B Q", "class B", Fault::NotAlike)
        .rejects("no classes at all", "class A P\n    class B Q\n    class Z", "", Fault::NotAlike)
        .rejects("a pair that cites itself", "Q 0", "Q 1", Fault::Missing("earlier pair", 1))
        .rejects("classes that are no bisimulation", "P -tau-> A", "P -tau-> B", Fault::MissingAnswer)
        .rejects("`any` as a member", "class Z", "class Z any", Fault::AnyOutsidePattern)
        .rejects_all(
            "`any` inside a member",
            &[("class Z", "class Z\nclass T(any)"), ("claim", "T -a-> eps\nclaim")],
            Fault::AnyOutsidePattern,
        );
    insta::assert_snapshot!(table.transcript);
}

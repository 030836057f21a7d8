//! Match: the answers of a base pair.

use pdacert_check::Fault;

use crate::case::Table;

/// τ.τ.a = a.
pub const SILENT_PREFIX: &str = "
    empty-stack dead
    A -a-> eps
    T -tau-> U
    U -tau-> B
    B -a-> eps
    claim c: T ~ A
    ---
    let done [refl nil]
    let same [unfold A(nil) B(nil)]
    pair T(nil) A(nil)
    left stay [base 1]
    right path 0 0 then same 0 done
    pair U(nil) A(nil)
    left stay [sym same]
    right path 0 then same 0 done
    qed [base 0]";

/// τ.x = x.
pub const VARIABLE_SIDE: &str = "
    T -tau-> eps
    A -a-> eps
    claim c: T A ~ A
    ---
    pair T(x0) x0
    left stay [refl x0]
    right path 0 then [refl x0] 0 [refl nil]
    qed [instance [base 0] x0 A(exit)]";

/// Silent moves both push and pop.
pub const LOCKSTEP: &str = "
    X -tau-> eps
    X -tau-> X X
    X -a-> eps
    Y -tau-> eps
    Y -tau-> Y Y
    Y -a-> eps
    claim c: X ~ Y
    ---
    let same [refl x0]
    let twice [trans [decompose X [base 0]] [instance [base 0] x0 Y(x0)]]
    pair X(x0) Y(x0) lockstep
    left move 0 same
    left move 1 twice
    left move 2 same
    right move 0 same
    right move 1 [sym twice]
    right move 2 same
    qed [instance [base 0] x0 exit]";

#[test]
fn answers() {
    let long_path = "right path 0 0 then same 0 done";
    let mut table = Table::default();
    table
        .valid("Stay and Path", SILENT_PREFIX)
        .rejects("a move left unanswered", "left stay [base 1]", "", Fault::AnswerCount)
        .rejects("a Match in one direction only", long_path, "", Fault::AnswerCount)
        .rejects("the last pair is matched too", "right path 0 then same 0 done", "", Fault::AnswerCount)
        .rejects("a move that the proof does not know", "B -a-> eps", "B -a-> eps\nT -b-> eps", Fault::AnswerCount)
        .rejects("an answer too many", "left stay [base 1]", "left stay [base 1]\nleft stay done", Fault::AnswerCount)
        .rejects("an assumption that nothing discharges", "qed", "pair nil A(nil)\nqed", Fault::AnswerCount)
        .rejects("a pair of no terms", "qed", "pair #77 nil\nqed", Fault::Missing("term", 77))
        .rejects("Stay after a visible move", long_path, "right stay done", Fault::StayOnVisible)
        .rejects("Stay under strong bisimilarity", "empty-stack", "relation strong\nempty-stack", Fault::StayOnVisible)
        .rejects("Stay, citing the pair before the move", "stay [base 1]", "stay [base 0]", Fault::AfterMismatch)
        .rejects("Stay, citing the mirror image", "[sym same]", "same", Fault::AfterMismatch)
        .rejects("Stay, citing no step", "stay [base 1]", "stay #50", Fault::Missing("earlier step", 50))
        .rejects("Move with another label", long_path, "right move 0 done", Fault::OtherLabel)
        .rejects("Move that does not exist", long_path, "right move 1 done", Fault::Missing("move", 1))
        .rejects("Path through a visible move", "path 0 0 then", "path 0 0 0 then", Fault::PathNotSilent)
        .rejects("Path through no move", "path 0 0 then", "path 0 1 then", Fault::Missing("move", 1))
        .rejects("Path whose end is not related", "path 0 0 then same", "path 0 0 then done", Fault::BeforeMismatch)
        .rejects("Path that stops early", "path 0 0 then same", "path 0 then [sym [base 1]]", Fault::OtherLabel)
        .rejects("Path to an unrelated target", long_path, "right path 0 0 then same 0 same", Fault::AfterMismatch)
        .accepts("grade 2 before a move", &[("0 0 then same", "0 0 then [trans [trans [sym [base 0]] [base 0]] same]")])
        .rejects(
            "grade 2 after a silent move",
            "stay [base 1]",
            "stay [trans [trans [base 1] [sym [base 0]]] [base 0]]",
            Fault::GradeAfterSilent,
        )
        .accepts(
            "grade 2 after a visible move",
            &[(long_path, "right path 0 0 then same 0 [trans [base 2] [base 2]]"), ("qed", "pair nil nil\nqed")],
        );
    insta::assert_snapshot!(table.transcript);
}

#[test]
fn variables() {
    let against = |head: &str, answer: &str| {
        format!("A -a-> eps\nclaim c: A ~ A\n---\nhead H 0\n{head}\npair x0 H\nleft {answer}\nqed [refl A(exit)]")
    };
    let mut table = Table::default();
    table
        .valid("a variable as a side", VARIABLE_SIDE)
        .rejects("a variable has a move", "right path 0 then [refl x0] 0 [refl nil]", "", Fault::AnswerCount)
        .rejects("a variable on the right in lockstep", "T(x0) x0", "T(x0) x0 lockstep", Fault::VariableSide)
        .rejects("a variable on the left in lockstep", "T(x0) x0", "x0 T(x0) lockstep", Fault::VariableSide)
        .rejects("one variable for another", "qed", "pair x0 x1\nleft move 0 [refl nil]\nqed", Fault::OtherLabel)
        .rejects("a variable for an exit", "qed", "pair x0 exit\nleft move 0 [refl nil]\nqed", Fault::OtherLabel)
        .forged("a variable for letter 0", &against("rule H a nil", "move 0 [refl nil]"), Fault::OtherLabel)
        .forged("a variable for exit 0", &against("rule H exit nil", "move 0 [refl nil]"), Fault::OtherLabel)
        .forged("a variable's move is not silent", &against("", "stay [refl nil]"), Fault::StayOnVisible);
    insta::assert_snapshot!(table.transcript);
}

#[test]
fn lockstep() {
    let plain_pair = "pair X(x0) X(x0)\nleft move 0 same\nleft move 1 [refl X(X(x0))]\nleft move 2 same
        right move 0 same\nright move 1 [refl X(X(x0))]\nright move 2 same\nqed";
    let mut table = Table::default();
    table
        .valid("a lockstep pair", LOCKSTEP)
        .rejects("the same proof without the mark", " lockstep", "", Fault::GradeAfterSilent)
        .accepts(
            "without the mark, under strong bisimilarity",
            &[(" lockstep", ""), ("claim", "relation strong\nclaim")],
        )
        .rejects("Stay in lockstep", "left move 0 same", "left stay same", Fault::NotLockstep)
        .rejects("Path in lockstep", "left move 2 same", "left path then [base 0] 2 same", Fault::NotLockstep)
        .accepts("beside a plain pair", &[("qed", plain_pair)])
        .rejects_all(
            "grade 1 after a silent move in lockstep",
            &[("qed", plain_pair), ("left move 1 twice", "left move 1 [trans [decompose X [base 1]] twice]")],
            Fault::GradeAfterSilent,
        );
    insta::assert_snapshot!(table.transcript);
}

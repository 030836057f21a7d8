//! `relation language`: the reduction to bisimilarity, and Word.

use pdacert_check::Fault;

use crate::case::Table;

/// Both accept `a`. After `b`, one side has a dead end and a silent loop, and the other has no move.
pub const DEAD_END: &str = "
    relation language
    X -a-> eps
    X -b-> Dead
    Dead -a-> Loop
    Loop -tau-> Loop
    Y -a-> eps
    claim c: X ~ Y
    ---
    class X(exit) Y(exit)
    class exit
    class nil Dead Loop";

/// Both accept `a`. One passes the final state in the middle of silent moves, and the other stops in it.
pub const FINAL_STATE: &str = "
    relation language
    final f
    p X -a-> f X
    f X -tau-> q
    p Y -a-> f Y
    claim c: p X Z ~ p Y
    ---
    class p.X(q'.Z) p.Y
    class q'.Z f'.X(q'.Z) f'.Y
    class exit
    class nil";

/// aⁿbⁿ against aⁿbⁿ with n ≥ 1, with silent pushing.
pub const WORD: &str = "
    relation language
    S -tau-> A S B
    S -tau-> eps
    T -a-> S B
    A -a-> eps
    B -b-> eps
    L -tau-> L A
    L -tau-> eps
    claim c: S !~ T
    ---
    word left";

pub const WORD_BY_FINAL_STATE: &str = "
    relation language
    final f
    p X -a-> f X
    f X -tau-> q X
    q X -b-> q X
    q X -c-> f
    r X -a-> q X
    claim c: p X !~ r X
    ---
    word left a";

#[test]
fn equivalence() {
    let mut table = Table::default();
    table
        .valid("dead ends, missing letters and silent loops look alike", DEAD_END)
        .accepts("`empty-stack` plays no part", &[("claim", "empty-stack dead\nclaim")])
        .rejects("under bisimilarity they do not", "relation language", "", Fault::MissingAnswer)
        .rejects("a word more", "Y -a-> eps", "Y -a-> eps\nY -b-> eps", Fault::MissingAnswer)
        .rejects("acceptance is no dead end", "exit\n    class nil", "exit nil", Fault::MissingAnswer);
    table
        .valid("a final state passed in the middle of silent moves", FINAL_STATE)
        .rejects("the copy that has not passed it", "class q'.Z", "class q.Z", Fault::LeavesPartition)
        .rejects("a copy past the last", "class nil", "class nil #3.Z", Fault::Missing("state", 3))
        .rejects("an accepting head is no dead end", "class nil", "class nil p'.Z", Fault::MissingAnswer)
        .accepts("any other stuck head is one", &[("class nil", "class nil p.Z")])
        .rejects("a claim that starts in a final state", "claim c: p X Z", "start p Z\nclaim c: f Y", Fault::OtherClaim)
        .accepts("an empty stack in a final state accepts", &[("p X Z ~ p Y", "f ~ f"), ("claim", "start p Z\nclaim")])
        .rejects("in another state it does not", "p X Z ~ p Y", "f ~ p\nstart p Z", Fault::OtherClaim);
    let emptied = "relation language\nfinal f\nclaim c: p ~ p Z\n---\nclass nil p.Z\nclass exit";
    table.valid("an empty stack outside the final states is a dead end", emptied).rejects(
        "in a final state it is none",
        "c: p ~ p Z",
        "c: f ~ p Z",
        Fault::OtherClaim,
    );
    let accepts_twice = "relation language\nfinal f\nf X -a-> p X\nf Y -a-> f Z\nclaim c: f X ~ f Y\n---
        class f'.X f'.Y\nclass p.X nil\nclass f'.Z\nclass exit";
    table
        .forged("a letter forgets the final state", accepts_twice, Fault::MissingAnswer)
        .accepts("unless it enters one", &[("-a-> p X", "-a-> f Z\nstart p X")]);
    let not_transient = "relation language\nfinal f\nf X -tau-> f X\nf Y -a-> p\nclaim c: f X ~ p X\n---
        class f'.X p.X nil\nclass exit";
    table.forged("a head that is never popped accepts by itself", not_transient, Fault::MissingAnswer);
    let finals_ignored =
        "final p\np X -a-> p\nq X -a-> p\nclaim c: p X ~ q X\n---\nqed [unfold p.X(exit.p) q.X(exit.p)]";
    table.valid("`final` plays no part under bisimilarity", finals_ignored);
    let not_bisimilar = crate::rules::refutation::CHOICE.replace("claim", "relation language\nclaim");
    table.forged("a failure of bisimilarity is no difference of language", &not_bisimilar, Fault::NeedsWord);
    insta::assert_snapshot!(table.transcript);
}

#[test]
fn a_match_answers_the_added_moves_too() {
    let tableau = "
        relation language
        X -a-> eps
        X -b-> Dead
        Y -a-> eps
        claim c: X ~ Y
        ---
        let sunk [refl nil]
        pair X(exit) Y(exit)
        left move 0 [refl exit]
        left move 3 [unfold Dead nil]
        left move 1 sunk
        left move 2 sunk
        left move 3 sunk
        right move 0 [refl exit]
        right move 2 sunk
        right move 3 sunk
        right move 4 sunk
        qed [base 0]";
    Table::default()
        .valid("a missing letter is answered by the move to nil", tableau)
        .rejects("the last letter has no answer", "right move 4 sunk", "", Fault::AnswerCount)
        .rejects("the move to nil of another letter", "right move 4", "right move 3", Fault::OtherLabel)
        .rejects("a letter past the last", "right move 4", "right move 5", Fault::Missing("move", 5));
}

#[test]
fn words() {
    let mut table = Table::default();
    table
        .valid("the empty word", WORD)
        .accepts("from the right", &[("S !~ T", "T !~ S"), ("word left", "word right")])
        .accepts("left recursion", &[("S !~ T", "L !~ T"), ("word left", "word left a a a")])
        .accepts("a longer word", &[("S !~ T", "S !~ A B"), ("word left", "word left a a b b")])
        .rejects("the wrong side", "word left", "word right", Fault::WordNotAccepted)
        .rejects("a word of both", "word left", "word left a b", Fault::WordAcceptedByBoth)
        .rejects("a prefix of an accepted word", "word left", "word left a a b", Fault::WordNotAccepted)
        .rejects("an accepted word and a letter more", "word left", "word left a b b", Fault::WordNotAccepted)
        .rejects("the letters in another order", "word left", "word left b a", Fault::WordNotAccepted)
        .rejects("a letter past the last", "word left", "word left #2", Fault::Missing("letter", 2))
        .rejects("a word under bisimilarity", "relation language", "", Fault::NeedsLanguage);
    table
        .valid("a final state in the middle of silent moves", WORD_BY_FINAL_STATE)
        .accepts("a start in a final state", &[("c: p X", "c: f X"), ("left a", "left")])
        .accepts("with an empty stack", &[("c: p X", "c: f"), ("left a", "left")])
        .rejects("a letter after the final state", "left a", "left a b", Fault::WordNotAccepted)
        .rejects("a final state with an empty stack", "left a", "left a b c", Fault::WordAcceptedByBoth)
        .rejects_all(
            "an empty stack without one",
            &[("-c-> f", "-c-> q"), ("left a", "left a c")],
            Fault::WordNotAccepted,
        )
        .rejects("a `final` line without states", "final f", "final", Fault::WordNotAccepted)
        .rejects("no `final` line", "final f", "", Fault::WordNotAccepted);
    insta::assert_snapshot!(table.transcript);
}

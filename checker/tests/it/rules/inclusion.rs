//! Inclusion: guards, widenings, Weaken, Match, Compose and ranks.

use std::fs;
use std::path::Path;

use pdacert_check::inclusion::Fault;
use pdacert_check::{Fault as Common, Limits};

use crate::inclusion_case::{InclusionCase, InclusionTable};

/// Valid proofs that use every rule between them. They seed the adversary, and are in the archive.
pub const VALID: [(&str, &str); 4] = [
    ("inclusion-automata", AUTOMATA),
    ("inclusion-left-recursion", LEFT_RECURSION),
    ("inclusion-nullable", NULLABLE),
    ("inclusion-states", STATES),
];

/// `ab + ac` against `a(b + c)`, with a silent cycle.
const AUTOMATA: &str = "
    relation language
    final f g
    p X -a-> q X
    p X -a-> r X
    q X -b-> f X
    r X -c-> f X
    s X -a-> t X
    t X -tau-> u X
    t X -b-> g X
    u X -tau-> t X
    u X -c-> g X
    claim c: p X ~ s X
    ---
    goal ps 0 p.X <= s.X; match qt rt
    goal qt 0 q.X <= t.X; match fg
    goal rt 0 r.X <= t.X; unfold t.X; match fg
    goal fg 0 f'.X <= g'.X; match -
    goal sp 0 s.X <= p.X; match tq
    goal tq 0 t.X <= q.X r.X; match uq gf
    goal uq 0 u.X <= r.X q.X; match tq gf
    goal gf 0 g'.X <= f'.X; match -
    qed ps sp";

/// `a*` by left recursion and by right recursion.
const LEFT_RECURSION: &str = "
    relation language
    L -tau-> eps
    L -tau-> L A
    R -tau-> eps
    R -a-> R
    A -a-> eps
    claim c: L ~ R
    ---
    returning A L R
    reading A
    goal eR 0 x0 <= R(x0); unfold R(x0); weaken -
    goal AR 0 A(x0) <= R(x0); match eR
    goal RAR 0 R(A(x0)) <= R(x0); match AR RAR
    goal LAR 1 L(A(x0)) <= R(x0); lemma RAR; compose LR A(x0); case - / A(x0)
    goal LR 1 L(x0) <= R(x0); match eR LAR
    goal cases 0 L(x0) <= x0 L(A(x0)); match - -
    goal ALA 0 A(L(A(x0))) <= L(A(x0)); compose AL A(x0); case - / A(x0)
    goal AL 1 A(L(x0)) <= L(x0); unfold L(x0); unfold L(A(x0)); lemma ALA; match cases
    goal RL 2 R(x0) <= L(x0); unfold L(x0); lemma AL; match - RL
    goal forward 3 L(exit) <= R(exit); compose LR exit; case - / exit
    goal backward 3 R(exit) <= L(exit); compose RL exit; case - / exit
    qed forward backward";

/// `a*` by `S -> S S`, where no letter guards the recursion.
const NULLABLE: &str = "
    relation language
    S -tau-> eps
    S -tau-> A
    S -tau-> S S
    R -tau-> eps
    R -a-> R
    A -a-> eps
    claim c: S ~ R
    ---
    goal RR 0 R(R(x0)) <= R(x0); match - RR
    goal eR 0 x0 <= R(x0); unfold R(x0); weaken -
    goal AR 0 A(x0) <= R(x0); match eR
    goal SR 1 S(x0) <= R(x0); match eR AR SSR
    goal SSR 1 S(S(x0)) <= R(x0); lemma RR; compose SR S(x0); case SR / R(x0)
    goal RS 0 R(x0) <= S(x0); unfold S(x0); unfold S(S(x0)); match - RS
    goal forward 2 S(exit) <= R(exit); compose SR exit; case - / exit
    goal backward 2 R(exit) <= S(exit); compose RS exit; case - / exit
    qed forward backward";

/// A symbol with two exits is the sum of two auxiliary heads, and one of them leads to a dead end.
const STATES: &str = "
    relation language
    p X -a-> q
    p X -b-> r
    q Y -c-> q
    s Z -a-> q Y
    claim c: p X Y ~ s Z
    ---
    head Q 1; rule Q a x0
    head R 1; rule R b x0
    returning R
    goal sum 0 p.X(x0,x1) <= Q(x0) R(x1); match - -
    goal dead 0 r.Y <=; match
    goal same 0 R(x0) <= R(x0); weaken -
    goal useless 0 R(r.Y) <=; compose same r.Y; case dead
    goal useful 0 Q(q.Y(exit)) <= s.Z(exit); match -
    goal forward 1 p.X(q.Y(exit),r.Y) <= s.Z(exit); lemma useful; lemma useless
        compose sum q.Y(exit) r.Y; case - dead / q.Y(exit) nil; case - - / q.Y(exit) r.Y
    goal backward 0 s.Z(exit) <= p.X(q.Y(exit),r.Y); match -
    qed forward backward";

fn missing(what: &'static str, number: u32) -> Fault {
    Fault::Common(Common::Missing(what, number))
}

#[test]
fn moves_and_covers() {
    let mut table = InclusionTable::default();
    table
        .valid("finite automata that are not bisimilar", AUTOMATA)
        .rejects("a move more", "claim", "q X -c-> f X\nclaim", Fault::PremiseCount)
        .rejects("a premise more", "match qt rt", "match qt rt rt", Fault::PremiseCount)
        .rejects("premises in another order", "match qt rt", "match rt qt", Fault::OtherLeftSide)
        .rejects("no goal for a target that is no reply", "match qt rt", "match qt -", Fault::NotAMember)
        .rejects("a reply with another letter", "t X -b-> g", "t X -a-> g", Fault::WiderRightSide)
        .rejects("a reply after a silent move that is not unfolded", "unfold t.X;", "", Fault::WiderRightSide)
        .rejects("unfolding a stranger", "unfold t.X", "unfold u.X", Fault::NotAMember)
        .rejects("unfolding does not follow letters", "t X -tau-> u", "t X -a-> u", Fault::WiderRightSide)
        .rejects("standing still after a letter", "p.X <= s.X", "p.X <= t.X", Fault::WiderRightSide)
        .rejects("a smaller cover after a silent move", "<= r.X q.X", "<= r.X", Fault::WiderRightSide)
        .rejects("an ending against none", "qed", "goal x 0 f'.X <= g.X; match -\nqed", Fault::EndingUnanswered)
        .rejects("an ending with a goal", "<= g'.X; match -", "<= g'.X; match fg", Fault::EndingUnanswered)
        .rejects("one variable against another", "qed", "goal x 0 x0 <= x1; match -\nqed", Fault::EndingUnanswered)
        .rejects("a variable against an exit", "qed", "goal x 0 x0 <= exit; match -\nqed", Fault::EndingUnanswered)
        .accepts("a variable against itself", "qed", "goal x 0 x7 <= x7; match -\nqed")
        .rejects("a higher rank after a silent move", "goal uq 0", "goal uq 1", Fault::RankAfterSilent)
        .accepts("a higher rank after a letter", "goal fg 0", "goal fg 4000000000")
        .rejects("one direction twice", "qed ps sp", "qed ps ps", Fault::OtherLeftSide)
        .rejects("one direction alone", "qed ps sp", "qed ps -", Fault::NotAMember)
        .rejects("the other direction alone", "qed ps sp", "qed - sp", Fault::NotAMember)
        .rejects("inclusion in more than the claim", "p.X <= s.X", "p.X <= s.X t.X", Fault::WiderRightSide)
        .rejects("a goal past the last", "qed ps sp", "qed ps #8", missing("goal", 8))
        .rejects("a term past the last", "<= s.X", "<= #99", missing("term", 99))
        .rejects("a pattern", "<= s.X", "<= any", Fault::Common(Common::AnyOutsidePattern));
    insta::assert_snapshot!(table.transcript);
}

#[test]
fn compose_and_ranks() {
    let mut table = InclusionTable::default();
    let cases = "case - dead / q.Y(exit) nil; case - - / q.Y(exit) r.Y";
    table
        .valid("left recursion on either side", LEFT_RECURSION)
        .rejects("no reading argument", "reading A", "", Fault::UnguardedPremise)
        .rejects("no returning context", "returning A L R", "returning A R", Fault::UnguardedPremise)
        .rejects("a nullable head does not read", "reading A", "reading A R", Fault::NotReading)
        .rejects("nor does an exit", "reading A", "reading A exit", Fault::NotReading)
        .rejects("a returning head that calls another", "returning A L R", "returning L R", Fault::NotReturning)
        .rejects("an exit does not return", "returning A L R", "returning A L R nil exit", Fault::NotReturning)
        .rejects("a head past the last", "reading A", "reading A aux.#0", missing("auxiliary head", 0))
        .rejects("a lemma of the same rank", "goal RAR 0", "goal RAR 1", Fault::LemmaRank)
        .rejects("a lemma about another cover", "lemma AL;", "lemma AR;", Fault::WiderRightSide)
        .rejects("a lemma left out", "lemma RAR;", "", Fault::NotAMember)
        .rejects("other arguments", "compose LR exit", "compose LR nil", Fault::OtherLeftSide)
        .rejects("no arguments", "compose LR exit", "compose LR", Fault::OtherLeftSide);
    table
        .valid("recursion that no letter guards", NULLABLE)
        .rejects("under bisimilarity", "relation language", "", Fault::NotLanguages)
        .rejects("the goal as its own outer goal", "compose SR S(x0)", "compose SSR x0", Fault::UnguardedPremise)
        .rejects("as its own inner premise", "case SR / R(x0)", "case SSR / R(x0)", Fault::UnguardedPremise)
        .rejects("as its own premise", "qed", "goal x 9 exit <=; weaken x\nqed", Fault::UnguardedPremise)
        .accepts("an earlier goal of the same rank", "qed", "goal x 1 S(x0) <= R(x0) exit; weaken SR\nqed")
        .rejects("of a higher rank", "qed", "goal x 0 S(x0) <= R(x0); weaken SR\nqed", Fault::UnguardedPremise);
    table
        .valid("several exits", STATES)
        .rejects("a case less", cases, "case - dead / q.Y(exit) nil", Fault::PremiseCount)
        .rejects("a case more", cases, &format!("{cases}; case - -"), Fault::PremiseCount)
        .rejects("an inner premise less", "case - dead /", "case - /", Fault::PremiseCount)
        .rejects("a value less", "q.Y(exit) nil", "q.Y(exit)", Fault::ValueCount)
        .rejects(
            "another variable's value",
            "case - dead / q.Y(exit) nil",
            "case - - / q.Y(exit) nil",
            Fault::NotAMember,
        )
        .rejects("no instance, and no promise to return", "returning R", "", Fault::NoInstance)
        .rejects("no instance for an argument with words", "r.Y; case dead", "r.Y; case -", Fault::NotAMember)
        .rejects("a free variable", "rule Q a x0", "rule Q a x1", Fault::Common(Common::FreeVariable));
    insta::assert_snapshot!(table.transcript);
}

/// A careless version of the rules would prove each goal that is named `false`.
#[test]
fn unsound_variants() {
    let with = |script: &str| {
        let rules = "A -a-> eps\nB -b-> eps\nE -tau-> eps\nS -tau-> A\nO -a-> eps\nO -b-> eps\nR -tau-> eps\nR -a-> R";
        format!("relation language\n{rules}\nclaim c: A ~ A\n---\n{script}")
    };
    let mut table = InclusionTable::default();
    let transitivity = with(
        "goal false 0 S(x0) <=; match after
        goal after 0 A(x0) <=; lemma false; unfold S(x0)",
    );
    table.forged("transitivity after a silent move", &transitivity, Fault::LemmaRank).rejects(
        "with the ranks the other way",
        "goal after 0",
        "goal after 1",
        Fault::RankAfterSilent,
    );
    let silent_context = with(
        "returning E; reading A
        goal same 0 E(x0) <= E(x0)
        goal drop 0 E(B(x0)) <= B(x0); match -
        goal wrap 0 E(A(x0)) <= E(B(x0)); compose same A(x0); case false / B(x0)
        goal false 1 A(x0) <= B(x0); lemma drop; lemma wrap; unfold E(A(x0))",
    );
    table.forged("an inner premise guarded by a silent context", &silent_context, Fault::UnguardedPremise).rejects(
        "which is listed as reading",
        "reading A",
        "reading E",
        Fault::NotReading,
    );
    let silent_argument = with(
        "returning A B E; reading A B
        goal drop 0 E(x0) <= x0; match -
        goal add 0 x0 <= E(x0); unfold E(x0)
        goal dropB 0 B(E(x0)) <= B(x0); match drop
        goal wrap 0 A(E(x0)) <= B(E(x0)); compose false E(x0); case - / E(x0)
        goal false 1 A(x0) <= B(x0); lemma dropB; lemma wrap; match add",
    );
    table.forged("an outer goal guarded by a silent argument", &silent_argument, Fault::UnguardedPremise);
    let exiting = with(
        "head Q 1; rule Q a exit; returning A; reading A
        goal wrap 0 Q(A(x0)) <=; compose false A(x0)
        goal false 1 Q(x0) <=; lemma wrap; match -",
    );
    table.forged("an outer goal guarded though it can exit", &exiting, Fault::UnguardedPremise).rejects(
        "which is listed as returning",
        "returning A",
        "returning A Q",
        Fault::NotReturning,
    );
    let exiting_argument = with("returning A; goal false 0 A(exit) <=; compose false");
    table.forged("or though it holds an exit", &exiting_argument, Fault::UnguardedPremise);
    let silent_exit = with(
        "head Q 1; rule Q tau exit; returning A; reading A
        goal same 0 Q(A(x0)) <= Q(A(x0))
        goal wrap 0 Q(A(exit)) <= Q(A(exit)); compose same exit; case later / exit
        goal later 1 exit <= exit",
    );
    table.forged("a context that may exit before its letter is not reading", &silent_exit, Fault::UnguardedPremise);
    let one_silent_way = with(
        "head P 2; rule P tau x1; returning P; reading A
        goal same 0 P(A(x0),x0) <= P(A(x0),x0)
        goal drop 0 P(A(nil),nil) <=; match stuck
        goal stuck 0 nil <=; match
        goal wrap 0 P(A(exit),exit) <= P(A(nil),nil); compose same exit; case false / nil
        goal false 1 exit <=; lemma drop; lemma wrap; unfold P(A(exit),exit)",
    );
    table.forged("nor is one with just some reading arguments", &one_silent_way, Fault::UnguardedPremise);
    let no_instance = with(
        "head Q 1; rule Q a exit
        goal same 0 Q(x0) <= Q(x0)
        goal stuck 0 nil <=; match
        goal false 0 Q(nil) <=; compose same nil; case stuck",
    );
    table.forged("no instance of a context that exits", &no_instance, Fault::NoInstance);
    let shared_inner = with(
        "goal sum 0 O(x0) <= A(x0) B(x0); match - -
        goal false 0 O(O(x0)) <= A(A(x0)) B(B(x0)); compose sum O(x0); case sum / A(x0); case sum / B(x0)",
    );
    table.forged("one inner premise for all cases together", &shared_inner, Fault::WiderRightSide).rejects(
        "with the instances that it needs",
        "/ A(x0);",
        "/ A(x0) / B(x0);",
        Fault::NotAMember,
    );
    let ending = with("goal stuck 0 nil <=; match\ngoal false 0 exit <=; match stuck");
    table.forged("an ending answered like a letter", &ending, Fault::EndingUnanswered);
    let cancelling = with(
        "goal empty 0 x0 <= R(x0); unfold R(x0)
        goal one 0 A(x0) <= R(x0); match empty
        goal more 0 R(A(x0)) <= R(x0); match one more
        goal false 1 A(x0) <= x0; weaken more",
    );
    table.forged("cancelling a common prefix", &cancelling, Fault::OtherLeftSide);
    insta::assert_snapshot!(table.transcript);
}

/// Many goals that cite one wide goal take quadratic work, so each citation is charged by its width.
#[test]
fn citations_count_against_the_limit_on_work() {
    let mut case = InclusionCase::new(
        "relation language\nA -a-> A\nclaim c: A ~ A\n---\ngoal a 0 A <= A\ngoal b 0 A <= A; weaken a",
    );
    let limits = Limits { work: 100_000, ..Limits::default() };
    case.proof.goals[0].right = vec![case.proof.goals[0].left; 1000];
    assert!(case.check_within(limits).is_ok());
    case.proof.goals.extend(vec![case.proof.goals[1].clone(); 100]);
    assert!(case.check_within(limits).unwrap_err().is_limit());
    assert!(case.check_within(Limits::default()).is_ok());
}

#[test]
#[ignore = "writes to tests/archive; run it when a proof is added to `VALID`"]
fn add_to_the_archive() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/archive/v2");
    fs::create_dir_all(&folder).unwrap();
    for (name, text) in VALID {
        let model = folder.join(name).with_extension("pda");
        if !model.exists() {
            let case = InclusionCase::new(text);
            fs::write(&model, case.statement.to_string()).unwrap();
            fs::write(model.with_extension("cert"), case.certificate()).unwrap();
        }
    }
}

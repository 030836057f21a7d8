//! Two files of any formats, joined into one claim.

use pdacert::import::{Acceptance, Imported, Options, combine, read_bytes};
use pdacert::lint::Diagnostic;
use pdacert_certs::parse;
use pdacert_certs::statement::Relation;
use pdacert_certs::statement::Verdict::{self, Equivalent, Inequivalent};

use crate::jflap::jff;
use crate::languages::settle_first;

/// The files have no extension, so their contents decide their formats.
fn join(left: &str, right: &str, relation: Option<Relation>) -> Result<Imported, Diagnostic> {
    let options = Options { relation, ..Options::default() };
    combine(read_bytes("left", left.as_bytes(), &options)?, read_bytes("right", right.as_bytes(), &options)?, &options)
}

/// The verdict, which must be the same both ways round.
#[track_caller]
fn under(relation: Option<Relation>, left: &str, right: &str) -> Verdict {
    let [forth, back] = [(left, right), (right, left)].map(|(left, right)| {
        let joined = join(left, right, relation).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(parse(&joined.to_model()).as_ref(), Ok(&joined.statement));
        settle_first(&joined.statement, 1 << 24).unwrap_or_else(|why| panic!("{why:?}\n{}", joined.statement)).verdict
    });
    assert_eq!(forth, back);
    forth
}

#[track_caller]
fn verdict(left: &str, right: &str) -> Verdict {
    under(None, left, right)
}

const COUNTER: &str = "p X -a-> p X X\np X -b-> q\nq X -b-> q\nstart p X\nclaim own: p Unused ? r X";
const STATELESS: &str = "X -a-> X X\nX -b->\nstart X\nclaim own: X ? Unused";
const GRAMMAR: &str = "f(x) -a-> f(f(x))\nf(x) -b-> x\nstart f(1)";
const EXTENDED: &str = "states p q\np X -a-> p X X\np X -b-> q\nconstant V = (p X, p X(2, 0)) V\nstart p X(0, q X) V";
const LOOP: &str = "des (0, 2, 2)\n(0, a, 1)\n(1, i, 0)\n";

fn anbn_jff() -> String {
    jff(&[(0, "a", "", 0, "X"), (0, "b", "X", 1, ""), (1, "b", "X", 1, ""), (1, "", "Z", 2, "")], &[2])
}

#[test]
fn a_file_equals_itself_and_its_import() {
    for file in [COUNTER, STATELESS, GRAMMAR, EXTENDED, LOOP, &anbn_jff()] {
        for relation in [None, Some(Relation::Strong), Some(Relation::Branching), Some(Relation::Language)] {
            let imported = read_bytes("file", file.as_bytes(), &Options { relation, ..Options::default() }).unwrap();
            assert_eq!(under(relation, file, file), Equivalent, "{file}");
            assert_eq!(under(relation, file, &imported.to_model()), Equivalent, "{file}");
        }
    }
}

#[test]
fn names_are_kept_apart_but_exits_keep_theirs() {
    assert_eq!(verdict("p X -a-> p X\nstart p X", "p X -b-> p X\nstart p X"), Inequivalent);
    let renamed = COUNTER.replace('q', "s");
    assert_eq!(verdict(COUNTER, &renamed), Inequivalent);
    assert_eq!(verdict(&format!("empty-stack stop\n{COUNTER}"), &format!("empty-stack stop\n{renamed}")), Equivalent);
    assert_eq!(
        verdict("relation language\nfinal p\np X -a-> q X\nstart p X", "final q\np X -a-> q X\nstart p X"),
        Inequivalent
    );
}

#[test]
fn notations_mix() {
    let one_state = "p X -a-> p X X\np X -b-> p\nstart p X";
    for (left, right) in [(STATELESS, one_state), (STATELESS, GRAMMAR), (GRAMMAR, one_state)] {
        assert_eq!(verdict(left, right), Equivalent);
    }
    assert_eq!(verdict(STATELESS, COUNTER), Inequivalent);
}

#[test]
fn tuples_keep_their_meaning_under_different_states_lines() {
    let model = |states, tuple| {
        format!("empty-stack stop\nstates {states}\np X -a-> p\np X -b-> q\np Y -c-> p\nstart p X{tuple}")
    };
    assert_eq!(verdict(&model("p q", "(p Y, 0)"), &model("q p", "(0, p Y)")), Equivalent);
    assert_eq!(verdict(&model("p q", "(p Y, 0)"), &model("q p", "(p Y, 0)")), Inequivalent);
}

#[test]
fn a_finite_system_meets_a_model() {
    assert_eq!(verdict(LOOP, "empty-stack dead\np X -a-> p X X\nstart p X"), Equivalent);
    assert_eq!(verdict(LOOP, "relation strong\nX -a-> X X\nstart X"), Inequivalent);
    assert_eq!(verdict("des (0, 1, 2)\n(0, a, 1)", "empty-stack dead\nX -a->\nstart X"), Equivalent);
}

#[test]
fn the_language_of_a_finite_system_is_its_traces() {
    assert_eq!(under(Some(Relation::Language), LOOP, "des (0, 1, 2)\n(0, a, 1)"), Inequivalent);
    assert_eq!(verdict(LOOP, &jff(&[(0, "a", "", 0, "X")], &[0])), Equivalent);
}

#[test]
fn each_side_keeps_its_own_acceptance() {
    let by_empty_stack = "p Z -a-> p X\np X -a-> p X X\np X -b-> q\nq X -b-> q\nstart p Z";
    assert_eq!(verdict(&anbn_jff(), by_empty_stack), Equivalent);
    assert_eq!(verdict(&anbn_jff(), "S -a-> S B\nS -a-> B\nB -b->\nS -b->\nstart S"), Inequivalent);
    assert_eq!(verdict(&anbn_jff(), &format!("final q\n{by_empty_stack}")), Inequivalent);
    assert_eq!(join(&anbn_jff(), &format!("final q\n{by_empty_stack}"), None).unwrap().warnings, []);
}

#[test]
fn says_what_does_not_fit() {
    let with = |line: &str| format!("{line}\np X -a-> p\nstart p X");
    let pairs = [
        ("p X -a-> p".to_owned(), with("")),
        (with("empty-stack stop"), with("")),
        (with("relation strong"), with("relation language")),
        (with("states p q") + "(2)", with("states q p") + "(2)"),
        (with("states p") + "(0)", anbn_jff()),
        (with(""), anbn_jff()),
        (with("relation strong"), anbn_jff()),
        (with(""), LOOP.to_owned()),
        (with(""), with("").replace("-a", "-A")),
        (STATELESS.replace("Unused", "X"), with("q X -a-> p")),
        (LOOP.to_owned(), anbn_jff()),
    ];
    let messages = pairs.map(|(left, right)| match join(&left, &right, None) {
        Ok(joined) => joined.warnings.iter().map(|warning| format!("warning: {warning}\n")).collect(),
        Err(error) => format!("error: {error}\n"),
    });
    insta::assert_snapshot!(messages.join("\n"));
}

#[test]
fn warns_of_options_for_other_formats() {
    let options = Options { relation: None, silent: Some(vec!["i".to_owned()]), acceptance: Acceptance::EmptyStack };
    let idle_options = |left: &str, right: &str| {
        let [left, right] = [left, right].map(|file| read_bytes("file", file.as_bytes(), &options).unwrap());
        let warnings = combine(left, right, &options).unwrap().warnings;
        warnings.iter().filter(|warning| warning.message.starts_with("--")).count()
    };
    assert_eq!(
        [idle_options(GRAMMAR, GRAMMAR), idle_options(LOOP, GRAMMAR), idle_options(LOOP, &anbn_jff())],
        [2, 1, 0]
    );
}

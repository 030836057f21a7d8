//! Exercises of a course on formal languages: each row has several grammars and automata for one language.

use pdacert_certs::proof::Side;

use super::{Outcome, model, outcome, searched};

const STEPS: u64 = 1 << 25;

#[track_caller]
fn assert_all_equal(machines: &[&str]) {
    for (position, left) in machines.iter().enumerate() {
        for right in &machines[..position] {
            assert_eq!(searched(left, right, STEPS), Outcome::Equal, "{left} against {right}");
        }
    }
}

#[test]
fn grammars_against_automata() {
    assert_all_equal(&[
        "S>aSb|",
        "S>aaSbb|ab|",
        "f; p a _ A p, p _ _ _ q, q b A _ q, q _ Z _ f",
        "s f; s a Z AZ p, p a A AA p, p b A _ q, q b A _ q, q _ Z Z f",
    ]);
    assert_all_equal(&[
        "S>aSa|bSb|a|b|",
        "S>aA|bB|;A>Sa|;B>Sb|",
        "f; p a _ A p, p b _ B p, p _ _ _ q, p a _ _ q, p b _ _ q, q a A _ q, q b B _ q, q _ Z _ f",
    ]);
    assert_all_equal(&["S>aSb|aS|", "S>AT;A>aA|;T>aTb|", "p q; p a _ A p, p b A _ q, q b A _ q"]);
}

#[test]
fn ambiguous_grammars_against_unambiguous_ones() {
    assert_all_equal(&["S>aSbS|", "S>SS|aSb|", "S>SaSb|", "f; p a _ A p, p b A _ p, p _ Z _ f"]);
    assert_all_equal(&["S>aSbS|bSaS|", "S>SS|aSb|bSa|", "S>aB|bA|;A>aS|bAA;B>bS|aBB"]);
    assert_all_equal(&["S>iS|iSeS|x", "S>M|U;M>iMeM|x;U>iS|iMeU"]);
    assert_all_equal(&[
        "E>EpE|EmE|lEr|x",
        "E>EpT|T;T>TmF|F;F>lEr|x",
        "E>TpE|T;T>FmT|F;F>lEr|x",
        "E>TA;A>pTA|;T>FB;B>mFB|;F>lEr|x",
    ]);
}

#[test]
fn left_recursion_that_is_indirect_or_hidden_or_idle() {
    assert_all_equal(&["S>Aa|b;A>Ac|Sd|", "S>Aa|b;A>bdR|R;R>cR|adR|"]);
    assert_all_equal(&["S>NSb|c;N>a|", "S>aSb|T;T>Tb|c"]);
    assert_all_equal(&["S>T|a;T>S|b|SS|", "S>aS|bS|"]);
}

#[test]
fn empty_stacks_dead_ends_and_empty_languages() {
    let by_empty_stack = "relation language
        p Z -a-> p A Z\n p A -a-> p A A\n p Z -tau-> q Z\n p A -tau-> q A\n q A -b-> q\n q Z -tau-> q
        p A -c-> dead\n s S -a-> s S B\n s S -tau-> s\n s B -b-> s
        claim c: p Z ? s S";
    assert_eq!(outcome("inclusion", by_empty_stack, STEPS, 1 << 16), Outcome::Equal);
    assert_all_equal(&["S>aS|SS", "f; p a _ A p, p b A _ p"]);
}

#[test]
fn one_inclusion_is_reported_when_the_other_fails_beyond_the_samples() {
    let larger = format!("S>aSb|{}|", "b".repeat(70));
    assert_eq!(searched("S>aTb|;T>aTb|", &larger, 1 << 20), Outcome::Unknown(vec![Side::Left]));
}

#[test]
fn the_search_goes_on_where_its_turn_ended() {
    for turn in [3000, 4321] {
        assert_eq!(outcome("inclusion", &model("S>SaSb|SbSa|", "S>SS|aSb|bSa|"), STEPS, turn), Outcome::Equal);
    }
}

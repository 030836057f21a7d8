//! What extended processes and first-order grammars mean. Each claim is settled as it expects.

use pdacert_tests::Sandbox;

#[track_caller]
fn holds(model: &str) {
    let sandbox = Sandbox::with("model.pda", model);
    sandbox.pdacert(&["prove", "model.pda", "--timeout", "60"]).expect_status(0);
    sandbox.check(&["model.pda", "model.cert"]).expect_status(0);
}

const RULES: &str = "states p q r\np X -a-> p\np X -b-> q\np A -a-> p\np B -b-> p\nq A -c-> r\np Loop -a-> p Loop\n";

#[test]
fn selectors_nil_and_composition_are_the_papers() {
    holds(&format!(
        "{RULES}
        claim selector: 2 ~ q eps
        claim selectors-differ: 1 !~ 2
        claim nil-is-stuck: 0 ~ r X
        claim nil-does-not-exit: 0 !~ 1
        claim selection: 2 (p A, p B) ~ p B
        claim selection-is-ordered: 1 (p A, p B) !~ p B
        claim past-the-tuple: 3 (p A, p B) ~ 3
        claim nil-absorbs: 0 (p A) ~ 0
        claim identity: p X (1, 2, 3) ~ p X
        claim swapped: p X (2, 1) !~ p X
        claim swapped-twice: p X (2, 1) (2, 1) ~ p X
        claim a-stack-is-a-tuple: p X A ~ p X (p A, q A, r A)
        claim associative: p X (p X, 1) (p B, 0) ~ p X (p X (p B, 0), p B)
        claim unused-argument: p A (0, p B) ~ p A (0, p A)
        claim used-argument: p X (0, p B) !~ p X (0, p A)"
    ));
}

#[test]
fn selection_takes_no_step() {
    holds(&format!("{RULES}relation strong\np Y -a-> q (0, p B)\nclaim c: p Y ~ p A B\nclaim d: 1 (p A) ~ p A"));
}

#[test]
fn a_recursive_constant_unfolds() {
    holds(&format!(
        "{RULES}
        constant V = (p A, 2) V
        constant W = (p X, p B (1)) W
        claim loops: 1 V ~ p Loop
        claim unfolds: 1 W ~ p X W
        claim unfolds-second: 2 W ~ p B (1) W
        claim components-differ: 1 W !~ 2 W
        claim trivial-component-is-nil: 2 V ~ 0
        claim past-the-constant: 3 V ~ 3
        claim absorbs: 1 W (0, 0) ~ 1 W"
    ));
}

#[test]
fn a_grammar_substitutes_its_arguments() {
    holds(
        "choose(x, y) -l-> x
        choose(x, y) -r-> y
        flip(x, y) -l-> y
        flip(x, y) -r-> x
        both(x) -l-> x
        both(x) -r-> x
        swap(x, y) -s-> swap(y, x)
        swap(x, y) -e-> x
        grow(x) -g-> grow(a(x))
        grow(x) -e-> x
        twice(x, y) -g-> twice(a(x), both(y))
        twice(x, y) -e-> x
        a(x) -a-> x
        skip(x) -tau-> x
        always -a-> always
        claim order: choose(1, 2) ~ flip(2, 1)
        claim order-matters: choose(1, 2) !~ flip(1, 2)
        claim copies: both(a(0)) ~ choose(a(0), a(0))
        claim swaps: swap(1, 2) !~ swap(1, 1)
        claim swaps-equals: swap(a(always), always) ~ swap(always, always)
        claim drops: grow(1) ~ twice(1, 2)
        claim counts: grow(0) !~ grow(a(0))
        claim silent: skip(skip(3)) ~ 3
        claim nil-is-no-variable: a(0) !~ a(1)",
    );
}

#[test]
fn a_grammar_accepts_on_reaching_a_variable() {
    holds(
        "relation language
        s(x) -a-> s(b(x))
        s(x) -c-> x
        t(x, y) -a-> t(b(x), b(y))
        t(x, y) -c-> x
        t(x, y) -d-> y
        b(x) -b-> x
        claim dead-branch: s(1) ~ t(1, 0)
        claim live-branch: s(1) !~ t(1, 1)",
    );
}

#[test]
fn the_models_of_the_manual_hold() {
    let manual = std::fs::read_to_string(pdacert_tests::repository("docs/models.md")).unwrap();
    let models: Vec<&str> = manual.split("```").filter_map(|block| block.strip_prefix("pda")).collect();
    assert_eq!(models.len(), 4);
    models.into_iter().for_each(holds);
}

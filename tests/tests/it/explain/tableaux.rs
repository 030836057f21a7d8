//! What is left of a tableau once its noise is gone.

use pdacert::explain::Format;
use pdacert::settle::Options;
use pdacert_certs::proof::{Answer, Argument, BasePair, Head, Node, Step, StepRef, Tableau, TermRef};

use super::{Draft, prove, render};

/// Of two sides with one move each. `after` relates their targets, and the next step does so the other way round.
pub fn pair(left: TermRef, right: TermRef, after: StepRef) -> BasePair {
    let answers = |after| vec![Answer::Move { reply: 0, after }];
    BasePair { left, right, lockstep: false, left_moves: answers(after), right_moves: answers(after + 1) }
}

#[test]
fn unused_and_duplicate_pairs_are_dropped() {
    let mut draft = Draft::new("A -a-> eps\nB -a-> eps\nC -c-> C\nD -c-> D\nclaim it: A A A ~ B B B");
    let [x, y, end] = [Node::Var(0), Node::Var(7), Node::App(Head::Exit(0), vec![])].map(|node| draft.node(node));
    let [ax, bx, ay, by, a, b] =
        [("A", x), ("B", x), ("A", y), ("B", y), ("A", end), ("B", end)].map(|(top, rest)| draft.apply(top, &[rest]));
    let (bb, c, d) = (draft.apply("B", &[b]), draft.apply("C", &[]), draft.apply("D", &[]));
    // The general pair, its mirror image in another variable, an instance of it, and a pair that nothing needs.
    let base = vec![pair(ax, bx, 0), pair(by, ay, 2), pair(a, b, 4), pair(c, d, 6)];
    let steps = vec![
        Step::Refl(x),
        Step::Sym(0),
        Step::Refl(y),
        Step::Sym(2),
        Step::Refl(end),
        Step::Sym(4),
        Step::Base(3),
        Step::Sym(6),
        Step::Base(2),
        Step::Decompose(draft.head("A"), vec![8]),
        Step::Base(1),
        Step::Sym(10),
        Step::Instance(11, vec![(7, b)]),
        Step::Trans(9, 12),
        Step::Refl(bb),
        Step::Trans(13, 14),
        Step::Decompose(draft.head("A"), vec![15]),
        Step::Base(0),
        Step::Instance(17, vec![(0, bb)]),
        Step::Trans(16, 18),
    ];
    let certificate = draft.finish(Argument::Tableau(Tableau { base, steps, conclusion: 19, ..Tableau::default() }));
    insta::assert_snapshot!(render(&certificate, Format::Text));
}

#[test]
fn the_example_of_huttel_and_stirling_fits_on_one_screen() {
    let model = "relation strong\nempty-stack dead\nX -a-> Y X\nX -b-> eps\nY -b-> X\n\
                 A -a-> C\nA -b-> eps\nC -b-> A A\nclaim huttel-stirling: X ~ A";
    let text = render(&prove(model, Options::default()), Format::Text);
    assert!(text.contains("(equivalent)") && text.contains("Match"), "{text}");
    assert!(
        text.split("Notation").next().unwrap().lines().count() <= 24
            && text.lines().all(|line| line.chars().count() <= 80),
        "{text}"
    );
}

#[test]
fn a_proof_about_languages_shows_only_moves_of_the_model() {
    let model = "relation language\nfinal f g\np Z -a-> p X Z\np X -a-> p X X\np X -b-> f\np X -c-> lost X\n\
                 lost X -d-> lost X X\nq Z -a-> q Y Z\nq Y -a-> q Y Y\nq Y -b-> g\nclaim it: p Z ~ q Z";
    let text = render(&prove(model, Options::default()), Format::Text);
    assert!(text.contains("(equivalent)") && !text.contains("tau") && !text.contains("(accepting)"), "{text}");
}

#[test]
fn a_proof_that_drops_a_stack_says_which_tops_are_never_popped() {
    let model = "p X -a-> q\np X -b-> r Y\nr Y -c-> r Y Y\ns X -a-> q\ns X -b-> t Y\nt Y -c-> t Y\n\
                 q Y -d-> q Y\nclaim it: p X Y Y ~ s X Y";
    let text = render(&prove(model, Options::default()), Format::Text);
    assert!(text.contains("\n  in q: p X, s X\n") && text.contains("\n  never: q Y, r Y, t Y\n"), "{text}");
}

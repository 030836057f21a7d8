//! Warnings about legal models.

use pdacert::lint::{Diagnostic, warnings};
use pdacert_certs::parse;

fn lint(model: &str) -> Vec<Diagnostic> {
    warnings("model.pda", model, &parse(model).unwrap())
}

#[test]
fn each_slip_gets_a_warning_at_its_place() {
    // `◆` marks the place of the first warning.
    let slips = [
        "p X ◆-λ-> p",
        "p X ◆-epsilon-> p",
        "p X ◆-Tau-> p",
        "p X ◆-ϵ-> p",
        "p X -a-> p ◆λ",
        "p X -a-> p ◆EPS",
        "p X -a-> ◆eps",
        "X -a-> ◆tau",
        "f(x) -a-> ◆eps",
        "p X ◆--a--> p",
        "p X ◆-a,b-> p",
        "p X -a-> ◆pX",
        "p X -a-> p ◆XYX\np Y -b-> p",
        "◆pX -a-> qY\nqY -b-> pX",
        "◆q0$ -a-> q1Z0\nq1Z0 -b-> q1a\nq1a -b->",
        "p X -a-> p\nclaim c: ◆pXX ~ p X",
        "p X -a-> p\nclaim c: ◆X ~ p X",
        "p X -a-> p\nclaim c: p X ~ p ◆x",
        "p X -a-> p\nclaim c: p X ~ ◆q X",
        "p X -a-> p\nstart p ◆Y",
        "p X -a-> p\nrelation language\nfinal p ◆q",
        "p X -a-> p ◆// pop",
        "p X -a-> p ◆X;",
        "p X -a-> p ◆X²",
        "X -a-> X ◆| eps",
        "p X -a-> p\nstart ◆X → p",
        "p' X -a-> ◆p’",
        "p X -a-> p ◆Х",
        "p X -a-> p\np X ◆-а-> p",
        "states p\np X -a-> p\nclaim c: 1 ◆· (p X) ~ p X",
        "f(x) -a-> x\ng(y) -a-> ◆x",
        "p X -a-> p\n◆final p",
        "relation language\n◆empty-stack dead",
    ];
    let messages = slips.map(|marked| {
        let warning = lint(&marked.replace('◆', "")).into_iter().next().expect(marked);
        let before = marked.split_once('◆').unwrap().0;
        let place = (before.split('\n').count(), before.rsplit('\n').next().unwrap().chars().count() + 1);
        assert_eq!(warning.place.as_ref().map(|place| (place.line, place.column)), Some(place), "{marked}");
        warning.to_string()
    });
    insta::assert_snapshot!(messages.join("\n\n"));
}

#[test]
fn sound_models_get_none() {
    for model in [
        "p X -a-> q Stuck X^2\np X -tau-> p eps\nclaim unknown-name: q Stuck ~ p ε",
        "p X -\"λ\"-> p \"epsilon\"\np X -send(1,2)-> p\np X -!Int-> p",
        "1 -a-> 2\n2 -a-> 12\nstart 12",
        "Х -а-> Х",
        "states p q\np X -a-> p X(q Y, 0)\nconstant V = (p X) V\nclaim c: 1 V ~ q Y (2) X",
        "f(x, λ) -a-> f(λ, stuck)\nclaim c: f(1, 2) ~ f(0, stuck)",
        "relation language\nfinal q\nclaim X -a-> q",
    ] {
        assert_eq!(lint(model), [], "{model}");
        let canonical = parse(model).unwrap().to_string();
        assert!(model.contains('λ') || lint(&canonical).is_empty(), "{canonical}");
    }
}

#[test]
fn a_name_is_reported_once_and_a_flood_is_counted() {
    assert_eq!(lint("X -λ-> X\nY -λ-> X").len(), 1);
    let flood: String = (0..50).map(|number| format!("claim c{number}: X ~ Y{number}\n")).collect();
    let found = lint(&format!("X -a-> X\n{flood}"));
    assert_eq!((found.len(), found[20].to_string().as_str()), (21, "model.pda: further warnings not shown: 30"));
}

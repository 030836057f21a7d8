//! `pdacert draw`.

use pdacert_tests::{Sandbox, repository};

use super::formats::{HOSTILE_NAMES, check_page, enclosed};
use super::random_model;

fn draw(file: &str, contents: &str, options: &[&str]) -> String {
    Sandbox::with(file, contents).pdacert(&[&["draw", file], options].concat()).expect_status(0).stdout
}

#[test]
fn each_notation_has_its_diagram() {
    let files = [
        (
            "pda.pda",
            "relation language\nfinal f\nstart p Z\np Z -a-> p X Z\np X -a-> p X X\np X -b-> q\np X -c-> q\nq Z -tau-> f Z",
        ),
        ("stateless.pda", "X -a-> Y X\nX -b-> eps\nY -tau-> X\nclaim it: X ? Y X"),
        ("grammar.pda", "f(x, y) -a-> f(y, g(x))\nf(x, y) -b-> x\ng(x) -c-> u\nstart f(u, u)"),
        ("finite.aut", "des (0, 2, 2)\n(0, \"send(1)\", 1)\n(1, i, 0)\n"),
    ];
    insta::assert_snapshot!(files.map(|(file, contents)| draw(file, contents, &["--format", "dot"])).join("\n"));
}

#[test]
fn a_picture_has_every_label_within_its_frame() {
    for seed in 0..40 {
        let model = format!("start p0 X0\n{}{}p0 X0 -c-> q1\n", random_model(seed, "p"), random_model(seed + 99, "q"));
        let [picture, graph] = ["svg", "dot"].map(|format| draw("m.pda", &model, &["--format", format]));
        check_page(&picture);
        for line in
            enclosed(&graph, "label=\"", '"').flat_map(|label| label.split("\\n")).filter(|line| !line.is_empty())
        {
            assert!(picture.contains(&format!(">{line}</text>")), "{line}\n{model}");
        }
        assert_eq!(picture.matches("<polygon").count(), graph.matches(" -> n").count());
        let frame: Vec<f64> =
            enclosed(&picture, "viewBox=\"", '"').flat_map(|it| it.split(' ')).flat_map(str::parse).collect();
        for (axis, attribute) in [" x=\"", " y=\""].into_iter().enumerate() {
            let mut places = enclosed(&picture, attribute, '"').map(|number| number.parse::<f64>().unwrap());
            assert!(places.all(|place| (frame[axis]..frame[axis] + frame[axis + 2]).contains(&place)), "{picture}");
        }
    }
}

#[test]
fn names_stay_text() {
    let picture = draw("m.pda", HOSTILE_NAMES, &[]);
    check_page(&picture);
    assert!(picture.contains("&lt;script&gt;") && picture.contains("&lt;/p&gt;&amp;amp;"), "{picture}");
    let graph = draw("m.pda", HOSTILE_NAMES, &["--format", "dot"]);
    let outside_strings: String = graph.replace("\\\\", "").replace("\\\"", "").split('"').step_by(2).collect();
    assert!(outside_strings.is_ascii() && !outside_strings.contains(['<', '\\', '%', '&']), "{outside_strings}");
}

#[test]
fn a_large_automaton_is_summarised() {
    let rules = (0..5000).map(|n| format!("s{n} Z -a-> s{} Z\ns{n} Z -b-> s{} Z\n", n + 1, n * 7 % 5000));
    let model = format!("start s0 Z\n{}", rules.collect::<String>());
    let picture = draw("m.pda", &model, &[]);
    assert!(picture.len() < 100_000 && picture.contains("A summary of 5001 states and 10000 rules."), "{picture}");
    assert!(draw("m.pda", &model, &["--format", "dot", "--full"]).contains("\"s5000\""));
}

#[test]
fn an_empty_model_has_an_empty_picture() {
    check_page(&draw("m.pda", "notation pda", &[]));
}

#[test]
fn the_name_of_the_output_chooses_the_format() {
    let sandbox = Sandbox::with("m.pda", "start X\nX -a-> X");
    for (output, beginning) in [("m.svg", "<svg"), ("m.dot", "digraph"), ("m.gv", "digraph")] {
        sandbox.pdacert(&["draw", "m.pda", "-o", output]).expect_status(0);
        assert!(sandbox.read_text(output).starts_with(beginning));
    }
    for output in ["m.png", "m.pda"] {
        sandbox.pdacert(&["draw", "m.pda", "-o", output]).expect_status(2);
    }
    assert!(!sandbox.exists("m.png") && sandbox.read_text("m.pda").starts_with("start"));
}

#[test]
fn the_picture_in_the_docs_is_that_of_the_first_example() {
    let [model, picture] =
        ["examples/first.pda", "docs/first.svg"].map(|it| std::fs::read_to_string(repository(it)).unwrap());
    assert_eq!(draw("first.pda", &model, &[]), picture.replace('\r', ""));
}

#[test]
fn imported_files_are_drawn_and_run() {
    let automaton = "<structure><type>pda</type><automaton><state id=\"0\" name=\"q0\"><initial/></state>\
                  <state id=\"1\" name=\"q1\"><final/></state>\
                  <transition><from>0</from><to>1</to><read>a</read><pop>Z</pop><push>Z</push></transition></automaton></structure>";
    for (file, contents) in [("m.bnf", "S -> a | S S b"), ("m.jff", automaton), ("m.aut", "des (0, 1, 2)\n(0, a, 1)\n")]
    {
        assert!(draw(file, contents, &[]).contains(">a</text>"), "{file}");
        let sandbox = Sandbox::with(file, contents);
        sandbox.pdacert(&["run", file, "--word", "a"]).expect_status(0);
        sandbox.pdacert(&["run", file, "--word", "a a"]).expect_status(1);
    }
}

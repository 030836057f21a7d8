//! `pdacert run`, and the runs that explanations print, against a plain reading of the model.

use std::collections::BTreeSet;

use pdacert::explain::Format;
use pdacert::settle::Options;
use pdacert_certs::statement::{Config, Label};
use pdacert_certs::{Statement, file, parse};
use pdacert_tests::{Sandbox, repository};
use serde_json::{Value, json};

use super::{archived, prove, random_model, render};

const COUNTER: &str = "relation language\nfinal f\nstart p Z\n\
                       p Z -a-> p X Z\np X -a-> p X X\np X -b-> q\nq X -b-> q\nq Z -tau-> f Z\n";

fn successors(statement: &Statement, config: &Config) -> Vec<(Label, Config)> {
    let rules =
        statement.rules.iter().filter(|rule| (rule.state, Some(&rule.symbol)) == (config.state, config.stack.first()));
    let target = |to: &Config| Config { state: to.state, stack: [&to.stack, &config.stack[1..]].concat() };
    rules.map(|rule| (rule.label, target(&rule.target))).collect()
}

fn is_accepting(statement: &Statement, config: &Config) -> bool {
    statement.finals.as_ref().map_or(config.stack.is_empty(), |finals| finals.contains(&config.state))
}

/// Whether some run whose stack stays low accepts the word.
fn accepts(statement: &Statement, start: &Config, word: &[String]) -> bool {
    let mut seen = BTreeSet::new();
    let mut pending = vec![(start.clone(), 0)];
    while let Some((config, read)) = pending.pop() {
        if read == word.len() && is_accepting(statement, &config) {
            return true;
        }
        if config.stack.len() < 8 && seen.insert((config.clone(), read)) {
            for (label, target) in successors(statement, &config) {
                let is_next = word.get(read).is_some_and(|letter| *letter == statement.show_label(label));
                pending.extend((label == Label::Tau || is_next).then(|| (target, read + usize::from(is_next))));
            }
        }
    }
    false
}

/// Follows the printed steps, each a label and a configuration, by the model's rules. Gives the letters and the end.
fn follow(statement: &Statement, start: &Config, steps: &[(&str, &str)]) -> (Vec<String>, Config) {
    let mut config = start.clone();
    for &(label, target) in steps {
        let is_printed = |(own, to): &(Label, Config)| {
            statement.show_label(*own) == label
                && statement.show_config(to).to_string() == target.trim_end_matches(" eps")
        };
        let found = successors(statement, &config).into_iter().find(is_printed);
        config = found.unwrap_or_else(|| panic!("no rule gives -{label}-> {target}\n{statement}")).1;
    }
    (steps.iter().filter(|step| step.0 != "tau").map(|step| step.0.to_owned()).collect(), config)
}

fn strings(list: &Value) -> Vec<String> {
    serde_json::from_value(list.clone()).unwrap()
}

fn language_model(seed: u64) -> String {
    let finals = if seed.is_multiple_of(2) { "final p1 q1\n" } else { "" };
    let rules = random_model(seed, "p") + &random_model(seed + 1000, "q");
    format!("relation language\n{finals}{rules}claim it: p0 X0 ? q0 X0")
}

#[test]
fn a_run_shows_each_step_or_where_it_is_stuck() {
    let sandbox = Sandbox::with("m.pda", COUNTER);
    let session: [&[&str]; 9] = [
        &["--word", "a a b b"],
        &["--word", "aab"],
        &["--word", "a^2 b a"],
        &["--word", ""],
        &["--word", "a c"],
        &["--from", "q X Z", "--word", "b"],
        &["--from", "r X"],
        &["--claim", "none"],
        &["--count", "3"],
    ];
    let run =
        |options: &[&str]| format!("$ {options:?}\n{}\n", sandbox.pdacert(&[&["run", "m.pda"], options].concat()));
    insta::assert_snapshot!(session.map(run).concat());
}

#[test]
fn runs_and_shortest_words_agree_with_the_rules() {
    let mut accepted = 0;
    for seed in 0..24 {
        let model = language_model(seed);
        let statement = parse(&model).unwrap();
        let sandbox = Sandbox::with("m.pda", &model);
        let start = &statement.claims[0].left;
        let listed = sandbox.pdacert(&["run", "m.pda", "--json", "--count", "15"]).expect_status(0).json();
        let listed: Vec<Vec<String>> = listed["starts"][0]["words"].as_array().unwrap().iter().map(strings).collect();
        assert!(listed.is_sorted_by(|a, b| (a.len(), a) < (b.len(), b)), "{listed:?}");
        // There are 15 words of up to three letters.
        for number in 1..16_u32 {
            let word: Vec<String> =
                format!("{number:b}")[1..].chars().map(|bit| if bit == '0' { "a" } else { "b" }.into()).collect();
            let answer =
                sandbox.pdacert(&["run", "m.pda", "--json", "--word", &word.join(" ")]).json()["starts"][0].take();
            let steps = answer["steps"].as_array().unwrap().iter();
            let steps =
                steps.map(|step| (step["letter"].as_str().unwrap_or("tau"), step["configuration"].as_str().unwrap()));
            let (read, end) = follow(&statement, start, &steps.collect::<Vec<_>>());
            assert_eq!(read, word[..answer["read"].as_u64().unwrap() as usize]);
            assert_eq!(answer["accepted"], read == word && is_accepting(&statement, &end), "{word:?}\n{model}");
            assert_eq!(answer["accepted"], listed.contains(&word), "{word:?}\n{model}");
            assert!(answer["accepted"] == true || !accepts(&statement, start, &word), "{word:?}\n{model}");
            accepted += usize::from(answer["accepted"] == true);
        }
    }
    assert!(accepted > 20, "{accepted}");
}

#[test]
fn every_accepting_run_of_an_explanation_is_one_of_the_model() {
    let late_acceptance = format!("{COUNTER}claim it: p Z !~ q X");
    let mut runs = 0;
    for model in (0..200).map(language_model).chain([late_acceptance, format!("{COUNTER}claim it: q Z !~ q X")]) {
        let certificate = prove(&model, Options::default());
        let explained: Value = serde_json::from_str(&render(&certificate, Format::Json)).unwrap();
        let claim = &explained["claims"][0];
        let Some(run) = claim["sections"].as_array().unwrap().iter().find(|it| it["title"] == "An accepting run")
        else {
            assert_ne!(claim["verdict"], "inequivalent");
            continue;
        };
        let statement = &certificate.statement;
        let start =
            if claim["word"]["side"] == "left" { &statement.claims[0].left } else { &statement.claims[0].right };
        let steps = run["rows"].as_array().unwrap()[1..].iter();
        let steps =
            steps.map(|row| (row["lead"].as_str().unwrap().trim_matches(['-', '>']), row["text"].as_str().unwrap()));
        let (read, end) = follow(statement, start, &steps.collect::<Vec<_>>());
        assert!(read == strings(&claim["word"]["labels"]) && is_accepting(statement, &end), "{run}\n{model}");
        runs += 1;
    }
    assert!(runs > 50, "{runs}");
}

#[test]
fn every_printed_word_tells_the_sides_apart() {
    let odd_letters = "relation strong\np X -\"two words\"-> p Y\np Y -a^2-> p Z\np Z -tau-> p W\np W -<(x)>-> p\n\
                       q X -\"two words\"-> q Y\nq Y -a^2-> q Z\nq Z -tau-> q W\nq W -<(x)>-> q\nclaim it: p X !~ q X";
    let mut words = 0;
    for certificate in archived().into_values().chain([prove(odd_letters, Options::default())]) {
        let sandbox = Sandbox::with("m.cert", file::encode(&certificate.statement.to_string(), &certificate.proofs));
        let explained: Value = serde_json::from_str(&render(&certificate, Format::Json)).unwrap();
        for claim in explained["claims"].as_array().unwrap().iter().filter(|claim| !claim["word"].is_null()) {
            let summary = strings(&claim["summary"]);
            let shown = summary.iter().filter(|line| line.contains("word")).filter_map(|line| line.split_once(":  "));
            let spellings =
                shown.map(|(_, rest)| rest.split_once("--word ").map_or(rest, |it| it.1.trim_matches('\'')));
            for word in spellings.chain([&*strings(&claim["word"]["labels"]).join(" ")]) {
                let run = sandbox.pdacert(&[
                    "run",
                    "m.cert",
                    "--claim",
                    claim["name"].as_str().unwrap(),
                    "--word",
                    word,
                    "--json",
                ]);
                let starts = run.expect_status(1).json()["starts"].take();
                let is_left = claim["word"]["side"] == "left";
                assert_eq!([&starts[0]["accepted"], &starts[1]["accepted"]], [is_left, !is_left], "{word}");
                words += 1;
            }
        }
    }
    assert!(words > 10, "{words}");
}

#[test]
fn endless_and_exponential_silence_ends() {
    let doubling: String = (0..70).map(|n| format!("D{} -tau-> D{n} D{n}\n", n + 1)).collect();
    let rules = "relation language\nX -tau-> X X\nX -tau-> X\nX -a-> eps\nD0 -tau-> eps\nS -tau-> S S\n";
    let sandbox = Sandbox::with("m.pda", format!("{rules}{doubling}"));
    let run = |from, word| sandbox.pdacert(&["run", "m.pda", "--from", from, "--word", word]);
    run("X", "a^20").expect_status(0);
    run("S", "").expect_status(1);
    assert!(run("D20 X", "a").expect_status(0).stdout.contains("2097151 silent steps"));
    run("D70", "").expect_status(0);
    assert_eq!(sandbox.pdacert(&["run", "m.pda", "--from", "S"]).expect_status(0).stdout, "S accepts no word\n");
}

#[test]
fn a_long_run_is_shown_by_its_ends() {
    let sandbox = Sandbox::with("m.pda", COUNTER);
    sandbox.write("word", "a^50000\nb^50000\n");
    let shown = sandbox.pdacert(&["run", "m.pda", "--word-file", "word"]).expect_status(0).stdout;
    assert!(shown.lines().count() < 210 && shown.contains("99801 more steps") && shown.ends_with("f Z\n"), "{shown}");
}

#[test]
fn grammars_and_constants_run_as_the_specification_says() {
    let sandbox = Sandbox::with("g.pda", "f(x, y) -a-> f(y, g(x))\nf(x, y) -b-> x\ng(x) -c-> x\nstart f(u, 1)");
    let run = sandbox.pdacert(&["run", "g.pda", "--word", "a a b c", "--json"]).expect_status(0).json();
    let reached: Value =
        run["starts"][0]["steps"].as_array().unwrap().iter().map(|it| it["configuration"].clone()).collect();
    assert_eq!(reached, json!(["f(1, g(u))", "f(g(u), g(1))", "g(u)", "u"]));

    sandbox.write("v.pda", "states p q\nconstant V = (p X, 2) V\np X -a-> p\np X -b-> q\nstart p V");
    for (word, status) in [("a a a b", 0), ("a b a", 1), ("b exit q", 1)] {
        sandbox.pdacert(&["run", "v.pda", "--word", word]).expect_status(status);
    }
    sandbox.pdacert(&["run", "v.pda", "--from", "p X (1, p X)", "--word", "b b exit q"]).expect_status(0);
}

#[test]
fn without_a_start_all_claims_are_run() {
    let model = repository("examples/classes/deterministic.pda");
    let run =
        Sandbox::new().pdacert(&["run", model.to_str().unwrap(), "--word", "a b", "--json"]).expect_status(0).json();
    assert_eq!(run["starts"].as_array().unwrap().len(), 3);
}

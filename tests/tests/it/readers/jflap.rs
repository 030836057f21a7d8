//! JFLAP's finite automata, grammars and expressions, and the files of JFLAP 8.

use std::collections::BTreeSet;

use fastrand::Rng;
use pdacert::import::{JflapAcceptance, Reader};
use pdacert_certs::statement::Verdict::{Equivalent, Inequivalent};

use super::{assert_language, error, has_word, read, verdict, warnings};
use crate::jflap::jff;

fn finite(transitions: &[(usize, &str, usize)], finals: &[usize]) -> String {
    let transitions: Vec<_> = transitions.iter().map(|&(from, read, to)| (from, read, "", to, "")).collect();
    jff(&transitions, finals).replace("pda", "fa").replace("<pop></pop><push></push>", "")
}

fn grammar(rows: &[(&str, &str)]) -> String {
    let rows = rows
        .iter()
        .map(|(left, right)| format!("<production><left>{left}</left><right>{right}</right></production>\n"));
    format!("<structure><type>grammar</type>\n{}</structure>", rows.collect::<String>())
}

fn expression(text: &str) -> String {
    format!("<structure><type>re</type><expression>{text}</expression></structure>")
}

/// A `<structure>` of JFLAP 8.
fn part(kind: &str, contents: &str) -> String {
    format!("<structure type=\"{kind}\">{contents}</structure>\n")
}

fn alphabet(kind: &str, symbols: &str) -> String {
    part(kind, &symbols.split(' ').map(|symbol| format!("<symbol>{symbol}</symbol>")).collect::<String>())
}

/// State 0 is initial and state 1 final. A transition is its two states and its other elements.
fn machine_8(kind: &str, alphabets: &str, transitions: &[(u32, &str, u32)]) -> String {
    let state = |tag: &str, id: u32| format!("<{tag}><name>q{id}</name><id>{id}</id></{tag}>");
    let transitions = transitions.iter().map(|&(from, label, to)| {
        format!("<transition>{label}{}{}</transition>", state("from", from), state("to", to))
    });
    let parts = [
        part("transition_set", &transitions.collect::<String>()),
        part("final_states", &state("state", 1)),
        part("state_set", &(state("state", 1) + &state("state", 0))),
        part("start_state", &state("state", 0)),
    ];
    let drawing = "<state_point_map><state_point><state>0</state></state_point></state_point_map>";
    part("editor_panel", &part("transition_graph", &(part(kind, &(parts.concat() + alphabets)) + drawing)))
}

#[test]
fn a_finite_automaton_reads_strings_and_ranges() {
    let imported = read("m.jff", finite(&[(0, "ab", 1), (0, "ac", 2), (2, "", 0), (1, "[0-2]", 1), (1, "[", 0)], &[1]));
    assert_language(&imported, &["a b", "a c a b 0 2 1", "a b [ a b"], &["", "a", "a c", "a b 3", "a b -"]);
    assert_eq!(warnings(&imported), [""; 0]);
}

#[test]
fn a_grammar_starts_with_its_first_row() {
    let imported = read("g.jff", grammar(&[("", ""), ("T", "aTb"), ("T", "É"), ("É", ""), ("É", "1É")]));
    assert_language(&imported, &["", "a b", "a 1 1 b"], &["a", "1 a b"]);
    assert_eq!(warnings(&imported), [""; 0]);
}

/// A random expression, and its words of at most four letters.
fn random_expression(random: &mut Rng, depth: u32) -> (String, BTreeSet<String>) {
    let product = |left: &BTreeSet<String>, right: &BTreeSet<String>| -> BTreeSet<String> {
        let all = left.iter().flat_map(|first| right.iter().map(move |second| format!("{first}{second}")));
        all.filter(|word| word.len() <= 4).collect()
    };
    if depth == 0 {
        let (text, word) = [("a", "a"), ("b", "b"), ("!", "")][random.usize(..3)];
        return (text.to_owned(), [word.to_owned()].into());
    }
    let (left, words) = random_expression(random, depth - 1);
    let lower = random.u32(..depth);
    let (right, more) = random_expression(random, lower);
    match random.u32(..3) {
        0 => (format!("({left}+{right})"), &words | &more),
        1 => (format!("{left}{right}"), product(&words, &more)),
        _ => {
            let closure = (0..4).fold([String::new()].into(), |so_far, _| &so_far | &product(&so_far, &words));
            (if left.len() == 1 { format!("{left}*") } else { format!("({left})*") }, closure)
        }
    }
}

#[test]
fn an_expression_has_the_words_that_its_operators_define() {
    for seed in 0..150 {
        let (text, words) = random_expression(&mut Rng::with_seed(seed), 4);
        let statement = read("e.jff", expression(&text)).statement;
        for word in crate::languages::words(2, 4) {
            let letters: Vec<&str> = word.iter().map(|&letter| ["a", "b"][letter as usize]).collect();
            assert_eq!(
                has_word(&statement, &letters.join(" ")),
                words.contains(&letters.concat()),
                "{text} {letters:?}"
            );
        }
    }
    assert_language(&read("e.jff", expression("ab*+λ+c**")), &["", "a b b", "c c"], &["a b a b", "b", "a c"]);
    let deep = format!("{}a{}", "(".repeat(50_000), ")".repeat(50_000));
    assert_eq!(read("e.jff", expression(&deep)).statement.letters, ["a"]);
}

#[test]
fn jflap_8_has_long_symbols_and_its_own_bottom() {
    let alphabets = alphabet("input_alph", "if i fi")
        + &alphabet("stack_alph", "$ bottom")
        + &part("BOS_symbol", "<value>$</value>");
    let transitions = [
        (0, "<input>if</input><pop/><push>bottom</push>", 0),
        (0, "<input>fi</input><pop>bottom</pop><push/>", 0),
        (0, "<input>ifi i</input><pop>$</pop><push/>", 1),
    ];
    let imported = read("m.jflap", machine_8("pda", &alphabets, &transitions));
    assert_language(&imported, &["if i i", "if if fi fi if i i"], &["", "if if i i", "fi if i i"]);

    let finite =
        machine_8("fsa", &alphabet("input_alph", "a b"), &[(0, "<input>a</input>", 1), (1, "<input>ba</input>", 1)]);
    let regex = part("regex", &(alphabet("input_alph", "a b") + &part("exp", "<exp>(ab)*a</exp>")));
    for file in [finite, regex] {
        assert_language(&read("m.jff", file), &["a", "a b a b a"], &["", "a b", "a a"]);
    }

    let rows = "<production><rhs/><lhs>A</lhs></production><production><rhs>Id&lt;s&gt;A</rhs><lhs>&lt;s&gt;</lhs></production>\
                <production><lhs>&lt;s&gt;</lhs><rhs>B</rhs></production>";
    let parts = [
        part("production_set", rows),
        part("start_var", "<value>&lt;s&gt;</value>"),
        alphabet("variable_alph", "A &lt;s&gt;"),
        alphabet("terminal_alph", "Id B"),
    ];
    assert_language(&read("g.jflap", part("grammar", &parts.concat())), &["B", "Id Id B"], &["", "Id"]);
}

#[test]
fn each_automaton_can_accept_in_its_own_way() {
    let by_stack = [(0, "a", "Z", 0, "AZ"), (0, "b", "A", 1, ""), (1, "", "Z", 1, "")];
    let by_state = jff(&[(0, "a", "Z", 0, "AZ"), (0, "b", "A", 1, "")], &[1]);
    let compare = |acceptance, left: &str, right: &str| {
        let reader = Reader::new().with_acceptance(acceptance);
        let [left, right] = [left, right].map(|file| reader.read_bytes("m.jff", file.as_bytes()).unwrap());
        reader.combine(left, right).unwrap()
    };
    for acceptance in [JflapAcceptance::FinalState, JflapAcceptance::EmptyStack] {
        let combined = compare(acceptance, &jff(&by_stack, &[]), &by_state);
        assert_eq!(verdict(&combined), Inequivalent);
        assert!(warnings(&combined)[0].contains("--acceptance auto"));
    }
    let combined = compare(JflapAcceptance::Auto, &jff(&by_stack, &[]), &by_state);
    assert_eq!((verdict(&combined), warnings(&combined)), (Equivalent, Vec::new()));
    let other = jff(&by_stack, &[]).replace("AZ", "AAZ");
    assert_eq!(verdict(&compare(JflapAcceptance::Auto, &jff(&by_stack, &[]), &other)), Inequivalent);
}

#[test]
fn says_what_is_wrong_with_a_file() {
    let mut files = Vec::from(["", "a+", "+a", "(a", "a)", "a()", "(*a)"].map(expression));
    files.extend(["aB", "a", "S "].map(|left| grammar(&[("S", "a"), (left, "b")])));
    files.extend([
        grammar(&[]),
        finite(&[(0, "[a-ꙮ]", 0)], &[0]),
        part("grammar", ""),
        part("fsa", ""),
        part("turing", ""),
    ]);
    files.push(machine_8("fsa", "", &[(0, "", 2)]));
    let first_line = |file| error("m.jff", file).lines().next().unwrap().to_owned();
    insta::assert_snapshot!(files.iter().map(first_line).collect::<Vec<_>>().join("\n"));
}

#[test]
fn warns_of_likely_slips() {
    let mut files = Vec::from(["a|b", "a b"].map(expression));
    files.extend(["0, 1", "λ", "[ab]"].map(|label| finite(&[(0, label, 1)], &[1])));
    files.extend(["a|b", "λ", "a S", "aB"].map(|right| grammar(&[("S", "a"), ("S", right)])));
    files.extend([finite(&[(0, "a", 1)], &[]), grammar(&[("A", "a"), ("S", "A")]), grammar(&[("S", "a"), ("", "b")])]);
    let only_warning = |file| match &read("m.jff", file).warnings[..] {
        [warning] => warning.message.clone(),
        all => panic!("{file}: {all:?}"),
    };
    insta::assert_snapshot!(files.iter().map(only_warning).collect::<Vec<_>>().join("\n"));
}

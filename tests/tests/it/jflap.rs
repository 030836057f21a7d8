//! JFLAP files, against a direct simulation of JFLAP's semantics.

use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;
use pdacert::import::{Acceptance, Imported, Options, combine, read_bytes};
use pdacert::lint::Diagnostic;
use pdacert_certs::statement::{Label, Verdict};
use pdacert_certs::{Statement, parse};

use crate::languages::{accepts, settle_first, words};

/// From, read, pop, to, push.
type Transition<'a> = (usize, &'a str, &'a str, usize, &'a str);

const ANBN: &[Transition] =
    &[(0, "", "", 1, "$"), (1, "a", "", 1, "a"), (1, "b", "a", 2, ""), (2, "b", "a", 2, ""), (2, "", "$", 3, "")];

/// State 0 is initial.
pub fn jff(transitions: &[Transition], finals: &[usize]) -> String {
    let mut text = "<?xml version=\"1.0\" encoding=\"UTF-8\"?><!--Created with JFLAP 7.1.--><structure>\n<type>pda</type>\n<automaton>\n".to_owned();
    let last = transitions.iter().flat_map(|t| [t.0, t.3]).chain(finals.iter().copied()).max().unwrap_or(0);
    for state in 0..=last {
        let marks = [(state == 0, "<initial/>"), (finals.contains(&state), "<final/>")];
        let marks: String = marks.into_iter().filter_map(|(has, mark)| has.then_some(mark)).collect();
        writeln!(text, "<state id=\"{state}\" name=\"q{state}\"><x>1.0</x><y>2.0</y>{marks}</state>").unwrap();
    }
    for (from, read, pop, to, push) in transitions {
        let fields = format!("<read>{read}</read><pop>{pop}</pop><push>{push}</push>");
        writeln!(text, "<transition><from>{from}</from><to>{to}</to>{fields}</transition>").unwrap();
    }
    text + "</automaton>\n</structure>\n"
}

fn import_by(bytes: impl AsRef<[u8]>, acceptance: Acceptance) -> Result<Imported, Diagnostic> {
    read_bytes("m.jff", bytes.as_ref(), &Options { acceptance, ..Options::default() })
}

fn import(bytes: impl AsRef<[u8]>) -> Imported {
    import_by(bytes, Acceptance::FinalState).unwrap_or_else(|error| panic!("{error}"))
}

fn model_accepts(statement: &Statement, word: &str) -> bool {
    let letter = |c: char| statement.letters.binary_search(&c.to_string()).ok().map(|letter| letter as u32);
    let word: Option<Vec<u32>> = word.chars().map(letter).collect();
    word.is_some_and(|word| accepts(statement, statement.start.as_ref().unwrap(), &word))
}

/// None if only a run with a high stack could still accept.
fn jflap_accepts(transitions: &[Transition], finals: &[usize], acceptance: Acceptance, word: &str) -> Option<bool> {
    let (mut seen, mut pending, mut is_cut) = (BTreeSet::new(), vec![(0, word, "Z".to_owned())], false);
    while let Some((state, input, stack)) = pending.pop() {
        let is_accepting =
            if acceptance == Acceptance::FinalState { finals.contains(&state) } else { stack.is_empty() };
        if input.is_empty() && is_accepting {
            return Some(true);
        }
        is_cut |= stack.len() > 7;
        if stack.len() <= 7 && seen.insert((state, input, stack.clone())) {
            let enabled =
                transitions.iter().filter(|t| t.0 == state && input.starts_with(t.1) && stack.starts_with(t.2));
            pending.extend(
                enabled.map(|&(_, read, pop, to, push)| {
                    (to, &input[read.len()..], format!("{push}{}", &stack[pop.len()..]))
                }),
            );
        }
    }
    (!is_cut).then_some(false)
}

fn conflict(a: &Transition, b: &Transition) -> bool {
    let overlap = |a: &str, b: &str| a.starts_with(b) || b.starts_with(a);
    a.0 == b.0 && overlap(a.1, b.1) && overlap(a.2, b.2)
}

fn random_transitions(random: &mut Rng, is_deterministic: bool) -> Vec<Transition<'static>> {
    let mut transitions: Vec<Transition> = Vec::new();
    for _ in 0..random.usize(4..14) {
        let read = random.choice(["", "", "a", "a", "b", "b", "ab", "aa", "aba"]).unwrap();
        let pop = random.choice(["", "", "Z", "Z", "X", "X", "XZ", "XX", "ZZ", "XXZ"]).unwrap();
        let push = random.choice(["", "", "", "X", "Z", "XZ", "XX"]).unwrap();
        let transition = (random.usize(..3), read, pop, random.usize(..3), push);
        if !is_deterministic || !transitions.iter().any(|other| conflict(other, &transition)) {
            transitions.push(transition);
        }
    }
    transitions
}

#[test]
fn a_translation_accepts_what_jflap_does() {
    let spell = |word: &Vec<u32>| word.iter().map(|&letter| ['a', 'b'][letter as usize]).collect::<String>();
    let (words, mut accepted): (Vec<String>, _) = (words(2, 4).iter().map(spell).collect(), 0);
    for seed in 0..200 {
        let random = &mut Rng::with_seed(seed);
        let (transitions, finals) = (random_transitions(random, seed % 3 == 0), [random.usize(..3)]);
        let acceptance = if seed % 2 == 0 { Acceptance::FinalState } else { Acceptance::EmptyStack };
        let imported = import_by(jff(&transitions, &finals), acceptance).unwrap();
        let is_called_empty = imported.warnings.iter().any(|warning| warning.message.contains("accepts nothing"));
        for word in &words {
            let Some(expected) = jflap_accepts(&transitions, &finals, acceptance, word) else { continue };
            let context = || format!("seed {seed}, `{word}`, {transitions:?}\n{}", imported.to_model());
            assert_eq!(model_accepts(&imported.statement, word), expected, "{}", context());
            assert!(!(expected && is_called_empty), "{}", context());
            accepted += usize::from(expected);
        }
    }
    assert!(accepted > 200, "only {accepted} words were accepted");
}

#[test]
fn a_deterministic_automaton_stays_deterministic() {
    for seed in 0..200 {
        let transitions = random_transitions(&mut Rng::with_seed(seed), true);
        let statement = import(jff(&transitions, &[1])).statement;
        for [a, b] in statement.rules.windows(2).map(|rules| [&rules[0], &rules[1]]) {
            let is_choice = (a.state, a.symbol) == (b.state, b.symbol) && (a.label == Label::Tau || a.label == b.label);
            assert!(!is_choice, "seed {seed}\n{statement}");
        }
    }
}

#[test]
fn a_deterministic_automaton_is_proved_equal_to_one_with_detours() {
    for seed in 0..120 {
        let random = &mut Rng::with_seed(seed);
        let (transitions, finals) = (random_transitions(random, true), [random.usize(..3)]);
        let acceptance = if seed % 2 == 0 { Acceptance::FinalState } else { Acceptance::EmptyStack };
        // Each transition also pushes a `#`, which a state of its own pops again.
        let marked: Vec<String> = transitions.iter().map(|transition| format!("#{}", transition.4)).collect();
        let detour = |(position, &(from, read, pop, to, _)): (usize, &Transition<'static>)| {
            [(from, read, pop, 3 + position, marked[position].as_str()), (3 + position, "", "#", to, "")]
        };
        let detoured: Vec<Transition> = transitions.iter().enumerate().flat_map(detour).collect();
        let [left, right] = [&transitions, &detoured].map(|side| import_by(jff(side, &finals), acceptance).unwrap());
        let statement = combine(left, right, &Options::default()).unwrap().statement;
        let verdict = settle_first(&statement, 1 << 24).map(|settled| settled.verdict);
        assert_eq!(verdict, Ok(Verdict::Equivalent), "seed {seed}\n{statement}");
    }
}

#[test]
fn prints_a_readable_model() {
    let strings = [(0, "if", "Z", 0, "(Z"), (0, "in", "(Z", 1, ""), (1, "ε", "", 1, "")];
    let again = [(0, "a", "Z", 1, ""), (1, "", "", 0, "Z")];
    let models = [
        import(jff(ANBN, &[3])),
        import(jff(&strings, &[1])),
        import_by(jff(&again, &[]), Acceptance::EmptyStack).unwrap(),
    ];
    for imported in &models {
        assert_eq!(parse(&imported.to_model()).as_ref(), Ok(&imported.statement));
    }
    insta::assert_snapshot!(models.map(|imported| imported.to_model()).join("-----\n"));
}

#[test]
fn every_way_to_write_a_file_gives_the_same_automaton() {
    let clean = jff(ANBN, &[3]).replace("<read>a", "<read>é");
    let mut version_4 = clean.replace("<automaton>", "").replace("</automaton>", "").replace("/>", " />");
    (0..4).for_each(|state| version_4 = version_4.replace(&format!(" name=\"q{state}\""), ""));
    let texts = [
        version_4,
        clean.replace("<structure>", "<!DOCTYPE structure><structure>"),
        format!("\u{FEFF}{clean}"),
        format!("\n {clean}"),
        clean.replace('\n', "&#13;\r\n\t").trim_end().trim_end_matches("&#13;").to_owned(),
        clean.replace('\n', "\r"),
        clean.replace(' ', "\u{A0}"),
        clean.replace('é', "e\u{301}"),
        clean.replace('é', "e&#x301;"),
        clean.replace('é', "<![CDATA[é]]>"),
        clean.replace("<push></push>", "<push/>").replace("<pop></pop>", ""),
        clean.replace("pda", " PDA\n").replace("final/", "FINAL/"),
        clean.replace("state ", "block ").replace("/state", "/block"),
        clean.replace("<from>1", "<controlx>5</controlx><!-- <state> --><from> 01 "),
        clean.replace("</automaton>", "<note><text>λ</text></note></automaton>").replace("<x>", "<label>q9</label><x>"),
    ];
    let mut files: Vec<Vec<u8>> = texts.into_iter().map(String::into_bytes).collect();
    files.push(format!("\u{FEFF}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect());
    files.push(clean.replace("UTF-8", "ISO-8859-1").chars().map(|c| c as u8).collect());
    let expected = import(&clean).statement;
    assert!(model_accepts(&expected, "éébb") && !model_accepts(&expected, "éb b"));
    for file in files {
        let imported = import(&file);
        assert_eq!(
            (&imported.statement, imported.warnings),
            (&expected, Vec::new()),
            "{}",
            String::from_utf8_lossy(&file)
        );
    }
}

#[test]
fn states_are_told_apart_by_id_whatever_their_names() {
    let file = jff(ANBN, &[3]);
    for name in ["same", "", "a b # &quot;", "&#10;", "bottom", "eps", "-a->", "0"] {
        let renamed =
            (0..4).fold(file.clone(), |file, state| file.replace(&format!("\"q{state}\""), &format!("\"{name}\"")));
        let statement = import(renamed).statement;
        assert_eq!(statement.states.len(), 4, "{name}");
        assert!(model_accepts(&statement, "aabb") && !model_accepts(&statement, "aab"), "{name}");
    }
}

#[test]
fn any_character_is_a_letter_and_a_symbol() {
    for c in ["ε", "τ", "#", "\"", "\\", "-", " ", "“", "&lt;", "^", "𝕏"] {
        let statement = import(jff(&[(0, c, "", 1, c), (1, "", c, 2, "")], &[2])).statement;
        assert!(model_accepts(&statement, &c.replace("&lt;", "<")) && !model_accepts(&statement, ""), "{c}");
    }
}

#[test]
fn says_what_is_wrong_with_a_file() {
    let clean = jff(&[(0, "a", "Z", 1, "")], &[1]);
    let broken = [
        String::new(),
        clean[..200].to_owned(),
        clean.replace("<initial/>", ""),
        clean.replace("pda", "turing"),
        clean.replace("<type>pda</type>", ""),
        "<structure type=\"editor_panel\"/>".to_owned(),
        "<!DOCTYPE html>\n<html></html>".to_owned(),
        "<html></html>".to_owned(),
        clean.replace("<to>1", "<to>q1"),
        clean.replace("<from>0</from>", ""),
        clean.replace("id=\"1\"", "id=\"00\""),
        clean.replace("id=\"1\"", ""),
        clean.replace("id=\"1\"", "id=“1”"),
        clean.replace("<read>a", "<read>&"),
        clean.replace("</automaton>", "</automaton><transition/>"),
        format!("<structure>\n{}", "<a b='/>'>".repeat(100_000)),
        jff(&[(0, &"a".repeat(20_000), "", 0, "")], &[0]),
    ];
    let mut messages = broken.map(|file| import_by(file, Acceptance::FinalState).unwrap_err().to_string()).to_vec();
    let legacy: Vec<u8> = clean.replace("<read>a", "<read>é").chars().map(|c| c as u8).collect();
    messages.push(import_by(legacy, Acceptance::FinalState).unwrap_err().to_string());
    insta::assert_snapshot!(messages.join("\n\n"));
}

#[test]
fn warns_of_likely_slips() {
    let clean = jff(&[(0, "a", "Z", 1, "Z")], &[1]);
    let doubtful = [
        (clean.replace("<final/>", ""), Acceptance::FinalState),
        (clean.replace('Z', "z"), Acceptance::FinalState),
        (clean.replace('Z', "$"), Acceptance::FinalState),
        (clean.replace("<from>0", "<from>1"), Acceptance::FinalState),
        (clean.clone(), Acceptance::EmptyStack),
        (clean.replace("<read>a", "<read>λ"), Acceptance::FinalState),
        (clean.replace("<read>a", "<read>a,b"), Acceptance::FinalState),
        (clean.replace("<push>Z", "<push>A Z"), Acceptance::FinalState),
        (clean.replace("<final/>", "<final/><initial/>"), Acceptance::FinalState),
        (clean.replace("push>", "write>"), Acceptance::FinalState),
    ];
    let warnings = doubtful.map(|(file, acceptance)| match &import_by(file, acceptance).unwrap().warnings[..] {
        [warning] => warning.to_string(),
        warnings => panic!("{warnings:?}"),
    });
    insta::assert_snapshot!(warnings.join("\n\n"));
}

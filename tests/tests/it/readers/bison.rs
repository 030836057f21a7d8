//! The translation of grammars, against the parsers that bison generates. These tests need `bison` and `cc`.
//!
//! Run them with `cargo test --test it readers::bison -- --ignored`. The variable `PDACERT_GRAMMARS` may name a folder
//! of further grammars, without code.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;
use std::process::Command;
use std::{env, fs};

use fastrand::Rng;
use pdacert::import::{END_MARKER, Reader};
use pdacert_certs::Statement;
use pdacert_certs::statement::{Config, Label, Rule};
use pdacert_tests::{Sandbox, repository};

use super::reports::{FILE_DIRECTIVES, kept};
use super::{error, read};

const KEPT: [&str; 6] = ["calculator", "levels", "chained", "lalr", "ielr", "ending"];

/// Reads words of token numbers, each ended by 0, and prints 1 for each that parses without an error. Bison calls
/// `YYLLOC_DEFAULT` on each reduction, which lets it give up on a parser that loops.
const DRIVER: &str = r#"
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
static jmp_buf rejection;
static int ended, reductions;
#define YY_(text) text
#define YYLLOC_DEFAULT(...) if (++reductions > 100000) longjmp(rejection, 1)
int yylex(void) { int token = 0; if (!ended && scanf("%d", &token) != 1) exit(0); ended = !token; return token; }
void yyerror(const char *message) { longjmp(rejection, 1); }
#include "parser.c"
int main(void) {
  for (;;) {
    volatile int accepted = 0;
    ended = reductions = 0;
    if (!setjmp(rejection)) accepted = !yyparse();
    while (!ended) yylex();
    printf("%d", accepted);
  }
}
"#;

type Word = Vec<String>;

/// A grammar that bison and `cc` have compiled from the original file.
struct Compiled {
    sandbox: Sandbox,
    /// By name. The end of the input and `error` are not among them.
    numbers: BTreeMap<String, u32>,
    /// The first is `$accept`. Tokens have their names, not their aliases.
    productions: Vec<(String, Word)>,
}

fn run(sandbox: &Sandbox, line: &str) -> Option<String> {
    let output = Command::new("sh").args(["-c", line]).current_dir(sandbox.path("")).output().unwrap();
    output.status.success().then(|| String::from_utf8(output.stdout).unwrap())
}

impl Compiled {
    /// None if bison refuses the grammar.
    fn new(grammar: &str) -> Option<Self> {
        let sandbox = Sandbox::with("g.y", grammar);
        sandbox.write("driver.c", DRIVER);
        run(&sandbox, "bison -Wnone --locations '-Dapi.token.prefix={T_}' --xml=g.xml -o parser.c g.y")?;
        run(&sandbox, "cc -w -o parser driver.c").expect("the parser compiles");
        let code = sandbox.read_text("parser.c");
        let enumerators = code.lines().filter_map(|line| line.trim().strip_prefix("T_")?.split_once(" = "));
        let names: HashMap<&str, &str> =
            enumerators.map(|(name, rest)| (rest.split([',', ' ']).next().unwrap(), name)).collect();

        let report = sandbox.read_text("g.xml");
        let report = roxmltree::Document::parse(&report).unwrap();
        let elements = |name| report.descendants().filter(move |node| node.has_tag_name(name));
        let mut numbers = BTreeMap::new();
        let mut renamed = HashMap::new();
        for token in elements("terminal") {
            let [shown, number] = ["name", "token-number"].map(|name| token.attribute(name).unwrap());
            if number != "0" && shown != "error" {
                let name = if shown.starts_with('"') { names[number] } else { shown };
                numbers.insert(name.to_owned(), number.parse().unwrap());
                renamed.insert(shown, name);
            }
        }
        let production = |rule: roxmltree::Node| {
            let texts = rule.descendants().filter(|node| node.has_tag_name("lhs") || node.has_tag_name("symbol"));
            let mut symbols =
                texts.filter_map(|node| node.text()).map(|text| renamed.get(text).unwrap_or(&text).to_string());
            (symbols.next().unwrap(), symbols.collect())
        };
        let productions = elements("rule").map(production).collect();
        Some(Self { sandbox, numbers, productions })
    }

    fn accepts(&self, words: &[Word]) -> Vec<bool> {
        let numbers = words.iter().flat_map(|word| word.iter().map(|token| self.numbers[token]).chain([0]));
        self.sandbox.write("words", numbers.map(|number| format!("{number} ")).collect::<String>());
        run(&self.sandbox, "./parser < words").unwrap().chars().map(|answer| answer == '1').collect()
    }

    /// Sentences of the grammar as it is written, whatever its conflicts, and near misses of them.
    fn sample(&self, count: usize, random: &mut Rng) -> Vec<Word> {
        let is_nonterminal = |symbol: &String| self.productions.iter().any(|(left, _)| left == symbol);
        // Some word of each nonterminal, to close a derivation with.
        let mut closings: HashMap<&String, Word> = HashMap::new();
        for _ in 0..self.productions.len().min(50) {
            for (left, right) in &self.productions {
                let closing = |symbol| match self.numbers.contains_key(symbol) {
                    true => Some(vec![String::clone(symbol)]),
                    false => closings.get(symbol).cloned().or_else(|| (!is_nonterminal(symbol)).then(Vec::new)),
                };
                let word = right.iter().map(closing).collect::<Option<Vec<_>>>().map(|parts| parts.concat());
                if let Some(word) = word.filter(|word| closings.get(left).is_none_or(|known| word.len() < known.len()))
                {
                    closings.insert(left, word);
                }
            }
        }
        let tokens: Vec<&String> = self.numbers.keys().collect();
        let mut words = vec![Vec::new()];
        for _ in 0..count {
            let mut form = vec![self.productions[0].0.clone()];
            for _ in 0..1 << random.u32(2..8) {
                let open = (0..form.len()).filter(|&position| closings.contains_key(&form[position]));
                let Some(position) = random.choice(open.collect::<Vec<_>>()) else { break };
                let rights =
                    self.productions.iter().filter(|(left, _)| *left == form[position]).map(|(_, right)| right);
                form.splice(position..=position, random.choice(rights.collect::<Vec<_>>()).unwrap().clone());
            }
            let closed = form.iter().flat_map(|symbol| closings.get(symbol).cloned().unwrap_or(vec![symbol.clone()]));
            let mut word: Word = closed.filter(|symbol| self.numbers.contains_key(symbol)).collect();
            for _ in 0..3 {
                words.push(word.clone());
                let from = random.usize(..=word.len());
                let to = word.len().min(from + random.usize(..2));
                word.splice(from..to, random.choice(&tokens).filter(|_| random.bool()).map(|&token| token.clone()));
            }
        }
        words
    }
}

/// Runs a statement, and checks on the way that it never has a choice.
fn accepts(statement: &Statement, start: &Config, word: &[&str]) -> bool {
    let mut state = start.state;
    let mut stack: Vec<u32> = start.stack.iter().rev().copied().collect();
    let mut unread = word;
    while let Some(top) = stack.pop() {
        if unread.is_empty() && statement.finals.as_ref().is_some_and(|finals| finals.contains(&state)) {
            return true;
        }
        let first = statement.rules.partition_point(|rule| (rule.state, rule.symbol) < (state, top));
        let rules = statement.rules[first..].iter().take_while(|rule| (rule.state, rule.symbol) == (state, top));
        let is_enabled = |rule: &&Rule| match rule.label {
            Label::Letter(letter) => unread.first() == Some(&statement.letters[letter as usize].as_str()),
            _ => true,
        };
        let mut enabled = rules.filter(is_enabled);
        let Some(rule) = enabled.next() else { return false };
        assert_eq!(enabled.next(), None);
        unread = &unread[usize::from(rule.label != Label::Tau)..];
        state = rule.target.state;
        stack.extend(rule.target.stack.iter().rev());
    }
    unread.is_empty() && statement.finals.is_none()
}

/// Compares both models of a grammar with its parser. Gives how many words that rejects and accepts.
fn agree(grammar: &str, sentences: usize, random: &mut Rng) -> [usize; 2] {
    let imported = Reader::new().read_bytes("g.y", grammar.as_bytes());
    let Some(compiled) = Compiled::new(grammar) else {
        assert!(imported.is_err(), "{grammar}");
        return [0; 2];
    };
    let alone = imported.unwrap_or_else(|error| panic!("{error}\n{grammar}"));
    let paired = Reader::new().combine(alone.clone(), alone.clone()).unwrap().statement;
    let words = compiled.sample(sentences, random);
    let answers = compiled.accepts(&words);
    assert_eq!(answers.len(), words.len());
    let mut counts = [0; 2];
    for (word, expected) in words.iter().zip(answers) {
        let mut word: Vec<&str> = word.iter().map(String::as_str).collect();
        assert_eq!(
            accepts(&alone.statement, alone.statement.start.as_ref().unwrap(), &word),
            expected,
            "{word:?}\n{grammar}"
        );
        word.push(END_MARKER);
        assert_eq!(accepts(&paired, &paired.claims[0].right, &word), expected, "{word:?}\n{grammar}");
        counts[usize::from(expected)] += 1;
    }
    counts
}

/// Small, and full of conflicts, cycles and empty productions.
fn random_grammar(random: &mut Rng) -> String {
    let mut pick = |choices: &[&'static str]| choices[random.usize(..choices.len())];
    let mut text = format!("%define lr.type {}\n", pick(&["lalr", "ielr", "canonical-lr"]));
    writeln!(text, "%define lr.default-reduction {}\n%token END 0", pick(&["most", "consistent", "accepting"]))
        .unwrap();
    for token in ["'a'", "'b'", "'c'"] {
        writeln!(text, "%{} {token}", pick(&["token", "token", "left", "right", "nonassoc", "precedence"])).unwrap();
    }
    text += "%%\n";
    for left in ["s", "s", "s", "t", "t", "t", "u", "u"] {
        let symbols = ["'a'", "'b'", "'c'", "'a'", "'b'", "'c'", "s", "t", "u", "s", "t", "u", "", "", "", "", "", ""];
        let right = [pick(&symbols), pick(&symbols), pick(&["", "", "", "", "{}", "error", "END"]), pick(&symbols)];
        writeln!(text, "{left}: {} {};", right.join(" "), pick(&["", "", "%prec 'b'"])).unwrap();
    }
    text
}

#[test]
#[ignore = "needs bison and cc"]
fn models_accept_what_the_compiled_parsers_do() {
    let random = &mut Rng::with_seed(0);
    let mut grammars: Vec<String> = KEPT.map(|name| kept(&format!("{name}.y"))).into();
    grammars.extend((0..150).map(|_| random_grammar(random)));
    for entry in env::var_os("PDACERT_GRAMMARS")
        .into_iter()
        .flat_map(|folder| fs::read_dir(repository("").join(folder)).unwrap())
    {
        let path = entry.unwrap().path();
        grammars
            .extend(path.extension().filter(|&extension| extension == "y").map(|_| fs::read_to_string(&path).unwrap()));
    }
    let counts: Vec<[usize; 2]> = grammars.iter().map(|grammar| agree(grammar, 200, random)).collect();
    let [rejected, accepted] = [0, 1].map(|answer| counts.iter().map(|count| count[answer]).sum::<usize>());
    println!("{} grammars: {accepted} words accepted, {rejected} rejected", grammars.len());
    assert!(accepted > 10_000 && rejected > 10_000);
}

#[test]
#[ignore = "needs bison"]
fn a_grammar_has_the_language_of_its_kept_report() {
    for name in KEPT {
        let [grammar, report] = ["y", "xml"].map(|extension| read(name, kept(&format!("{name}.{extension}"))));
        let combined = super::combine(grammar, report);
        assert_eq!(super::verdict(&combined), pdacert_certs::statement::Verdict::Equivalent, "{name}");
    }
}

#[test]
#[ignore = "needs bison"]
fn reading_a_grammar_leaves_no_file() {
    let sandbox = Sandbox::with("own.m4", "m4_fatal([the skeleton was loaded])");
    let directives = FILE_DIRECTIVES.replace("DIR", sandbox.path("").to_str().unwrap());
    sandbox.write("g.y", directives + &kept("levels.y"));
    let output = sandbox.pdacert_command(&["import", "g.y"]).env("TMPDIR", sandbox.path("")).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), read("g.y", kept("levels.y")).to_model(), "{output:?}");
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 2);
}

#[test]
#[ignore = "needs bison"]
fn a_refusal_has_the_words_of_bison_and_the_place_in_the_file() {
    let message = error("g.y", "%{\n/* é */\n%}\n%%\ns: 'a' { \"é\"; }\tmissing;");
    assert!(message.starts_with("g.y:5:17: bison refuses this grammar: symbol"), "{message}");
    assert!(error("g.y", "%expect 0\n%%\ns: 'a' | s s;").contains("shift/reduce conflicts: 1 found, 0 expected"));
    assert!(error("g.y", "%glr-parser\n%%\ns: 'a' | s s %merge <f> %dprec 1;").contains("GLR"));
}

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
use pdacert_certs::statement::Verdict::Equivalent;
use pdacert_certs::statement::{Config, Label, Rule};
use pdacert_tests::{Sandbox, repository};

use super::reports::{FILE_DIRECTIVES, kept, shortest_difference};
use super::{error, read};

const KEPT: [&str; 6] = ["calculator", "levels", "chained", "lalr", "ielr", "ending"];
const SENTENCES: usize = 200;
/// The parses of a longer one may be too many for a GLR parser.
const LONGEST_AMBIGUOUS_WORD: usize = 7;

/// Reads words of token numbers, each ended by 0, and prints 1 for each that parses without an error. Bison calls
/// `YYLLOC_DEFAULT` on each reduction, which lets it give up on a parser that loops. `either` merges the parses of GLR.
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
#define either(first, second) first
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
        run(&sandbox, "cc -w -o parser driver.c").unwrap_or_else(|| panic!("cc refuses the parser of\n{grammar}"));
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

/// Runs a statement. Unless it may fork, checks on the way that it never has a choice.
fn accepts(statement: &Statement, start: &Config, word: &[&str], may_fork: bool) -> bool {
    let mut pending = vec![(start.state, Vec::from_iter(start.stack.iter().rev().copied()), word)];
    while let Some((state, mut stack, unread)) = pending.pop() {
        let is_accepting = statement.finals.as_ref().map_or(stack.is_empty(), |finals| finals.contains(&state));
        if unread.is_empty() && is_accepting {
            return true;
        }
        let Some(top) = stack.pop() else { continue };
        let first = statement.rules.partition_point(|rule| (rule.state, rule.symbol) < (state, top));
        let rules = statement.rules[first..].iter().take_while(|rule| (rule.state, rule.symbol) == (state, top));
        let is_enabled = |rule: &&Rule| match rule.label {
            Label::Letter(letter) => unread.first() == Some(&statement.letters[letter as usize].as_str()),
            _ => true,
        };
        pending.extend(rules.filter(is_enabled).map(|Rule { label, target, .. }| {
            let stack = stack.iter().chain(target.stack.iter().rev()).copied().collect();
            (target.state, stack, &unread[usize::from(*label != Label::Tau)..])
        }));
        assert!(may_fork || pending.len() <= 1);
    }
    false
}

/// Compares the models of a grammar with its parser: alone, and on either side of a grammar that is near it.
/// Gives how many words the parser rejects and accepts.
fn agree(grammar: &str, neighbour: &str, random: &mut Rng) -> [usize; 2] {
    let imported = Reader::new().read_bytes("g.y", grammar.as_bytes());
    let Some(compiled) = Compiled::new(grammar) else {
        assert!(imported.is_err(), "{grammar}");
        return [0; 2];
    };
    let alone = imported.unwrap_or_else(|error| panic!("{error}\n{grammar}"));
    let other = Reader::new().read_bytes("other.y", neighbour.as_bytes()).unwrap_or_else(|_| alone.clone());
    let on_left = super::combine(alone.clone(), other.clone()).statement;
    let on_right = super::combine(other, alone.clone()).statement;
    let is_glr = grammar.contains("%glr-parser");
    let mut words = compiled.sample(SENTENCES, random);
    words.retain(|word| !is_glr || word.len() <= LONGEST_AMBIGUOUS_WORD);
    let answers = compiled.accepts(&words);
    assert_eq!(answers.len(), words.len());
    let mut counts = [0; 2];
    for (word, expected) in words.iter().zip(answers) {
        let ended: Vec<&str> = word.iter().map(String::as_str).chain([END_MARKER]).collect();
        let found = [
            accepts(&alone.statement, alone.statement.start.as_ref().unwrap(), &ended[..word.len()], is_glr),
            accepts(&on_left, &on_left.claims[0].left, &ended, is_glr),
            accepts(&on_right, &on_right.claims[0].right, &ended, is_glr),
        ];
        assert_eq!(found, [expected; 3], "{word:?}\n{grammar}\n{neighbour}");
        counts[usize::from(expected)] += 1;
    }
    counts
}

fn pick(choices: &[&'static str], random: &mut Rng) -> &'static str {
    choices[random.usize(..choices.len())]
}

fn random_precedences(random: &mut Rng) -> String {
    let kinds = ["token", "token", "left", "right", "nonassoc", "precedence"];
    ["'a'", "'b'", "'c'"].map(|token| format!("%{} {token}\n", pick(&kinds, random))).concat()
}

/// It has no cycle and no hidden left recursion, on which a GLR parser runs for ever.
fn random_glr_grammar(random: &mut Rng) -> String {
    // Bison writes broken code for a `%merge` in a rule that is never used.
    let mut text = format!("%glr-parser\n{}%%\ns: t u %merge <either>;\n", random_precedences(random));
    let tokens = ["'a'", "'b'", "'c'"];
    let symbols = ["'a'", "'b'", "'c'", "s", "t", "u"];
    for left in ["s", "t", "u"] {
        writeln!(text, "{left}: {} %merge <either>;", pick(&tokens, random)).unwrap();
        for _ in 0..2 {
            let right = [&symbols[..], &symbols, &["", "", "{}", "t", "'a'"]].map(|choices| pick(choices, random));
            writeln!(text, "{left}: {} %merge <either>;", right.join(" ")).unwrap();
        }
    }
    text
}

/// The grammar without one of its last lines.
fn neighbour(grammar: &str, random: &mut Rng) -> String {
    let mut lines: Vec<&str> = grammar.lines().collect();
    lines.remove(lines.len() - 1 - random.usize(..lines.len().min(4)));
    lines.join("\n")
}

/// Small, and full of conflicts, cycles and empty productions.
fn random_grammar(random: &mut Rng) -> String {
    let mut text = format!("%define lr.type {}\n", pick(&["lalr", "ielr", "canonical-lr"], random));
    writeln!(text, "%define lr.default-reduction {}", pick(&["most", "consistent", "accepting"], random)).unwrap();
    writeln!(text, "%token END 0\n{}%%", random_precedences(random)).unwrap();
    for left in ["s", "s", "s", "t", "t", "t", "u", "u"] {
        let symbols = ["'a'", "'b'", "'c'", "'a'", "'b'", "'c'", "s", "t", "u", "s", "t", "u", "", "", "", "", "", ""];
        let oddities = ["", "", "", "", "{}", "error", "END"];
        let right = [&symbols[..], &symbols, &oddities, &symbols].map(|choices| pick(choices, random));
        writeln!(text, "{left}: {} {};", right.join(" "), pick(&["", "", "%prec 'b'"], random)).unwrap();
    }
    text
}

#[test]
#[ignore = "needs bison and cc"]
fn models_accept_what_the_compiled_parsers_do() {
    let random = &mut Rng::with_seed(0);
    let mut grammars: Vec<String> = KEPT.map(|name| kept(&format!("{name}.y"))).into();
    grammars.extend((0..150).map(|_| random_grammar(random)));
    grammars.extend((0..60).map(|_| random_glr_grammar(random)));
    for entry in env::var_os("PDACERT_GRAMMARS")
        .into_iter()
        .flat_map(|folder| fs::read_dir(repository("").join(folder)).unwrap())
    {
        let path = entry.unwrap().path();
        grammars
            .extend(path.extension().filter(|&extension| extension == "y").map(|_| fs::read_to_string(&path).unwrap()));
    }
    let counts: Vec<[usize; 2]> =
        grammars.iter().map(|grammar| agree(grammar, &neighbour(grammar, random), random)).collect();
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
        assert_eq!(super::verdict(&combined), Equivalent, "{name}");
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
}

#[test]
#[ignore = "needs bison"]
fn a_glr_parser_accepts_what_has_any_parse() {
    let rules = "%%\ns: x 'b' 'c' | y 'b' 'd'; x: 'a'; y: 'a';";
    let glr = || read("glr.y", format!("%glr-parser\n{rules}"));
    let against_default = super::combine(glr(), read("lalr.y", rules));
    assert!(shortest_difference(&against_default).starts_with("only glr.y accepts `'a' 'b' 'd'`"));
    assert!(super::warnings(&against_default)[0].contains("if it has any parse"));
    for other in [read("plain.y", "%%\ns: 'a' 'b' 'c' | 'a' 'b' 'd';"), read("g.bnf", "S -> a b c | a b d")] {
        let findings = pdacert::Prover::new().prove(&super::combine(glr(), other).statement).unwrap();
        assert_eq!(pdacert::check(&findings.certificate()).unwrap().verdict("compare"), Some(Equivalent));
    }
}

//! The automaton of a parser as a statement: with the end of the input as a letter, or without.

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexSet;
use pdacert_certs::statement::{Config, Label, State, Symbol};
use pdacert_certs::{Statement, limits};

use super::Parser;
use super::automaton::{Automaton, ControlId, Effect, READING, Rule, too_large};
use super::merge::merge_alike;
use super::tables::{Control, END, LrState, Tables, Task, Token};
use crate::import::Remark;
use crate::import::builder::Builder;
use crate::import::reader::Stop;

/// Explains a translated parser to the reader of its model.
pub(super) const LEGEND: &str = "\
# The parser that bison makes of a grammar. The stack symbol `17` is state 17 of bison's report, or one that acts alike.
# The state `A/2/t` pops 2 more and then goes to the nonterminal A, with the lookahead t; `ready` waits for a token.
# `complete` does so too where the input may end, and symbols such as `17.1` remember whether it may.
# In `fork/t`, a GLR parser tries each of its actions for the lookahead t.
";

/// Gives names to the parts of an automaton as they come to be used.
struct Writer<'a> {
    automaton: &'a Automaton,
    nonterminals: &'a [String],
    letters: &'a [String],
    builder: Builder,
    states: HashMap<ControlId, State>,
    labels: HashMap<Option<Token>, Label>,
}

impl<'a> Writer<'a> {
    fn new(automaton: &'a Automaton, nonterminals: &'a [String], letters: &'a [String]) -> Self {
        let builder = Builder::default();
        Self { automaton, nonterminals, letters, builder, states: HashMap::default(), labels: HashMap::default() }
    }

    /// A name holds no number of an LR state, so the states of two versions of a grammar sort alike.
    fn state(&mut self, control: ControlId) -> State {
        *self.states.entry(control).or_insert_with(|| {
            let Control { lookahead, task } = self.automaton.controls[control as usize];
            let lookahead = lookahead.map_or(String::new(), |token| format!("/{}", self.letters[token as usize]));
            self.builder.states.fresh(&match task {
                Task::Consult if control == READING => "ready".to_owned(),
                Task::Consult => format!("fork{lookahead}"),
                Task::Accept => "accept".to_owned(),
                Task::Reduce(left, pops) => format!("{}/{pops}{lookahead}", self.nonterminals[left as usize]),
            })
        })
    }

    fn label(&mut self, token: Option<Token>) -> Label {
        let letter = token.map(|token| self.letters[token as usize].as_str());
        *self.labels.entry(token).or_insert_with(|| self.builder.label(letter))
    }
}

/// The rules and the starts of a model that accepts, by empty stack, each input of a parser followed by the letter of
/// [`END`]. `letters` names the tokens, and `name` the LR states.
pub(super) fn with_end_marker(
    automaton: &Automaton,
    nonterminals: &[String],
    letters: &[String],
    name: impl Fn(LrState) -> String,
) -> (Builder, Vec<Config>) {
    let mut writer = Writer::new(automaton, nonterminals, letters);
    let mut symbols = HashMap::default();
    let mut symbol = |writer: &mut Writer, state: LrState| {
        *symbols.entry(state).or_insert_with(|| writer.builder.symbols.number(&name(state)))
    };
    for &Rule { control, top, token, effect } in &automaton.rules {
        let (next, pushed) = match &automaton.effects[effect as usize] {
            Effect::Pop(next) => (*next, Vec::new()),
            Effect::Push(next, above) => {
                (*next, above.iter().rev().chain([&top]).map(|&state| symbol(&mut writer, state)).collect())
            }
        };
        let head = (writer.state(control), symbol(&mut writer, top));
        let label = writer.label(token);
        let next = writer.state(next);
        writer.builder.rule(head, label, next, pushed);
    }
    let start = |start: &Vec<LrState>| {
        let stack = start.iter().rev().map(|&state| symbol(&mut writer, state)).collect();
        Config { state: writer.state(READING), stack }
    };
    let starts = automaton.starts.iter().map(start).collect();
    (writer.builder, starts)
}

/// It accepts the inputs of the parser.
pub(super) fn without_end_marker(parser: &Parser, letters: &[String], stop: &Stop) -> Result<Statement, Remark> {
    let mut automaton = merge_alike(parser.automaton.clone(), stop)?;
    if !parser.tables.forks() {
        return by_final_state(&parser.tables, &automaton, letters, stop);
    }
    // One more choice does no harm: that the input ends here.
    automaton.rules.iter_mut().for_each(|rule| _ = rule.token.take_if(|token| *token == END));
    let (builder, mut starts) =
        with_end_marker(&automaton, &parser.tables.nonterminals, letters, |state| state.to_string());
    Ok(builder.finish(starts.remove(0), None))
}

/// An LR state, and those of its exits at the end of the input with which the stack below it accepts.
type Foreseeing = (LrState, Vec<ControlId>);

/// Knows, for each stack, whether the parser would accept if the input ended there.
struct Foresight {
    /// For each LR state: each control state that can meet it at the end of the input, and the one that it is popped in.
    endings: Vec<Vec<(ControlId, ControlId)>>,
    /// In the order of the statement's symbols.
    symbols: IndexSet<Foreseeing, RandomState>,
}

impl Foresight {
    /// The symbol for an LR state that is pushed above another symbol, or on the empty stack.
    fn above(&mut self, lower: Option<Symbol>, state: LrState) -> Symbol {
        let exits = self.endings[state as usize].iter().map(|&(_, exit)| exit);
        let mut accepting: Vec<_> = exits.filter(|&exit| lower.is_none_or(|lower| self.accepts(exit, lower))).collect();
        accepting.sort_unstable();
        accepting.dedup();
        self.symbols.insert_full((state, accepting)).0 as Symbol
    }

    fn accepts(&self, control: ControlId, top: Symbol) -> bool {
        let (state, accepting) = &self.symbols[top as usize];
        self.endings[*state as usize].iter().any(|(entry, exit)| *entry == control && accepting.contains(exit))
    }

    /// The symbols for LR states above a symbol, followed by that symbol. The top is first.
    fn push(&mut self, lower: Option<Symbol>, states: &[LrState]) -> Vec<Symbol> {
        let mut stack = Vec::from_iter(lower);
        for &state in states {
            stack.push(self.above(stack.last().copied(), state));
        }
        stack.reverse();
        stack
    }
}

/// The model of a deterministic parser, which is deterministic too.
fn by_final_state(
    tables: &Tables,
    automaton: &Automaton,
    letters: &[String],
    stop: &Stop,
) -> Result<Statement, Remark> {
    let mut rules = vec![Vec::new(); tables.states.len()];
    let mut endings = vec![Vec::new(); tables.states.len()];
    for rule in &automaton.rules {
        let is_ending = rule.token.or(automaton.controls[rule.control as usize].lookahead) == Some(END);
        match automaton.effects[rule.effect as usize] {
            // At the end of the input the parser never waits for a token, so each rule pops.
            Effect::Pop(exit) if is_ending => endings[rule.top as usize].push((rule.control, exit)),
            _ => rules[rule.top as usize].push(rule),
        }
    }
    let mut foresight = Foresight { endings, symbols: IndexSet::default() };
    let mut writer = Writer::new(automaton, &tables.nonterminals, letters);
    let complete = writer.builder.states.fresh("complete");
    let state = |writer: &mut Writer, foresight: &Foresight, control: ControlId, top: Symbol| {
        if control == READING && foresight.accepts(READING, top) { complete } else { writer.state(control) }
    };
    let stack = foresight.push(None, &automaton.starts[0]);
    let start = Config { state: state(&mut writer, &foresight, READING, stack[0]), stack };

    let mut copies = vec![0; tables.states.len()];
    let mut size = 0;
    let mut position = 0;
    while let Some(&(lr_state, _)) = foresight.symbols.get_index(position) {
        stop.check()?;
        let copy = &mut copies[lr_state as usize];
        let name = if *copy == 0 { lr_state.to_string() } else { format!("{lr_state}.{copy}") };
        *copy += 1;
        let top = writer.builder.symbols.number(&name);
        for rule in &rules[lr_state as usize] {
            let (next, pushed) = match &automaton.effects[rule.effect as usize] {
                Effect::Pop(next) => (writer.state(*next), Vec::new()),
                Effect::Push(_, above) => {
                    let pushed = foresight.push(Some(top), above);
                    (state(&mut writer, &foresight, READING, pushed[0]), pushed)
                }
            };
            size += 1 + pushed.len();
            let head = (state(&mut writer, &foresight, rule.control, top), top);
            let label = writer.label(rule.token);
            writer.builder.rule(head, label, next, pushed);
        }
        if size > limits::STATEMENT_SIZE {
            return Err(too_large());
        }
        position += 1;
    }
    Ok(writer.builder.finish(start, Some(vec![complete])))
}

//! Turns transitions that read and pop strings into rules that pop one symbol and read one letter at most.
//!
//! A state first pops silently for as long as that can tell more transitions apart, and so learns which ones apply
//! without guessing. Those then share a state for each prefix of what they read. So a deterministic automaton stays
//! deterministic, and each added silent step is inert.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};
use pdacert_certs::statement::Relation;
use pdacert_certs::{limits, parse};

use super::model::{Model, Rule, State, Symbol};
use super::{Acceptance, Machine, Name, Remark, Transition};
use crate::import::builder::writable;
use crate::import::reader::Stop;
use crate::pda::Pda;

/// What a rule counts towards the limit on size, beside the symbols that it pushes.
const RULE_SIZE: usize = 16;
/// The name of an added state shows no more symbols of a string than this.
const LONGEST_SPELLED: usize = 24;

pub(super) struct Translation {
    pub model: Model,
    pub accepts_something: bool,
}

/// A state of the translation.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Node {
    state: usize,
    /// Taken off the stack to see what lies below; JFLAP has them there still.
    popped: Vec<Name>,
    /// The part of a string that has been read.
    read: Vec<Name>,
    /// Under acceptance by empty stack: the stack has been empty since the last letter.
    has_accepted: bool,
}

struct Translator<'a> {
    machine: &'a Machine,
    acceptance: Acceptance,
    outgoing: Vec<Vec<&'a Transition>>,
    /// The first ones are JFLAP's states. None is the state that empties the stack.
    nodes: Vec<Option<Node>>,
    positions: HashMap<Option<Node>, usize>,
    rules: Vec<Rule>,
    /// The rules that are a transition just as it was drawn. They stay even if they can never fire.
    drawn: HashSet<Rule>,
    size: usize,
}

pub(super) fn translate(machine: &Machine, acceptance: Acceptance, stop: &Stop) -> Result<Translation, Remark> {
    let too_large = || Remark(None, "the automaton is too large once its strings are spelled out".to_owned());
    let mut translator = Translator::new(machine, acceptance);
    let strings = machine.transitions.iter().flat_map(|transition| [&transition.pop, &transition.push]);
    let names = strings.flatten().chain([&machine.first_symbol]).cloned();
    let symbols: BTreeSet<Symbol> = names.map(Symbol::Named).chain([Symbol::Bottom]).collect();
    let mut position = 0;
    while position < translator.nodes.len() {
        stop.check()?;
        for top in &symbols {
            translator.add_rules(position, top);
            if translator.size > limits::STATEMENT_SIZE {
                return Err(too_large());
            }
        }
        position += 1;
    }
    translator.finish().ok_or_else(too_large)
}

impl<'a> Translator<'a> {
    fn new(machine: &'a Machine, acceptance: Acceptance) -> Self {
        let mut outgoing = vec![Vec::new(); machine.states.len()];
        machine.transitions.iter().for_each(|transition| outgoing[transition.from].push(transition));
        let mut translator = Self {
            machine,
            acceptance,
            outgoing,
            nodes: Vec::new(),
            positions: HashMap::default(),
            rules: Vec::new(),
            drawn: HashSet::default(),
            size: 0,
        };
        for state in 0..machine.states.len() {
            translator.position(Some(Node { state, ..Node::default() }));
        }
        translator
    }

    fn position(&mut self, node: Option<Node>) -> usize {
        self.size += node.as_ref().map_or(0, |node| node.popped.len() + node.read.len());
        *self.positions.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            self.nodes.len() - 1
        })
    }

    fn add(&mut self, (state, top): (usize, &Symbol), letter: Option<&Name>, next: Option<Node>, pushed: Vec<Symbol>) {
        let next = self.position(next);
        self.size += RULE_SIZE + pushed.len();
        self.rules.push(Rule { state, top: top.clone(), letter: letter.cloned(), next, pushed });
    }

    fn add_rules(&mut self, position: usize, top: &Symbol) {
        let head = (position, top);
        let Some(node) = self.nodes[position].clone() else { return self.add(head, None, None, Vec::new()) };
        let mut visible = node.popped.clone();
        if let Symbol::Named(symbol) = top {
            visible.push(symbol.clone());
        }
        let accepts_here = self.acceptance == Acceptance::EmptyStack && visible.is_empty() && node.read.is_empty();
        if node.has_accepted {
            self.add(head, None, None, Vec::new());
        } else if accepts_here {
            self.add(head, None, Some(node.clone()), Vec::new());
        }

        let transitions = self.outgoing[node.state].clone();
        let needs_more = |t: &&Transition| t.pop.len() > visible.len() && t.pop.starts_with(&visible);
        if *top != Symbol::Bottom && transitions.iter().any(needs_more) {
            if node.read.is_empty() {
                self.add(head, None, Some(Node { popped: visible, ..node }), Vec::new());
            }
            return;
        }
        for transition in transitions.into_iter().filter(|transition| visible.starts_with(&transition.pop)) {
            let letter = match transition.read.strip_prefix(&node.read[..]) {
                Some([]) if node.read.is_empty() => None,
                Some([letter]) => Some(letter),
                Some([letter, ..]) => {
                    let read = [&node.read[..], std::slice::from_ref(letter)].concat();
                    self.add(
                        head,
                        Some(letter),
                        Some(Node { read, has_accepted: false, ..node.clone() }),
                        vec![top.clone()],
                    );
                    continue;
                }
                _ => continue,
            };
            let kept = &visible[transition.pop.len()..];
            let pushed = transition.push.iter().chain(kept).cloned().map(Symbol::Named);
            let pushed = pushed.chain((*top == Symbol::Bottom).then_some(Symbol::Bottom)).collect();
            let has_accepted = letter.is_none() && (node.has_accepted || (accepts_here && !transition.push.is_empty()));
            self.add(head, letter, Some(Node { state: transition.to, has_accepted, ..Node::default() }), pushed);
            if position < self.machine.states.len() && transition.pop.len() == 1 {
                self.drawn.extend(self.rules.last().cloned());
            }
        }
    }

    fn named_states(&self) -> Vec<State> {
        let mut taken = HashMap::<String, usize>::default();
        let mut states: Vec<State> = Vec::new();
        for (position, node) in self.nodes.iter().enumerate() {
            let (wish, legend) = match node {
                _ if position < self.machine.states.len() => (self.machine.states[position].name.clone(), None),
                Some(node) => describe(node, &states[node.state].name),
                None => ("accept".to_owned(), Some("`accept` empties the stack.")),
            };
            let wish = writable(&wish);
            let mut name = wish.clone();
            while taken.contains_key(&name) {
                name = format!("{wish}.{}", taken.entry(wish.clone()).and_modify(|uses| *uses += 1).or_default());
            }
            taken.insert(name.clone(), 1);
            states.push(State { name, legend });
        }
        states
    }

    /// Drops the added rules that can never fire, and the bottom symbol if it makes no difference.
    fn finish(self) -> Option<Translation> {
        let Self { machine, acceptance, .. } = self;
        let finals = (0..machine.states.len()).filter(|&state| machine.states[state].is_final);
        let finals = (acceptance == Acceptance::FinalState).then(|| finals.collect());
        let states = self.named_states();
        let has_expansions = machine.transitions.iter().any(|transition| transition.pop.len() != 1);
        let mut model = Model {
            states,
            initial: machine.initial,
            first_symbol: Symbol::Named(machine.first_symbol.clone()),
            finals,
            has_bottom: true,
            has_expansions,
            rules: self.rules,
        };

        let reached = reachable_heads(&model.text(Relation::Branching, None))?;
        let is_reached =
            |state: usize, top: &Symbol| reached.contains(&(model.states[state].name.clone(), Some(top.name())));
        let mut seen = HashSet::default();
        model.rules.retain(|rule| {
            (is_reached(rule.state, &rule.top) || self.drawn.contains(rule)) && seen.insert(rule.clone())
        });

        let accepts_something = match &model.finals {
            Some(finals) => {
                let names: HashSet<&String> = finals.iter().map(|&state| &model.states[state].name).collect();
                reached.iter().any(|(state, _)| names.contains(state))
            }
            None => reached.iter().any(|(_, top)| top.is_none()),
        };
        let looks_at_bottom =
            (machine.states.len()..model.states.len()).any(|state| is_reached(state, &Symbol::Bottom));
        let fires_on_bottom = model.rules.iter().any(|rule| rule.top == Symbol::Bottom && !rule.pushed.is_empty());
        if !looks_at_bottom && !fires_on_bottom {
            model.has_bottom = false;
            model.rules.retain(|rule| rule.top != Symbol::Bottom);
        }
        Some(Translation { model, accepts_something })
    }
}

/// A name for an added state, and the comment that explains such names.
fn describe(node: &Node, state: &str) -> (String, Option<&'static str>) {
    let part = |text: &[Name], open: char, close: char| match text.len() {
        0 => String::new(),
        length => format!("{open}{}{close}", text[..length.min(LONGEST_SPELLED)].concat()),
    };
    let accepted = if node.has_accepted { "+" } else { "" };
    let legend = if !node.read.is_empty() {
        "`q{ab}` is `q` in the middle of a string, of which it has read `ab`."
    } else if !node.popped.is_empty() {
        "`q[XY]` is `q` with `X Y` taken off the stack, to see what lies below."
    } else {
        "`q+` is `q` where the stack has been empty since the last letter."
    };
    (format!("{state}{accepted}{}{}", part(&node.popped, '[', ']'), part(&node.read, '{', '}')), Some(legend))
}

/// The names of the states and top symbols that the start of a model can reach; no symbol for the empty stack.
fn reachable_heads(model: &str) -> Option<HashSet<(String, Option<String>)>> {
    let statement = parse(model).ok()?;
    let pda = Pda::new(&statement);
    let start = pda.start(statement.start.as_ref()?);
    let mut heads = HashSet::default();
    let mut pending = vec![(start.state, &start.stack[..])];
    while let Some((state, stack)) = pending.pop() {
        let mut states = BTreeSet::from([state]);
        for &symbol in stack {
            for &state in &states {
                if heads.insert((state, symbol)) && symbol != pda.bottom() {
                    pending.extend(pda.rules(pda.top(state, symbol)).iter().map(|rule| (rule.state, pda.pushed(rule))));
                }
            }
            states = states.iter().flat_map(|&state| pda.exits(pda.top(state, symbol))).copied().collect();
        }
    }
    let names =
        |(state, symbol)| (statement.states[state as usize].clone(), statement.symbols.get(symbol as usize).cloned());
    Some(heads.into_iter().map(names).collect())
}

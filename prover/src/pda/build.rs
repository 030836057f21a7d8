//! Compiles a statement: final states, constants, the empty stack, and the moves that stand for acceptance.

use foldhash::HashMap;
use pdacert_certs::Statement;
use pdacert_certs::statement::{Constant, EmptyStack, Relation};

use super::pops::Exits;
use super::{Config, Index, Label, Pda, Rule, State, Symbol, Top, TopId};

impl<'a> Pda<'a> {
    pub fn new(statement: &'a Statement) -> Self {
        let stuck = Top { state: 0, symbol: 0, is_alias: false, rules: 0..0 };
        let mut pda = Self {
            statement,
            states: 0,
            tops: vec![stuck; 2],
            index: Index::Sparse(HashMap::default()),
            rules: Vec::with_capacity(statement.rules.len()),
            pushed: Vec::with_capacity(statement.rules.len()),
            exits: Exits::default(),
            silent_exits: Exits::default(),
        };
        let copies = if pda.finals().is_some() { 2 } else { 1 };
        pda.states = copies * statement.states.len().max(1) as u32;
        let cells = pda.states as usize * pda.symbols() as usize;
        if cells <= (1 << 16) + 16 * statement.rules.len() {
            pda.index = Index::Dense(vec![0; cells]);
        }
        pda.add_statement_rules(copies);
        statement.constants.iter().for_each(|(&symbol, constant)| pda.add_constant(symbol, constant));
        pda.add_empty_stack();
        pda.exits = Exits::find(&pda, |_| true);
        pda.silent_exits = Exits::find(&pda, |label| pda.is_silent(label));
        if statement.relation == Relation::Language {
            pda.add_language_rules();
        }
        for position in 0..pda.rules.len() {
            let rule = &pda.rules[position];
            pda.rules[position].next = pda.pushed(rule).first().map_or(0, |&symbol| pda.top(rule.state, symbol));
        }
        pda
    }

    /// The rules added next are this top's.
    fn open(&mut self, state: State, symbol: Symbol, is_alias: bool) {
        let (top, next, symbols) = (self.tops.len() as TopId, self.rules.len() as u32, self.symbols() as usize);
        self.tops.push(Top { state, symbol, is_alias, rules: next..next });
        match &mut self.index {
            Index::Dense(table) => table[state as usize * symbols + symbol as usize] = top,
            Index::Sparse(table) => _ = table.insert((state, symbol), top),
        }
    }

    fn rule(&mut self, label: Label, state: State, stack: &[Symbol]) -> Rule {
        let start = self.pushed.len() as u32;
        self.pushed.extend_from_slice(stack);
        Rule { label, state, pushed: start..self.pushed.len() as u32, next: 0 }
    }

    fn add(&mut self, label: Label, state: State, stack: &[Symbol]) {
        let rule = self.rule(label, state, stack);
        self.rules.push(rule);
        let open = self.tops.len() - 1;
        self.tops[open].rules.end += 1;
    }

    fn add_alias(&mut self, from: (State, Symbol), state: State, stack: &[Symbol]) {
        self.open(from.0, from.1, true);
        self.add(Label::Tau, state, stack);
    }

    fn add_statement_rules(&mut self, copies: u32) {
        for rules in self.statement.rules.chunk_by(|a, b| (a.state, a.symbol) == (b.state, b.symbol)) {
            for copy in 0..copies {
                self.open(rules[0].state * copies + copy, rules[0].symbol, false);
                for rule in rules {
                    let state = self.enter(rule.target.state, copy == 1 && rule.label == Label::Tau);
                    self.add(rule.label, state, &rule.target.stack);
                }
            }
        }
    }

    fn add_constant(&mut self, symbol: Symbol, constant: &Constant) {
        let components: HashMap<&State, &Config> = self.statement.selectors.iter().zip(&constant.components).collect();
        for state in 0..self.states {
            match components.get(&state) {
                None => self.add_alias((state, symbol), state, &[]),
                Some(component) if constant.recursive => {
                    let Some((&top, below)) = component.stack.split_first() else { continue };
                    let copied = self.rules(self.top(component.state, top)).to_vec();
                    self.open(state, symbol, false);
                    for rule in copied {
                        self.add(rule.label, rule.state, &[self.pushed(&rule), below, &[symbol]].concat());
                    }
                }
                Some(component) => self.add_alias((state, symbol), component.state, &component.stack),
            }
        }
    }

    fn add_empty_stack(&mut self) {
        let (exit, nil) = (self.exit(), self.nil());
        self.open(0, nil, false);
        for state in 0..self.states {
            let (next, symbol) = match (self.statement.relation, self.statement.empty_stack) {
                (Relation::Language, _) if self.finals().is_some() && !self.is_accepting(state) => (0, nil),
                (Relation::Language, _) | (_, EmptyStack::Stop) => (0, exit),
                (_, EmptyStack::State) => (state, exit),
                (_, EmptyStack::Dead) => (0, nil),
            };
            self.add_alias((state, self.bottom()), next, &[symbol]);
            if (state as usize) < self.statement.states.len() {
                self.open(state, exit, false);
                self.add(Label::Exit(state), 0, &[nil]);
            }
        }
    }

    /// Acceptance becomes a move, and every label may lead to nil. Neither changes where a symbol can be popped.
    fn add_language_rules(&mut self) {
        let accept = self.rule(Label::Tau, 0, &[self.exit()]);
        let sink = self.rule(Label::Tau, 0, &[self.nil()]);
        let labels = [Label::Tau].into_iter().chain((0..self.statement.letters.len() as u32).map(Label::Letter));
        let sinks: Vec<Rule> = labels.map(|label| Rule { label, ..sink.clone() }).collect();
        let mut rules = Vec::new();
        for id in 0..self.tops.len() as TopId {
            let (top, start) = (&self.tops[id as usize], rules.len() as u32);
            rules.extend_from_slice(self.rules(id));
            let only_silent = self.rules(id).iter().all(|rule| rule.label == Label::Tau);
            let is_transient = only_silent && !self.silent_exits(id).is_empty();
            if !top.is_alias && !is_transient {
                if id == 1 || (top.symbol < self.bottom() && self.is_accepting(top.state)) {
                    rules.push(accept.clone());
                }
                rules.extend_from_slice(&sinks);
            }
            self.tops[id as usize].rules = start..rules.len() as u32;
        }
        self.rules = rules;
    }
}

//! Compiles a statement: final states, constants, the empty stack, and the moves that stand for acceptance.

use std::sync::OnceLock;

use foldhash::HashMap;
use pdacert_certs::Statement;
use pdacert_certs::statement::{Constant, EmptyStack, Relation};

use super::{Index, Label, Passing, Pda, Rule, State, Symbol, Top, TopId};

/// The index of tops is an array if that has at most so many cells, and so many more for each rule.
const DENSE_CELLS: usize = 1 << 16;
const DENSE_CELLS_PER_RULE: usize = 16;

impl<'a> Pda<'a> {
    /// Compiles the statement, in time and memory about linear in its size.
    pub fn new(statement: &'a Statement) -> Self {
        let stuck = Top { state: 0, symbol: 0, is_alias: false, rules: 0..0 };
        let mut pda = Self {
            statement,
            states: 0,
            tops: vec![stuck.clone(), Top { state: 1, ..stuck }],
            index: Index::Sparse(HashMap::default()),
            rules: Vec::with_capacity(statement.rules.len()),
            pushed: Vec::with_capacity(statement.rules.len()),
            passing: Passing::default(),
            exits: Vec::new(),
            sinks: Vec::new(),
            joined: Vec::new(),
            poppable: OnceLock::new(),
        };
        let copies = if pda.finals().is_some() { 2 } else { 1 };
        pda.states = copies * statement.states.len().max(1) as u32;
        let cells = pda.states as usize * pda.symbols() as usize;
        if cells <= DENSE_CELLS + DENSE_CELLS_PER_RULE * statement.rules.len() {
            pda.index = Index::Dense(vec![0; cells]);
        }
        if copies == 2 {
            // For the top that stands for all stuck ones in accepting states.
            pda.add_acceptance();
        }
        pda.add_statement_rules(copies);
        pda.add_passing();
        statement.constants.iter().for_each(|(&symbol, constant)| pda.add_constant(symbol, constant));
        pda.add_empty_stack();
        if pda.rules.iter().any(|rule| rule.pushed.is_empty()) {
            pda.exits.resize_with(pda.tops.len(), OnceLock::new);
        }
        if statement.relation == Relation::Language {
            pda.add_sinks();
        }
        for position in 0..pda.rules.len() {
            let rule = &pda.rules[position];
            pda.rules[position].next = pda.pushed(rule).first().map_or(0, |&symbol| pda.top(rule.state, symbol));
        }
        pda
    }

    /// The rules added next are this top's.
    fn open(&mut self, state: State, symbol: Symbol, is_alias: bool) {
        let top = self.tops.len() as TopId;
        let next = self.rules.len() as u32;
        let symbols = self.symbols() as usize;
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
                if copy == 1 {
                    self.add_acceptance();
                }
            }
        }
    }

    /// One alias for each state, where one for each state and constant would be quadratic.
    fn add_passing(&mut self) {
        let statement = self.statement;
        let Some(&symbol) = statement.constants.keys().next() else { return };
        let mut widths = vec![None; statement.symbols.len()];
        for (&symbol, constant) in &statement.constants {
            widths[symbol as usize] = Some(constant.components.len() as u32);
        }
        let mut positions = vec![u32::MAX; self.states as usize];
        for (position, &state) in (0..).zip(&statement.selectors) {
            positions[state as usize] = position;
        }
        self.passing = Passing { widths, positions, first_top: self.tops.len() as TopId };
        for state in 0..self.states {
            let next = self.rules.len() as u32;
            self.tops.push(Top { state, symbol, is_alias: true, rules: next..next });
            self.add(Label::Tau, state, &[]);
        }
    }

    fn add_constant(&mut self, symbol: Symbol, constant: &Constant) {
        for (&state, component) in self.statement.selectors.iter().zip(&constant.components) {
            if !constant.recursive {
                self.add_alias((state, symbol), component.state, &component.stack);
            } else if let Some((&top, below)) = component.stack.split_first() {
                let copied = self.own_rules(self.top(component.state, top)).to_vec();
                self.open(state, symbol, false);
                for rule in copied {
                    self.add(rule.label, rule.state, &[self.pushed(&rule), below, &[symbol]].concat());
                }
            }
        }
    }

    fn add_empty_stack(&mut self) {
        let exit = self.exit();
        let nil = self.nil();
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

    /// Puts the move to the exit after the last top's own rules, where [`Self::live_rules`] finds it.
    fn add_acceptance(&mut self) {
        let rule = self.rule(Label::Tau, 0, &[self.exit()]);
        self.rules.push(rule);
    }

    fn add_sinks(&mut self) {
        let sink = Rule { next: self.top(0, self.nil()), ..self.rule(Label::Tau, 0, &[self.nil()]) };
        let labels = [Label::Tau].into_iter().chain((0..self.statement.letters.len() as u32).map(Label::Letter));
        self.sinks = labels.map(|label| Rule { label, ..sink.clone() }).collect();
        self.joined.resize_with(self.tops.len(), OnceLock::new);
    }
}

//! The part of an automaton that a claim can reach, as a grammar: each top is a symbol, if none has two exits.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::HashMap;
use pdacert_certs::proof::{Head, MoveRef};

use crate::collections::length::Length;
use crate::engine::Question;
use crate::pda::{Label, Pda, State, Symbol};

/// A position in [`Grammar::symbols`].
pub type Sym = u32;
/// The top comes first. Only the last symbol can be unnormed; if it is, the word is *ended*, and stands for a term.
pub type Word = Vec<Sym>;

/// The variable that ends the sides of a lemma. It counts as unnormed.
pub const VARIABLE: Sym = 0;

pub struct Production {
    /// None for the variable's own action.
    pub label: Option<Label>,
    pub is_silent: bool,
    pub target: Word,
    /// Whether it starts a shortest way of popping the symbol.
    pub is_shortest: bool,
}

#[derive(Default)]
pub struct Nonterminal {
    /// None for the variable.
    pub head: Option<Head>,
    pub rules: Vec<Production>,
    /// The same for any two symbols whose rules have the same set of labels.
    pub labels: u32,
    /// Its only rule, if that is silent and such rules are skipped. The symbol then equals that right side.
    pub transient: Option<MoveRef>,
    /// The fewest moves that pop it, without those that are skipped.
    pub norm: Option<Length>,
    /// The first of those moves, chosen so that they lead to earlier symbols of [`Grammar::normed`].
    pub shortest: MoveRef,
}

pub struct Grammar {
    pub symbols: Vec<Nonterminal>,
    /// By ascending norm.
    pub normed: Vec<Sym>,
    pub claim: [Word; 2],
    pub has_transients: bool,
}

/// Numbers the tops as it meets them.
struct Reader<'a> {
    pda: &'a Pda<'a>,
    /// The symbol `n + 1` is `tops[n]`.
    tops: Vec<(State, Symbol)>,
    numbers: HashMap<(State, Symbol), Sym>,
}

impl Reader<'_> {
    fn word(&mut self, mut state: State, stack: &[Symbol]) -> Option<Word> {
        let (mut word, mut pending) = (Word::new(), stack.iter().rev().copied().collect::<Vec<Symbol>>());
        while let Some(symbol) = pending.pop() {
            let top = self.pda.top(state, symbol);
            if let Some(alias) = self.pda.alias(top) {
                pending.extend(self.pda.pushed(alias).iter().rev());
                state = alias.state;
                continue;
            }
            word.push(*self.numbers.entry((state, symbol)).or_insert_with(|| {
                self.tops.push((state, symbol));
                self.tops.len() as Sym
            }));
            match self.pda.exits(top) {
                [] => break,
                [exit] => state = *exit,
                _ => return None,
            }
        }
        Some(word)
    }

    fn nonterminal(&mut self, state: State, symbol: Symbol, skips_silent: bool) -> Option<Nonterminal> {
        let (pda, rules) = (self.pda, self.pda.rules(self.pda.top(state, symbol)));
        // The moves that `relation language` adds are still there after a silent step.
        let is_added = |stack: &[Symbol]| stack == [pda.nil()] || stack == [pda.exit()];
        let mut own = (0..).zip(rules).filter(|(_, rule)| !is_added(pda.pushed(rule)));
        let only = own.next().filter(|(_, rule)| skips_silent && pda.is_silent(rule.label) && own.next().is_none());
        let productions = rules.iter().map(|rule| {
            let target = self.word(rule.state, pda.pushed(rule))?;
            Some(Production {
                label: Some(rule.label),
                is_silent: pda.is_silent(rule.label),
                target,
                is_shortest: false,
            })
        });
        let (head, transient) = (Some(pda.head(state, symbol)), only.map(|(position, _)| position));
        Some(Nonterminal { head, rules: productions.collect::<Option<_>>()?, transient, ..Default::default() })
    }
}

impl Grammar {
    /// None if a top can be popped into two states. Silent moves that are not skipped count as letters.
    pub fn new(Question { pda, left, right }: Question, skips_silent: bool) -> Option<Self> {
        let mut reader = Reader { pda, tops: Vec::new(), numbers: HashMap::default() };
        let claim = [reader.word(left.state, &left.stack)?, reader.word(right.state, &right.stack)?];
        let action =
            Production { label: None, is_silent: false, target: reader.word(0, &[pda.nil()])?, is_shortest: false };
        let mut symbols = vec![Nonterminal { rules: vec![action], ..Default::default() }];
        while let Some(&(state, symbol)) = reader.tops.get(symbols.len() - 1) {
            symbols.push(reader.nonterminal(state, symbol, skips_silent)?);
        }
        let mut label_sets = HashMap::default();
        for symbol in &mut symbols {
            let (mut labels, next): (Vec<_>, _) =
                (symbol.rules.iter().map(|rule| rule.label).collect(), label_sets.len());
            labels.sort_unstable();
            labels.dedup();
            symbol.labels = *label_sets.entry(labels).or_insert(next as u32);
        }
        let has_transients = symbols.iter().any(|symbol| symbol.transient.is_some());
        let mut grammar = Self { symbols, normed: Vec::new(), claim, has_transients };
        grammar.find_norms();
        Some(grammar)
    }

    /// A rule's length is known once the norms of all its symbols are, and the least such length is a norm.
    fn find_norms(&mut self) {
        let (mut rules, mut uses) = (Vec::new(), vec![Vec::new(); self.symbols.len()]);
        let mut ready = BinaryHeap::new();
        for (symbol, about) in self.symbols.iter().enumerate() {
            for (position, rule) in about.rules.iter().enumerate() {
                let length = Length::Small(u64::from(about.transient.is_none()));
                rule.target.iter().for_each(|&inner| uses[inner as usize].push(rules.len() as u32));
                ready.extend(rule.target.is_empty().then(|| Reverse((length.clone(), symbol, position))));
                rules.push((length, rule.target.len(), symbol, position));
            }
        }
        while let Some(Reverse((norm, symbol, position))) = ready.pop() {
            let about = &mut self.symbols[symbol];
            if about.norm.is_none() {
                (about.norm, about.shortest) = (Some(norm.clone()), position as MoveRef);
                self.normed.push(symbol as Sym);
                for &user in &uses[symbol] {
                    let (length, unknown, symbol, position) = &mut rules[user as usize];
                    (*length, *unknown) = (&*length + &norm, *unknown - 1);
                    ready.extend((*unknown == 0).then(|| Reverse((length.clone(), *symbol, *position))));
                }
            }
            about.rules[position].is_shortest = about.norm == Some(norm);
        }
    }

    pub fn about(&self, symbol: Sym) -> &Nonterminal {
        &self.symbols[symbol as usize]
    }

    pub fn is_ended(&self, word: &[Sym]) -> bool {
        word.last().is_some_and(|&last| self.about(last).norm.is_none())
    }

    /// The norm of a word without its end.
    pub fn norm(&self, word: &[Sym]) -> Length {
        word.iter().filter_map(|&symbol| self.about(symbol).norm.as_ref()).fold(Length::ZERO, |sum, norm| &sum + norm)
    }

    /// What the word becomes when its top makes this move.
    pub fn after(&self, word: &[Sym], position: MoveRef) -> Word {
        let target = &self.about(word[0]).rules[position as usize].target;
        if self.is_ended(target) { target.clone() } else { [target, &word[1..]].concat() }
    }

    /// What is left of a normed symbol after the first `moves` of its shortest way.
    pub fn rest(&self, symbol: Sym, moves: &Length, steps: &mut usize) -> Word {
        let (mut stack, mut moves) = (vec![symbol], moves.clone());
        while moves != Length::ZERO {
            let top = self.about(stack.pop().expect("the way is long enough"));
            *steps += moves.steps();
            moves = moves.minus(top.norm.as_ref().expect("a shortest way is normed")).unwrap_or_else(|| {
                stack.extend(top.rules[top.shortest as usize].target.iter().rev());
                moves.minus(&Length::Small(u64::from(top.transient.is_none()))).expect("a move is left")
            });
        }
        *steps += stack.len();
        stack.reverse();
        stack
    }
}

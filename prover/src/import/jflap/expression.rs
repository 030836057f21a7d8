//! Regular expressions: `+` is union, `*` is repetition, and `!` is the empty word.

use super::{Machine, Name, Remark, State, Transition, advice};

/// JFLAP takes `!`, and the character that it shows for the empty word: `λ`, or `ε` by preference.
const EMPTY_WORDS: [&str; 3] = ["!", "λ", "ε"];

/// They mean something in other notations, and are letters to JFLAP.
const FOREIGN_OPERATORS: [&str; 8] = ["|", "∪", "?", "^", "[", "∗", "ø", "∅"];

pub(super) struct Expression {
    pub symbols: Vec<Name>,
    /// In bytes, in the file's text.
    pub offset: usize,
}

/// The states before and after the alternatives of a pair of parentheses.
#[derive(Clone, Copy)]
struct Group {
    start: usize,
    end: usize,
}

/// Each loop returns to a state of its own, so the automaton is linear in the expression.
#[derive(Default)]
struct Construction {
    states: usize,
    transitions: Vec<Transition>,
}

impl Construction {
    fn state(&mut self) -> usize {
        self.states += 1;
        self.states - 1
    }

    /// Gives `to`.
    fn link(&mut self, from: usize, letter: Option<&Name>, to: usize) -> usize {
        self.transitions.push(Transition { from, to, read: Vec::from_iter(letter.cloned()), ..Transition::default() });
        to
    }

    /// Gives the new state that it leads to.
    fn extend(&mut self, from: usize, letter: Option<&Name>) -> usize {
        let to = self.state();
        self.link(from, letter, to)
    }
}

impl Expression {
    pub fn machine(&self, remarks: &mut Vec<Remark>) -> Result<Machine, Remark> {
        self.check()?;
        let mut automaton = Construction::default();
        let whole = Group { start: automaton.state(), end: automaton.state() };
        let mut open = Vec::new();
        let mut current = whole.start;
        for (position, symbol) in self.symbols.iter().enumerate() {
            let is_repeated = self.symbols.get(position + 1).is_some_and(|next| &**next == "*");
            let group = open.last().copied().unwrap_or(whole);
            current = match &**symbol {
                "(" => {
                    let start = automaton.extend(current, None);
                    open.push(Group { start, end: automaton.state() });
                    start
                }
                ")" => {
                    open.pop();
                    automaton.link(current, None, group.end);
                    if is_repeated { automaton.link(group.end, None, group.start) } else { group.end }
                }
                "+" => {
                    automaton.link(current, None, group.end);
                    group.start
                }
                other if other == "*" || EMPTY_WORDS.contains(&other) => current,
                _ if is_repeated => {
                    let hub = automaton.extend(current, None);
                    automaton.link(hub, Some(symbol), hub)
                }
                _ => automaton.extend(current, Some(symbol)),
            };
        }
        automaton.link(current, None, whole.end);
        remarks.extend(self.doubts().map(|message| Remark::at(self.offset, message)));
        let states =
            (0..automaton.states).map(|state| State { name: format!("q{state}"), is_final: state == whole.end });
        Ok(Machine::new(states.collect(), whole.start, automaton.transitions))
    }

    fn check(&self) -> Result<(), Remark> {
        let fail = |position: usize, cause: &str| {
            Err(Remark::at(self.offset, format!("at symbol {} of the expression, {cause}", position + 1)))
        };
        if self.symbols.is_empty() {
            return Err(Remark::at(self.offset, "the expression is empty; the empty word is written `!`"));
        }
        let mut open = Vec::new();
        for (position, symbol) in self.symbols.iter().enumerate() {
            let before = position.checked_sub(1).map_or("(", |before| &*self.symbols[before]);
            let after = self.symbols.get(position + 1).map_or(")", |after| &**after);
            match &**symbol {
                "(" => open.push(position),
                ")" if open.pop().is_none() => return fail(position, "`)` closes nothing"),
                ")" if before == "(" => return fail(position, "the parentheses are empty; the empty word is `!`"),
                "*" if before == "(" => return fail(position, "`*` has nothing to repeat"),
                "+" if before == "(" || matches!(after, ")" | "+" | "*") => {
                    return fail(position, "`+` lacks an alternative; it is union, and one or more `a` is `aa*`");
                }
                _ => {}
            }
        }
        open.pop().map_or(Ok(()), |position| fail(position, "`(` is never closed"))
    }

    fn doubts(&self) -> impl Iterator<Item = String> {
        let foreign =
            FOREIGN_OPERATORS.into_iter().filter(|&operator| self.symbols.iter().any(|symbol| &**symbol == operator));
        let foreign = foreign.map(|operator| {
            format!(
                "`{operator}` is a letter to JFLAP; its operators are `+` for union, `*`, and `!` for the empty word"
            )
        });
        foreign.chain(advice::blank_in("expression", &self.symbols.concat()))
    }
}

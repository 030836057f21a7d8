//! Reads formulas as the text format prints them, and evaluates them on configurations. It shares no code with the product.

use std::collections::{HashMap, HashSet, VecDeque};
use std::rc::Rc;

/// A state and a stack of one-letter symbols, the top first. None is what an exit leads to.
pub type Config = Option<(char, String)>;

pub struct System {
    /// State, symbol, label, next state, pushed symbols.
    pub rules: Vec<(char, char, &'static str, char, String)>,
    pub is_strong: bool,
    pub empty_stack: &'static str,
    /// Then n rounds never see below the top n + 1 symbols, and silent moves reach finitely many such tops.
    pub silent_rules_never_pop: bool,
}

pub enum Formula {
    Not(Rc<Formula>),
    All(Vec<Rc<Formula>>),
    Until(Rc<Formula>, String, Rc<Formula>),
    Within(usize, Rc<Formula>),
    Stuck,
}

pub fn truth() -> Rc<Formula> {
    Rc::new(Formula::All(Vec::new()))
}

fn not(formula: Rc<Formula>) -> Rc<Formula> {
    Rc::new(Formula::Not(formula))
}

pub fn diamond(label: &str, then: Rc<Formula>) -> Rc<Formula> {
    Rc::new(Formula::Until(truth(), label.to_owned(), then))
}

pub struct Parser<'t> {
    rest: &'t str,
    definitions: &'t HashMap<&'t str, &'t str>,
}

impl<'t> Parser<'t> {
    pub fn parse(name: &str, definitions: &'t HashMap<&'t str, &'t str>) -> Rc<Formula> {
        let mut parser = Parser { rest: definitions[name], definitions };
        let formula = parser.formula();
        assert_eq!(parser.rest, "");
        formula
    }

    fn take(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn until(&mut self, end: char) -> &'t str {
        let (text, rest) = self.rest.split_once(end).unwrap();
        self.rest = rest;
        text
    }

    fn number(&mut self) -> usize {
        let (digits, rest) = self.rest.split_at(self.rest.bytes().take_while(u8::is_ascii_digit).count());
        self.rest = rest;
        digits.parse().unwrap()
    }

    fn formula(&mut self) -> Rc<Formula> {
        let mut parts = vec![self.operand()];
        if self.take("until <") {
            let label = self.label('>');
            return Rc::new(Formula::Until(parts.remove(0), label, self.operand()));
        }
        if self.rest.starts_with(" or ") {
            while self.take("or ") {
                parts.push(self.operand());
            }
            return not(Rc::new(Formula::All(parts.into_iter().map(not).collect())));
        }
        while self.take("and ") {
            parts.push(self.operand());
        }
        Rc::new(Formula::All(parts))
    }

    fn label(&mut self, end: char) -> String {
        self.until(end).trim_matches(['(', ')']).to_owned()
    }

    fn modality(&mut self, end: char, wrap: fn(Rc<Formula>) -> Rc<Formula>) -> Rc<Formula> {
        let label = self.label(end);
        let copies = if self.take("^") { self.number() } else { 1 };
        (0..copies).fold(self.operand(), |body, _| wrap(diamond(&label, wrap(body))))
    }

    fn operand(&mut self) -> Rc<Formula> {
        let starts = ["true", "false", "stuck", "not ", "<", "[", "F", "within(", "("];
        match starts.into_iter().find(|start| self.take(start)).expect("a formula") {
            "true" => truth(),
            "false" => not(truth()),
            "stuck" => Rc::new(Formula::Stuck),
            "not " => not(self.operand()),
            "<" => self.modality('>', |body| body),
            "[" => self.modality(']', not),
            "F" => Self::parse(&format!("F{}", self.number()), self.definitions),
            opening => {
                let moves = (opening == "within(").then(|| self.until(',').parse().unwrap());
                let inner = self.formula();
                assert!(self.take(")"));
                moves.map_or(inner.clone(), |moves| Rc::new(Formula::Within(moves, inner)))
            }
        }
    }
}

impl Formula {
    fn rounds(&self) -> usize {
        match self {
            Self::Not(inner) => inner.rounds(),
            Self::All(parts) => parts.iter().map(|part| part.rounds()).max().unwrap_or(0),
            Self::Until(guard, _, then) => guard.rounds().max(1 + then.rounds()),
            Self::Within(moves, goal) => moves + goal.rounds(),
            Self::Stuck => 1,
        }
    }
}

impl System {
    pub fn moves(&self, config: &Config) -> Vec<(String, Config)> {
        let Some((state, stack)) = config else { return Vec::new() };
        match (stack.chars().next(), self.empty_stack) {
            (None, "state") => vec![(format!("exit {state}"), None)],
            (None, "stop") => vec![("exit".to_owned(), None)],
            (top, _) => {
                let rules = self.rules.iter().filter(|rule| rule.0 == *state && Some(rule.1) == top);
                rules.map(|rule| (rule.2.to_owned(), Some((rule.3, format!("{}{}", rule.4, &stack[1..]))))).collect()
            }
        }
    }

    fn is_silent(&self, label: &str) -> bool {
        label == "tau" && !self.is_strong
    }

    /// Every configuration on a path through `allowed` ones with at most `visible` visible moves.
    fn reach(&self, start: &Config, visible: usize, rounds: usize, allowed: impl Fn(&Config) -> bool) -> Vec<Config> {
        let (mut queue, mut seen) = (VecDeque::from([(start.clone(), visible)]), HashSet::new());
        while let Some((mut config, visible)) = queue.pop_front() {
            if let Some((_, stack)) = config.as_mut().filter(|_| self.silent_rules_never_pop) {
                stack.truncate(rounds + 1);
            }
            if seen.contains(&config) || !allowed(&config) {
                continue;
            }
            for (label, target) in self.moves(&config) {
                if self.is_silent(&label) {
                    queue.push_front((target, visible));
                } else if visible > 0 {
                    queue.push_back((target, visible - 1));
                }
            }
            seen.insert(config);
        }
        seen.into_iter().collect()
    }

    pub fn satisfies(&self, config: &Config, formula: &Formula) -> bool {
        match formula {
            Formula::Not(inner) => !self.satisfies(config, inner),
            Formula::All(parts) => parts.iter().all(|part| self.satisfies(config, part)),
            Formula::Stuck => self.moves(config).is_empty(),
            Formula::Within(moves, goal) => {
                self.reach(config, *moves, formula.rounds(), |_| true).iter().any(|end| self.satisfies(end, goal))
            }
            Formula::Until(guard, label, then) => {
                self.reach(config, 0, formula.rounds(), |passed| self.satisfies(passed, guard)).iter().any(|end| {
                    (self.is_silent(label) && self.satisfies(end, then))
                        || self.moves(end).iter().any(|(own, target)| own == label && self.satisfies(target, then))
                })
            }
        }
    }
}

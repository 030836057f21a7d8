//! Names that look like slips, or like other names of the same model.

use foldhash::{HashMap, HashSet};

use super::roles::Role;
use super::spelling::{foreign_syntax, letter_spelling, means_nothing, mimicry, unglue};
use super::tuning::LONGEST_SPLIT;
use super::twins::{difference, look_alikes};
use crate::Statement;
use crate::model::lexer::{is_empty_word, is_numeral};
use crate::model::print::quote;
use crate::model::statement::{Config, EmptyStack, MADE_UP, Notation, Relation};

/// How a model uses a name. Each use includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Use {
    /// Only outside the rules.
    Stray,
    /// Somewhere in a rule.
    Known,
    /// Left of an arrow, or declared.
    Defined,
}

#[derive(Clone, Copy)]
pub(super) struct Name<'a> {
    pub role: Role,
    pub text: &'a str,
    pub how: Use,
}

/// The states or the stack symbols.
struct NameSpace<'a> {
    /// Sorted.
    names: &'a [String],
    uses: Vec<Use>,
}

impl<'a> NameSpace<'a> {
    fn new(names: &'a [String]) -> Self {
        Self { names, uses: vec![Use::Stray; names.len()] }
    }

    fn note(&mut self, number: u32, how: Use) {
        self.uses[number as usize] = how.max(self.uses[number as usize]);
    }

    fn has(&self, name: &str, how: Use) -> bool {
        self.names.binary_search_by(|other| other.as_str().cmp(name)).is_ok_and(|number| self.uses[number] >= how)
    }

    /// The names that a file can write, the defined ones first.
    fn written(&self, role: Role) -> impl Iterator<Item = Name<'a>> + Clone {
        let all = self.names.iter().zip(&self.uses).map(move |(text, &how)| Name { role, text, how });
        let defined = all.clone().filter(|name| name.how == Use::Defined);
        defined.chain(all.filter(|name| name.how != Use::Defined)).filter(|name| !name.text.starts_with(MADE_UP))
    }

    /// The text as defined names with blanks between them.
    fn split(&self, text: &str) -> Option<String> {
        // `from[i]` is the answer for the text from byte i on.
        let mut from: Vec<Option<String>> = vec![None; text.len()];
        from.push(Some(String::new()));
        for start in (0..text.len()).rev() {
            from[start] = (start + 1..=text.len()).rev().find_map(|end| {
                let rest = from[end].as_ref()?;
                let name = text.get(start..end).filter(|name| self.has(name, Use::Defined))?;
                Some(format!(" {name}{rest}"))
            });
        }
        from[0].as_ref().map(|names| names.trim_start().to_owned())
    }
}

pub(super) struct Names<'a> {
    statement: &'a Statement,
    states: NameSpace<'a>,
    symbols: NameSpace<'a>,
    parameters: &'a HashSet<String>,
    /// For a name that looks like another, that other one.
    twins: HashMap<(Role, &'a str), &'a str>,
    /// In a stateless file most of whose symbols look like `pX`, the first of them.
    glued_head: Option<&'a str>,
}

impl<'a> Names<'a> {
    pub fn new(statement: &'a Statement, parameters: &'a HashSet<String>) -> Self {
        let mut states = NameSpace::new(&statement.states);
        let mut symbols = NameSpace::new(&statement.symbols);
        let mut pending: Vec<&Config> = Vec::new();
        for rule in &statement.rules {
            pending.push(&rule.target);
            while let Some(config) = pending.pop() {
                states.note(config.state, Use::Known);
                for &symbol in &config.stack {
                    if symbols.uses[symbol as usize] == Use::Stray {
                        symbols.note(symbol, Use::Known);
                        let tuple = statement.constants.get(&symbol).filter(|constant| !constant.recursive);
                        pending.extend(tuple.iter().flat_map(|tuple| &tuple.components));
                    }
                }
            }
            states.note(rule.state, Use::Defined);
            symbols.note(rule.symbol, Use::Defined);
        }
        statement.selectors.iter().for_each(|&selector| states.note(selector, Use::Defined));
        statement.constants.keys().for_each(|&constant| symbols.note(constant, Use::Defined));

        let mut twins = HashMap::default();
        let mut add_twins = |role, pairs: Vec<(&'a str, &'a str)>| {
            twins.extend(pairs.into_iter().map(|(name, twin)| ((role, name), twin)));
        };
        add_twins(Role::State, look_alikes(states.written(Role::State).map(|name| name.text)));
        add_twins(Role::Letter, look_alikes(statement.letters.iter().map(String::as_str)));
        add_twins(Role::Claim, look_alikes(statement.claims.iter().map(|claim| claim.name.as_str())));
        // A parameter hides a function of its name, so the two share one space.
        let mut sorted_parameters = Vec::from_iter(parameters.iter().map(String::as_str));
        sorted_parameters.sort_unstable();
        let in_terms = look_alikes(symbols.written(Role::Symbol).map(|name| name.text).chain(sorted_parameters));
        add_twins(Role::Parameter, in_terms.clone());
        add_twins(Role::Symbol, in_terms);

        let heads = symbols.names.iter().zip(&symbols.uses).filter(|&(_, &how)| how == Use::Defined);
        let heads = heads.map(|(name, _)| name.as_str()).take_while(|_| statement.notation == Notation::Stateless);
        let mut glued = heads.clone().filter(|head| unglue(head).is_some());
        let glued_head = glued.next().filter(|_| 2 * (1 + glued.count()) > heads.count());
        Self { statement, states, symbols, parameters, twins, glued_head }
    }

    pub fn all(&self) -> impl Iterator<Item = Name<'a>> {
        let defined = |role| move |text: &'a String| Name { role, text, how: Use::Defined };
        let letters = self.statement.letters.iter().map(defined(Role::Letter));
        let claims = self.statement.claims.iter().map(|claim| &claim.name).map(defined(Role::Claim));
        let parameters = self.parameters.iter().map(defined(Role::Parameter));
        self.states
            .written(Role::State)
            .chain(self.symbols.written(Role::Symbol))
            .chain(letters)
            .chain(claims)
            .chain(parameters)
    }

    pub fn noun(&self, role: Role) -> &'static str {
        match role {
            Role::State => "state",
            Role::Symbol if self.statement.notation == Notation::Grammar => "function",
            Role::Symbol => "stack symbol",
            Role::Parameter => "parameter",
            Role::Letter => "letter",
            Role::Claim => "claim",
        }
    }

    /// Why this name may be a slip. Quotes say that its spelling is meant.
    pub fn doubt(&self, Name { role, text: name, how }: Name, is_quoted: bool) -> Option<String> {
        let spelling = match role {
            _ if is_quoted => None,
            Role::State | Role::Symbol => self.name_spelling(name, role, how == Use::Defined),
            Role::Letter => letter_spelling(name, self.statement.relation == Relation::Language),
            Role::Parameter | Role::Claim => None,
        };
        let reason = spelling
            .or_else(|| mimicry(name, role == Role::Letter).filter(|_| !is_quoted))
            .or_else(|| {
                let twin = self.twins.get(&(role, name))?;
                Some(format!("differs from `{twin}` in a character that looks the same, {}", difference(name, twin)))
            })
            .or_else(|| (how == Use::Stray).then(|| self.stray(name, role)))?;
        Some(format!("the {} `{}` {reason}", self.noun(role), if is_quoted { quote(name) } else { name.into() }))
    }

    fn name_spelling(&self, name: &str, role: Role, is_defined: bool) -> Option<String> {
        let notation = self.statement.notation;
        if means_nothing(name) {
            let reason = match (role, notation) {
                (Role::State, _) => "is an ordinary name; an empty stack still needs its state, as in `q eps`",
                (_, Notation::Grammar) => "is an ordinary name; the term that does nothing is `0`",
                _ => "is an ordinary name; if the empty word was meant, write `eps`",
            };
            return Some(reason.to_owned());
        }
        if role == Role::State && matches!(name, "0" | "nil") {
            return self.false_nil(name, is_defined);
        }
        if self.glued_head == Some(name) {
            return unglue(name).map(|apart| {
                format!("is one name, so the file is read as stateless; if `{apart}` was meant, a blank is missing")
            });
        }
        if is_defined {
            return None;
        }
        if notation == Notation::Grammar {
            let why = "has no rule; a parameter has its meaning in its own rule alone, and the variables of a claim \
                       are 1, 2, …";
            return self.parameters.contains(name).then(|| why.to_owned());
        }
        foreign_syntax(name).map(str::to_owned).or_else(|| {
            self.run_together(name, role).map(|apart| format!("has no rule; is a blank missing, as in `{apart}`?"))
        })
    }

    /// A state that reads as the process that does nothing, though its empty stack accepts or exits.
    fn false_nil(&self, name: &str, is_defined: bool) -> Option<String> {
        let Statement { states, rules, claims, finals, relation, empty_stack, .. } = self.statement;
        let state = states.iter().position(|state| state == name)? as u32;
        let is_final = finals.as_ref().is_some_and(|finals| finals.contains(&state));
        let is_one_of_numbered = is_numeral(name) && states.iter().any(|other| other != name && is_numeral(other));
        let sides = claims.iter().flat_map(|claim| [&claim.left, &claim.right]);
        let mut processes = rules.iter().map(|rule| &rule.target).chain(sides);
        let stands_alone = processes.any(|process| process.state == state && process.stack.is_empty());
        if !stands_alone || is_one_of_numbered && (is_defined || is_final) {
            return None;
        }
        let effect = match relation {
            Relation::Language if finals.is_none() || is_final => "accepts",
            Relation::Branching | Relation::Strong if *empty_stack != EmptyStack::Dead => "does a visible exit",
            _ if is_defined => "goes on with the rest of the stack",
            _ => return None,
        };
        Some(format!(
            "is an ordinary state, and with an empty stack it {effect}; the process that does nothing is `0` only \
             after a `states` line"
        ))
    }

    fn run_together(&self, name: &str, role: Role) -> Option<String> {
        // Among numbered names, `12` is not `1 2`.
        if name.len() > LONGEST_SPLIT || is_numeral(name) {
            return None;
        }
        if role == Role::Symbol {
            return self.symbols.split(name);
        }
        (1..name.len()).rev().find_map(|cut| {
            let (state, stack) = name.split_at_checked(cut).filter(|(state, _)| self.states.has(state, Use::Known))?;
            let stack = if is_empty_word(stack) { stack.to_owned() } else { self.symbols.split(stack)? };
            Some(format!("{state} {stack}"))
        })
    }

    fn stray(&self, name: &str, role: Role) -> String {
        let space = if role == Role::State { &self.states } else { &self.symbols };
        if role == Role::State && self.symbols.has(name, Use::Known) {
            return "occurs in no rule, but a stack symbol of that name does; a configuration starts with a state"
                .to_owned();
        }
        match [name.to_uppercase(), name.to_lowercase()].iter().find(|other| space.has(other, Use::Known)) {
            Some(other) => format!("occurs in no rule, but `{other}` does; letter case matters"),
            None => "occurs in no rule".to_owned(),
        }
    }
}

//! Names that look like slips.

use foldhash::{HashMap, HashSet};
use pdacert_certs::Statement;
use pdacert_certs::lexer::{Token, is_empty_word, is_silent_label, lines};
use pdacert_certs::print::quote;
use pdacert_certs::statement::{Config, Notation};

use super::roles::{Mention, Role, mentions};

/// Longer names are not tried as several names run together.
const LONGEST_SPLIT: usize = 64;

/// The names of one name space.
#[derive(Default)]
struct Space<'a> {
    /// Those left of an arrow, and constants.
    defined: HashSet<&'a str>,
    /// Those anywhere in a rule, and declared ones.
    known: HashSet<&'a str>,
    /// The first defined name with each outline.
    outlines: HashMap<String, &'a str>,
}

pub(super) struct Names<'a> {
    notation: Notation,
    states: Space<'a>,
    symbols: Space<'a>,
    letters: Space<'a>,
    parameters: HashSet<String>,
    /// In a stateless file most of whose symbols look like `pX`, the first of them.
    glued_head: Option<&'a str>,
}

/// Whether textbooks or other tools write the silent label or the empty word like this.
pub(crate) fn means_nothing(name: &str) -> bool {
    let words = ["tau", "τ", "𝜏", "eps", "epsilon", "varepsilon", "ε", "ϵ", "ɛ", "𝜀", "𝜖", "lambda", "λ", "𝜆"];
    words.contains(&name.trim_start_matches('\\').to_lowercase().as_str())
}

/// What is left of a name to a reader who cannot tell primes, dashes, or Latin, Greek and Cyrillic twins apart.
fn outline(name: &str) -> String {
    const TWINS: &str = "’′´`‐‑–—−АВЕКМНОРСТХаеорсухΑΒΕΖΗΙΚΜΝΟΡΤΥΧοµ";
    const PLAIN: &str = "''''-----ABEKMHOPCTXaeopcyxABEZHIKMNOPTYXoμ";
    let plain = |c| TWINS.chars().zip(PLAIN.chars()).find(|&(twin, _)| twin == c).map_or(c, |(_, plain)| plain);
    name.chars().filter(|c| !matches!(c, '\u{200C}' | '\u{200D}' | '\u{FE0F}')).map(plain).collect()
}

fn is_plain(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii() && byte != b'`')
}

/// `pX` as `p X`, and `q1Z0` as `q1 Z0`.
fn unglue(name: &str) -> Option<String> {
    let (state, symbol) = name.split_at(name.find(|c: char| c.is_uppercase() || matches!(c, '$' | '⊥'))?);
    let is_state = state.strip_prefix(char::is_lowercase)?.chars().all(|c| c.is_numeric() || c == '\'');
    (is_state && !symbol.contains(char::is_lowercase)).then(|| format!("{state} {symbol}"))
}

impl<'a> Space<'a> {
    fn define(&mut self, name: &'a str) {
        if self.defined.insert(name) {
            self.known.insert(name);
            if !is_plain(name) {
                self.outlines.entry(outline(name)).or_insert(name);
            }
        }
    }

    /// Another name that looks the same.
    fn twin(&self, name: &str) -> Option<&'a str> {
        let other = if is_plain(name) {
            // Of two defined twins, the one with the unusual character gets the warning.
            self.outlines.get(name).filter(|_| !self.defined.contains(name))
        } else {
            let outline = outline(name);
            self.known.get(outline.as_str()).or(self.outlines.get(&outline))
        };
        other.copied().filter(|&other| other != name)
    }

    /// The text as defined names with blanks between them.
    fn split(&self, text: &str) -> Option<String> {
        let mut from: Vec<Option<String>> = vec![None; text.len()];
        from.push(Some(String::new()));
        for start in (0..text.len()).rev() {
            from[start] = (start + 1..=text.len())
                .rev()
                .find_map(|end| Some(format!(" {}{}", self.defined.get(text.get(start..end)?)?, from[end].as_ref()?)));
        }
        from[0].as_ref().map(|names| names.trim_start().to_owned())
    }
}

impl<'a> Names<'a> {
    pub fn new(text: &str, statement: &'a Statement) -> Self {
        let (mut states, mut symbols, mut letters) = (Space::default(), Space::default(), Space::default());
        let state = |state: u32| statement.states[state as usize].as_str();
        let symbol = |symbol: u32| statement.symbols[symbol as usize].as_str();
        for rule in &statement.rules {
            states.define(state(rule.state));
            symbols.define(symbol(rule.symbol));
        }
        statement.selectors.iter().for_each(|&selector| states.define(state(selector)));
        statement.constants.keys().for_each(|&constant| symbols.define(symbol(constant)));
        statement.letters.iter().for_each(|letter| letters.define(letter));

        let mut pending: Vec<&Config> = statement.rules.iter().map(|rule| &rule.target).collect();
        while let Some(config) = pending.pop() {
            states.known.insert(state(config.state));
            for run in config.stack.chunk_by(|a, b| a == b) {
                symbols.known.insert(symbol(run[0]));
                let tuple = statement.constants.get(&run[0]).filter(|constant| !constant.recursive);
                pending.extend(tuple.iter().flat_map(|tuple| &tuple.components));
            }
        }

        let mut parameters = HashSet::default();
        for line in lines(text).take_while(|_| statement.notation == Notation::Grammar).flatten() {
            let found = mentions(&line, statement).into_iter().filter(|mention| mention.role == Role::Parameter);
            parameters.extend(found.map(|mention| line.tokens[mention.position].text.to_string()));
        }
        let glued: Vec<&str> = symbols.defined.iter().copied().filter(|head| unglue(head).is_some()).collect();
        let is_glued = statement.notation == Notation::Stateless && 2 * glued.len() > symbols.defined.len();
        let glued_head = glued.into_iter().min().filter(|_| is_glued);
        Self { notation: statement.notation, states, symbols, letters, parameters, glued_head }
    }

    /// Why this name may be a slip. Quotes say that its spelling is meant.
    pub fn doubt(&self, token: &Token, mention: Mention) -> Option<String> {
        let name = &*token.text;
        let (space, noun) = match mention.role {
            Role::State => (&self.states, "state"),
            Role::Symbol if self.notation == Notation::Grammar => (&self.symbols, "function"),
            Role::Symbol => (&self.symbols, "stack symbol"),
            Role::Letter => (&self.letters, "letter"),
            Role::Parameter => return None,
        };
        let spelling = match mention.role {
            _ if token.quoted => None,
            Role::Letter => letter_spelling(name),
            role => self.name_spelling(name, role, space.defined.contains(name)),
        };
        let twin = || space.twin(name).map(|twin| format!("differs from `{twin}` in a character that looks the same"));
        let is_unknown = mention.role != Role::Letter && !space.known.contains(name);
        let reason = spelling.or_else(twin).or_else(|| is_unknown.then(|| self.unknown(name, mention.role, space)))?;
        Some(format!("the {noun} `{}` {reason}", if token.quoted { quote(name) } else { name.into() }))
    }

    fn name_spelling(&self, name: &str, role: Role, is_defined: bool) -> Option<String> {
        if means_nothing(name) {
            return Some(
                match (role, self.notation) {
                    (Role::State, _) => "is an ordinary name; an empty stack still needs its state, as in `q eps`",
                    (_, Notation::Grammar) => "is an ordinary name; the term that does nothing is `0`",
                    _ => "is an ordinary name; if the empty word was meant, write `eps`",
                }
                .to_owned(),
            );
        }
        if self.glued_head == Some(name) {
            return unglue(name).map(|apart| {
                format!("is one name, so the file is read as stateless; if `{apart}` was meant, a blank is missing")
            });
        }
        if is_defined {
            return None;
        }
        if self.notation == Notation::Grammar {
            let why = "has no rule; a parameter has its meaning in its own rule alone, and the variables of a claim \
                       are 1, 2, …";
            return self.parameters.contains(name).then(|| why.to_owned());
        }
        let reason = if name.contains("->") || name.contains(['→', '⟶']) {
            "looks like an arrow; an arrow has a label and a blank on each side, as in `p X -a-> q`"
        } else if ["//", "/*", "%", ";"].iter().any(|opening| name.starts_with(opening)) {
            "is an ordinary name; a comment starts with `#`"
        } else if matches!(name, "|" | "+") {
            "is an ordinary name; each alternative needs a rule of its own"
        } else if name.starts_with(['·', '⋅', '∘']) || name == "." {
            "is an ordinary name; composition is written with a blank"
        } else if name.ends_with(['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹']) {
            "has no rule; a power is written as in `X^2`"
        } else if name.ends_with([';', '.']) {
            "has no rule; its last character is part of the name"
        } else {
            return self
                .run_together(name, role)
                .map(|apart| format!("has no rule; is a blank missing, as in `{apart}`?"));
        };
        Some(reason.to_owned())
    }

    fn run_together(&self, name: &str, role: Role) -> Option<String> {
        // Among numbered names, `12` is not `1 2`.
        if name.len() > LONGEST_SPLIT || name.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        if role == Role::Symbol {
            return self.symbols.split(name);
        }
        (1..name.len()).rev().find_map(|cut| {
            let (state, stack) = name.split_at_checked(cut)?;
            let state = self.states.known.get(state)?;
            let stack = if is_empty_word(stack) { stack.to_owned() } else { self.symbols.split(stack)? };
            Some(format!("{state} {stack}"))
        })
    }

    fn unknown(&self, name: &str, role: Role, space: &Space) -> String {
        let cases = [name.to_uppercase(), name.to_lowercase()];
        match cases.iter().find(|other| space.known.contains(other.as_str())) {
            _ if role == Role::State && self.symbols.known.contains(name) => {
                "occurs in no rule, but a stack symbol of that name does; a configuration starts with a state"
                    .to_owned()
            }
            Some(other) => format!("occurs in no rule, but `{other}` does; letter case matters"),
            None => "occurs in no rule".to_owned(),
        }
    }
}

fn letter_spelling(name: &str) -> Option<String> {
    let reason = if is_silent_label(name) {
        return None;
    } else if means_nothing(name) {
        "is visible; if a silent step was meant, write `tau`"
    } else if name.starts_with('-') || name.ends_with('-') {
        "has a dash at its end; an arrow has one dash on each side of its label, as in `-a->`"
    } else if name.contains("->") {
        "holds an arrow; a line has one rule, with a blank on each side of its arrow"
    } else if name.contains(',') && !name.contains(['(', '[', '{', '<']) {
        "is one letter; each alternative needs a rule of its own"
    } else {
        return None;
    };
    Some(reason.to_owned())
}

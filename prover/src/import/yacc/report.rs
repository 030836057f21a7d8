//! Reads the XML report of bison as a stream, since that of a large grammar has hundreds of megabytes.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::BufRead;

use foldhash::HashMap;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::tables::{Action, END, GrammarSymbol, LrState, Nonterminal, Row, Tables, Token, TokenNames};
use crate::import::Remark;
use crate::import::reader::Stop;

type Parsed<T> = Result<T, String>;

/// What a name in the report stands for.
#[derive(Clone, Copy)]
enum Meaning {
    Symbol(GrammarSymbol),
    /// The token `error`, which only recovery shifts.
    Recovery,
}

#[derive(Default)]
struct ListedRule {
    left: String,
    right: Vec<String>,
    is_useless: bool,
}

/// The state whose element is open.
#[derive(Default)]
struct ListedState {
    /// None is an error that `%nonassoc` has put there.
    actions: BTreeMap<Token, Option<Action>>,
    /// The reductions that only a GLR parser makes.
    alternatives: Vec<(Token, Action)>,
    gotos: BTreeMap<Nonterminal, LrState>,
    /// The rule that is reduced on all other tokens.
    default: Option<usize>,
    /// The tokens that can follow each rule that is complete here, where bison has computed them.
    lookaheads: HashMap<usize, Vec<Token>>,
    /// The rule of the item whose element is open.
    item: usize,
}

#[derive(Default)]
struct Listing {
    tables: Tables,
    rules: Vec<ListedRule>,
    meanings: HashMap<String, Meaning>,
    /// Some from the first state on.
    state: Option<ListedState>,
    /// The text since the last opening tag, still escaped.
    text: Vec<u8>,
    is_glr: bool,
    is_complete: bool,
}

/// A report does not say whether its parser is a GLR one.
pub(super) fn read(input: impl BufRead, is_glr: bool, stop: &Stop) -> Result<Tables, Remark> {
    let mut reader = quick_xml::Reader::from_reader(input);
    reader.config_mut().expand_empty_elements = true;
    let mut listing = Listing { is_glr, ..Listing::default() };
    listing.tables.tokens.push(TokenNames { name: crate::import::END_MARKER.to_owned(), alias: None });
    let mut buffer = Vec::new();
    let damaged = |offset, cause| Remark::at(offset, format!("this is no complete report of bison: {cause}"));
    loop {
        buffer.clear();
        let offset = reader.buffer_position() as usize;
        match reader.read_event_into(&mut buffer).map_err(|error| damaged(offset, error.to_string()))? {
            Event::Start(tag) => {
                if tag.name().as_ref() == b"state" {
                    stop.check()?;
                }
                listing.open(&tag).map_err(|cause| damaged(offset, cause))?;
            }
            Event::End(tag) => listing.close(tag.name().as_ref()).map_err(|cause| damaged(offset, cause))?,
            Event::Text(text) => listing.text.extend_from_slice(&text),
            Event::GeneralRef(entity) => listing.text.extend([b"&", &*entity, b";"].into_iter().flatten()),
            Event::Eof => return listing.finish().map_err(|cause| damaged(offset, cause)),
            _ => {}
        }
    }
}

/// Bison copies the bytes of an alias, whatever their encoding.
fn decode(bytes: &[u8]) -> Parsed<Cow<'_, str>> {
    let plain = match String::from_utf8_lossy(bytes) {
        Cow::Borrowed(text) => unescape(text),
        Cow::Owned(text) => unescape(&text).map(|text| text.into_owned().into()),
    };
    plain.map_err(|error| error.to_string())
}

fn attribute(tag: &BytesStart, name: &str) -> Parsed<String> {
    let found = tag.try_get_attribute(name).map_err(|error| error.to_string())?;
    Ok(decode(&found.ok_or_else(|| format!("expected the attribute `{name}`"))?.value)?.into_owned())
}

fn number(tag: &BytesStart, name: &str) -> Parsed<u32> {
    attribute(tag, name)?.parse().map_err(|_| format!("expected a number in the attribute `{name}`"))
}

fn expect_in_order(tag: &BytesStart, position: usize) -> Parsed<()> {
    if number(tag, "number")? as usize == position { Ok(()) } else { Err(format!("expected the number {position}")) }
}

impl Listing {
    fn meaning(&self, name: &str) -> Parsed<Meaning> {
        self.meanings.get(name).copied().ok_or_else(|| format!("the symbol `{name}` is not listed"))
    }

    /// None for `error`.
    fn token(&self, name: &str) -> Parsed<Option<Token>> {
        match self.meaning(name)? {
            Meaning::Symbol(GrammarSymbol::Token(token)) => Ok(Some(token)),
            Meaning::Symbol(GrammarSymbol::Nonterminal(_)) => Err(format!("`{name}` is no token")),
            Meaning::Recovery => Ok(None),
        }
    }

    fn nonterminal(&self, name: &str) -> Parsed<Nonterminal> {
        match self.meaning(name)? {
            Meaning::Symbol(GrammarSymbol::Nonterminal(nonterminal)) => Ok(nonterminal),
            _ => Err(format!("`{name}` is no nonterminal")),
        }
    }

    fn reduction(&self, rule: usize) -> Parsed<Action> {
        let listed = self.rules.get(rule).ok_or_else(|| format!("there is no rule {rule}"))?;
        Ok(Action::Reduce(self.nonterminal(&listed.left)?, listed.right.len() as u32))
    }

    fn state(&mut self) -> Parsed<&mut ListedState> {
        self.state.as_mut().ok_or_else(|| "expected a <state> around this".to_owned())
    }

    fn rule(&mut self) -> Parsed<&mut ListedRule> {
        self.rules.last_mut().ok_or_else(|| "expected a <rule> around this".to_owned())
    }

    fn open(&mut self, tag: &BytesStart) -> Parsed<()> {
        self.text.clear();
        match tag.name().as_ref() {
            b"rule" => {
                expect_in_order(tag, self.rules.len())?;
                let is_useless = attribute(tag, "usefulness")? == "useless-in-grammar";
                self.rules.push(ListedRule { is_useless, ..ListedRule::default() });
            }
            b"terminal" => self.declare_token(attribute(tag, "name")?, number(tag, "symbol-number")?),
            b"nonterminal" => {
                let symbol = GrammarSymbol::Nonterminal(self.tables.nonterminals.len() as Nonterminal);
                self.meanings.insert(attribute(tag, "name")?, Meaning::Symbol(symbol));
                self.tables.nonterminals.push(attribute(tag, "name")?);
            }
            b"state" => {
                expect_in_order(tag, self.tables.states.len())?;
                self.state = Some(ListedState::default());
            }
            b"item" => self.state()?.item = number(tag, "rule-number")? as usize,
            b"transition" => {
                let target = number(tag, "state")?;
                match self.meaning(&attribute(tag, "symbol")?)? {
                    Meaning::Symbol(GrammarSymbol::Token(token)) => {
                        self.enter(Some(token), Some(Action::Shift(target)))?
                    }
                    Meaning::Symbol(GrammarSymbol::Nonterminal(left)) => _ = self.state()?.gotos.insert(left, target),
                    Meaning::Recovery => {}
                }
            }
            b"error" => self.enter(self.token(&attribute(tag, "symbol")?)?, None)?,
            b"reduction" if attribute(tag, "enabled")? != "true" => self.add_conflict(tag)?,
            // The parser accepts as soon as it has shifted the end, which `finish` sees to.
            b"reduction" if attribute(tag, "rule")? == "accept" => {}
            b"reduction" => match (attribute(tag, "symbol")?.as_str(), number(tag, "rule")? as usize) {
                ("$default", rule) => self.state()?.default = Some(rule),
                (name, rule) => self.enter(self.token(name)?, Some(self.reduction(rule)?))?,
            },
            b"resolution" => self.tables.uses_precedence = true,
            _ => {}
        }
        Ok(())
    }

    fn declare_token(&mut self, name: String, number: u32) {
        let meaning = match number {
            0 => Meaning::Symbol(GrammarSymbol::Token(END)),
            1 => Meaning::Recovery,
            _ => {
                let alias = name.starts_with('"').then(|| name.clone());
                self.tables.tokens.push(TokenNames { name: name.clone(), alias });
                Meaning::Symbol(GrammarSymbol::Token(self.tables.tokens.len() as Token - 1))
            }
        };
        self.meanings.insert(name, meaning);
    }

    fn add_conflict(&mut self, reduction: &BytesStart) -> Parsed<()> {
        if !self.is_glr {
            self.tables.has_conflicts = true;
        } else if let Some(token) = self.token(&attribute(reduction, "symbol")?)? {
            let action = self.reduction(number(reduction, "rule")? as usize)?;
            self.state()?.alternatives.push((token, action));
        }
        Ok(())
    }

    /// An error overrides any other entry for its token, as in the tables that bison writes.
    fn enter(&mut self, token: Option<Token>, action: Option<Action>) -> Parsed<()> {
        if let Some(token) = token {
            let entry = self.state()?.actions.entry(token).or_insert(action);
            *entry = action.and(*entry);
        }
        Ok(())
    }

    fn close(&mut self, name: &[u8]) -> Parsed<()> {
        match name {
            b"lhs" => self.rule()?.left = decode(&self.text)?.into_owned(),
            b"symbol" if self.state.is_none() => {
                let symbol = decode(&self.text)?.into_owned();
                self.rule()?.right.push(symbol);
            }
            b"symbol" => {
                let token = self.token(&decode(&self.text)?)?;
                let state = self.state()?;
                state.lookaheads.entry(state.item).or_default().extend(token);
            }
            b"state" => {
                let state = std::mem::take(self.state()?);
                let row = self.row(state)?;
                self.tables.states.push(row);
            }
            b"bison-xml-report" => self.is_complete = true,
            _ => {}
        }
        Ok(())
    }

    /// A token that is no lookahead of a reduction is never shifted after it. So the language is the same whether the
    /// reduction is made on it or not, and each row takes the smaller choice: always if it has no other entry, else never.
    fn row(&self, mut state: ListedState) -> Parsed<Row> {
        let default = state.default.map(|rule| self.reduction(rule)).transpose()?;
        let gotos = state.gotos.into_iter().collect();
        let first = default.or_else(|| *state.actions.values().next()?);
        // On a token that `%nonassoc` has made an error, a GLR parser tries the reductions only if they are several.
        let is_tried = |&(token, _): &(Token, Action)| {
            state.actions.get(&token) != Some(&None) || state.alternatives.iter().filter(|it| it.0 == token).count() > 1
        };
        let alternatives: Vec<_> = state.alternatives.iter().copied().filter(is_tried).collect();
        let has_one_action = alternatives.is_empty() && state.actions.values().all(|&action| action == first);
        if has_one_action && matches!(first, Some(Action::Reduce(..))) {
            return Ok(Row { at_once: first, gotos, ..Row::default() });
        }
        if let Some(rule) = state.default {
            let all = || (0..self.tables.tokens.len() as Token).collect();
            for token in state.lookaheads.remove(&rule).unwrap_or_else(all) {
                state.actions.entry(token).or_insert(default);
            }
        }
        let actions = state.actions.into_iter().filter_map(|(token, action)| Some((token, action?))).collect();
        Ok(Row { at_once: None, actions, alternatives, gotos })
    }

    fn finish(mut self) -> Parsed<Tables> {
        if !self.is_complete {
            return Err("it ends too early".to_owned());
        }
        let [start, _end] = self.rules.first().map_or(&[][..], |rule| &rule.right) else {
            return Err("expected one start symbol in rule 0".to_owned());
        };
        self.tables.start = self.nonterminal(start)?;
        for rule in self.rules[1..].iter().filter(|rule| !rule.is_useless) {
            let meanings = rule.right.iter().map(|name| self.meaning(name)).collect::<Parsed<Vec<_>>>()?;
            let symbol = |meaning| if let Meaning::Symbol(symbol) = meaning { Some(symbol) } else { None };
            if let Some(right) = meanings.into_iter().map(symbol).collect() {
                self.tables.productions.push((self.nonterminal(&rule.left)?, right));
            }
        }
        let mut tables = self.tables;
        let count = tables.states.len() as LrState;
        let is_missing = |row: &Row| {
            let leads_out = |&(_, action): &(Token, Action)| matches!(action, Action::Shift(state) if state >= count);
            row.actions.iter().any(leads_out) || row.gotos.iter().any(|&(_, state)| state >= count)
        };
        if count == 0 || tables.states.iter().any(is_missing) {
            return Err("a state is missing".to_owned());
        }
        accept_after_the_end(&mut tables);
        Ok(tables)
    }
}

/// Turns each shift into the state after the start symbol and the end into acceptance.
fn accept_after_the_end(tables: &mut Tables) {
    let after_start = tables.states[0].gotos.iter().find(|&&(left, _)| left == tables.start);
    let first_entry = after_start.and_then(|&(_, state)| tables.states[state as usize].actions.first().copied());
    if let Some(last_shift @ (END, Action::Shift(_))) = first_entry {
        let entries = tables.states.iter_mut().filter_map(|row| row.actions.first_mut());
        entries.filter(|entry| **entry == last_shift).for_each(|entry| entry.1 = Action::Accept);
    }
}

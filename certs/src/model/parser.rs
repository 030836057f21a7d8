//! The items of a model: directives, rules, constants and claims.

use foldhash::{HashMap, HashSet};
use smallvec::SmallVec;

use crate::limits;
use crate::model::cursor::Cursor;
use crate::model::lexer::{Kind, Tokens, is_silent_label};
use crate::model::statement::{
    Claim, Config, Constant, EmptyStack, Label, Notation, Relation, Rule, Statement, Symbol, Verdict,
};
use crate::model::text::{Problem, SyntaxError};

/// The keywords of a `notation` line.
pub const NOTATIONS: [(&str, Notation); 3] =
    [("pda", Notation::Pda), ("stateless", Notation::Stateless), ("grammar", Notation::Grammar)];
/// The keywords of a `relation` line.
pub const RELATIONS: [(&str, Relation); 3] =
    [("branching", Relation::Branching), ("strong", Relation::Strong), ("language", Relation::Language)];
/// The keywords of an `empty-stack` line.
pub const EMPTY_STACKS: [(&str, EmptyStack); 3] =
    [("state", EmptyStack::State), ("stop", EmptyStack::Stop), ("dead", EmptyStack::Dead)];

pub(crate) type Parsed<T> = Result<T, SyntaxError>;

/// The number of each name. A short name lies inside the table, which saves a cache miss on each of its mentions.
pub(crate) type Numbers = HashMap<SmallVec<[u8; 16]>, u32>;

#[derive(Default)]
pub(crate) struct Parser {
    pub statement: Statement,
    pub states: Numbers,
    pub symbols: Numbers,
    letters: Numbers,
    pub tuples: HashMap<Vec<Config>, Symbol>,
    /// The numbers of the parameters of the grammar rule that is being read.
    pub parameters: Option<HashMap<String, usize>>,
    /// Counts towards `limits::STATEMENT_SIZE`.
    pub size: usize,
    recursive: HashSet<Symbol>,
    claim_names: HashSet<String>,
    settings: HashMap<&'static str, &'static str>,
}

/// Parses text that [`crate::model::text::decode`] has produced.
pub fn parse(text: &str) -> Result<Statement, SyntaxError> {
    let mut parser = Parser::default();
    parser.read_declarations(text)?;
    for (source, number) in text.split('\n').zip(1..) {
        let mut line = Cursor::new(number, source);
        let result = parser.item(&mut line);
        line.finish(result)?;
    }
    Ok(parser.into_statement().canonical())
}

/// Whether a line may declare something, make the model a grammar, or hold a power. Few lines of a large model do.
fn may_matter_early(source: &str) -> bool {
    let start = source.trim_start().as_bytes();
    let starts_with = |word: &str| start.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word.as_bytes()));
    ["notation", "states", "constant"].into_iter().any(starts_with)
        || start.iter().any(|byte| matches!(byte, b'(' | b'^'))
}

/// Refuses powers that are too large together before any of them takes memory.
fn count_copies(line: &Cursor, copies: &mut usize) -> Parsed<()> {
    let mut follows_caret = false;
    for (position, token) in Tokens::new(line.source).flatten().enumerate() {
        if follows_caret {
            *copies = copies.saturating_add(token.number().unwrap_or(0));
        }
        if *copies > limits::STATEMENT_SIZE {
            return Err(line.error_at(position, Problem::TooLarge));
        }
        follows_caret = token.is_mark("^");
    }
    Ok(())
}

pub(crate) fn intern(numbers: &mut Numbers, names: &mut Vec<String>, name: &str) -> u32 {
    numbers.get(name.as_bytes()).copied().unwrap_or_else(|| {
        numbers.insert(SmallVec::from_slice(name.as_bytes()), names.len() as u32);
        names.push(name.to_owned());
        names.len() as u32 - 1
    })
}

fn keyword(line: &mut Cursor) -> String {
    line.take(Kind::Name).filter(|token| !token.quoted).map(|token| token.text.to_lowercase()).unwrap_or_default()
}

impl Parser {
    /// Frees the tables of names, before sorting the names takes more memory.
    fn into_statement(self) -> Statement {
        self.statement
    }

    /// Items come in any order, and some decide how the others are read, so a first pass finds those.
    fn read_declarations(&mut self, text: &str) -> Parsed<()> {
        let mut shape = None;
        let mut copies = 0;
        for (source, number) in text.split('\n').zip(1..) {
            if shape.is_none() || may_matter_early(source) {
                let mut line = Cursor::new(number, source);
                let result = count_copies(&line, &mut copies).and_then(|()| self.early_item(&mut line, &mut shape));
                line.finish(result)?;
            }
        }
        if !self.settings.contains_key("notation") {
            self.statement.notation = shape.unwrap_or_default();
        }
        if self.statement.notation != Notation::Pda {
            self.make_up_selectors(1);
        }
        Ok(())
    }

    /// `shape` is the notation that the rules so far suggest.
    fn early_item(&mut self, line: &mut Cursor, shape: &mut Option<Notation>) -> Parsed<()> {
        let Some(arrow) = line.arrow() else { return self.declaration(line) };
        if Tokens::new(line.source).flatten().take(arrow).any(|token| token.is_mark("(")) {
            *shape = Some(Notation::Grammar);
        }
        shape.get_or_insert(if arrow == 1 { Notation::Stateless } else { Notation::Pda });
        Ok(())
    }

    fn declaration(&mut self, line: &mut Cursor) -> Parsed<()> {
        match keyword(line).as_str() {
            "notation" => self.statement.notation = self.setting(line, "notation", &NOTATIONS)?,
            "states" => self.selector_order(line)?,
            "constant" => {
                let symbol = self.top(line, "the constant's name")?;
                if !self.recursive.insert(symbol) {
                    return Err(line.error(Problem::RepeatedName));
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn item(&mut self, line: &mut Cursor) -> Parsed<()> {
        if let Some(arrow) = line.arrow() {
            self.rule(line, arrow)?;
        } else if !line.is_at_end() {
            self.directive(line)?;
        }
        if !line.is_at_end() {
            return Err(line.expected("the end of the line"));
        }
        if self.statement.finals.is_some() && !self.statement.constants.is_empty() {
            return Err(line.error_at(0, Problem::FinalWithConstants));
        }
        Ok(())
    }

    fn directive(&mut self, line: &mut Cursor) -> Parsed<()> {
        match keyword(line).as_str() {
            "notation" => self.statement.notation = self.setting(line, "notation", &NOTATIONS)?,
            "relation" => self.statement.relation = self.setting(line, "relation", &RELATIONS)?,
            "empty-stack" => self.statement.empty_stack = self.setting(line, "empty-stack", &EMPTY_STACKS)?,
            "states" | "final" | "constant" if self.statement.notation != Notation::Pda => {
                return Err(line.error(Problem::NeedsStates));
            }
            "states" => self.selector_order(line)?,
            "final" => {
                let mut finals = self.statement.finals.take().unwrap_or_default();
                while let Some(token) = line.take(Kind::Name) {
                    finals.push(self.state(&token, line)?);
                }
                self.statement.finals = Some(finals);
            }
            "start" => {
                let start = self.side(line)?;
                if *self.statement.start.get_or_insert_with(|| start.clone()) != start {
                    return Err(line.error_at(0, Problem::Conflict));
                }
            }
            "constant" => self.constant(line)?,
            "claim" => self.claim(line)?,
            _ => return Err(line.error_at(0, Problem::UnknownItem)),
        }
        Ok(())
    }

    fn setting<T: Copy>(&mut self, line: &mut Cursor, key: &'static str, values: &[(&'static str, T)]) -> Parsed<T> {
        let word = keyword(line);
        let found = values.iter().find(|(name, _)| *name == word);
        let &(name, value) = found.ok_or_else(|| line.error_at(1, Problem::Expected(key)))?;
        if *self.settings.entry(key).or_insert(name) == name { Ok(value) } else { Err(line.error(Problem::Conflict)) }
    }

    /// `states p q …`
    fn selector_order(&mut self, line: &mut Cursor) -> Parsed<()> {
        let mut order = Vec::new();
        let mut seen = HashSet::default();
        while !line.is_at_end() || order.is_empty() {
            let token = line.name("a state")?;
            let state = intern(&mut self.states, &mut self.statement.states, &token.text);
            if token.number().is_some() || order.len() == limits::SELECTORS {
                return Err(line.error(Problem::NoSuchSelector));
            }
            if !seen.insert(state) {
                return Err(line.error(Problem::RepeatedName));
            }
            order.push(state);
        }
        if !self.statement.selectors.is_empty() && self.statement.selectors != order {
            return Err(line.error_at(0, Problem::Conflict));
        }
        self.statement.selectors = order;
        Ok(())
    }

    /// A symbol that is being given its moves.
    fn top(&mut self, line: &mut Cursor, what: &'static str) -> Parsed<Symbol> {
        let token = line.name(what)?;
        if token.is_empty_word() { Err(line.error(Problem::PopsNothing)) } else { Ok(self.symbol(&token.text)) }
    }

    fn rule(&mut self, line: &mut Cursor, arrow: usize) -> Parsed<()> {
        let (state, symbol) = match (self.statement.notation, arrow) {
            (Notation::Pda, 1) | (Notation::Stateless, 2) => return Err(line.error_at(0, Problem::MixedRules)),
            (Notation::Pda, _) => (self.state(&line.name("a state")?, line)?, self.top(line, "a stack symbol")?),
            (Notation::Stateless, _) => (self.statement.selectors[0], self.top(line, "a stack symbol")?),
            (Notation::Grammar, _) => (self.statement.selectors[0], self.function_head(line)?),
        };
        if self.recursive.contains(&symbol) {
            return Err(line.error(Problem::ConstantHasRule));
        }
        let arrow = line.take(Kind::Arrow).ok_or_else(|| line.expected("the arrow, since a rule pops one symbol"))?;
        let label = if !arrow.quoted && is_silent_label(&arrow.text) {
            Label::Tau
        } else {
            Label::Letter(intern(&mut self.letters, &mut self.statement.letters, &arrow.text))
        };
        let target = self.process(line, 0)?;
        self.parameters = None;
        self.statement.rules.push(Rule { state, symbol, label, target });
        Ok(())
    }

    /// `constant V = (L1, …, Ln) V`
    fn constant(&mut self, line: &mut Cursor) -> Parsed<()> {
        let name = line.name("the constant's name")?.text;
        line.mark("=", "`=`")?;
        line.mark("(", "`(`")?;
        let components = self.components(line, 0)?;
        for (component, &selector) in components.iter().zip(&self.statement.selectors) {
            let is_constant = |symbol| self.recursive.contains(symbol) || self.statement.constants.contains_key(symbol);
            if component.stack.first().map_or(component.state != selector, is_constant) {
                return Err(line.error_at(3, Problem::BadComponent));
            }
        }
        if line.name("the constant's name again")?.text != name {
            return Err(line.error(Problem::Expected("the constant's name again")));
        }
        let symbol = self.symbol(&name);
        self.statement.constants.insert(symbol, Constant { recursive: true, components });
        Ok(())
    }

    fn claim(&mut self, line: &mut Cursor) -> Parsed<()> {
        let name = line.name("the claim's name")?.text.into_owned();
        if !self.claim_names.insert(name.clone()) {
            return Err(line.error(Problem::RepeatedName));
        }
        line.mark(":", "`:` after the claim's name")?;
        let left = self.side(line)?;
        let marks = [("~", Some(Verdict::Equivalent)), ("!~", Some(Verdict::Inequivalent)), ("?", None)];
        let found = marks.into_iter().find(|(mark, _)| line.take_mark(mark));
        let (_, expected) = found.ok_or_else(|| line.expected("`~`, `!~` or `?`"))?;
        let right = self.side(line)?;
        self.statement.claims.push(Claim { name, left, right, expected });
        Ok(())
    }
}

//! Context-free grammars in `.bnf` files.

mod advice;
mod lexer;

use foldhash::HashSet;
use pdacert_certs::lexer::is_empty_word;
use pdacert_certs::text;
use pdacert_certs::warnings::about_characters;

use self::lexer::{Kind, Token};
use super::grammar::{self, Grammar, Item, Production};
use super::{Format, Imported, Remark, remark};
use crate::lint::Diagnostic;

const EXAMPLE: &str = "a rule such as `S -> a S b | eps`";

/// One alternative of a rule, as it is written.
struct Alternative {
    left: Token,
    right: Vec<Token>,
    /// The comment that ends it.
    comment: Option<Token>,
}

impl Token {
    fn is_empty_word(&self) -> bool {
        if self.kind == Kind::Quoted { self.text.is_empty() } else { is_empty_word(&self.text) }
    }
}

pub(super) fn read(file: &str, bytes: &[u8]) -> Result<Imported, Diagnostic> {
    let text = text::decode(bytes).map_err(|error| Diagnostic::syntax(file, error))?;
    let diagnose = |remark: Remark| remark.diagnose(file, &text);
    let alternatives = alternatives(&text).map_err(diagnose)?;
    let grammar = grammar(&alternatives).ok_or_else(|| diagnose(Remark::new(format!("expected {EXAMPLE}"))))?;
    let remarks = advice::review(&alternatives, &grammar).map_err(diagnose)?;
    let mut warnings = remark::warnings(file, &text, remarks);
    // Decoding has turned what may hide a rule from its reader, such as a lone carriage return, into line breaks.
    let hidden = about_characters(str::from_utf8(bytes).unwrap_or(&text));
    warnings.extend(hidden.into_iter().map(|warning| Diagnostic::of_warning(file, warning)));
    let imported = Imported::new(file, Format::Bnf, grammar.statement(), warnings);
    Ok(Imported { legend: grammar::LEGEND, is_grammar: true, ..imported })
}

fn alternatives(text: &str) -> Result<Vec<Alternative>, Remark> {
    let mut alternatives: Vec<Alternative> = Vec::new();
    let mut start = 0;
    // Whether the line above ends in an arrow or a bar. A line without an arrow then holds what follows it.
    let mut is_open = false;
    for line in text.split('\n') {
        let mut tokens = lexer::tokens(line, start)?;
        start += line.len() + 1;
        let comment = tokens.pop_if(|token| token.kind == Kind::Comment);
        let Some(first) = tokens.first() else { continue };
        let (left, body) = match alternatives.last().map(|above| above.left.clone()) {
            Some(left) if first.kind == Kind::Bar => (left, &tokens[1..]),
            Some(left) if is_open && tokens.iter().all(|token| token.kind != Kind::Arrow) => {
                alternatives.pop();
                (left, &tokens[..])
            }
            _ => (left_side(&tokens)?, &tokens[2..]),
        };
        if let Some(arrow) = body.iter().find(|token| token.kind == Kind::Arrow) {
            let message = "a second arrow: put each rule on a line of its own, or this terminal in quotes";
            return Err(Remark::at(arrow.offset, message));
        }
        for right in body.split(|token| token.kind == Kind::Bar) {
            alternatives.push(Alternative { left: left.clone(), right: right.to_vec(), comment: None });
        }
        if let Some(last) = alternatives.last_mut() {
            is_open = last.right.is_empty();
            last.comment = comment;
        }
    }
    Ok(alternatives)
}

fn left_side(tokens: &[Token]) -> Result<Token, Remark> {
    let first = &tokens[0];
    let message = match tokens.iter().position(|token| token.kind == Kind::Arrow) {
        _ if first.kind == Kind::Bar => "this line goes on with the rule above, but there is none".to_owned(),
        None => format!("expected {EXAMPLE}, or `|` to go on with the rule above; the arrows are `->`, `::=` and `→`"),
        Some(0) => "expected a nonterminal left of the arrow".to_owned(),
        Some(1) if first.is_empty_word() => "the empty word cannot stand left of an arrow".to_owned(),
        Some(1) => return Ok(first.clone()),
        Some(_) => "several symbols stand left of the arrow, so the grammar is not context-free".to_owned(),
    };
    Err(Remark::at(first.offset, message))
}

/// None if there is no rule.
fn grammar(alternatives: &[Alternative]) -> Option<Grammar> {
    let nonterminals: HashSet<&String> = alternatives.iter().map(|alternative| &alternative.left.text).collect();
    let item = |token: &Token| {
        let name = token.text.clone();
        if nonterminals.contains(&name) { Item::Nonterminal(name) } else { Item::Terminal(name) }
    };
    let production = |Alternative { left, right, .. }: &Alternative| Production {
        left: left.text.clone(),
        right: right.iter().filter(|token| !token.is_empty_word()).map(item).collect(),
    };
    let start = alternatives.first()?.left.text.clone();
    Some(Grammar { start, productions: alternatives.iter().map(production).collect() })
}

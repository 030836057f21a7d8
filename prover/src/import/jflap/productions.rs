//! JFLAP's grammars. It allows any left sides, and only context-free ones can be compared.

use foldhash::HashSet;

use super::{Name, Remark, advice};
use crate::import::grammar::{Grammar, Item, Production};

pub(super) struct Productions {
    pub start: Name,
    /// The symbols that are no terminals.
    pub variables: HashSet<Name>,
    pub rows: Vec<Row>,
}

/// A row of the grammar's table.
pub(super) struct Row {
    pub left: Vec<Name>,
    pub right: Vec<Name>,
    /// In bytes, in the file's text.
    pub offset: usize,
}

impl Productions {
    pub fn grammar(&self, remarks: &mut Vec<Remark>) -> Result<Grammar, Remark> {
        let productions = self.rows.iter().map(|row| self.production(row)).collect::<Result<_, _>>()?;
        let grammar = Grammar { start: self.start.to_string(), productions };
        remarks.extend(grammar.emptiness());
        let defined: HashSet<&Name> = self.rows.iter().flat_map(|row| &row.left).collect();
        let mut told = HashSet::default();
        for Row { right, offset, .. } in &self.rows {
            let text = right.concat();
            let undefined = right.iter().filter(|&name| self.variables.contains(name) && !defined.contains(name));
            let undefined = undefined.map(|name| format!("`{name}` is a variable to JFLAP, and has no production"));
            let bar =
                text.contains('|').then(|| "`|` is a terminal to JFLAP; give each alternative its own row".to_owned());
            let doubts = advice::spelled_empty("right", &text).or(bar).or_else(|| advice::blank_in("right", &text));
            let messages = doubts.into_iter().chain(undefined).filter(|message| told.insert(message.clone()));
            remarks.extend(messages.map(|message| Remark::at(*offset, message)));
        }
        Ok(grammar)
    }

    fn production(&self, Row { left, right, offset }: &Row) -> Result<Production, Remark> {
        let text = left.concat();
        let cause = match &left[..] {
            [variable] if self.variables.contains(variable) => {
                let item = |name: &Name| {
                    let kind = if self.variables.contains(name) { Item::Nonterminal } else { Item::Terminal };
                    kind(name.to_string())
                };
                return Ok(Production { left: text, right: right.iter().map(item).collect() });
            }
            [_] => "is a terminal; JFLAP's variables are upper-case letters",
            _ if text.contains(char::is_whitespace) => "holds a blank, which JFLAP takes as a symbol",
            _ => "is not one variable; to JFLAP, each character is a symbol",
        };
        Err(Remark::at(*offset, format!("the grammar is not context-free: the left side `{text}` {cause}")))
    }
}

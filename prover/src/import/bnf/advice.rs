//! Finds the symbols of a `.bnf` file that are probably not read as their author meant them.

use foldhash::HashSet;

use super::Alternative;
use super::lexer::{Kind, Token};
use crate::import::Remark;
use crate::import::grammar::Grammar;
use crate::lint::means_nothing;

/// A longer symbol is not taken for several that lack their blanks.
const LONGEST_GLUED: usize = 64;

struct Vocabulary<'a> {
    nonterminals: HashSet<&'a str>,
    /// The nonterminals that are defined in quotes.
    quoted: HashSet<&'a str>,
    /// Every symbol that stands right of an arrow.
    used: HashSet<&'a str>,
    /// Whether each nonterminal is one capital, perhaps with digits or primes, as in a textbook.
    is_textbook: bool,
}

/// The warnings, or an error if the file is plainly written without blanks.
pub(super) fn review(alternatives: &[Alternative], grammar: &Grammar) -> Result<Vec<Remark>, Remark> {
    let vocabulary = Vocabulary::of(alternatives);
    let uses_blanks = alternatives.iter().any(|alternative| alternative.right.len() > 1);
    let mut remarks = Vec::from_iter(grammar.emptiness());
    let mut judged = HashSet::default();
    for Alternative { left, right, comment } in alternatives {
        if let Some(pieces) = vocabulary.context(left).filter(|_| judged.insert((&left.text, None))) {
            let message = format!(
                "`{}` is one nonterminal, which no rule uses; if it means `{pieces}`, the grammar is not context-free",
                left.text
            );
            remarks.push(Remark::at(left.offset, message));
        }
        for token in right.iter().filter(|token| judged.insert((&token.text, Some(token.kind == Kind::Quoted)))) {
            if let Some(pieces) = vocabulary.unglued(token) {
                let message = format!(
                    "`{}` is one terminal, since blanks separate symbols; write `{pieces}`, or put it in quotes",
                    token.text
                );
                if !uses_blanks && !is_word(&token.text) && vocabulary.holds_nonterminal(&pieces) {
                    return Err(Remark::at(token.offset, message));
                }
                remarks.push(Remark::at(token.offset, message));
            } else {
                remarks.extend(vocabulary.doubt(token).map(|message| Remark::at(token.offset, message)));
            }
        }
        if let Some(comment) = comment.as_ref().filter(|comment| vocabulary.is_part_of_rule(comment)) {
            remarks.push(Remark::at(comment.offset, "`#` starts a comment; as a terminal, it needs quotes"));
        }
    }
    Ok(remarks)
}

/// Whether the text could be a name, such as `Stop` or `STOP`, that holds a nonterminal by chance.
fn is_word(text: &str) -> bool {
    let mut tail = text.chars().skip(1);
    let is_alphabetic = text.chars().count() > 3 && text.chars().all(char::is_alphabetic);
    is_alphabetic && (tail.clone().all(char::is_lowercase) || tail.all(char::is_uppercase))
}

fn is_textbook_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && name.chars().skip(1).all(|c| c.is_ascii_digit() || c == '\'')
}

impl<'a> Vocabulary<'a> {
    fn of(alternatives: &'a [Alternative]) -> Self {
        let lefts = || alternatives.iter().map(|alternative| &alternative.left);
        let rights = alternatives.iter().flat_map(|alternative| &alternative.right);
        Self {
            nonterminals: lefts().map(|left| &*left.text).collect(),
            quoted: lefts().filter(|left| left.kind == Kind::Quoted).map(|left| &*left.text).collect(),
            used: rights.map(|token| &*token.text).collect(),
            is_textbook: lefts().all(|left| is_textbook_name(&left.text)),
        }
    }

    /// Cuts a text into the longest other nonterminals, and single characters.
    fn pieces<'t>(&self, text: &'t str) -> Option<Vec<&'t str>> {
        let mut pieces = Vec::new();
        let mut rest = Some(text).filter(|text| text.len() <= LONGEST_GLUED)?;
        while let Some(first) = rest.chars().next() {
            let prefixes = (1..=rest.len()).rev().filter_map(|length| rest.get(..length));
            let known = prefixes.filter(|&prefix| prefix != text).find(|prefix| self.nonterminals.contains(prefix));
            let (piece, after) = rest.split_at(known.map_or(first.len_utf8(), str::len));
            pieces.push(piece);
            rest = after;
        }
        Some(pieces).filter(|pieces| pieces.len() > 1)
    }

    fn holds_nonterminal(&self, pieces: &str) -> bool {
        pieces.split(' ').any(|piece| self.nonterminals.contains(piece))
    }

    /// The terminal with blanks put in, if it looks like several symbols.
    fn unglued(&self, token: &Token) -> Option<String> {
        if token.kind == Kind::Quoted || token.is_empty_word() || self.nonterminals.contains(&*token.text) {
            return None;
        }
        let pieces = self.pieces(&token.text)?;
        let (nonterminals, others): (Vec<&str>, Vec<&str>) =
            pieces.iter().partition(|&piece| self.nonterminals.contains(piece));
        let is_glued = if nonterminals.is_empty() {
            let is_known = |piece: &&str| self.used.contains(piece) && piece.starts_with(char::is_alphanumeric);
            self.is_textbook && !is_word(&token.text) && others.iter().all(is_known)
        } else if nonterminals.iter().all(|name| is_textbook_name(name)) {
            !others.iter().any(|piece| piece.starts_with(|c: char| c.is_uppercase() || c == '_'))
                && (self.is_textbook || !is_word(&token.text))
        } else {
            !others.iter().any(|piece| piece.starts_with(|c: char| c.is_alphanumeric() || matches!(c, '_' | '-')))
                && !others.is_empty()
        };
        is_glued.then(|| pieces.join(" "))
    }

    /// A left side such as `aB` with blanks put in, if no rule uses it and it holds a textbook's nonterminal.
    fn context(&self, left: &Token) -> Option<String> {
        if left.kind == Kind::Quoted || self.used.contains(&*left.text) || is_textbook_name(&left.text) {
            return None;
        }
        let pieces = self.pieces(&left.text).filter(|_| !is_word(&left.text))?;
        let is_nonterminal = |piece: &&str| is_textbook_name(piece) && self.nonterminals.contains(piece);
        (pieces.len() <= 3 && pieces.iter().any(is_nonterminal)).then(|| pieces.join(" "))
    }

    fn doubt(&self, token: &Token) -> Option<String> {
        let name = token.text.as_str();
        if self.nonterminals.contains(name) {
            return (token.kind == Kind::Quoted && !self.quoted.contains(name))
                .then(|| format!("`{name}` stands left of an arrow, so it is a nonterminal even in quotes"));
        }
        if token.kind == Kind::Quoted || token.is_empty_word() {
            None
        } else if means_nothing(name) {
            Some(format!("`{name}` is a terminal; the empty word is `eps` or `ε`"))
        } else if (self.is_textbook && is_textbook_name(name))
            || (name.len() > 2 && name.starts_with('<') && name.ends_with('>'))
        {
            Some(format!("`{name}` has no rule, so it is a terminal; if that is meant, put it in quotes"))
        } else {
            None
        }
    }

    /// Whether a comment holds nothing but symbols of the grammar, as in `S -> a # a`.
    fn is_part_of_rule(&self, comment: &Token) -> bool {
        let is_known = |word| word == "|" || self.used.contains(word) || self.nonterminals.contains(word);
        comment.text.split_whitespace().all(is_known)
    }
}

//! Fits a parser to the file that it is compared with: the names of its tokens, and the form of its automaton.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use pdacert_certs::Statement;

use super::tables::{END, Token, TokenNames};
use super::{Parser, Speller, joint, model};
use crate::import::builder::writable;
use crate::import::{Imported, Reader, listed};
use crate::lint::Diagnostic;

/// Rewrites the statement of a parser that is compared with another kind of file.
pub(in crate::import) fn fit([left, right]: &mut [Imported; 2], reader: &Reader) -> Result<(), Diagnostic> {
    match (left.parser(), right.parser()) {
        (Some(parser), None) => fit_to_other([left, right], parser, reader),
        (None, Some(parser)) => fit_to_other([right, left], parser, reader),
        _ => Ok(()),
    }
}

impl Imported {
    fn parser(&self) -> Option<Arc<Parser>> {
        let [origin] = &self.origins[..] else { return None };
        Some(origin.parser.as_ref()?.parser.clone())
    }

    fn spell_tokens(&mut self, parser: Arc<Parser>, letters: Vec<String>, known_there: &HashSet<String>, other: &str) {
        let used = parser.tables.used_tokens();
        let own =
            letters.iter().zip(used).skip(1).filter(|&(letter, is_used)| is_used && !known_there.contains(letter));
        let own: Vec<&str> = own.map(|(letter, _)| letter.as_str()).collect();
        if !own.is_empty() {
            let list = listed(&own);
            let noun = if own.len() == 1 { "the token" } else { "the tokens" };
            self.warn(format!(
                "has {noun} {list}, which {other} lacks; tokens are matched by name, so a renaming counts as a difference"
            ));
        }
        self.origins[0].parser = Some(Speller { parser, letters });
    }
}

/// The letter of each token: the first that `candidates` offers among the other side's letters, else its own name.
/// A name that both sides have goes first, and no two tokens get one letter.
fn letters(parser: &Parser, known: &HashSet<String>, candidates: impl Fn(&TokenNames) -> Vec<String>) -> Vec<String> {
    let mut letters = parser.letters();
    let mut taken: HashSet<String> = letters.iter().cloned().collect();
    for (letter, token) in letters.iter_mut().zip(&parser.tables.tokens).skip(1) {
        if !known.contains(letter)
            && let Some(other) =
                candidates(token).into_iter().find(|name| known.contains(name) && !taken.contains(name))
        {
            taken.insert(other.clone());
            *letter = other;
        }
    }
    letters
}

/// The combined statement, if both sides are parsers. Its words have an end marker.
///
/// A token of the right parser whose name the left one lacks is that token of the left one which has its alias.
pub(in crate::import) fn join(pair: &mut [Imported; 2], reader: &Reader) -> Result<Option<Statement>, Diagnostic> {
    let [Some(left), Some(right)] = pair.each_ref().map(Imported::parser) else { return Ok(None) };
    let parsers = [left, right];
    let left = parsers[0].letters();
    let aliases = parsers[0].tables.tokens.iter().zip(&left);
    let aliases: HashMap<_, _> = aliases.filter_map(|(token, letter)| Some((token.alias.as_ref()?, letter))).collect();
    let namesakes = |token: &TokenNames| {
        token.alias.iter().filter_map(|alias| aliases.get(alias)).map(|&name| name.clone()).collect()
    };
    let right = letters(&parsers[1], &left.iter().cloned().collect(), namesakes);
    let known: [HashSet<String>; 2] = [&right, &left].map(|letters| letters.iter().cloned().collect());
    let others = [pair[1].file.clone(), pair[0].file.clone()];
    let statement = joint::statement([(&parsers[0], &left), (&parsers[1], &right)], &reader.stop);
    for (position, (parser, letters)) in parsers.into_iter().zip([left, right]).enumerate() {
        pair[position].spell_tokens(parser, letters, &known[position], &others[position]);
    }
    statement.map(Some).map_err(|remark| remark.diagnose(&pair[1].file, ""))
}

/// In other kinds of file, the tokens `'+'` and `"+"` are written `+`.
fn fit_to_other([side, other]: [&mut Imported; 2], parser: Arc<Parser>, reader: &Reader) -> Result<(), Diagnostic> {
    let known: HashSet<String> = other.statement.letters.iter().cloned().collect();
    let letters = letters(&parser, &known, |token| {
        let spellings = [&token.name].into_iter().chain(&token.alias);
        spellings.flat_map(|name| [writable(name), writable(&unquoted(name))]).collect()
    });
    let relation = side.statement.relation;
    // Two grammars are easier to prove equal than a grammar and a parser.
    if let Some(grammar) = parser.tables.grammar(&letters).filter(|_| other.is_grammar) {
        side.statement = grammar.statement();
    } else if letters != parser.letters() {
        let statement = model::without_end_marker(&parser, &letters, &reader.stop);
        side.statement = statement.map_err(|remark| remark.diagnose(&side.file, ""))?;
    }
    side.statement.relation = relation;
    side.spell_tokens(parser, letters, &known, &other.file);
    Ok(())
}

fn unquoted(name: &str) -> String {
    let inside = ['\'', '"'].into_iter().find_map(|quote| name.strip_prefix(quote)?.strip_suffix(quote));
    inside.map_or_else(|| name.to_owned(), |text| text.replace("\\'", "'").replace("\\\"", "\"").replace("\\\\", "\\"))
}

impl Speller {
    /// Where the parser meets a syntax error in a word, as the end of a sentence about its file.
    pub(in crate::import) fn stop(&self, word: &[String]) -> Option<String> {
        let tokens: HashMap<&String, Token> = self.letters.iter().zip(0..).filter(|&(_, token)| token != END).collect();
        let position =
            self.parser.tables.fails_at(&Vec::from_iter(word.iter().map(|name| tokens.get(name).copied())))?;
        Some(match word.get(position) {
            Some(name) if tokens.contains_key(name) => format!("stops at token {}, `{name}`", position + 1),
            Some(name) => format!("stops at token {}, `{name}`, which it does not know", position + 1),
            None => "stops at the end of the input".to_owned(),
        })
    }
}

//! Reads a word in any form in which a report or an explanation prints one.

use foldhash::HashMap;
use pdacert_certs::Statement;
use pdacert_certs::lexer::is_silent_label;
use pdacert_certs::statement::{Label, Relation};

use super::machine::exit_label;
use super::tuning::{LONGEST_SPELLED_RUN, LONGEST_WORD};
use crate::import::END_MARKER;

/// A word as it was typed.
#[derive(Default)]
pub(crate) struct Input {
    /// A letter that the model lacks has a number past those of the statement, so no rule reads it.
    pub labels: Vec<Label>,
    /// The names of those letters.
    pub foreign: Vec<String>,
}

/// The ways to write each label, some of which hold blanks.
struct Spellings {
    labels: HashMap<String, Label>,
    longest: usize,
}

impl Spellings {
    fn new(labels: impl Iterator<Item = (String, Label)>) -> Self {
        let labels: HashMap<String, Label> = labels.collect();
        Self { longest: labels.keys().map(String::len).max().unwrap_or(0), labels }
    }

    /// The longest one that starts the text and ends at a blank or a power, and what follows it.
    fn find<'t>(&self, text: &'t str) -> Option<(Label, &'t str)> {
        (1..=self.longest.min(text.len())).rev().find_map(|end| {
            let (spelling, rest) = text.split_at_checked(end)?;
            let after = power(rest).1;
            let is_whole = after.is_empty() || after.starts_with(char::is_whitespace);
            Some((*self.labels.get(spelling).filter(|_| is_whole)?, rest))
        })
    }
}

/// The exponent that starts the text, or 1, and the rest.
fn power(text: &str) -> (usize, &str) {
    let Some(digits) = text.strip_prefix('^') else { return (1, text) };
    let (number, rest) = digits.split_at(digits.find(|c: char| !c.is_ascii_digit()).unwrap_or(digits.len()));
    if number.is_empty() { (1, text) } else { (number.parse().unwrap_or(usize::MAX), rest) }
}

fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""))
}

/// The name that starts the text, and the rest. Only a quoted one holds blanks.
fn token(text: &str) -> Result<(String, &str), String> {
    let Some(inside) = text.strip_prefix('"') else {
        let end = text.find(char::is_whitespace).unwrap_or(text.len());
        let end = text[..end].rfind('^').filter(|&at| at > 0 && power(&text[at..end]).1.is_empty()).unwrap_or(end);
        return Ok((text[..end].to_owned(), &text[end..]));
    };
    let mut name = String::new();
    let mut characters = inside.chars();
    while let Some(character) = characters.next() {
        match character {
            '"' => return Ok((name, characters.as_str())),
            '\\' => name.extend(characters.next()),
            _ => name.push(character),
        }
    }
    Err("a quote in the word is never closed".to_owned())
}

impl Input {
    /// Letters stand between blanks, or side by side if each is one character. `a^3` is `a a a`, and `eps` is no letter.
    pub fn parse(statement: &Statement, text: &str) -> Result<Self, String> {
        let letters = || statement.letters.iter().zip((0..).map(Label::Letter));
        let exits = (0..statement.states.len() as u32).filter_map(|state| exit_label(statement, state));
        let others = exits.chain((statement.relation == Relation::Strong).then_some(Label::Tau));
        let others = others.flat_map(|label| {
            let shown = statement.show_label(label);
            [(format!("({shown})"), label), (shown.into_owned(), label)]
        });
        let shown = letters()
            .flat_map(|(name, label)| [(quoted(name), label), (statement.show_label(label).into_owned(), label)]);
        let tau = (statement.relation == Relation::Strong).then(|| ("τ".to_owned(), Label::Tau));
        let printed = Spellings::new(others.chain(tau).chain(shown));
        let bare = Spellings::new(letters().map(|(name, label)| (name.clone(), label)));

        let mut input = Self::default();
        let mut rest = text.trim();
        let may_be_run_together = !rest.contains(char::is_whitespace) && !rest.starts_with('"');
        while !rest.is_empty() {
            let (labels, after) = match printed.find(rest).or_else(|| bare.find(rest)) {
                Some((label, after)) => (vec![label], after),
                None => {
                    let (name, after) = token(rest)?;
                    let is_run_together = may_be_run_together && bare.labels.keys().all(|it| it.chars().count() == 1);
                    let labels = match name.as_str() {
                        _ if is_silent_label(&name) && !rest.starts_with('"') => Vec::new(),
                        _ if is_run_together => {
                            name.chars().map(|it| input.letter(statement, &it.to_string())).collect()
                        }
                        _ => vec![input.letter(statement, &name)],
                    };
                    (labels, after)
                }
            };
            let (copies, after) = power(after);
            if let Some((&last, before)) = labels.split_last() {
                if copies > LONGEST_WORD.saturating_sub(input.labels.len()) {
                    return Err(format!("the word is longer than the limit of {LONGEST_WORD} letters"));
                }
                input.labels.extend(before.iter().copied().chain(std::iter::repeat_n(last, copies)));
            }
            rest = after.trim_start();
        }
        Ok(input)
    }

    fn letter(&mut self, statement: &Statement, name: &str) -> Label {
        let position = statement.letters.binary_search_by(|letter| letter.as_str().cmp(name)).unwrap_or_else(|_| {
            let known = self.foreign.iter().position(|other| other == name);
            self.foreign.extend(known.is_none().then(|| name.to_owned()));
            statement.letters.len() + known.unwrap_or(self.foreign.len() - 1)
        });
        Label::Letter(position as u32)
    }

    fn foreign_name(&self, statement: &Statement, label: Label) -> Option<&String> {
        let Label::Letter(letter) = label else { return None };
        self.foreign.get((letter as usize).checked_sub(statement.letters.len())?)
    }

    /// One of its labels, or of the statement's, without quotes.
    pub fn name(&self, statement: &Statement, label: Label) -> String {
        match (self.foreign_name(statement, label), label) {
            (Some(name), _) => name.clone(),
            (None, Label::Letter(letter)) => statement.letters[letter as usize].clone(),
            (None, _) => statement.show_label(label).into_owned(),
        }
    }

    /// The same as it can be typed.
    pub fn show(&self, statement: &Statement, label: Label) -> String {
        match self.foreign_name(statement, label) {
            Some(name) if name.is_empty() || name.contains(|c: char| c.is_whitespace() || c == '"') => quoted(name),
            Some(name) => name.clone(),
            None if self.name(statement, label).contains('^') && matches!(label, Label::Letter(_)) => {
                quoted(&self.name(statement, label))
            }
            None => statement.show_label(label).into_owned(),
        }
    }

    /// The labels as [`Self::parse`] reads them.
    pub fn spell(&self, statement: &Statement, labels: &[Label]) -> String {
        let run = |run: &[Label]| match (self.show(statement, run[0]), run.len()) {
            (letter, copies @ ..=LONGEST_SPELLED_RUN) => vec![letter; copies].join(" "),
            (letter, copies) => format!("{letter}^{copies}"),
        };
        let runs: Vec<String> = labels.chunk_by(|a, b| a == b).map(run).collect();
        if runs.is_empty() { "eps".to_owned() } else { runs.join(" ") }
    }
}

/// The comparison of two parsers ends each word with a marker, which is no token of their input.
pub(crate) fn without_end_marker<'w>(statement: &Statement, labels: &'w [Label]) -> &'w [Label] {
    match labels {
        [rest @ .., Label::Letter(last)]
            if statement.letters.get(*last as usize).is_some_and(|it| it == END_MARKER) =>
        {
            rest
        }
        _ => labels,
    }
}

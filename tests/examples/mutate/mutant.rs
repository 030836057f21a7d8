//! A mutant, as cargo-mutants lists it.

use std::ops::Range;

use serde::Deserialize;

#[derive(Deserialize)]
pub struct Mutant {
    pub name: String,
    pub file: String,
    pub function: Option<Function>,
    pub span: Span,
    pub replacement: String,
    pub genre: String,
}

#[derive(Deserialize)]
pub struct Function {
    pub return_type: String,
    pub span: Span,
}

#[derive(Deserialize)]
pub struct Span {
    start: Position,
    end: Position,
}

/// From 1, in characters.
#[derive(Deserialize)]
struct Position {
    line: usize,
    column: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    Caught,
    /// It makes a test run without end.
    Endless,
    /// It does not compile.
    Unviable,
    Survived,
}

impl Span {
    pub fn bytes(&self, source: &str) -> Range<usize> {
        let offset = |Position { line, column }: &Position| {
            let start: usize = source.split_inclusive('\n').take(line - 1).map(str::len).sum();
            start + source[start..].chars().take(column - 1).map(char::len_utf8).sum::<usize>()
        };
        offset(&self.start)..offset(&self.end)
    }
}

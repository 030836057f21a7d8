//! The parser's view of one line. It holds one token at a time, so a long line takes no memory before a limit applies.

use crate::model::lexer::{Kind, Token, Tokens};
use crate::model::text::{Problem, SyntaxError};

pub(crate) struct Cursor<'a> {
    pub number: usize,
    pub source: &'a str,
    /// How many tokens have been taken.
    pub position: usize,
    next: Option<Token<'a>>,
    after_next: Tokens<'a>,
    /// A malformed token and its offset. To the parser it looks like the end of the line, until [`Self::finish`].
    malformed: Option<(usize, Problem)>,
}

impl<'a> Cursor<'a> {
    pub fn new(number: usize, source: &'a str) -> Self {
        let after_next = Tokens::new(source);
        let mut cursor = Self { number, source, position: 0, next: None, after_next, malformed: None };
        cursor.look_ahead();
        cursor
    }

    fn look_ahead(&mut self) {
        match self.after_next.next() {
            Some(Ok(token)) => self.next = Some(token),
            Some(Err(malformed)) => self.malformed = Some(malformed),
            None => {}
        }
    }

    fn take_if(&mut self, is_wanted: impl FnOnce(&mut Token<'a>) -> bool) -> Option<Token<'a>> {
        let token = self.next.take_if(is_wanted)?;
        self.position += 1;
        self.look_ahead();
        Some(token)
    }

    pub fn is_at_end(&self) -> bool {
        self.next.is_none()
    }

    /// How many of the tokens that are left stand before the first arrow, if there is one.
    pub fn arrow(&self) -> Option<usize> {
        if self.next.as_ref()?.kind == Kind::Arrow {
            return Some(0);
        }
        self.after_next.clone().flatten().position(|token| token.kind == Kind::Arrow).map(|between| between + 1)
    }

    pub fn take(&mut self, kind: Kind) -> Option<Token<'a>> {
        self.take_if(|token| token.kind == kind)
    }

    pub fn name(&mut self, what: &'static str) -> Result<Token<'a>, SyntaxError> {
        self.take(Kind::Name).ok_or_else(|| self.expected(what))
    }

    pub fn take_mark(&mut self, mark: &str) -> bool {
        self.take_if(|token| token.is_mark(mark)).is_some()
    }

    pub fn mark(&mut self, mark: &str, what: &'static str) -> Result<(), SyntaxError> {
        if self.take_mark(mark) { Ok(()) } else { Err(self.expected(what)) }
    }

    /// What reading the line came to. A malformed token anywhere on it is the likelier cause, so it comes first.
    pub fn finish(&mut self, result: Result<(), SyntaxError>) -> Result<(), SyntaxError> {
        match self.malformed.take().or_else(|| self.after_next.find_map(Result::err)) {
            Some((offset, problem)) => Err(SyntaxError::new(self.number, self.source, offset, problem)),
            None => result,
        }
    }

    /// An error at the token with this position, or after the last one.
    pub fn error_at(&self, position: usize, problem: Problem) -> SyntaxError {
        let mut tokens = Tokens::new(self.source);
        let offset = tokens.by_ref().flatten().nth(position).map(|token| token.offset);
        SyntaxError::new(self.number, self.source, offset.unwrap_or(tokens.end()), problem)
    }

    /// An error at the token that was taken last.
    pub fn error(&self, problem: Problem) -> SyntaxError {
        self.error_at(self.position.saturating_sub(1), problem)
    }

    pub fn expected(&self, what: &'static str) -> SyntaxError {
        self.error_at(self.position, Problem::Expected(what))
    }
}

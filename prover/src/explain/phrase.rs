//! Running text that keeps the model's names, our own words and mathematical signs apart until a format writes them.

use std::borrow::Cow;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Phrase(pub Vec<Span>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Span {
    Prose(Cow<'static, str>),
    /// Text from the model, which may hold any character.
    Name(Role, String),
    Sign(Sign),
    /// A name that the explanation makes up.
    Mark(Mark),
    /// A mark that stands for a row of the chapter.
    Link(Mark),
    Power(usize),
    /// A move with this label.
    Arrow(Phrase),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    State,
    Symbol,
    Letter,
    /// A claim's name, a hash, or a line to type.
    Code,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sign {
    Equivalent,
    Inequivalent,
    Included,
    Tau,
    EmptyStack,
    Ellipsis,
    True,
    False,
    Not,
    And,
    Or,
    Until,
    OpenDiamond,
    CloseDiamond,
    OpenBox,
    CloseBox,
}

/// Such as `B2`, `α` or `V1'`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mark {
    pub stem: char,
    pub number: Option<usize>,
    /// As many as it takes to differ from every name of the model.
    pub primes: usize,
}

impl Mark {
    pub fn plain(stem: char) -> Self {
        Self { stem, number: None, primes: 0 }
    }

    /// Positions count from 0, and marks from 1.
    pub fn at(stem: char, position: usize) -> Self {
        Self { stem, number: Some(position + 1), primes: 0 }
    }
}

impl std::fmt::Display for Mark {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let number = self.number.map(|number| number.to_string()).unwrap_or_default();
        write!(out, "{}{number}{}", self.stem, "'".repeat(self.primes))
    }
}

/// Joins anything that converts into a phrase.
macro_rules! phrase {
    ($($part:expr),* $(,)?) => {
        $crate::explain::phrase::Phrase::default()$(.then($part))*
    };
}
pub(super) use phrase;

impl Phrase {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn push(&mut self, part: impl Into<Phrase>) {
        self.0.append(&mut part.into().0);
    }

    pub fn then(mut self, part: impl Into<Phrase>) -> Self {
        self.push(part);
        self
    }

    pub fn join(parts: impl IntoIterator<Item = Phrase>, between: impl Into<Phrase>) -> Self {
        let between = between.into();
        let mut parts = parts.into_iter();
        let first = parts.next().unwrap_or_default();
        parts.fold(first, |joined, part| joined.then(&between).then(part))
    }

    /// Joins the first `limit` parts, and counts the others without making them.
    pub fn abridge(parts: impl ExactSizeIterator<Item = Phrase>, between: impl Into<Phrase>, limit: usize) -> Self {
        let left_out = parts.len().saturating_sub(limit);
        let rest = (left_out > 0).then(|| phrase![Sign::Ellipsis, format!(" ({left_out} more)")]);
        Self::join(parts.take(limit).chain(rest), between)
    }

    pub fn power(self, exponent: usize) -> Self {
        if exponent == 1 { self } else { self.then(Span::Power(exponent)) }
    }

    /// Whether a part of it is left out for lack of room.
    pub fn is_abridged(&self) -> bool {
        self.0.iter().any(|span| match span {
            Span::Sign(sign) => *sign == Sign::Ellipsis,
            Span::Arrow(label) => label.is_abridged(),
            _ => false,
        })
    }

    pub fn links(&self) -> impl Iterator<Item = Mark> {
        self.0.iter().filter_map(|span| if let Span::Link(mark) = span { Some(*mark) } else { None })
    }
}

impl From<Span> for Phrase {
    fn from(span: Span) -> Self {
        Self(vec![span])
    }
}

impl From<Sign> for Phrase {
    fn from(sign: Sign) -> Self {
        Span::Sign(sign).into()
    }
}

impl From<&'static str> for Phrase {
    fn from(words: &'static str) -> Self {
        if words.is_empty() { Self::default() } else { Span::Prose(words.into()).into() }
    }
}

impl From<String> for Phrase {
    fn from(words: String) -> Self {
        Span::Prose(words.into()).into()
    }
}

impl From<&Phrase> for Phrase {
    fn from(phrase: &Phrase) -> Self {
        phrase.clone()
    }
}

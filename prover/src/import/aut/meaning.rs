//! What the text of a label means: which labels are silent, and which are the same.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::DEFAULT_SILENT;
use crate::import::{Dialect, Reader};

/// One way to read labels.
#[derive(Clone, Debug)]
pub(super) struct Convention {
    pub dialect: Option<Dialect>,
    /// Whole labels.
    pub silent: Vec<String>,
    /// Names of actions.
    pub hidden: Vec<String>,
}

/// A name that is typed as an option is composed like those of a file.
fn composed(names: &[impl AsRef<str>]) -> Vec<String> {
    names.iter().map(|name| name.as_ref().nfc().collect()).collect()
}

impl Convention {
    /// Labels are plain text, and just these are silent.
    pub fn plain(silent: &[impl AsRef<str>]) -> Self {
        Self { dialect: None, silent: composed(silent), hidden: Vec::new() }
    }

    pub fn of(reader: &Reader) -> Self {
        let usual: &[&str] = match reader.dialect {
            None => &DEFAULT_SILENT,
            Some(Dialect::Mcrl2) => &["tau"],
            Some(Dialect::Cadp) => &["i"],
        };
        let silent = reader.silent.as_ref().map_or_else(|| composed(usual), |silent| composed(silent));
        let hidden: Vec<&str> = reader.hidden.iter().map(|name| name.trim()).collect();
        Self { dialect: reader.dialect, silent, hidden: composed(&hidden) }
    }

    /// The letter that a label stands for, or none if it is silent.
    pub fn letter(&self, label: &str, quoted: bool) -> Option<String> {
        if self.silent.iter().any(|silent| silent == label) {
            return None;
        }
        let text =
            if quoted || self.dialect.is_none() { Cow::from(label) } else { label.replace([' ', '\t'], "").into() };
        let mut actions = self.actions(&text);
        actions.retain(|action| !self.hidden.iter().any(|hidden| hidden == self.name(action)));
        if self.dialect == Some(Dialect::Mcrl2) {
            actions.sort_unstable();
        }
        Some(actions.join("|")).filter(|letter| !actions.is_empty() && !self.silent.contains(letter))
    }

    /// The parts of a multi-action `a(1)|b`. CADP has no such thing.
    pub fn actions<'a>(&self, label: &'a str) -> Vec<&'a str> {
        let mut depth = 0_usize;
        let separates = |c| {
            depth = (depth + usize::from(c == '(')).saturating_sub(usize::from(c == ')'));
            c == '|' && depth == 0 && self.dialect != Some(Dialect::Cadp)
        };
        label.split(separates).collect()
    }

    /// An action without its arguments, which mCRL2 writes as `a(1)` and CADP as `a !1`.
    pub fn name<'a>(&self, action: &'a str) -> &'a str {
        match self.dialect {
            Some(Dialect::Mcrl2) => action.split('(').next().unwrap_or(action),
            _ => action.split(['(', '!', '?']).next().unwrap_or(action).trim(),
        }
    }
}

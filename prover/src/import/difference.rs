//! A distinguishing word, in the terms of the two files that were compared.

use std::fmt::{self, Display, Formatter};

use pdacert_certs::printable;

use super::{END_MARKER, Imported};

/// A word that one of two files accepts. It is displayed on one line, and is safe to show on a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The names of its letters, without the end marker of parsers.
    pub word: Vec<String>,
    /// The name of the file that accepts it.
    pub accepted_by: String,
    /// The name of the other file.
    pub rejected_by: String,
    /// Where the other file stops, if it is a parser.
    pub stop: Option<String>,
}

impl Imported {
    /// Describes a word of a combined model, whose letters are positions in those of its statement.
    pub fn difference(&self, word: &[u32], accepted_by_left: bool) -> Difference {
        let names = word.iter().filter_map(|&letter| self.statement.letters.get(letter as usize));
        let mut word: Vec<String> = names.cloned().collect();
        word.pop_if(|last| self.has_end_marker && last == END_MARKER);
        let file = |side: bool| self.origins.get(usize::from(side)).map_or(&self.file, |origin| &origin.file).clone();
        let rejected_by = file(accepted_by_left);
        let parser = self.origins.get(usize::from(accepted_by_left)).and_then(|origin| origin.parser.as_ref());
        let stop = parser.and_then(|parser| parser.stop(&word)).map(|stop| format!("{rejected_by} {stop}"));
        Difference { word, accepted_by: file(!accepted_by_left), rejected_by, stop }
    }
}

impl Display for Difference {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let word =
            if self.word.is_empty() { "the empty word".to_owned() } else { format!("`{}`", self.word.join(" ")) };
        let stop = self.stop.as_ref().map_or(String::new(), |stop| format!("; {stop}"));
        out.write_str(&printable(&format!("only {} accepts {word}{stop}", self.accepted_by)))
    }
}

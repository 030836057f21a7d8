//! A model's class in words and in JSON.

use std::fmt::{self, Display, Formatter};

use pdacert_certs::printable;
use pdacert_check::count;
use serde_json::{Value, json};

use super::{Class, Profile, Region};

/// A rule or a head, cut to the width of a line.
pub(super) fn excerpt(item: impl Display) -> String {
    const SHOWN_CHARACTERS: usize = 120;
    let text = printable(&item.to_string());
    match text.char_indices().nth(SHOWN_CHARACTERS) {
        Some((cut, _)) => format!("{} …", &text[..cut]),
        None => text,
    }
}

impl Region {
    /// A word for programs, the class for people, and what is known of it.
    fn words(self) -> (&'static str, &'static str, &'static str) {
        const DECIDABLE: &str = "branching bisimilarity is decidable (Fu and Yin)";
        const UNDECIDABLE: &str = "branching bisimilarity is undecidable (Σ¹₁-complete; Fu and Yin)";
        match self {
            Self::Finite => ("finite", "finite-state", "equivalence is decidable"),
            Self::Strong => ("strong", "PDA", "strong bisimilarity is decidable (Sénizergues)"),
            Self::DeterministicLanguage => {
                ("deterministic", "deterministic PDA", "language equivalence is decidable (Sénizergues)")
            }
            Self::NondeterministicLanguage => {
                ("nondeterministic", "nondeterministic PDA", "language equivalence is undecidable")
            }
            Self::Popping => ("popping", "ε-popping PDA", DECIDABLE),
            Self::NormedPushing => ("normed-pushing", "normed ε-pushing PDA", DECIDABLE),
            Self::Deterministic => {
                ("deterministic", "deterministic PDA", "branching bisimilarity is decidable (Sénizergues)")
            }
            Self::UnnormedPushing => ("unnormed-pushing", "unnormed ε-pushing PDA", UNDECIDABLE),
            Self::Pushing => {
                ("pushing", "ε-pushing PDA", "branching bisimilarity is decidable if it is normed (Fu and Yin)")
            }
            Self::PushingAndPopping => ("pushing-and-popping", "PDA that push and pop silently", UNDECIDABLE),
        }
    }
}

impl Class {
    fn silent_push(&self) -> Option<String> {
        self.silent_push.as_ref().map(|rule| format!("`{rule}` pushes silently"))
    }

    fn silent_pop(&self) -> Option<String> {
        self.silent_pop.as_ref().map(|rule| format!("`{rule}` pops silently"))
    }

    fn unnormed_head(&self) -> Option<String> {
        self.unnormed_head.as_ref().map(|head| format!("`{head}` can occur and is never popped"))
    }

    fn choice(&self) -> Option<String> {
        self.choice.as_ref().map(|[first, second]| format!("`{first}` and `{second}` compete"))
    }

    /// What puts the model in its region.
    fn cause(&self) -> String {
        let fact = |text: &str| Some(text.to_owned());
        let facts = match self.region() {
            Region::Finite => [fact("no rule lengthens the stack"), None],
            Region::Strong => [fact("`relation strong` counts the silent label as a letter"), None],
            Region::DeterministicLanguage | Region::Deterministic => [fact("no two rules compete"), None],
            Region::NondeterministicLanguage => [self.choice(), None],
            Region::Popping if !self.has_silent_rules => [fact("no rule is silent"), None],
            Region::Popping => [self.silent_pop(), fact("no silent rule pushes")],
            Region::NormedPushing => [self.silent_push(), fact("no silent rule pops, and every head can be popped")],
            Region::UnnormedPushing => [self.silent_push(), self.unnormed_head()],
            Region::Pushing => [self.silent_push(), fact("`pdacert classify` says whether it is normed")],
            Region::PushingAndPopping => [self.silent_push(), self.silent_pop()],
        };
        facts.into_iter().flatten().collect::<Vec<_>>().join("; ")
    }

    /// One line: the class, the side of the dividing line, and the rules that put the model there.
    pub fn summary(&self) -> String {
        let (_, class, known) = self.region().words();
        format!("class: {class}, where {known}: {}", self.cause())
    }
}

impl Display for Profile {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let class = &self.class;
        let region = self.class.region();
        let (_, name, known) = region.words();
        let unless = |objection: Option<String>| objection.map_or("yes".into(), |objection| format!("no: {objection}"));
        let sizes = self.sizes.into_iter().zip(["state", "stack symbol", "letter", "rule"]);
        let greatest_norm = match &self.greatest_norm {
            Some(norm) => format!("{norm} (the most steps that a normed head needs to be popped)"),
            None => "none (no head can be popped)".into(),
        };
        let rows = [
            ("size", sizes.map(|(number, noun)| count(number, noun)).collect::<Vec<_>>().join(", ")),
            ("relation", self.relation.clone()),
            ("popping", unless(class.silent_push())),
            ("pushing", unless(class.silent_pop())),
            ("normed", unless(class.unnormed_head())),
            ("deterministic", unless(class.choice())),
            ("stateless", if class.stateless { "yes" } else { "no" }.into()),
            ("r", format!("{} (the longest right side)", class.longest_push)),
            ("m", greatest_norm),
            ("class", format!("{name}, where {known}")),
            ("because", class.cause()),
        ];
        rows.iter().try_for_each(|(key, value)| writeln!(out, "{key:<14} {value}"))?;
        if class.stateless && matches!(region, Region::UnnormedPushing | Region::PushingAndPopping) {
            writeln!(out, "{:<14} the proof of undecidability needs states, and this model has none", "but")?;
        }
        Ok(())
    }
}

impl Profile {
    pub fn to_json(&self) -> Value {
        let class = &self.class;
        let region = self.class.region();
        let [states, symbols, letters, rules] = self.sizes;
        let number =
            |norm: &num_bigint::BigUint| u64::try_from(norm).map_or_else(|_| norm.to_string().into(), Value::from);
        json!({
            "states": states,
            "symbols": symbols,
            "letters": letters,
            "rules": rules,
            "relation": self.relation,
            "popping": class.silent_push.is_none(),
            "pushing": class.silent_pop.is_none(),
            "normed": class.unnormed_head.is_none(),
            "deterministic": class.choice.is_none(),
            "stateless": class.stateless,
            "r": class.longest_push,
            "m": self.greatest_norm.as_ref().map(number),
            "class": region.words().0,
            "decidable": region.is_decidable(),
            "because": class.cause(),
            "silent_push": class.silent_push,
            "silent_pop": class.silent_pop,
            "unnormed_head": class.unnormed_head,
            "competing_rules": class.choice,
        })
    }
}

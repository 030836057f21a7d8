//! What the legend says of inclusions and their rows.

use crate::explain::phrase::{Mark, Phrase, Sign, Span, phrase};

/// A sign or a kind of row that needs a word of explanation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Usage {
    Inclusion,
    Match,
    Compose,
    Cover,
    Unfold,
    Lemma,
}

impl Usage {
    pub fn meaning(self) -> Phrase {
        let [s, t, u] = ['s', 't', 'u'].map(|stem| Phrase::from(Span::Mark(Mark::plain(stem))));
        match self {
            Self::Inclusion => phrase![
                phrase![&s, " ", Sign::Included, " {", &t, ", ", &u, "}"],
                phrase![": each word of ", s, " is a word of ", t, " or of ", u, ". "],
                "Inclusions may cite each other in a circle. That is sound because each circle passes a letter or a \
                 citation \"for a shorter word\", or else passes a silent move and no lemma: so a shortest run that \
                 breaks an inclusion would give a shorter one."
            ],
            Self::Match => {
                "Match: the rows under it are the moves of the left side. After a letter, the right side has \
                            read it too. After a silent move, the right side stays."
                    .into()
            }
            Self::Compose => "Compose: a word of the left side is cut in two. The inclusion for the front picks a \
                              beginning on the right, and one for the rest picks how that goes on. A part that is the \
                              same on both sides has no row."
                .into(),
            Self::Cover => {
                "Cover: the left side is among the terms on the right, or is included in some of them.".into()
            }
            Self::Unfold => "unfold: what these terms reach by one silent move counts as on the right too.".into(),
            Self::Lemma => "lemma: its left side counts as on the right too, since it adds no word.".into(),
        }
    }
}

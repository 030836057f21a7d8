//! Sample words of forms. They choose among the steps of the search; no proof relies on them.

use std::rc::Rc;

use fastrand::Rng;
use foldhash::HashMap;

use super::super::grammar::{End, Form, Grammar, Symbol};
use super::super::tuning::{DRAWS_PER_FORM, DRAWS_PER_LENGTH, FEWEST_IN_POOL, USUAL_SURPLUS, WORDS_PER_LENGTH};
use crate::engine::meter::{Meter, Metered};

/// The lengths of a word's prefixes, and the samples of a form, each fit into the bits of a `u64`.
pub(super) const LONGEST_WORD: u64 = 63;
const MOST_SAMPLES: usize = 64;

/// A word, stored as its first letter and its remainder. So words share their suffixes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Word(u32);

#[derive(Clone, Copy)]
pub(super) struct Spelling {
    pub first: Symbol,
    pub remainder: Word,
    pub length: u32,
}

#[derive(Default)]
struct Drawn {
    words: Vec<Word>,
    draws: usize,
}

pub(super) struct Samples {
    /// The first is the empty word.
    spellings: Vec<Spelling>,
    words: HashMap<(Symbol, Word), Word>,
    /// Some words of each symbol, by length. Empty if all are too long.
    pools: HashMap<Symbol, Rc<[Vec<Symbol>]>>,
    drawn: HashMap<Form, Drawn>,
    random: Rng,
}

impl Samples {
    pub fn new() -> Self {
        Self {
            spellings: vec![Spelling { first: Symbol::MAX, remainder: Word(0), length: 0 }],
            words: HashMap::default(),
            pools: HashMap::default(),
            drawn: HashMap::default(),
            random: Rng::with_seed(0),
        }
    }

    pub fn spelling(&self, word: Word) -> Spelling {
        self.spellings[word.0 as usize]
    }

    fn word(&mut self, letters: &[Symbol]) -> Word {
        letters.iter().rev().fold(Word(0), |remainder, &first| {
            *self.words.entry((first, remainder)).or_insert_with(|| {
                let length = self.spellings[remainder.0 as usize].length + 1;
                self.spellings.push(Spelling { first, remainder, length });
                Word(self.spellings.len() as u32 - 1)
            })
        })
    }

    /// The form's sample with this number, if it has as many. Short words come first, and mostly settle a question.
    pub fn get(
        &mut self,
        grammar: &mut Grammar,
        form: Form,
        number: usize,
        meter: &mut Meter,
    ) -> Metered<Option<Word>> {
        loop {
            let drawn = self.drawn.entry(form).or_default();
            if number < drawn.words.len() || drawn.draws == DRAWS_PER_FORM || number == MOST_SAMPLES {
                return Ok(drawn.words.get(number).copied());
            }
            let draw = drawn.draws;
            let letters = self.draw(grammar, form, draw, meter)?;
            let word = letters.map(|letters| self.word(&letters));
            let drawn = self.drawn.entry(form).or_default();
            drawn.draws += 1;
            drawn.words.extend(word.filter(|word| !drawn.words.contains(word)));
        }
    }

    /// Joins one word from the pool of each symbol. Later draws reach further into the pools.
    fn draw(
        &mut self,
        grammar: &mut Grammar,
        form: Form,
        draw: usize,
        meter: &mut Meter,
    ) -> Metered<Option<Vec<Symbol>>> {
        let symbols = grammar.symbols(form);
        let nonterminals = symbols.iter().filter(|&&symbol| !grammar.is_letter(symbol)).count();
        let mut letters = Vec::new();
        for symbol in symbols {
            let pool = self.pool(grammar, symbol, meter)?;
            if pool.is_empty() {
                return Ok(None);
            }
            let position = match nonterminals {
                0 | 1 if draw < pool.len() => draw,
                0 | 1 => pool.len() - 1,
                _ => {
                    let reach = if self.random.usize(..=nonterminals) < 2 { draw } else { draw.min(2) };
                    self.random.usize(..=reach.min(pool.len() - 1))
                }
            };
            letters.extend(&pool[position]);
        }
        meter.spend(2 + letters.len())?;
        Ok(Some(letters).filter(|letters| letters.len() as u64 <= LONGEST_WORD))
    }

    pub fn pool(&mut self, grammar: &mut Grammar, symbol: Symbol, meter: &mut Meter) -> Metered<Rc<[Vec<Symbol>]>> {
        if let Some(pool) = self.pools.get(&symbol) {
            return Ok(pool.clone());
        }
        let mut pool: Vec<Vec<Symbol>> = Vec::new();
        for (surplus, longest) in (grammar.least_of(symbol)..=LONGEST_WORD).enumerate() {
            if surplus > USUAL_SURPLUS && (pool.len() >= FEWEST_IN_POOL || grammar.is_letter(symbol)) {
                break;
            }
            let full = pool.len() + WORDS_PER_LENGTH;
            for _ in 0..DRAWS_PER_LENGTH {
                let mut letters = Vec::new();
                self.derive(grammar, symbol, longest, &mut letters, meter)?;
                if pool.len() < full && !pool.contains(&letters) {
                    pool.push(letters);
                }
            }
        }
        pool.sort_by_key(Vec::len);
        Ok(self.pools.entry(symbol).or_insert(pool.into()).clone())
    }

    /// Appends a random word of the symbol, of at most `longest` letters.
    fn derive(
        &mut self,
        grammar: &mut Grammar,
        symbol: Symbol,
        longest: u64,
        letters: &mut Vec<Symbol>,
        meter: &mut Meter,
    ) -> Metered<()> {
        let openings = grammar.openings(End::Front, symbol, meter)?;
        meter.spend(2 + openings.len())?;
        let fitting: Vec<_> = openings.iter().filter(|opening| grammar.least(opening.after) < longest).collect();
        let may_vanish = grammar.least_of(symbol) == 0 && self.random.u64(..=2 * longest) == 0;
        let Some(opening) = self.random.choice(fitting).filter(|_| !may_vanish) else { return Ok(()) };
        letters.push(opening.letter);
        let mut surplus = longest - 1 - grammar.least(opening.after);
        let symbols = grammar.symbols(opening.after);
        for (position, &next) in symbols.iter().enumerate() {
            let is_last = symbols[position + 1..].iter().all(|&later| grammar.is_letter(later));
            let share = if is_last { surplus } else { self.random.u64(..=surplus) };
            let before = letters.len() as u64 + grammar.least_of(next);
            self.derive(grammar, next, grammar.least_of(next) + share, letters, meter)?;
            surplus -= letters.len() as u64 - before;
        }
        Ok(())
    }
}

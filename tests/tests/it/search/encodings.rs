//! Disguises that are not local: the same stack, kept in another way from top to bottom.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::generators::{Automaton, Class, Config, Move};

/// Gives words the names of states or symbols, and finds them again.
struct Names<T> {
    prefix: String,
    known: Vec<T>,
}

impl<T: Clone + PartialEq> Names<T> {
    fn new(rng: &mut Rng, kind: &str) -> Self {
        Self { prefix: format!("{kind}{}_", rng.u16(..)), known: Vec::new() }
    }

    fn name(&mut self, meaning: T) -> String {
        let position = self.known.iter().position(|known| *known == meaning).unwrap_or(self.known.len());
        self.known.extend((position == self.known.len()).then_some(meaning));
        format!("{}{position}", self.prefix)
    }

    fn meaning(&self, name: &str) -> Option<T> {
        Some(self.known[name.strip_prefix(&self.prefix)?.parse::<usize>().ok()?].clone())
    }
}

impl Automaton {
    /// Gives each head a move, so that runs go far, and puts a symbol under the start that is never popped.
    /// The encodings need a stack that never empties.
    fn lively(mut self, rng: &mut Rng, size: (usize, usize)) -> Self {
        for (moves, letter) in self.rules.values_mut().zip(["a", "b"].into_iter().cycle()) {
            for letter in [letter, "c"] {
                if moves.iter().all(|rule| rule.0 != letter) && (letter != "c" || rng.bool()) {
                    let height = if letter == "c" { rng.usize(1..=3) } else { 0 };
                    moves.push((letter, Config::random(rng, size, height)));
                }
            }
        }
        for state in (0..size.0).map(|number| format!("s{number}")) {
            let height = rng.usize(1..=2);
            let mut target = Config::random(rng, size, height);
            target.stack.push("Bottom".into());
            self.rules.insert((state, "Bottom".into()), vec![("z", target)]);
        }
        self.start.stack.push("Bottom".into());
        self
    }

    fn moves_of(&self, config: &Config) -> Vec<Move> {
        let Some((top, below)) = config.stack.split_first() else { return Vec::new() };
        let mut moves = self.moves(&config.state, top);
        moves.iter_mut().for_each(|rule| rule.1.stack.extend_from_slice(below));
        moves
    }

    fn start_on_floor(&self, rng: &mut Rng) -> Config {
        let floor = format!("Floor{}", rng.u16(..));
        Config { state: self.start.state.clone(), stack: [&self.start.stack[..], &[floor]].concat() }
    }

    /// Some pushes are put off: a new state stands for an old one above one or two symbols.
    fn abbreviated(&self, rng: &mut Rng) -> Self {
        let mut states: Names<Config> = Names::new(rng, "ab");
        let targets: Vec<&Config> = self.rules.values().flatten().map(|rule| &rule.1).collect();
        let mut words = Vec::new();
        for target in (0..3).filter_map(|_| rng.choice(&targets)).collect::<Vec<_>>() {
            let word = Config {
                state: target.state.clone(),
                stack: target.stack.iter().take(rng.usize(1..=2)).cloned().collect(),
            };
            // A silent move of the new state would push.
            let stays_in_class =
                self.class == Class::Deterministic || self.moves_of(&word).iter().all(|rule| rule.0 != "tau");
            words.extend((!word.stack.is_empty() && stays_in_class).then_some(word));
        }
        self.build(self.start_on_floor(rng), |state, symbol| {
            let mut config = states.meaning(state).unwrap_or(Config { state: state.into(), stack: Vec::new() });
            config.stack.push(symbol.into());
            let mut moves = self.moves_of(&config);
            for (_, target) in moves.iter_mut().filter(|rule| rule.0 != "tau") {
                let fits = |word: &&Config| word.state == target.state && target.stack.starts_with(&word.stack);
                if let Some(word) = words.iter().find(fits).filter(|_| rng.bool()) {
                    *target =
                        Config { state: states.name(word.clone()), stack: target.stack[word.stack.len()..].to_vec() };
                }
            }
            moves
        })
    }

    /// Some pushes are made too early, and a silent step takes them back.
    fn hasty(&self, rng: &mut Rng) -> Self {
        let mut hasty = self.clone();
        let mut corrections = BTreeMap::new();
        let symbols: Vec<&String> = self.rules.keys().map(|head| &head.1).collect();
        let prefix = format!("undo{}_", rng.u16(..));
        for (_, target) in hasty.rules.values_mut().flatten().filter(|rule| rule.0 != "tau") {
            if let Some(&symbol) = rng.choice(&symbols).filter(|_| rng.u32(..4) == 0) {
                let undo = format!("{prefix}{}", target.state);
                let popped = Config { state: std::mem::replace(&mut target.state, undo.clone()), stack: Vec::new() };
                corrections.insert((undo, symbol.clone()), vec![("tau", popped)]);
                target.stack.insert(0, symbol.clone());
            }
        }
        hasty.rules.extend(corrections);
        hasty
    }

    /// Each symbol stands for two, and the state holds one that is left over.
    fn in_blocks(&self, rng: &mut Rng) -> Self {
        let mut states: Names<Config> = Names::new(rng, "bl");
        let mut blocks: Names<Vec<String>> = Names::new(rng, "Bl");
        let encode = |mut config: Config, states: &mut Names<Config>, blocks: &mut Names<Vec<String>>| {
            let paired = config.stack.split_off(config.stack.len() % 2);
            Config {
                state: states.name(config),
                stack: paired.chunks(2).map(|pair| blocks.name(pair.to_vec())).collect(),
            }
        };
        let mut start = self.start_on_floor(rng);
        start.stack.extend(start.stack.last().cloned());
        self.build(encode(start, &mut states, &mut blocks), |state, block| {
            let mut config = states.meaning(state).unwrap();
            config.stack.extend(blocks.meaning(block).unwrap());
            self.moves_of(&config)
                .into_iter()
                .map(|(label, target)| (label, encode(target, &mut states, &mut blocks)))
                .collect()
        })
    }

    /// A change of basis: each cell is shifted by a running sum of those below it, which the state keeps.
    fn twisted(&self, rng: &mut Rng) -> Self {
        let mut symbols: Vec<String> =
            self.rules.keys().map(|head| head.1.clone()).chain(self.start.stack.clone()).collect();
        symbols.extend(self.rules.values().flatten().flat_map(|rule| rule.1.stack.clone()));
        symbols.sort();
        symbols.dedup();
        let modulus = rng.usize(2..=3);
        let number = |symbol: &str| symbols.iter().position(|known| known == symbol).unwrap();
        let mut states: Names<(String, usize)> = Names::new(rng, "tw");
        // A cell is stored with the sum that includes it, so that the state can decode it.
        let encode = |mut config: Config, mut sum: usize, states: &mut Names<(String, usize)>| {
            for symbol in config.stack.iter_mut().rev() {
                sum = (sum + number(symbol)) % modulus;
                *symbol = symbols[(number(symbol) + sum) % symbols.len()].clone();
            }
            Config { state: states.name((config.state, sum)), stack: config.stack }
        };
        self.build(encode(self.start.clone(), 0, &mut states), |state, cell| {
            let (state, sum) = states.meaning(state).unwrap();
            let plain = (number(cell) + modulus * symbols.len() - sum) % symbols.len();
            let below = (sum + modulus - plain % modulus) % modulus;
            let moves = self.moves(&state, &symbols[plain]).into_iter();
            moves.map(|(label, target)| (label, encode(target, below, &mut states))).collect()
        })
    }

    fn encoded(&self, rng: &mut Rng) -> Self {
        let may_pop_silently = matches!(self.class, Class::Deterministic | Class::Popping);
        let has_silence = self.rules.values().flatten().any(|rule| rule.0 == "tau");
        match rng.u32(..8) {
            0 if may_pop_silently => self.hasty(rng),
            // Blocks would turn a silent rule that pops into one that pushes, or the other way round.
            1 if self.rule_count() < 30 && (self.class == Class::Deterministic || !has_silence) => self.in_blocks(rng),
            2 => self.twisted(rng),
            3 => self.disguised(rng),
            _ => self.abbreviated(rng),
        }
    }
}

/// Two compositions of encodings of one random automaton, with at most `rules` rules each.
pub fn encodings(rng: &mut Rng, class: Class, size: (usize, usize), rules: usize) -> [Automaton; 2] {
    let original = Automaton::random(rng, class, size, &["a", "b"]).lively(rng, size);
    [(); 2].map(|()| {
        (0..3).fold(original.clone(), |automaton, _| {
            let encoded = automaton.encoded(rng);
            if encoded.rule_count() <= rules { encoded } else { automaton }
        })
    })
}

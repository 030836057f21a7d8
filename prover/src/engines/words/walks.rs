//! Seeded random walks. They reach the deep stacks that a search of all words never gets to.

use fastrand::Rng;

use super::Difference;
use super::frontier::differs;
use super::residuals::{Pair, Residuals};
use super::tuning::{PHASE_DOUBLINGS, SHORTEST_PHASE};
use crate::engine::meter::{Meter, Metered};

/// How a walk chooses its letters for a while.
#[derive(Clone, Copy)]
enum Bias {
    None,
    /// Away from acceptance, which fills the stack.
    Away,
    /// Towards acceptance, which empties it.
    Towards,
    /// The first letter that is possible, in an order that this number fixes.
    Habit(u64),
}

pub struct Walks {
    start: Pair,
    random: Rng,
    count: u64,
    word: Vec<u32>,
    pair: Pair,
    /// The letters left to each phase of this walk, the last phase first.
    phases: Vec<(Bias, u32)>,
    /// One choice in this many ignores the bias.
    steadiness: u32,
}

impl Walks {
    pub fn new(start: Pair) -> Self {
        Self {
            start,
            random: Rng::with_seed(0),
            count: 0,
            word: Vec::new(),
            pair: start,
            phases: Vec::new(),
            steadiness: 1,
        }
    }

    fn begin(&mut self, residuals: &Residuals) {
        self.count += 1;
        // Each doubling of the length is half as frequent, so all lengths get the same time.
        let length = SHORTEST_PHASE << self.count.trailing_zeros().min(PHASE_DOUBLINGS);
        let way_home = 4 * length + residuals.shortest(self.start[0]);
        self.phases = vec![(Bias::Towards, way_home)];
        for _ in 0..self.random.u32(1..=3) {
            let biases = [Bias::None, Bias::Away, Bias::Habit(self.random.u64(..))];
            self.phases.push((biases[self.random.u32(..3) as usize], self.random.u32(1..=length)));
        }
        self.steadiness = 1 << (2 * self.random.u32(1..=8));
        self.word.clear();
        self.pair = self.start;
    }

    /// Goes on for about this many steps.
    pub fn run(&mut self, residuals: &mut Residuals, steps: u64, meter: &mut Meter) -> Metered<Option<Difference>> {
        let end = meter.spent().saturating_add(steps);
        while meter.spent() < end {
            let Some((bias, letters)) = self.phases.pop() else {
                self.begin(residuals);
                continue;
            };
            self.phases.push((bias, letters));
            let mut moves = residuals.moves(self.pair, meter)?;
            if let Some(&(letter, pair)) = moves.iter().find(|&&(_, pair)| differs(residuals, pair)) {
                return Ok(Some(Difference { prefix: [&self.word[..], &[letter]].concat(), pair }));
            }
            moves.retain(|&(_, [left, right])| left != right);
            let Some((letter, pair)) = self.choose(residuals, bias, &moves) else {
                self.phases.clear();
                continue;
            };
            self.word.push(letter);
            self.pair = pair;
            self.phases.pop();
            self.phases.extend((letters > 1).then_some((bias, letters - 1)));
        }
        Ok(None)
    }

    fn choose(&mut self, residuals: &Residuals, bias: Bias, moves: &[(u32, Pair)]) -> Option<(u32, Pair)> {
        let bias = if self.random.u32(..self.steadiness) == 0 { Bias::None } else { bias };
        let cost = |letter: u32, [left, _]: Pair| match bias {
            Bias::None => 0,
            Bias::Away => u32::MAX - residuals.shortest(left),
            Bias::Towards => residuals.shortest(left),
            Bias::Habit(seed) => Rng::with_seed(seed ^ u64::from(letter)).u32(..),
        };
        moves.iter().copied().min_by_key(|&(letter, pair)| (cost(letter, pair), self.random.u32(..)))
    }
}

//! Shortens a distinguishing word by cutting pieces out of it.

use pdacert_certs::proof::Word;

use super::Difference;
use super::frontier::differs;
use super::residuals::{Pair, Residuals};
use crate::engine::meter::{Meter, Metered};

/// Cuts for as long as that helps. If the meter halts it, `word` is the shortest so far.
pub fn shrink(word: &mut Word, start: Pair, residuals: &mut Residuals, meter: &mut Meter) -> Metered<()> {
    let mut shrinker = Shrinker { word, start, residuals };
    while shrinker.cut_one_piece(meter)? || shrinker.cut_two_pieces(meter)? {}
    Ok(())
}

struct Shrinker<'s, 'a> {
    word: &'s mut Word,
    start: Pair,
    residuals: &'s mut Residuals<'a>,
}

impl Shrinker<'_, '_> {
    /// Long pieces go first, and a long word has only pieces of some lengths and places tried.
    fn cut_one_piece(&mut self, meter: &mut Meter) -> Metered<bool> {
        let before = self.word.letters.len();
        let mut length = before;
        while length > 0 {
            let mut from = 0;
            while from + length <= self.word.letters.len() {
                if !self.try_without(&[(from, from + length)], meter)? {
                    from += length.div_ceil(8);
                }
            }
            length -= length.div_ceil(8);
        }
        Ok(self.word.letters.len() < before)
    }

    /// Takes away what surrounds a part of the word, such as a pair of brackets.
    fn cut_two_pieces(&mut self, meter: &mut Meter) -> Metered<bool> {
        let end = self.word.letters.len();
        for length in (2..end).rev() {
            for first_length in 1..length {
                for first in 0..end - length {
                    for second in first + first_length + 1..=end - (length - first_length) {
                        let pieces = [(first, first + first_length), (second, second + length - first_length)];
                        if self.try_without(&pieces, meter)? {
                            return Ok(true);
                        }
                    }
                }
            }
        }
        Ok(false)
    }

    /// Reads the word without these ranges. If a beginning of that leads to a shorter difference, takes it.
    fn try_without(&mut self, pieces: &[(usize, usize)], meter: &mut Meter) -> Metered<bool> {
        let is_kept = |position: &usize| !pieces.iter().any(|&(from, to)| (from..to).contains(position));
        let mut kept = (0..self.word.letters.len()).filter(is_kept).map(|position| self.word.letters[position]);
        let mut prefix = Vec::new();
        let mut pair = self.start;
        meter.spend(1 + self.word.letters.len() / 8)?;
        loop {
            let [left, right] = pair.map(|side| self.residuals.shortest(side));
            if prefix.len() + left.min(right) as usize >= self.word.letters.len() {
                return Ok(false);
            } else if differs(self.residuals, pair) {
                *self.word = Difference { prefix, pair }.word(self.residuals, meter)?;
                return Ok(true);
            }
            let Some(letter) = kept.next() else { return Ok(false) };
            pair = self.residuals.after(pair, letter, meter)?;
            prefix.push(letter);
        }
    }
}

#[cfg(test)]
mod tests {
    use pdacert_certs::parse;
    use pdacert_certs::proof::Side;

    use super::super::steps::Steps;
    use super::*;
    use crate::pda::Pda;

    #[test]
    fn cuts_pieces_and_pairs_of_brackets() {
        // Only the right side has `x y`, and only two brackets deep.
        let model = "relation language\nclaim c: L ? R0\nC -c->\nY -y->\nL -o-> L C L\nL -e->\nR0 -o-> R1 C R0\n\
                     R1 -o-> R2 C R1\nR2 -o-> R2 C R2\nR0 -e->\nR1 -e->\nR2 -e->\nR2 -x-> Y";
        let statement = parse(model).unwrap();
        let pda = Pda::new(&statement);
        let meter = &mut Meter::new(&|_| None);
        let [left, right] = [&statement.claims[0].left, &statement.claims[0].right].map(|side| pda.start(side));
        let mut residuals = Residuals::new(Steps { pda: &pda }, pda.reachable(&[&left, &right], meter).unwrap());
        let start = [&left, &right].map(|side| residuals.start(side, meter).unwrap());
        let letters =
            |text: &str| text.chars().map(|c| statement.letters.binary_search(&c.into()).unwrap() as u32).collect();

        let mut word = Word { letters: letters("oecooooecxycececoece"), accepted_by: Side::Right };
        shrink(&mut word, start, &mut residuals, meter).unwrap();
        assert_eq!(word, Word { letters: letters("ooxycece"), accepted_by: Side::Right });
    }
}

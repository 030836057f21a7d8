//! The word problem of the free group on two letters, decided in two different bases.

use std::fmt::Write;

use fastrand::Rng;

/// A reduced word over `x`, `y` and their inverses `X`, `Y`.
type Word = Vec<char>;

const GENERATORS: [char; 4] = ['x', 'y', 'X', 'Y'];

fn inverse(word: &[char]) -> Word {
    let invert =
        |letter: &char| if letter.is_lowercase() { letter.to_ascii_uppercase() } else { letter.to_ascii_lowercase() };
    word.iter().rev().map(invert).collect()
}

fn product(first: &[char], second: &[char]) -> Word {
    let mut word = first.to_vec();
    for &letter in second {
        if word.last() == inverse(&[letter]).first() { _ = word.pop() } else { word.push(letter) }
    }
    word
}

/// Two words that do not commute, and so generate a free group.
fn free_pair(rng: &mut Rng, longest: usize) -> [Word; 2] {
    loop {
        let [u, v] = [(); 2].map(|()| {
            let letters: Word = (0..rng.usize(1..=longest)).map(|_| GENERATORS[rng.usize(..4)]).collect();
            product(&[], &letters)
        });
        if product(&u, &v) != product(&v, &u) {
            return [u, v];
        }
    }
}

/// The stack holds a reduced word, and the state what is still to be multiplied on. `z` is offered at the identity.
fn automaton(side: &str, [u, v]: &[Word; 2]) -> String {
    let images = [("a", u.clone()), ("A", inverse(u)), ("b", v.clone()), ("B", inverse(v))];
    let state = |word: &[char]| format!("{side}_{}", String::from_iter(word));
    let mut text = format!("{} 1 -z-> {0} 1\n", state(&[]));
    for top in GENERATORS.into_iter().chain(['1']) {
        for (letter, image) in &images {
            writeln!(text, "{} {top} -{letter}-> {} {top}", state(&[]), state(image)).unwrap();
            for rest in (0..image.len()).map(|done| &image[done..]) {
                let (next, stack) = match inverse(&[top])[0] == rest[0] {
                    true => (state(&rest[1..]), String::new()),
                    false => (state(&[]), rest.iter().rev().chain([&top]).map(|symbol| format!(" {symbol}")).collect()),
                };
                writeln!(text, "{} {top} -tau-> {next}{stack}", state(rest)).unwrap();
            }
        }
    }
    text
}

/// A model whose one claim holds.
pub fn two_embeddings(rng: &mut Rng, longest: usize) -> String {
    let [left, right] = ["l", "r"].map(|side| automaton(side, &free_pair(rng, longest)));
    format!("empty-stack dead\n{left}{right}claim c: l_ 1 ? r_ 1\n")
}

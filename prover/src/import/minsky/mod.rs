//! The reduction of Fu and Yin's section "High Undecidability", with the repairs that docs/gallery.md lists.
//!
//! The machine at instruction i with counters n1, n2, n3 is the pair `p_i X α ⊥`, `q_i X α ⊥` with α = C1^n1 C2^n2 C3^n3.
//! The paper's state `u'(e,+,j)` is written `u'[e+j]`, and its `t(e,0)` and `t(e,1)` are `t[e.0]` and `t[e.1]`.

mod program;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

pub(crate) use self::program::Program;
use self::program::{Address, Counter, Instruction};

/// When the two sides of the model's claim are equivalent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    /// If some run executes instruction 1 infinitely often.
    Recurrence,
    /// If some run is infinite.
    AnyRun,
}

const COUNTERS: [Counter; 3] = [1, 2, 3];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Test {
    Successor,
    Predecessor,
    /// The first two counters are as they were.
    Guess,
    Zero,
    Positive,
}

impl Test {
    fn sign(self) -> &'static str {
        match self {
            Self::Successor => "+",
            Self::Predecessor => "-",
            Self::Guess => "*",
            Self::Zero => ".0",
            Self::Positive => ".1",
        }
    }

    /// `t(e,o)` and `t'(e,o)`.
    fn states(self, counter: Counter) -> [String; 2] {
        ["t", "t'"].map(|name| format!("{name}[{counter}{}]", self.sign()))
    }
}

/// The text of the model, and the gadgets that its rules have called for so far.
#[derive(Default)]
struct Game {
    text: String,
    operations: BTreeSet<(Counter, Test, Address)>,
    tests: BTreeSet<(Counter, Test)>,
}

/// A model file with one claim.
pub(crate) fn model(program: &Program, question: Question) -> String {
    let (name, condition, machine) = match question {
        Question::Recurrence => ("recurrence", "executes instruction 1 infinitely often", program.with_countdown()),
        Question::AnyRun => ("infinite-run", "is infinite", program.clone()),
    };
    let mut game = Game::default();
    game.line("# Written by `pdacert minsky`, after Fu and Yin (arXiv 1404.7015), section \"High Undecidability\".");
    game.line(format!("# The two sides of the claim are equivalent exactly if some run of this machine {condition}:"));
    (1..).zip(&program.0).for_each(|(address, instruction)| game.line(format!("#   {address}: {instruction}")));
    game.line(format!("\nclaim {name}: p1 X ⊥ ? q1 X ⊥"));
    if question == Question::Recurrence {
        game.line("\n# Instruction i becomes 2i, after one that counts down c3, the steps left until instruction 1.");
    }
    (1..).zip(machine.0).for_each(|(address, instruction)| game.control(address, instruction));
    for (counter, operation, next) in std::mem::take(&mut game.operations) {
        game.operation(counter, operation, next);
    }
    for (counter, test) in std::mem::take(&mut game.tests) {
        game.test(counter, test);
    }
    game.line("\n# Spells out the counters.");
    COUNTERS.iter().for_each(|j| game.line(format!("t C{j} -c{j}-> t")));
    game.line("t ⊥ -b-> t ⊥");
    game.text
}

impl Game {
    fn line(&mut self, line: impl AsRef<str>) {
        self.text.extend([line.as_ref(), "\n"]);
    }

    /// The rule `from X -label-> to X`.
    fn step(&mut self, from: &str, label: &str, to: &str) {
        self.line(format!("{from} X -{label}-> {to} X"));
    }

    /// `u(e,o,j)` and `u'(e,o,j)`.
    fn call_operation(&mut self, counter: Counter, operation: Test, next: Address) -> [String; 2] {
        self.operations.insert((counter, operation, next));
        ["u", "u'"].map(|name| format!("{name}[{counter}{}{next}]", operation.sign()))
    }

    fn call_test(&mut self, counter: Counter, test: Test) -> [String; 2] {
        self.tests.insert((counter, test));
        test.states(counter)
    }

    /// The subsection "Control Flow".
    fn control(&mut self, address: Address, instruction: Instruction) {
        self.line(format!("\n# {address}: {instruction}"));
        let pair = |address| [format!("p{address}"), format!("q{address}")];
        let here = pair(address);
        let with_x = |states: [String; 2]| states.map(|state| state + " X");
        match instruction {
            Instruction::Increment(counter, next) => {
                let there = self.call_operation(counter, Test::Successor, next);
                self.both_step(&here, "a", &there);
            }
            Instruction::Guess(next) => {
                let there = self.call_operation(3, Test::Guess, next);
                self.both_step(&here, "a", &there);
            }
            Instruction::Choose(first, second) => {
                let middle = [format!("p{address}.1"), format!("q{address}.1"), format!("q{address}.2")];
                self.defender_chooses(&here, middle, with_x(pair(first)), with_x(pair(second)));
            }
            // Attacker says whether the counter is zero. Defender goes on from there, or tests for the opposite.
            Instruction::Test { counter, zero, positive } => {
                let decrement = self.call_operation(counter, Test::Predecessor, positive);
                for (label, said, opposite, next) in
                    [("a", Test::Zero, Test::Positive, pair(zero)), ("c", Test::Positive, Test::Zero, decrement)]
                {
                    let claimed = here.clone().map(|state| format!("{state}[{counter}{}]", said.sign()));
                    self.both_step(&here, label, &claimed);
                    let middle = [1, 2, 3].map(|index| format!("v{index}[{address}{}]", said.sign()));
                    let challenge = self.call_test(counter, opposite);
                    self.defender_chooses(&claimed, middle, challenge, with_x(next));
                }
            }
            Instruction::Halt => {
                let [p, q] = here;
                self.line(format!("{p} X -f-> {p} ⊥\n{q} X -f'-> {q} ⊥"));
            }
        }
    }

    fn both_step(&mut self, from: &[String; 2], label: &str, to: &[String; 2]) {
        from.iter().zip(to).for_each(|(from, to)| self.step(from, label, to));
    }

    /// Defender's Forcing: the pair `from` is equivalent exactly if `first` is or `second` is.
    fn defender_chooses(&mut self, from: &[String; 2], middle: [String; 3], first: [String; 2], second: [String; 2]) {
        middle.iter().for_each(|to| self.step(&from[0], "a", to));
        middle[1..].iter().for_each(|to| self.step(&from[1], "a", to));
        for (state, (of_first, of_second)) in middle.iter().zip([(0, 0), (1, 0), (0, 1)]) {
            for target in BTreeSet::from([&first[of_first], &second[of_second]]) {
                self.line(format!("{state} X -a-> {target}"));
            }
        }
    }

    /// The figure "Operation on Counter". Defender pushes the new counters on the right, then again on the left, and
    /// after each Attacker may test them.
    fn operation(&mut self, counter: Counter, operation: Test, next: Address) {
        let index = format!("[{counter}{}{next}]", operation.sign());
        let [t, t_primed] = self.call_test(counter, operation);
        self.line(format!("\n# The operation {} on c{counter}, and then instruction {next}.", operation.sign()));
        let state = |name: &str| format!("{name}{index}");
        let steps = |game: &mut Self, steps: &[(&str, &str, &str)]| {
            steps.iter().for_each(|(from, label, to)| game.step(&state(from), label, &state(to)));
        };
        steps(self, &[("u", "a", "u1"), ("u", "tau", "r'"), ("u'", "tau", "r'")]);
        self.generator(&state("r'"), &state("g'"), &state("u1'"));
        steps(self, &[("u1", "a", "u2"), ("u1'", "a", "u2'")]);
        self.line(format!("u1{index} X -c-> {t}\nu1'{index} X -c-> {t_primed}"));
        steps(self, &[("u2", "tau", "r"), ("u2'", "tau", "r"), ("u2'", "a", "u3'")]);
        self.generator(&state("r"), &state("g"), &state("u3"));
        self.both_step(&[state("u3"), state("u3'")], "a", &[format!("p{next}"), format!("q{next}")]);
        self.line(format!("u3{index} X -c-> t\nu3'{index} X -c-> t"));
    }

    /// Silently pushes any three counters over a new bottom, and can always start again.
    fn generator(&mut self, restart: &str, g: &str, done: &str) {
        self.line(format!("{restart} X -tau-> {g} X ⊥\n{g} X -tau-> {g} X3"));
        for j in [3, 2, 1] {
            let onward = if j == 1 { format!("{restart} X") } else { format!("{g} X{}", j - 1) };
            self.line(format!("{g} X{j} -tau-> {g} X{j} C{j}\n{g} X{j} -tau-> {onward}"));
        }
        self.line(format!("{g} X1 -a-> {done} X"));
    }

    /// The figure "Test on Counter".
    fn test(&mut self, e: Counter, test: Test) {
        let [t, t_primed] = test.states(e);
        self.line(format!("\n# The test {t} against {t_primed}."));
        match test {
            Test::Successor => self.off_by_one(e, &t, &t_primed),
            Test::Predecessor => self.off_by_one(e, &t_primed, &t),
            Test::Guess => {
                for from in [&t, &t_primed] {
                    self.line(format!("{from} C1 -c1-> {t}\n{from} C2 -c2-> {t}"));
                    self.line(format!("{from} C3 -b-> t ⊥\n{from} ⊥ -b-> t ⊥"));
                }
            }
            Test::Zero => {
                for (from, failure) in [(&t, "f"), (&t_primed, "f'")] {
                    for j in COUNTERS {
                        self.line(if j == e {
                            format!("{from} C{j} -{failure}-> {t}")
                        } else {
                            format!("{from} C{j} -c{j}-> {from}")
                        });
                    }
                    self.line(format!("{from} ⊥ -b-> t ⊥"));
                }
            }
            Test::Positive => {
                for (from, failure) in [(&t, "f"), (&t_primed, "f'")] {
                    (1..e).for_each(|j| self.line(format!("{from} C{j} -c{j}-> {from}")));
                    self.line(format!("{from} C{e} -c{e}-> t"));
                    (e + 1..=3).for_each(|j| self.line(format!("{from} C{j} -{failure}-> t")));
                    self.line(format!("{from} ⊥ -{failure}-> t ⊥\n{from} ⊥ -b-> t ⊥"));
                }
            }
        }
    }

    /// `adding` spells out the counters with one more of counter `e`; `plain` spells them out as they are.
    fn off_by_one(&mut self, e: Counter, adding: &str, plain: &str) {
        (1..e).for_each(|j| self.line(format!("{adding} C{j} -c{j}-> {adding}")));
        (e..=3).for_each(|j| self.line(format!("{adding} C{j} -c{e}-> t C{j}")));
        self.line(format!("{adding} ⊥ -c{e}-> t ⊥"));
        COUNTERS.iter().for_each(|j| self.line(format!("{plain} C{j} -c{j}-> t")));
        self.line(format!("{plain} ⊥ -b-> t ⊥"));
    }
}

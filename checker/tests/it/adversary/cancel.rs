//! Cancel with true premises, on finite first-order grammars, where the oracle is exact.
//!
//! Each grammar has a system of one or two equations, a solution `V` by construction, and states `D` that have the
//! moves of `L[D]` and perhaps more. Where the recursion is unguarded, such a `D` is often another solution.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use fastrand::Rng;
use pdacert_certs::proof::{Equation, Head, Step};
use pdacert_certs::{Statement, parse};
use pdacert_check::{Checker, Shape, Term};

use super::bases::Deriver;
use super::game::{Moves, System};
use super::workshop::Workshop;
use super::{Tally, pick, seeds};

/// A function and its arguments. The names `1` and `2` are parameters or holes.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Tree(&'static str, Vec<Tree>);

fn leaf(name: &'static str) -> Tree {
    Tree(name, Vec::new())
}

impl Tree {
    fn variable(&self) -> Option<usize> {
        self.0.parse::<usize>().ok().map(|number| number - 1)
    }

    fn with(&self, values: &[Tree]) -> Tree {
        let inside = || Tree(self.0, self.1.iter().map(|argument| argument.with(values)).collect());
        self.variable().map_or_else(inside, |position| values[position].clone())
    }

    /// Drops the arguments that can never surface, as the checker does.
    fn term(&self, shop: &mut Workshop, statement: &Statement) -> Term {
        if let Some(position) = self.variable() {
            return shop.leaf(Shape::Var(position as u32));
        }
        let symbol = statement.symbols.iter().position(|name| name == self.0).unwrap() as u32;
        let exits = shop.grammar.exits(0, symbol).to_vec();
        let arguments: Vec<Term> = exits.iter().map(|&exit| self.1[exit as usize].term(shop, statement)).collect();
        shop.grammar.apply(Head::Top(0, symbol), &arguments).unwrap()
    }
}

impl Display for Tree {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let arguments: Vec<String> = self.1.iter().map(Tree::to_string).collect();
        if arguments.is_empty() { out.write_str(self.0) } else { write!(out, "{}({})", self.0, arguments.join(", ")) }
    }
}

#[derive(Default)]
struct Rules(BTreeMap<&'static str, Moves<Tree>>);

impl Rules {
    fn moves(&self, tree: &Tree) -> Moves<Tree> {
        self.0.get(tree.0).into_iter().flatten().map(|(label, target)| (label.clone(), target.with(&tree.1))).collect()
    }

    fn add_random(&mut self, random: &mut Rng, name: &'static str, count: usize, targets: &[Tree]) {
        let mut label = || pick(random, &[None, None, Some("a"), Some("b")]).map(str::to_owned);
        let labels: Vec<_> = (0..count).map(|_| label()).collect();
        self.0.entry(name).or_default().extend(labels.into_iter().map(|label| (label, pick(random, targets))));
    }

    fn text(&self) -> String {
        let mut text = "notation grammar\n".to_owned();
        for (name, moves) in &self.0 {
            let parameters = if ["f", "g"].contains(name) { "(1, 2)" } else { "" };
            for (label, target) in moves {
                text += &format!("{name}{parameters} -{}-> {target}\n", label.as_deref().unwrap_or("tau"));
            }
        }
        text
    }
}

/// The rules, and the contexts of the equations.
fn random_system(random: &mut Rng, given: &[Tree], constants: &[Tree]) -> (Rules, Vec<Tree>) {
    let (mut rules, size) = (Rules::default(), given.len());
    let plain = [leaf("k"), leaf("z")];
    let parameters = [leaf("1"), leaf("2"), leaf("1"), leaf("2"), leaf("z")];
    for (name, targets) in [("k", &plain[..]), ("f", &parameters), ("g", &parameters)] {
        let count = random.usize(1..=3);
        rules.add_random(random, name, count, targets);
    }
    let leaves = [&parameters[..size], &parameters[..size], given, &plain[..1]].concat();
    let apply = |random: &mut Rng, below: &[Tree]| {
        Tree(pick(random, &["f", "g"]), vec![pick(random, below), pick(random, below)])
    };
    let contexts: Vec<Tree> = (0..size)
        .map(|_| {
            let inner = apply(random, &leaves);
            apply(random, &[&leaves[..], &[inner.clone(), inner]].concat())
        })
        .collect();
    for (position, context) in contexts.iter().enumerate() {
        for solution in [given, constants] {
            let moves = rules.moves(&context.with(solution));
            rules.0.insert(solution[position].0, moves);
        }
        let count = random.usize(0..=1);
        rules.add_random(random, given[position].0, count, &plain);
    }
    (rules, contexts)
}

fn trial(random: &mut Rng, tally: &mut Tally) {
    let size = random.usize(1..=2);
    let (given, constants) = (&[leaf("d0"), leaf("d1")][..size], &[leaf("v0"), leaf("v1")][..size]);
    let (rules, contexts) = random_system(random, given, constants);
    let images: Vec<Tree> = contexts.iter().map(|context| context.with(given)).collect();
    let system = System::explore(&[given, constants, &images].concat(), 100, |tree| rules.moves(tree));
    assert!(system.is_complete());
    let related = system.bisimilarity(true);
    let holds = |s: &Tree, t: &Tree| related[system.numbers[s]][system.numbers[t]];
    if !given.iter().zip(&images).all(|(solution, image)| holds(solution, image)) {
        return;
    }

    let claims: String =
        (0..size).map(|i| format!("claim c{i}: d{i} ? v{i}\nclaim d{i}: {} ? k\n", images[i])).collect();
    let statement = parse(&format!("{}claim a: z ? z\n{claims}", rules.text())).unwrap();
    let checker = Checker::new(&statement).unwrap();
    let mut shop = Workshop::new(checker.grammar());
    let starts: Vec<Term> = given.iter().chain(&images).map(|tree| tree.term(&mut shop, &statement)).collect();
    let terms: Vec<Term> = shop.reach(&starts, false, 100).into_iter().map(|(term, _)| term).collect();
    let mut deriver = Deriver::largest(shop, Vec::new(), &terms, || false, (&checker, &statement.claims[0]), tally);
    let mut equations = Vec::new();
    for (hole, context) in contexts.iter().enumerate() {
        let Some(given) = deriver.derive(starts[hole], starts[size + hole], true) else {
            return tally.add("no premise");
        };
        let [constant, image, context] = [&constants[hole], &context.with(constants), context].map(|tree| {
            let term = tree.term(&mut deriver.shop, &statement);
            deriver.shop.write(term)
        });
        let constant = deriver.step(Step::Unfold(constant, image));
        equations.push(Equation { hole: hole as u32, context, given, constant });
    }
    let cancel = deriver.step(Step::Cancel(equations));
    for position in 0..size {
        let conclusion = deriver.step(Step::Component(cancel, position as u32));
        let (claim, truth) = (&statement.claims[1 + position], holds(&given[position], &constants[position]));
        let proof = deriver.proof(conclusion);
        crate::second_checker::agrees_on(&statement, claim, &proof);
        match checker.check(claim, &proof) {
            Ok(_) => {
                assert!(truth, "{statement}{}", statement.show_claim(claim));
                let is_anchored = rules.moves(&constants[position]).contains(&(None, given[position].clone()));
                tally.add(if is_anchored { "accepted with an anchor" } else { "accepted without an anchor" });
            }
            Err(rejection) => {
                tally.rejected(&rejection);
                tally.add(if truth { "rejected though true" } else { "rejected and false" });
            }
        }
    }
}

#[test]
fn cancel_with_true_premises_proves_nothing_false() {
    let mut tally = Tally::default();
    seeds(1500).for_each(|mut random| trial(&mut random, &mut tally));
    tally.expect_at_least(&[
        ("accepted with an anchor", 100),
        ("accepted without an anchor", 300),
        ("rejected and false", 100),
    ]);
}

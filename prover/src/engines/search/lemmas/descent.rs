//! Chooses the sides of the lemma that a goal is to be an instance of, so that reducing a goal ends.
//!
//! A lemma on two heads turns a goal into the instances of its conditions. One that is lighter than the goal is
//! treated in the same way, and so is the first that is not. Any other, the instance of some `y = L(x)`, cites a
//! *deeper* lemma: the condition itself, with `y` opened by the head that stands there. So each step lowers the
//! weight, or keeps that bound and replaces a term of the instance by its arguments. docs/search.md has the argument.

use foldhash::HashMap;

use super::Unifier;
use super::graph::GoalId;
use super::index::Key;
use super::lemma::Instance;
use super::solution::variables;
use crate::engines::search::grammar::Weight;
use crate::engines::search::terms::{Images, Term, Terms};
use crate::engines::search::tuning::LOW_VALUE;

/// How a goal came about.
#[derive(Clone)]
pub struct Descent {
    /// The weight of the nearest goal above it that was lighter than all before.
    pub bound: Weight,
    /// Whether a goal above it has cited a lemma on two heads without being lighter.
    pub has_risen: bool,
    pub origin: Option<Origin>,
}

/// One side of the goal is `opened`, and the other is this instance of `value`.
#[derive(Clone)]
pub struct Origin {
    pub opened: Term,
    pub value: Term,
    pub instance: Instance,
}

impl Descent {
    /// For a goal that starts a reduction.
    pub const FRESH: Self = Self { bound: (u64::MAX, u32::MAX), has_risen: false, origin: None };

    /// For a goal that must cite a deeper lemma.
    pub fn deeper(origin: Origin) -> Self {
        Self { bound: (0, 0), has_risen: true, origin: Some(origin) }
    }

    /// For a premise of the goal that has this descent.
    pub fn with(&self, origin: Option<Origin>) -> Self {
        Self { origin, ..*self }
    }
}

/// A goal as an instance of the sides that a key stands for.
#[derive(Clone)]
pub struct Generalisation {
    pub key: Key,
    pub is_flipped: bool,
    pub instance: Instance,
}

/// Gives terms variables, in the order in which they are met.
#[derive(Default)]
struct Names {
    variables: HashMap<Term, Term>,
    instance: Vec<Term>,
}

impl Names {
    /// The same variable for the same term.
    fn name(&mut self, term: Term) -> Term {
        let variable = self.variables.get(&term).copied().unwrap_or_else(|| self.fresh(term));
        self.variables.insert(term, variable);
        variable
    }

    fn fresh(&mut self, term: Term) -> Term {
        self.instance.push(term);
        Term::variable(self.instance.len() as u32 - 1)
    }
}

impl Unifier<'_, '_, '_> {
    /// Lets a goal forget its origin, and so cite a lemma on two heads, if the measure allows.
    pub(super) fn weigh(&mut self, goal: GoalId) {
        let goal = self.state.graph.goal_mut(goal);
        let [left, right] = goal.sides.map(|side| self.oracle.grammar.weight(side));
        let weight = (left.0.saturating_add(right.0), left.1 + right.1);
        if weight < goal.descent.bound {
            goal.descent = Descent { bound: weight, origin: None, ..goal.descent };
        } else if !goal.descent.has_risen {
            goal.descent = Descent { has_risen: true, origin: None, ..goal.descent };
        }
    }

    /// Whether the side that a deeper lemma would open stands in the other side too. To decompose such a goal would
    /// open it in one place only, and so would not lower the measure.
    pub(super) fn is_cyclic(&self, goal: GoalId) -> bool {
        self.state.graph.goal(goal).descent.origin.as_ref().is_some_and(|origin| {
            let variables = variables(&self.oracle.grammar, origin.value, false);
            variables.iter().any(|variable| origin.instance[variable.index()] == origin.opened)
        })
    }

    /// The ways to read a goal, neither of whose sides is a variable, as an instance.
    pub(super) fn generalisations(&mut self, goal: GoalId) -> Vec<Generalisation> {
        let origin = self.state.graph.goal(goal).descent.origin.clone();
        match origin.filter(|origin| !origin.value.is_variable()) {
            Some(origin) => vec![self.deeper(goal, &origin)],
            None => self.on_heads(self.state.graph.goal(goal).sides),
        }
    }

    fn on_heads(&self, [u, v]: [Term; 2]) -> Vec<Generalisation> {
        let grammar = &self.oracle.grammar;
        let orientations = [(false, [u, v]), (true, [v, u])].into_iter();
        let generalise = |(is_flipped, sides): (bool, [Term; 2])| {
            let heads = [grammar.head(sides[0])?, grammar.head(sides[1])?];
            let arguments = || sides.iter().flat_map(|&side| grammar.terms.arguments(side)).copied().collect();
            (heads[0] <= heads[1]).then(|| Generalisation { key: Key::Heads(heads), is_flipped, instance: arguments() })
        };
        orientations.filter_map(generalise).collect()
    }

    fn deeper(&mut self, goal: GoalId, origin: &Origin) -> Generalisation {
        let graph = &self.state.graph;
        let context = graph.lemma(graph.goal(goal).lemma);
        let terms = &mut self.oracle.grammar.terms;
        let mut names = Names::default();
        // A tall value may be one that grows while only `y` is opened, so its variables are opened too.
        let opens_all = terms.height(origin.value) > LOW_VALUE;
        let left = terms.map(origin.opened, |_, argument| match opens_all {
            true => names.name(context.rename(argument)),
            false => names.fresh(argument),
        });
        let value = &mut |terms: &mut Terms, variable: Term| match origin.instance[variable.index()] {
            term if term == origin.opened => left,
            term if term.is_variable() || !opens_all => names.name(context.rename(term)),
            term => terms.map(term, |_, argument| names.name(context.rename(argument))),
        };
        let right = terms.replace(origin.value, value, &mut Images::default());
        let is_flipped = graph.goal(goal).sides[0] != origin.opened;
        Generalisation { key: Key::Sides([left, right]), is_flipped, instance: names.instance.into() }
    }

    /// The sides of a new lemma of which the goal is an instance.
    pub(super) fn general_sides(&mut self, goal: GoalId, general: &Generalisation) -> [Term; 2] {
        if let Key::Sides(sides) = general.key {
            return sides;
        }
        let grammar = &mut self.oracle.grammar;
        let mut sides = self.state.graph.goal(goal).sides;
        sides.rotate_left(general.is_flipped.into());
        let arity = grammar.terms.arguments(sides[0]).len() as u32;
        [grammar.generalise(sides[0], 0), grammar.generalise(sides[1], arity)]
    }
}

//! Drops the parts of a proof that its conclusion does not use. The checker verifies every part, used or not.
//!
//! So an engine may leave abandoned terms, steps, base pairs and auxiliary heads in its lists, even invalid ones. What
//! is kept stays in order.

use pdacert_certs::proof::{Answer, Argument, AuxHead, BasePair, Head, Node, Proof, Reason, Refutation, Step, Tableau};

use super::refutation::named_terms;

/// The lists of a proof whose entries are cited by position.
#[derive(Clone, Copy)]
enum List {
    Terms,
    Steps,
    Base,
    Auxiliary,
    Tables,
}

const LISTS: usize = 5;

/// Is shown each citation of a part, and may change it.
type Visit<'a> = &'a mut dyn FnMut(List, &mut u32);

/// The proof of what the step `conclusion` concludes.
pub(crate) fn tableau(mut terms: Vec<Node>, mut tableau: Tableau) -> Proof {
    let mut used = Used::new([terms.len(), tableau.steps.len(), tableau.base.len(), tableau.auxiliary.len(), 0]);
    used.mark(List::Steps, tableau.conclusion);
    while let Some((list, position)) = used.pending.pop() {
        let mark: Visit = &mut |list, cited| used.mark(list, *cited);
        match list {
            List::Terms => visit_node(&mut terms[position], mark),
            List::Steps => visit_step(&mut tableau.steps[position], mark),
            List::Base => visit_base_pair(&mut tableau.base[position], mark),
            List::Auxiliary => visit_auxiliary(&mut tableau.auxiliary[position], mark),
            List::Tables => {}
        }
    }
    let positions = used.into_positions();
    positions.keep(List::Terms, &mut terms, visit_node);
    positions.keep(List::Steps, &mut tableau.steps, visit_step);
    positions.keep(List::Base, &mut tableau.base, visit_base_pair);
    positions.keep(List::Auxiliary, &mut tableau.auxiliary, visit_auxiliary);
    positions.renumber(List::Steps, &mut tableau.conclusion);
    Proof { terms, argument: Argument::Tableau(tableau) }
}

/// The proof with just the terms and tables that the pairs and classes mention. [`gather`] finds the pairs.
///
/// [`gather`]: super::refutation::gather
pub(crate) fn refutation(mut terms: Vec<Node>, mut refutation: Refutation) -> Proof {
    let mut used = Used::new([terms.len(), 0, 0, 0, refutation.tables.len()]);
    visit_refutation(&mut refutation, &mut |list, cited| used.mark(list, *cited));
    while let Some((list, position)) = used.pending.pop() {
        if let List::Terms = list {
            visit_node(&mut terms[position], &mut |list, cited| used.mark(list, *cited));
        }
    }
    let positions = used.into_positions();
    positions.keep(List::Terms, &mut terms, visit_node);
    positions.keep(List::Tables, &mut refutation.tables, |_, _| ());
    visit_refutation(&mut refutation, &mut |list, cited| positions.renumber(list, cited));
    Proof { terms, argument: Argument::Refutation(refutation) }
}

struct Used {
    marks: [Vec<bool>; LISTS],
    /// Marked parts whose own citations are not marked yet.
    pending: Vec<(List, usize)>,
}

impl Used {
    fn new(lengths: [usize; LISTS]) -> Self {
        Self { marks: lengths.map(|length| vec![false; length]), pending: Vec::new() }
    }

    fn mark(&mut self, list: List, position: u32) {
        if !std::mem::replace(&mut self.marks[list as usize][position as usize], true) {
            self.pending.push((list, position as usize));
        }
    }

    fn into_positions(self) -> Positions {
        Positions(self.marks.map(|marks| {
            let mut next = 0..;
            marks.into_iter().map(|is_used| if is_used { next.next() } else { None }).collect()
        }))
    }
}

/// The new position of each part that is kept.
struct Positions([Vec<Option<u32>>; LISTS]);

impl Positions {
    fn renumber(&self, list: List, cited: &mut u32) {
        *cited = self.0[list as usize][*cited as usize].expect("what a kept part cites is kept");
    }

    fn keep<T>(&self, list: List, parts: &mut Vec<T>, visit: fn(&mut T, Visit)) {
        let mut positions = self.0[list as usize].iter();
        parts.retain(|_| positions.next().is_some_and(Option::is_some));
        parts.iter_mut().for_each(|part| visit(part, &mut |list, cited| self.renumber(list, cited)));
    }
}

fn visit_head(head: &mut Head, visit: Visit) {
    if let Head::Aux(number) = head {
        visit(List::Auxiliary, number);
    }
}

fn visit_node(node: &mut Node, visit: Visit) {
    if let Node::App(head, arguments) = node {
        visit_head(head, visit);
        arguments.iter_mut().for_each(|argument| visit(List::Terms, argument));
    }
}

fn visit_auxiliary(head: &mut AuxHead, visit: Visit) {
    head.rules.iter_mut().for_each(|(_, target)| visit(List::Terms, target));
}

fn visit_step(step: &mut Step, visit: Visit) {
    match step {
        Step::Refl(term) => visit(List::Terms, term),
        Step::Unfold(left, right) => [left, right].into_iter().for_each(|term| visit(List::Terms, term)),
        Step::Sym(premise) | Step::Component(premise, _) => visit(List::Steps, premise),
        Step::Instance(premise, substitution) => {
            visit(List::Steps, premise);
            substitution.iter_mut().for_each(|(_, term)| visit(List::Terms, term));
        }
        Step::Base(pair) => visit(List::Base, pair),
        Step::Trans(first, second) => [first, second].into_iter().for_each(|premise| visit(List::Steps, premise)),
        Step::Decompose(head, premises) => {
            visit_head(head, visit);
            premises.iter_mut().for_each(|premise| visit(List::Steps, premise));
        }
        Step::Cancel(equations) => {
            for equation in equations {
                visit(List::Terms, &mut equation.context);
                visit(List::Steps, &mut equation.given);
                visit(List::Steps, &mut equation.constant);
            }
        }
    }
}

fn visit_base_pair(pair: &mut BasePair, visit: Visit) {
    visit(List::Terms, &mut pair.left);
    visit(List::Terms, &mut pair.right);
    for answer in pair.left_moves.iter_mut().chain(&mut pair.right_moves) {
        match answer {
            Answer::Stay { after } | Answer::Move { after, .. } => visit(List::Steps, after),
            Answer::Path { before, after, .. } => [before, after].into_iter().for_each(|step| visit(List::Steps, step)),
        }
    }
}

fn visit_refutation(refutation: &mut Refutation, visit: Visit) {
    for pair in &mut refutation.pairs {
        named_terms(pair).for_each(|term| visit(List::Terms, term));
        if let Reason::Distance(table) = &mut pair.reason {
            visit(List::Tables, table);
        }
    }
    refutation.classes.iter_mut().flatten().for_each(|member| visit(List::Terms, member));
}

//! An equivalence by a base: the tableau under each pair, with the paper's rule names, and the recursive constants.

mod game;
mod matches;
mod tidy;

use foldhash::{HashMap, HashSet};
use pdacert_certs::proof::{Head, Step, StepRef};
use pdacert_check::{Fact, Fault, Shape, Term, count};

use self::tidy::{Goal, Inference, Tidy};
use super::document::{Body, Numbering, Row, Section};
use super::names::Device;
use super::phrase::{Mark, Phrase, Sign, Span, phrase};
use super::printer::{Printer, Scope};

/// A goal this deep becomes a lemma, which bounds both the indentation and the recursion.
const DEEPEST: usize = 7;
/// A base up to this size is seen at a glance in the tableau, and gets no list of its own.
const SMALL_BASE: usize = 4;

/// What has a row at the margin, and variables of its own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Tree {
    Claim,
    Pair(u32),
    Lemma(StepRef),
    /// The premises of a Cancel step.
    System(StepRef),
}

struct Tableaux<'t, 'a> {
    printer: &'t mut Printer<'a>,
    tidy: Tidy<'t>,
    loaded: &'t [Term],
    trees: Numbering<Tree>,
    lemmas: Numbering<StepRef>,
    systems: Numbering<StepRef>,
    scopes: HashMap<Tree, Scope>,
    /// The goals whose premises the current tree has shown.
    expanded: HashSet<StepRef>,
    section: Section,
}

pub fn explain(
    printer: &mut Printer,
    tableau: &pdacert_certs::proof::Tableau,
    facts: &[Fact],
    loaded: &[Term],
) -> Result<Body, Fault> {
    let tidy = Tidy::new(tableau, facts, loaded, &printer.grammar.terms);
    let (lemmas, systems, scopes, expanded) = Default::default();
    let (trees, section) = (Numbering::starting_with(Tree::Claim), Section::graph("Tableau", printer.names.room));
    let mut tableaux = Tableaux { printer, tidy, loaded, trees, lemmas, systems, scopes, expanded, section };
    tableaux.list_trees()?;
    let base = tableaux.list_base();
    let game = tableaux.game()?;
    let constants = tableaux.list_constants(facts)?;
    let (used, given) = (tableaux.tidy.base.len(), tableau.base.len());
    let mut summary = phrase![format!("The proof needs a base of {}", count(used, "pair"))];
    if used < given {
        summary.push(format!(" (the certificate has {} more, unused or duplicate)", given - used));
    }
    let conclusion = tableaux.tidy.goal(tableau.conclusion);
    if conclusion.left == conclusion.right {
        summary = "The two sides are one and the same term".into();
    }
    let sections = vec![base, constants, tableaux.section];
    Ok(Body { paragraphs: vec![summary.then(".")], sections, game, ..Body::default() })
}

impl Tableaux<'_, '_> {
    fn mark(&mut self, tree: Tree) -> Option<Mark> {
        match tree {
            Tree::Claim => None,
            Tree::Pair(pair) => Some(Mark::at('B', self.tidy.base.number(pair))),
            Tree::Lemma(step) => Some(Mark::at('L', self.lemmas.number(step))),
            Tree::System(step) => Some(Mark::at('C', self.systems.number(step))),
        }
    }

    fn cite(&mut self, tree: Tree) -> Phrase {
        self.trees.number(tree);
        self.mark(tree).map(|mark| Span::Link(mark).into()).unwrap_or_default()
    }

    fn sides(&self, pair: u32) -> [Term; 2] {
        let pair = &self.tidy.tableau.base[pair as usize];
        [pair.left, pair.right].map(|side| self.loaded[side as usize])
    }

    fn show(&mut self, goal: Goal) -> Phrase {
        self.printer.pair(goal.left, Sign::Equivalent, goal.right)
    }

    /// Switches to the tree's variables, and gives what it proves.
    fn enter(&mut self, tree: Tree) -> Phrase {
        self.printer.scope = *self.scopes.entry(tree).or_insert_with(|| self.printer.new_scope());
        match tree {
            Tree::Claim => self.show(self.tidy.goal(self.tidy.tableau.conclusion)),
            Tree::Lemma(step) => self.show(self.tidy.goal(step)),
            Tree::Pair(pair) => {
                let [left, right] = self.sides(pair);
                self.printer.pair(left, Sign::Equivalent, right)
            }
            Tree::System(step) => {
                let limit = self.printer.names.room.items;
                let conclusions = self.tidy.equations(step).iter().map(|equation| {
                    let [given, constant] = [equation.given, equation.constant].map(|step| self.tidy.goal(step).left);
                    self.printer.pair(given, Sign::Equivalent, constant)
                });
                Phrase::abridge(conclusions, ",  ", limit)
            }
        }
    }

    /// The tree that a goal refers to, if its premises do not stand under it.
    fn referent(&self, goal: Goal) -> Option<Tree> {
        match *self.tidy.inference(goal) {
            Inference::Base(pair) => Some(Tree::Pair(self.tidy.general(pair))),
            Inference::Instance(lemma) => Some(Tree::Lemma(lemma)),
            Inference::Cancel(step) => Some(Tree::System(step)),
            _ => self.tidy.is_lemma(goal).then_some(Tree::Lemma(goal.step)),
        }
    }

    /// The paper's name for the rule, and its subgoals. A chain absorbs a decomposition at either end.
    fn reduce(&mut self, goal: Goal) -> (String, Vec<Goal>) {
        match self.tidy.inference(goal) {
            Inference::Trans(_) => {}
            Inference::Decompose(_) => {
                self.printer.devices.insert(Device::Decompose);
                return ("Decmp".into(), self.tidy.premises(goal));
            }
            Inference::Unfold => {
                self.printer.devices.insert(Device::Unfold);
                return ("Unfold".into(), Vec::new());
            }
            _ => return (String::new(), Vec::new()),
        }
        let tidy = &self.tidy;
        let chain = tidy.chain(goal);
        let absorbs = |link: &Goal| matches!(tidy.inference(*link), Inference::Decompose(_)) && !tidy.is_lemma(*link);
        let (left, middle) = chain.split_at(usize::from(absorbs(&chain[0])));
        let (middle, right) =
            middle.split_at(middle.len() - usize::from(middle.len() > 1 && absorbs(&chain[chain.len() - 1])));
        let rules = [("Ldcp", !left.is_empty()), ("Trans", middle.len() > 1), ("Rdcp", !right.is_empty())];
        let rules: Vec<&str> = rules.into_iter().filter_map(|(name, applies)| applies.then_some(name)).collect();
        let opened = |links: &[Goal]| links.iter().flat_map(|&link| tidy.premises(link)).collect::<Vec<Goal>>();
        let subgoals = [opened(left), middle.to_vec(), opened(right)].concat();
        if middle.len() < chain.len() {
            self.printer.devices.insert(Device::Decompose);
        }
        (rules.join(", "), subgoals)
    }

    /// That each of the two solutions solves each equation.
    fn system_premises(&mut self, step: StepRef) -> Vec<Goal> {
        self.printer.devices.insert(Device::Cancel);
        let premises = self.tidy.equations(step).iter().flat_map(|equation| [equation.given, equation.constant]);
        premises.map(|premise| self.tidy.goal(premise)).collect()
    }

    fn list_trees(&mut self) -> Result<(), Fault> {
        let mut pairs_shown = 0;
        for number in 0.. {
            let Some(tree) = self.trees.get(number) else { break };
            if self.section.is_full() {
                let pairs = count(self.tidy.base.len().saturating_sub(pairs_shown), "more pair");
                let rest = format!(" the tableaux of {pairs}, and the lemmas that they need");
                self.section.rows.push(Row::plain(0, phrase![Sign::Ellipsis, rest]));
                break;
            }
            self.expanded.clear();
            let row = Row { anchor: self.mark(tree), text: self.enter(tree), ..Row::default() };
            match tree {
                Tree::Claim => self.list_goal(row, self.tidy.goal(self.tidy.tableau.conclusion)),
                Tree::Lemma(step) => self.list_reduction(row, self.tidy.goal(step)),
                Tree::System(step) => {
                    self.section.rows.push(Row { reason: "Cancel".into(), ..row });
                    let premises = self.system_premises(step);
                    self.list_subgoals(1, &premises);
                }
                Tree::Pair(pair) => {
                    pairs_shown += 1;
                    self.list_match(row, pair)?;
                }
            }
        }
        Ok(())
    }

    fn list_goal(&mut self, row: Row, goal: Goal) {
        let is_leaf = self.tidy.is_leaf(goal);
        let too_deep = (!is_leaf && row.depth >= DEEPEST).then_some(Tree::Lemma(goal.step));
        let reason = match self.referent(goal).or(too_deep) {
            Some(tree) => phrase!["by ", self.cite(tree)],
            None if is_leaf || self.expanded.insert(goal.step) => return self.list_reduction(row, goal),
            None => "as above".into(),
        };
        self.section.rows.push(Row { reason, ..row });
    }

    fn list_reduction(&mut self, row: Row, goal: Goal) {
        let ((rule, subgoals), depth) = (self.reduce(goal), row.depth + 1);
        self.section.rows.push(if rule.is_empty() { row } else { Row { reason: rule.into(), ..row } });
        self.list_subgoals(depth, &subgoals);
    }

    fn list_subgoals(&mut self, depth: usize, subgoals: &[Goal]) {
        for (position, &goal) in subgoals.iter().enumerate() {
            if !self.section.has_room_for(depth, subgoals.len() - position, "subgoal") {
                break;
            }
            let row = Row::plain(depth, self.show(goal));
            self.list_goal(row, goal);
        }
    }

    fn list_base(&mut self) -> Section {
        let (mut section, pairs) = (Section::list("Base", self.printer.names.room), self.tidy.base.len());
        while let Some(pair) = self.tidy.base.get(section.rows.len()).filter(|_| pairs > SMALL_BASE) {
            if !section.has_room_for(0, pairs - section.rows.len(), "pair") {
                break;
            }
            let lead = Span::Link(Mark::at('B', section.rows.len())).into();
            section.rows.push(Row { lead, text: self.enter(Tree::Pair(pair)), ..Row::default() });
        }
        section
    }

    /// A constant is given by an equation `V = L V` where Unfold shows that it has just those moves, else by its moves.
    fn list_constants(&mut self, facts: &[Fact]) -> Result<Section, Fault> {
        let mut section = Section::list("Recursive constants", self.printer.names.room);
        let mut equations = HashMap::default();
        let unfolded = self.tidy.tableau.steps.iter().zip(facts).filter(|(step, _)| matches!(step, Step::Unfold(..)));
        for (constant, body) in unfolded.flat_map(|(_, fact)| [(fact.left, fact.right), (fact.right, fact.left)]) {
            let terms = &self.printer.grammar.terms;
            let parameters: HashSet<Term> = terms.arguments(constant).iter().copied().collect();
            if let (Shape::App(Head::Aux(head)), Shape::App(Head::Top(..))) = (terms.shape(constant), terms.shape(body))
                && parameters.len() == terms.arguments(constant).len()
                && parameters.iter().all(|&parameter| matches!(terms.shape(parameter), Shape::Var(_)))
            {
                equations.entry(head).or_insert((constant, body));
            }
        }
        for number in 0.. {
            let Some((head, arity)) = self.printer.constants.get(number) else { break };
            let printer = &mut *self.printer;
            if !section.has_room_for(0, printer.constants.len() - number, "constant") {
                break;
            }
            printer.scope = printer.new_scope();
            let mark = printer.constant(head, arity);
            if let Some(&(constant, body)) = equations.get(&head) {
                section.rows.push(Row::root(mark, phrase![printer.term(constant), " = ", printer.term(body)]));
                continue;
            }
            let parameters = (0..arity as u32).map(|variable| printer.grammar.terms.make(Shape::Var(variable), &[]));
            let parameters = parameters.collect::<Result<Vec<Term>, Fault>>()?;
            let constant = printer.grammar.apply(Head::Aux(head), &parameters)?;
            let moves = printer.grammar.moves(constant)?;
            let has = if moves.is_empty() { " has no moves" } else { " has the moves" };
            section.rows.push(Row::root(mark, printer.term(constant).then(has)));
            for (position, &(action, target)) in moves.iter().enumerate() {
                if !section.has_room_for(1, moves.len() - position, "move") {
                    break;
                }
                section.rows.push(Row { lead: printer.arrow(action), ..Row::plain(1, printer.term(target)) });
            }
        }
        Ok(section)
    }
}

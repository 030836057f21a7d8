//! An equivalence by a base: the tableau under each pair, with the paper's rule names, and the recursive constants.

mod constants;
mod exchanges;
mod game;
mod goals;
mod matches;
mod tidy;

use foldhash::{HashMap, HashSet};
use pdacert_certs::proof::{StepRef, Tableau};
use pdacert_check::{Fact, Fault, Term, count};

use self::tidy::{Goal, Tidy};
use super::document::{Body, Numbering, Row, Section};
use super::names::Device;
use super::phrase::{Mark, Phrase, Sign, Span, phrase};
use super::printer::{Printer, Scope};
use crate::explain::tuning::{PAIRS_WITH_NAMED_TUPLES, SMALL_BASE};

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
    /// The pairs, systems and lemmas that have been cited, which are listed in this order.
    cited: [Numbering<Tree>; 3],
    /// Whether a tree is shown with its sides swapped, to agree with the goal that first cited it.
    flipped: HashMap<Tree, bool>,
    scopes: HashMap<Tree, Scope>,
    /// The steps that summaries may still look at.
    work: usize,
    /// The goals whose premises the current tree has shown.
    expanded: HashSet<StepRef>,
    section: Section,
}

pub fn explain(printer: &mut Printer, tableau: &Tableau, facts: &[Fact], loaded: &[Term]) -> Result<Body, Fault> {
    let mut tableaux = Tableaux {
        tidy: Tidy::new(tableau, facts, loaded, printer)?,
        section: Section::graph("Tableau", printer.names.room),
        printer,
        loaded,
        cited: Default::default(),
        flipped: HashMap::default(),
        scopes: HashMap::default(),
        work: 4 * facts.len(),
        expanded: HashSet::default(),
    };
    tableaux.printer.devices.insert(Device::Tableau);
    tableaux.name_tuples();
    tableaux.list_trees()?;
    let base = tableaux.list_base();
    let game = tableaux.game()?;
    let constants = constants::list(tableaux.printer, &tableau.steps, facts)?;
    let used = tableaux.tidy.base.len();
    let given = tableau.base.len();
    let size = if used == 0 { "no base".to_owned() } else { format!("a base of {}", count(used, "pair")) };
    let mut summary = phrase!["The proof needs ", size];
    if used < given {
        summary.push(format!(" (the certificate has {} more, which a reader can do without)", given - used));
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
        let (stem, kind) = match tree {
            Tree::Claim => return None,
            Tree::Pair(_) => ('B', 0),
            Tree::System(_) => ('C', 1),
            Tree::Lemma(_) => ('L', 2),
        };
        Some(Mark::at(stem, self.cited[kind].number(tree)))
    }

    /// The mark of a tree of which the goal is an instance.
    fn cite(&mut self, tree: Tree, goal: Goal) -> Mark {
        let own = match tree {
            Tree::Pair(pair) => self.tidy.sides(pair, self.loaded),
            Tree::Lemma(step) => [self.tidy.goal(step).left, self.tidy.goal(step).right],
            Tree::Claim | Tree::System(_) => [goal.left, goal.right],
        };
        let shape = |term| self.printer.grammar.terms.shape(term);
        let likeness = |[left, right]: [Term; 2]| {
            (left == goal.left, u8::from(shape(left) == shape(goal.left)) + u8::from(shape(right) == shape(goal.right)))
        };
        self.printer.devices.insert(Device::Citation);
        self.printer.devices.extend(matches!(tree, Tree::Lemma(_)).then_some(Device::Lemma));
        self.flipped.entry(tree).or_insert(likeness([own[1], own[0]]) > likeness(own));
        self.mark(tree).expect("the claim is never cited")
    }

    fn is_flipped(&mut self, tree: Tree) -> bool {
        *self.flipped.entry(tree).or_default()
    }

    fn sides(&mut self, pair: u32) -> [Term; 2] {
        let [left, right] = self.tidy.sides(pair, self.loaded);
        if self.is_flipped(Tree::Pair(pair)) { [right, left] } else { [left, right] }
    }

    fn lemma(&mut self, step: StepRef) -> Goal {
        let goal = self.tidy.goal(step);
        if self.is_flipped(Tree::Lemma(step)) { goal.flipped() } else { goal }
    }

    fn show(&mut self, goal: Goal) -> Phrase {
        self.printer.pair(goal.left, Sign::Equivalent, goal.right)
    }

    fn switch_to(&mut self, tree: Tree) {
        self.printer.scope = *self.scopes.entry(tree).or_insert_with(|| self.printer.new_scope());
    }

    fn name_tuples(&mut self) {
        let mut terms = Vec::new();
        for position in 0..self.tidy.base.len().min(PAIRS_WITH_NAMED_TUPLES) {
            let pair = self.tidy.base.keys()[position];
            let sides = self.tidy.sides(pair, self.loaded);
            self.switch_to(Tree::Pair(pair));
            self.printer.name_variables(sides);
            terms.extend(sides.map(|side| (self.printer.scope, side)));
        }
        self.printer.learn_tuples(&terms);
    }

    /// Switches to the tree's variables, and gives what it proves.
    fn enter(&mut self, tree: Tree) -> Phrase {
        self.switch_to(tree);
        match tree {
            Tree::Claim => self.show(self.tidy.goal(self.tidy.tableau.conclusion)),
            Tree::Lemma(step) => {
                let goal = self.lemma(step);
                self.show(goal)
            }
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

    fn list_trees(&mut self) -> Result<(), Fault> {
        let mut next = Some(Tree::Claim);
        let mut listed = [0; 3];
        while let Some(tree) = next {
            self.expanded.clear();
            let row = Row { anchor: self.mark(tree), text: self.enter(tree), ..Row::default() };
            match tree {
                Tree::Claim => self.list_goal(row, self.tidy.goal(self.tidy.tableau.conclusion), false),
                Tree::Lemma(step) => {
                    let goal = self.lemma(step);
                    self.list_reduction(row, goal, self.tidy.is_graded(goal));
                }
                Tree::System(step) => {
                    self.section.rows.push(Row { reason: "Cancel".into(), ..row });
                    self.list_system(step);
                }
                Tree::Pair(pair) => self.list_match(row, pair)?,
            }
            let Some(kind) = (0..3).find(|&kind| listed[kind] < self.cited[kind].len()) else { break };
            let (remaining, noun) = match kind {
                0 => (self.tidy.base.len().saturating_sub(listed[0]), "base pair"),
                _ => (self.cited[1].len() + self.cited[2].len() - listed[1] - listed[2], "lemma"),
            };
            next = self.cited[kind].get(listed[kind]).filter(|_| self.section.has_room_for(0, remaining, noun));
            listed[kind] += 1;
        }
        Ok(())
    }

    fn list_base(&mut self) -> Section {
        let mut section = Section::list("Base", self.printer.names.room.brief());
        let pairs = self.tidy.base.len();
        for pair in self.tidy.base.keys() {
            self.cited[0].number(Tree::Pair(*pair));
        }
        while let Some(tree) = self.cited[0].get(section.rows.len()).filter(|_| pairs > SMALL_BASE) {
            if !section.has_room_for(0, pairs - section.rows.len(), "pair") {
                break;
            }
            let lead = Span::Link(Mark::at('B', section.rows.len())).into();
            section.rows.push(Row { lead, text: self.enter(tree), ..Row::default() });
        }
        section
    }
}

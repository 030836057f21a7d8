//! An equivalence by a base: the tableau under each pair, with the paper's rule names, and the recursive constants.

mod constants;
mod game;
mod matches;
mod tidy;

use foldhash::{HashMap, HashSet};
use pdacert_certs::proof::{StepRef, Tableau};
use pdacert_check::{Fact, Fault, Term, count};

use self::tidy::{Goal, Inference, Tidy};
use super::document::{Body, Numbering, Row, Section};
use super::names::Device;
use super::phrase::{Mark, Phrase, Sign, Span, phrase};
use super::printer::{Printer, Scope};

/// A goal this deep becomes a lemma, which bounds both the indentation and the recursion.
const DEEPEST: usize = 7;
/// From this depth on, a goal whose proof would fill much of the section is summarised.
const SUMMARY_DEPTH: usize = 2;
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

/// A goal, and the words that say what part it plays.
type Subgoal = (&'static str, Goal);

fn with_lead(lead: &'static str, goals: Vec<Goal>) -> Vec<Subgoal> {
    goals.into_iter().map(|goal| (lead, goal)).collect()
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
    let tidy = Tidy::new(tableau, facts, loaded, &printer.grammar.terms);
    let (cited, flipped, scopes, expanded) = Default::default();
    let (work, section) = (4 * facts.len(), Section::graph("Tableau", printer.names.room));
    let mut tableaux = Tableaux { printer, tidy, loaded, cited, flipped, scopes, work, expanded, section };
    tableaux.list_trees()?;
    let base = tableaux.list_base();
    let game = tableaux.game()?;
    let constants = constants::list(tableaux.printer, &tableau.steps, facts)?;
    let (used, given) = (tableaux.tidy.base.len(), tableau.base.len());
    let size = if used == 0 { "no base".to_owned() } else { format!("a base of {}", count(used, "pair")) };
    let mut summary = phrase!["The proof needs ", size];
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

    /// Switches to the tree's variables, and gives what it proves.
    fn enter(&mut self, tree: Tree) -> Phrase {
        self.printer.scope = *self.scopes.entry(tree).or_insert_with(|| self.printer.new_scope());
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
    fn reduce(&mut self, goal: Goal) -> (String, Vec<Subgoal>) {
        match self.tidy.inference(goal) {
            Inference::Trans(_) => {}
            Inference::Decompose(_) => {
                self.printer.devices.insert(Device::Decompose);
                return ("Decmp".into(), with_lead("", self.tidy.premises(goal)));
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
        let subgoals =
            [with_lead("below:", opened(left)), with_lead("", middle.to_vec()), with_lead("below:", opened(right))]
                .concat();
        if middle.len() < chain.len() {
            self.printer.devices.insert(Device::Decompose);
        }
        (rules.join(", "), subgoals)
    }

    /// That each of the two solutions solves each equation.
    fn system_premises(&mut self, step: StepRef) -> Vec<Subgoal> {
        self.printer.devices.insert(Device::Cancel);
        let premises = self.tidy.equations(step).iter().flat_map(|equation| [equation.given, equation.constant]);
        premises.map(|premise| ("", self.tidy.goal(premise))).collect()
    }

    fn list_trees(&mut self) -> Result<(), Fault> {
        let (mut next, mut listed) = (Some(Tree::Claim), [0; 3]);
        while let Some(tree) = next {
            self.expanded.clear();
            let row = Row { anchor: self.mark(tree), text: self.enter(tree), ..Row::default() };
            match tree {
                Tree::Claim => self.list_goal(row, self.tidy.goal(self.tidy.tableau.conclusion)),
                Tree::Lemma(step) => {
                    let goal = self.lemma(step);
                    self.list_reduction(row, goal);
                }
                Tree::System(step) => {
                    self.section.rows.push(Row { reason: "Cancel".into(), ..row });
                    let premises = self.system_premises(step);
                    self.list_subgoals(1, &premises);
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

    fn list_goal(&mut self, row: Row, goal: Goal) {
        let is_leaf = self.tidy.is_leaf(goal);
        let too_deep = (!is_leaf && row.depth >= DEEPEST).then_some(Tree::Lemma(goal.step));
        let reason = match self.referent(goal).or(too_deep) {
            _ if row.depth >= SUMMARY_DEPTH && self.is_long(goal) => self.summary(goal),
            Some(tree) => phrase!["by ", Span::Link(self.cite(tree, goal))],
            None if is_leaf || self.expanded.insert(goal.step) => return self.list_reduction(row, goal),
            None => "as above".into(),
        };
        self.section.rows.push(Row { reason, ..row });
    }

    fn is_long(&self, goal: Goal) -> bool {
        let limit = self.printer.names.room.rows / 2;
        limit < self.tidy.tableau.steps.len() && self.tidy.below(goal).nth(limit).is_some()
    }

    /// Says how long the goal's proof is, and what it rests on.
    fn summary(&mut self, goal: Goal) -> Phrase {
        self.section.is_cut = true;
        let goals: Vec<Goal> = self.tidy.below(goal).take(self.work).collect();
        self.work -= goals.len();
        if self.work == 0 {
            return "in many steps".into();
        }
        let (mut seen, mut marks) = (HashSet::default(), Vec::new());
        for &leaf in &goals {
            if let Some(tree) = self.referent(leaf).filter(|&tree| self.tidy.is_leaf(leaf) && seen.insert(tree)) {
                marks.push(Phrase::from(Span::Link(self.cite(tree, leaf))));
            }
        }
        let sources = if marks.is_empty() { "" } else { " from " };
        phrase![
            format!("in {}", count(goals.len(), "step")),
            sources,
            Phrase::abridge(marks.into_iter(), ", ", SMALL_BASE)
        ]
    }

    fn list_reduction(&mut self, row: Row, goal: Goal) {
        let ((rule, subgoals), depth) = (self.reduce(goal), row.depth + 1);
        self.section.rows.push(if rule.is_empty() { row } else { Row { reason: rule.into(), ..row } });
        self.list_subgoals(depth, &subgoals);
    }

    fn list_subgoals(&mut self, depth: usize, subgoals: &[Subgoal]) {
        for (position, &(lead, goal)) in subgoals.iter().enumerate() {
            if !self.section.has_room_for(depth, subgoals.len() - position, "subgoal") {
                break;
            }
            let row = Row { lead: lead.into(), ..Row::plain(depth, self.show(goal)) };
            self.list_goal(row, goal);
        }
    }

    fn list_base(&mut self) -> Section {
        let (mut section, pairs) = (Section::list("Base", self.printer.names.room.brief()), self.tidy.base.len());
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

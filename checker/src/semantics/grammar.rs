//! The first-order grammar of a statement and of one proof's auxiliary heads: the moves of terms.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use pdacert_certs::proof::{Head, MoveRef};
use pdacert_certs::statement::{Label, Relation};

use crate::Fault;
use crate::budget::Budget;
use crate::checked::{Checked, require};
use crate::semantics::automaton::Automaton;
use crate::semantics::signature::Signature;
use crate::semantics::stacks::rank;
use crate::semantics::terms::{Shape, Term, Terms};

/// In a finite system written out, this many rules of a head are built again faster than they are kept.
const FEW_RULES: usize = 16;
/// Counts a rule or a move that is kept against the limit on memory.
pub(crate) const MOVE_CELLS: usize = 4;

/// What a move does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Action {
    /// A letter, τ or an exit.
    Label(Label),
    /// The one visible action of a variable.
    Variable(u32),
}

/// Labels and right sides, over the variables 0, 1, ….
pub(super) type Rules = Rc<[(Action, Term)]>;

/// The rules of a head, in order.
#[derive(Clone)]
pub(super) struct HeadRules {
    pub listed: Rules,
    /// After those, each letter below this number leads to nil. Listing these would cost heads times letters.
    pub letters_to_nil: u32,
}

/// The terms of a statement and their moves, as spec.md defines them in section 3. All its work counts against limits.
pub struct Grammar<'a> {
    pub(crate) automaton: &'a Automaton<'a>,
    /// The terms made so far.
    pub terms: Terms,
    /// The terms of the proof, by their positions in it. They are made first, so no other term is less than one of them.
    pub(crate) listed: Vec<Term>,
    /// Those of the statement's heads are built on first use.
    pub(super) rules: HashMap<Head, HeadRules>,
    /// The silent positions of auxiliary heads.
    pub(super) silent: HashSet<(Head, u32)>,
    /// Whether the proof is by inclusion, which adds other rules to a language's heads than bisimilarity does.
    pub(super) by_inclusion: bool,
}

impl<'a> Grammar<'a> {
    pub(crate) fn new(automaton: &'a Automaton<'a>, budget: Budget) -> Self {
        Self {
            automaton,
            terms: Terms::new(Signature::new(automaton, budget.clone()), budget),
            listed: Vec::new(),
            rules: HashMap::default(),
            silent: HashSet::default(),
            by_inclusion: false,
        }
    }

    /// The term of a head with its arguments.
    pub fn apply(&mut self, head: Head, arguments: &[Term]) -> Checked<Term> {
        let arity = self.arity(head)?;
        self.terms.make_with_arity(Shape::App(head), arity, arguments)
    }

    /// Whether the action is τ, and the relation not `strong`.
    pub fn is_silent(&self, action: Action) -> bool {
        matches!(action, Action::Label(label) if self.automaton.table.is_silent(label))
    }

    /// The labels and right sides of a head's rules, in order. The variable i stands for argument i.
    pub fn rules(&mut self, head: Head) -> Checked<Rules> {
        let HeadRules { listed, letters_to_nil } = self.head_rules(head)?;
        if letters_to_nil == 0 {
            return Ok(listed);
        }
        let mut rules = listed.to_vec();
        self.add_letters_to_nil(letters_to_nil, &mut rules)?;
        Ok(rules.into())
    }

    /// The labels and targets of a term's moves, in order.
    pub fn moves(&mut self, term: Term) -> Checked<Vec<(Action, Term)>> {
        let mut moves = Vec::new();
        let letters_to_nil = self.listed_moves(term, &mut moves)?;
        self.add_letters_to_nil(letters_to_nil, &mut moves)?;
        Ok(moves)
    }

    /// The move at this position of [`Self::moves`].
    pub fn nth_move(&mut self, term: Term, position: MoveRef) -> Checked<(Action, Term)> {
        let HeadRules { listed, letters_to_nil } = self.rules_of(term)?;
        if let Some(&(action, mut target)) = listed.get(position as usize) {
            self.terms.budget.spend(1)?;
            self.terms.instantiate([&mut target], term)?;
            return Ok((action, target));
        }
        let letter = position - listed.len() as u32;
        require(letter < letters_to_nil, Fault::Missing("move", position))?;
        Ok((Action::Label(Label::Letter(letter)), self.nil()?))
    }

    /// Replaces `moves` by those of a term but for the letters to nil, and gives the number of those.
    pub(crate) fn listed_moves(&mut self, term: Term, moves: &mut Vec<(Action, Term)>) -> Checked<u32> {
        moves.clear();
        if let Shape::App(head) = self.terms.shape(term)
            && self.is_rebuilt(head)
        {
            // The head has no arguments, so its right sides are the targets.
            return self.build_rules(head, moves);
        }
        let HeadRules { listed, letters_to_nil } = self.rules_of(term)?;
        self.terms.budget.spend(listed.len())?;
        moves.extend_from_slice(&listed);
        self.terms.instantiate(moves.iter_mut().map(|(_, right_side)| right_side), term)?;
        Ok(letters_to_nil)
    }

    pub(crate) fn nil(&mut self) -> Checked<Term> {
        self.terms.share(Shape::App(Head::Nil), &[])
    }

    fn add_letters_to_nil(&mut self, letters: u32, moves: &mut Vec<(Action, Term)>) -> Checked<()> {
        if letters > 0 {
            self.terms.budget.spend(letters as usize)?;
            let nil = self.nil()?;
            moves.extend((0..letters).map(|letter| (Action::Label(Label::Letter(letter)), nil)));
        }
        Ok(())
    }

    fn rules_of(&mut self, term: Term) -> Checked<HeadRules> {
        let listed: Rules = match self.terms.shape(term) {
            Shape::App(head) => return self.head_rules(head),
            Shape::Var(variable) => [(Action::Variable(variable), self.nil()?)].into(),
            Shape::Any => [].into(),
        };
        Ok(HeadRules { listed, letters_to_nil: 0 })
    }

    fn is_rebuilt(&self, head: Head) -> bool {
        let table = &self.automaton.table;
        match head {
            Head::Top(state, symbol) => table.never_pops() && table.transitions(state, symbol).len() <= FEW_RULES,
            Head::Nil | Head::Exit(_) => true,
            Head::Aux(_) => false,
        }
    }

    fn head_rules(&mut self, head: Head) -> Checked<HeadRules> {
        if let Some(rules) = self.rules.get(&head) {
            return Ok(rules.clone());
        }
        let mut listed = Vec::new();
        let letters_to_nil = self.build_rules(head, &mut listed)?;
        let rules = HeadRules { listed: listed.into(), letters_to_nil };
        if !self.is_rebuilt(head) {
            self.terms.budget.store(MOVE_CELLS * rules.listed.len())?;
            self.rules.insert(head, rules.clone());
        }
        Ok(rules)
    }

    /// Fills the empty list `rules` for a head of the statement, and gives the number of its letters to nil.
    fn build_rules(&mut self, head: Head, rules: &mut Vec<(Action, Term)>) -> Checked<u32> {
        let automaton = self.automaton;
        let mut is_transient = false;
        let mut is_accepting = false;
        if let Head::Exit(state) = head {
            rules.push((Action::Label(Label::Exit(state)), self.nil()?));
        } else if let Head::Top(state, symbol) = head {
            let exits = self.find_exits(state, symbol)?;
            let variable = |terms: &mut Terms, exit| terms.share(Shape::Var(rank(&exits.all, exit) as u32), &[]);
            for rule in automaton.table.transitions(state, symbol) {
                let right_side = self.stack_term(rule.state, &rule.stack, &variable)?;
                rules.extend(rule.label.map(|label| (Action::Label(label), right_side)));
            }
            is_transient = !exits.silent.is_empty() && rules.iter().all(|&(action, _)| self.is_silent(action));
            is_accepting = automaton.copies.is_accepting(state);
        }
        if self.by_inclusion && is_accepting {
            rules.push((Action::Label(Label::Exit(0)), self.nil()?));
        }
        // For languages by bisimilarity, acceptance becomes a move, and every label may lead to nil, so that all dead
        // ends look alike. A transient head leaves both to whatever lies below it.
        if self.by_inclusion || automaton.statement.relation != Relation::Language || is_transient {
            return Ok(0);
        }
        if is_accepting {
            rules.push((Action::Label(Label::Tau), self.apply(Head::Exit(0), &[])?));
        }
        rules.push((Action::Label(Label::Tau), self.nil()?));
        Ok(automaton.statement.letters.len() as u32)
    }
}

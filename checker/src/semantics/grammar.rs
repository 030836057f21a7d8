//! The first-order grammar of a statement and of one proof's auxiliary heads: terms and their moves.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use pdacert_certs::inclusion::Inclusion;
use pdacert_certs::proof::{Argument, AuxHead, Head, MoveRef, Node, Proof, TermRef};
use pdacert_certs::statement::{Claim, Config, Label, Relation, State, Symbol};

use crate::budget::Budget;
use crate::checked::{At, Checked, cite, require};
use crate::semantics::automaton::Automaton;
use crate::semantics::terms::{Shape, Term, Terms};
use crate::{Fault, Place, Rejection};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Action {
    Label(Label),
    /// The one visible action of a variable.
    Variable(u32),
}

type Rules = Rc<[(Action, Term)]>;

const FEW_RULES: usize = 16;

pub struct Grammar<'a> {
    pub(crate) automaton: &'a Automaton<'a>,
    pub terms: Terms,
    /// The terms of the proof, by their positions in it. They are made first, so no other term is less than one of them.
    pub(crate) listed: Vec<Term>,
    /// Right sides over the variables 0, 1, …; those of the statement are built on first use.
    rules: HashMap<Head, Rules>,
    auxiliary_arities: Vec<u32>,
    /// The silent positions of auxiliary heads.
    silent: HashSet<(Head, u32)>,
    /// Whether the proof is by inclusion, which adds other rules to a language's heads than bisimilarity does.
    by_inclusion: bool,
}

impl<'a> Grammar<'a> {
    pub(crate) fn new(automaton: &'a Automaton<'a>, budget: Budget) -> Self {
        let (listed, rules, auxiliary_arities, silent) = Default::default();
        Self { automaton, terms: Terms::new(budget), listed, rules, auxiliary_arities, silent, by_inclusion: false }
    }

    /// Reads the proof's terms and auxiliary heads.
    pub(crate) fn load(&mut self, proof: &Proof) -> Result<(), Rejection> {
        let auxiliary = if let Argument::Tableau(tableau) = &proof.argument { &tableau.auxiliary[..] } else { &[] };
        self.load_parts(&proof.terms, auxiliary, Some(&proof.argument))?;
        self.find_silent_positions().at(Place::Auxiliary(0))
    }

    /// The same for a proof by inclusion.
    pub(crate) fn load_inclusion(&mut self, proof: &Inclusion) -> Result<(), Rejection> {
        self.by_inclusion = true;
        self.load_parts(&proof.terms, &proof.auxiliary, None)
    }

    /// `argument` is none in a proof by inclusion.
    fn load_parts(
        &mut self,
        nodes: &[Node],
        auxiliary: &[AuxHead],
        argument: Option<&Argument>,
    ) -> Result<(), Rejection> {
        self.auxiliary_arities = auxiliary.iter().map(|head| head.arity).collect();
        for (position, node) in nodes.iter().enumerate() {
            let term = self.load_term(node, argument).at(Place::Term(position))?;
            self.listed.push(term);
        }
        for (position, head) in auxiliary.iter().enumerate() {
            self.rules.insert(Head::Aux(position as u32), self.load_rules(head).at(Place::Auxiliary(position))?);
        }
        Ok(())
    }

    fn load_term(&mut self, node: &Node, argument: Option<&Argument>) -> Checked<Term> {
        match (node, argument) {
            (Node::Var(variable), Some(Argument::Tableau(_)) | None) => self.terms.make(Shape::Var(*variable), &[]),
            (Node::Var(_), _) => Err(Fault::VariableInClosedTerm),
            (Node::Any, Some(Argument::Refutation(_))) => self.terms.make(Shape::Any, &[]),
            (Node::Any, _) => Err(Fault::AnyOutsidePattern),
            (Node::App(head, arguments), _) => {
                let arguments = arguments.iter().map(|&position| cite(&self.listed, position, "earlier term").copied());
                self.apply(*head, &arguments.collect::<Checked<Vec<Term>>>()?)
            }
        }
    }

    fn load_rules(&self, head: &AuxHead) -> Checked<Rules> {
        let load = |&(label, target): &(Label, TermRef)| {
            require(self.terms.variable_bound(self.term(target)?) <= u64::from(head.arity), Fault::FreeVariable)?;
            Ok((self.action(label)?, self.term(target)?))
        };
        head.rules.iter().map(load).collect()
    }

    /// The least fixpoint of: a head reaches the right sides of its silent rules, and on through silent positions.
    fn find_silent_positions(&mut self) -> Checked<()> {
        let mut pending = Vec::new();
        for head in (0..self.auxiliary_arities.len() as u32).map(Head::Aux) {
            pending.extend(self.rules[&head].iter().filter(|rule| self.is_silent(rule.0)).map(|rule| (head, rule.1)));
        }
        let (mut seen, mut waiting) = (HashSet::default(), HashMap::<_, Vec<_>>::default());
        while let Some((head, term)) = pending.pop() {
            if !seen.insert((head, term)) {
                continue;
            }
            self.terms.budget.store(8 * (1 + self.terms.arguments(term).len()))?;
            if let Shape::Var(position) = self.terms.shape(term) {
                self.silent.insert((head, position));
                pending.extend(waiting.remove(&(head, position)).unwrap_or_default());
            } else if let Shape::App(inner) = self.terms.shape(term) {
                for (position, &argument) in (0..).zip(self.terms.arguments(term)) {
                    let is_silent = self.is_silent_position(inner, position);
                    let list = if is_silent { &mut pending } else { waiting.entry((inner, position)).or_default() };
                    list.push((head, argument));
                }
            }
        }
        Ok(())
    }

    /// The variables with *some* occurrence that is reached from one of these terms through silent positions alone.
    pub(crate) fn silent_variables(&mut self, mut pending: Vec<Term>) -> Checked<Vec<u32>> {
        let (mut variables, mut seen) = (Vec::new(), HashSet::default());
        while let Some(term) = pending.pop() {
            match self.terms.shape(term) {
                Shape::Var(variable) if seen.insert(term) => variables.push(variable),
                Shape::App(head) if seen.insert(term) => {
                    self.terms.budget.spend(1 + self.terms.arguments(term).len())?;
                    let arguments = (0..).zip(self.terms.arguments(term).iter().copied());
                    pending.extend(arguments.filter(|(at, _)| self.is_silent_position(head, *at)).map(|(_, t)| t));
                }
                _ => {}
            }
        }
        self.terms.budget.store(variables.len())?;
        Ok(variables)
    }

    /// A term that a certificate names.
    pub(crate) fn term(&self, position: TermRef) -> Checked<Term> {
        cite(&self.listed, position, "term").copied()
    }

    /// A label that a certificate names.
    pub(crate) fn action(&self, label: Label) -> Checked<Action> {
        match label {
            Label::Letter(letter) => _ = cite(&self.automaton.statement.letters, letter, "letter")?,
            Label::Exit(state) => _ = cite(&self.automaton.statement.states, state, "state")?,
            Label::Tau => {}
        }
        Ok(Action::Label(label))
    }

    /// The arity of a head that a certificate names.
    pub(crate) fn arity(&self, head: Head) -> Checked<usize> {
        let statement = self.automaton.statement;
        match head {
            Head::Nil => Ok(0),
            Head::Exit(state) => cite(&statement.states, state, "state").map(|_| 0),
            Head::Aux(position) => Ok(*cite(&self.auxiliary_arities, position, "auxiliary head")? as usize),
            Head::Top(state, symbol) => {
                cite(&statement.states, state / self.automaton.copies(), "state")?;
                cite(&statement.symbols, symbol, "stack symbol")?;
                let is_alias = self.automaton.alias(state, symbol).is_some();
                require(!is_alias, Fault::Missing("head with the stack symbol", symbol))?;
                Ok(self.automaton.exits(state, symbol).len())
            }
        }
    }

    pub fn apply(&mut self, head: Head, arguments: &[Term]) -> Checked<Term> {
        require(self.arity(head)? == arguments.len(), Fault::Arity)?;
        self.terms.make(Shape::App(head), arguments)
    }

    pub fn is_silent(&self, action: Action) -> bool {
        matches!(action, Action::Label(label) if self.automaton.is_silent(label))
    }

    /// Whether the head can reach its argument at this position by silent moves alone.
    pub fn is_silent_position(&self, head: Head, position: u32) -> bool {
        let Head::Top(state, symbol) = head else { return self.silent.contains(&(head, position)) };
        let exit = self.exits(state, symbol)[position as usize];
        self.automaton.silent_exits(state, symbol).binary_search(&exit).is_ok()
    }

    /// The state in which each argument of `Head::Top` goes on.
    pub fn exits(&self, state: State, symbol: Symbol) -> &'a [State] {
        self.automaton.exits(state, symbol)
    }

    pub fn claim_terms(&mut self, claim: &Claim) -> Checked<(Term, Term)> {
        Ok((self.config_term(&claim.left)?, self.config_term(&claim.right)?))
    }

    pub fn config_term(&mut self, config: &Config) -> Checked<Term> {
        let automaton = self.automaton;
        let bottom = |state| Shape::App(automaton.empty_stack(state));
        self.stack_term(automaton.enter(config.state, false), &config.stack, &|terms, p| terms.make(bottom(p), &[]))
    }

    /// `p X β` is `pX(q1 β, …, qk β)`. Recursion is as deep as tuples nest, which the parser limits.
    fn stack_term(&mut self, state: State, stack: &[Symbol], below: &Below) -> Checked<Term> {
        self.terms.budget.spend(1)?;
        if let Some(&top) = stack.first().filter(|&&top| self.exits(state, top).is_empty()) {
            return self.top_term(state, top, &[]);
        }
        // Downwards: `states[starts[i]..starts[i + 1]]` are the states in which symbol i can come to the top.
        let (mut states, mut starts, mut next) = (vec![state], vec![0, 1], Vec::new());
        for (depth, &symbol) in stack.iter().enumerate() {
            if starts[depth] == states.len() {
                break;
            }
            for &state in &states[starts[depth]..] {
                next.extend_from_slice(self.exits(state, symbol));
                self.terms.budget.spend(1 + self.exits(state, symbol).len())?;
            }
            next.sort_unstable();
            next.dedup();
            self.terms.budget.store(1 + next.len())?;
            states.append(&mut next);
            starts.push(states.len());
        }
        // Upwards: the term of each of those states.
        let (level, lowest) = (|depth: usize| &states[starts[depth]..starts[depth + 1]], starts.len() - 2);
        let mut built = level(lowest).iter().map(|&exit| below(&mut self.terms, exit)).collect::<Checked<Vec<_>>>()?;
        for (depth, &symbol) in stack[..lowest].iter().enumerate().rev() {
            let term = |&state: &State| {
                let exits = self.exits(state, symbol).iter();
                let arguments: Vec<Term> = exits.map(|&exit| built[rank(level(depth + 1), exit)]).collect();
                self.top_term(state, symbol, &arguments)
            };
            built = level(depth).iter().map(term).collect::<Checked<_>>()?;
        }
        Ok(built[0])
    }

    /// `arguments` go on in the states in which the symbol can be popped.
    fn top_term(&mut self, state: State, symbol: Symbol, arguments: &[Term]) -> Checked<Term> {
        let Some(alias) = self.automaton.alias(state, symbol) else {
            return self.terms.make(Shape::App(Head::Top(state, symbol)), arguments);
        };
        let exits = self.exits(state, symbol);
        self.stack_term(alias.state, &alias.stack, &|_, exit| Ok(arguments[rank(exits, exit)]))
    }

    pub fn rules(&mut self, head: Head) -> Checked<Rules> {
        if let Some(rules) = self.rules.get(&head) {
            return Ok(Rc::clone(rules));
        }
        let mut rules = Vec::new();
        if let Head::Exit(state) = head {
            rules.push((Action::Label(Label::Exit(state)), self.apply(Head::Nil, &[])?));
        } else if let Head::Top(state, symbol) = head {
            let exits = self.exits(state, symbol);
            let variable = |exit| Shape::Var(rank(exits, exit) as u32);
            for rule in self.automaton.transitions(state, symbol) {
                let target =
                    self.stack_term(rule.state, &rule.stack, &|terms, exit| terms.make(variable(exit), &[]))?;
                rules.extend(rule.label.map(|label| (Action::Label(label), target)));
            }
        }
        if self.by_inclusion {
            if matches!(head, Head::Top(state, _) if self.automaton.is_accepting(state)) {
                rules.push((Action::Label(Label::Exit(0)), self.apply(Head::Nil, &[])?));
            }
        } else if self.automaton.statement.relation == Relation::Language {
            self.add_language_rules(head, &mut rules)?;
        }
        // In a finite system written out, a few rules are built again faster than they are kept.
        if rules.len() <= FEW_RULES && self.automaton.never_pops() {
            return Ok(rules.into());
        }
        self.terms.budget.store(4 * rules.len())?;
        Ok(Rc::clone(self.rules.entry(head).or_insert(rules.into())))
    }

    /// Acceptance becomes a move, and every label may lead to nil, so that all dead ends look alike.
    fn add_language_rules(&mut self, head: Head, rules: &mut Vec<(Action, Term)>) -> Checked<()> {
        if let Head::Top(state, symbol) = head {
            let only_silent = rules.iter().all(|&(action, _)| self.is_silent(action));
            // A transient head leaves both to whatever lies below it.
            if only_silent && !self.automaton.silent_exits(state, symbol).is_empty() {
                return Ok(());
            }
            if self.automaton.is_accepting(state) {
                rules.push((Action::Label(Label::Tau), self.apply(Head::Exit(0), &[])?));
            }
        }
        let nil = self.apply(Head::Nil, &[])?;
        let letters = (0..self.automaton.statement.letters.len() as u32).map(Label::Letter);
        rules.extend([Label::Tau].into_iter().chain(letters).map(|label| (Action::Label(label), nil)));
        Ok(())
    }

    /// The moves of a term, with right sides that still need [`Self::target`].
    pub(crate) fn rules_of(&mut self, term: Term) -> Checked<Rules> {
        match self.terms.shape(term) {
            Shape::App(head) => self.rules(head),
            Shape::Var(variable) => Ok([(Action::Variable(variable), self.apply(Head::Nil, &[])?)].into()),
            Shape::Any => Ok([].into()),
        }
    }

    fn target(&mut self, term: Term, right_side: Term) -> Checked<Term> {
        let arguments = self.terms.arguments(term).to_vec();
        self.terms.budget.spend(1 + arguments.len())?;
        if arguments.is_empty() {
            return Ok(right_side);
        }
        self.terms.substitute(right_side, |variable| arguments.get(variable as usize).copied())
    }

    pub fn moves(&mut self, term: Term) -> Checked<Vec<(Action, Term)>> {
        self.rules_of(term)?.iter().map(|&(action, right_side)| Ok((action, self.target(term, right_side)?))).collect()
    }

    pub fn nth_move(&mut self, term: Term, position: MoveRef) -> Checked<(Action, Term)> {
        let (action, right_side) = *cite(&self.rules_of(term)?, position, "move")?;
        Ok((action, self.target(term, right_side)?))
    }
}

/// The position of a state in an ascending list that holds it.
fn rank(states: &[State], state: State) -> usize {
    states.partition_point(|&other| other < state)
}

/// The term that goes on in a given state once a stack is used up.
type Below<'b> = dyn Fn(&mut Terms, State) -> Checked<Term> + 'b;

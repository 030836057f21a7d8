//! The term of a configuration: `p X β` is `pX(q1 β, …, qk β)`, over the exits `q1 … qk` of `p X`.

use pdacert_certs::proof::Head;
use pdacert_certs::statement::{Claim, Config, State, Symbol};

use crate::checked::{Checked, malformed};
use crate::semantics::table::Exits;
use crate::{Grammar, Shape, Term, Terms};

/// The term that goes on in a given state once a stack is used up.
type Below<'b> = dyn Fn(&mut Terms, State) -> Checked<Term> + 'b;

impl<'a> Grammar<'a> {
    /// The state in which each argument of `Head::Top` goes on. It is empty if finding them is past the limits, which
    /// cannot be for a head that stands in a term.
    pub fn exits(&self, state: State, symbol: Symbol) -> &'a [State] {
        self.exits_within_limits(state, symbol).map_or(&[], |exits| &exits.all)
    }

    pub(super) fn exits_within_limits(&self, state: State, symbol: Symbol) -> Option<&'a Exits> {
        let table = &self.automaton.table;
        let find = || table.exits(state, symbol, &mut self.terms.signature.budget.clone()).ok();
        table.known_exits(state, symbol).or_else(find)
    }

    pub(crate) fn find_exits(&mut self, state: State, symbol: Symbol) -> Checked<&'a Exits> {
        self.automaton.table.exits(state, symbol, &mut self.terms.signature.budget)
    }

    /// Finds the exits of what the sides reach in one go. A proof's terms would ask for them a head at a time.
    pub(crate) fn prepare(&mut self, claim: &Claim) -> Checked<()> {
        self.automaton.statement.validate_claim(claim).map_err(malformed)?;
        for side in [&claim.left, &claim.right] {
            if let Some(&top) = side.stack.first() {
                self.find_exits(self.automaton.copies.enter(side.state, false), top)?;
            }
        }
        Ok(())
    }

    /// The terms of a claim's left and right sides.
    pub fn claim_terms(&mut self, claim: &Claim) -> Checked<(Term, Term)> {
        Ok((self.config_term(&claim.left)?, self.config_term(&claim.right)?))
    }

    /// The term of a configuration of the statement.
    pub fn config_term(&mut self, config: &Config) -> Checked<Term> {
        let automaton = self.automaton;
        automaton.statement.validate_config(config).map_err(malformed)?;
        let empty_stack = |terms: &mut Terms, state| terms.share(Shape::App(automaton.empty_stack(state)), &[]);
        self.stack_term(automaton.copies.enter(config.state, false), &config.stack, &empty_stack)
    }

    /// Recursion is as deep as tuples nest, which is limited in a valid statement.
    pub(super) fn stack_term(&mut self, state: State, stack: &[Symbol], below: &Below) -> Checked<Term> {
        self.terms.budget.spend(1)?;
        if let Some(&top) = stack.first()
            && self.find_exits(state, top)?.all.is_empty()
        {
            return self.top_term(state, top, &[]);
        }
        // Downwards: `states[starts[i]..starts[i + 1]]` are the states in which symbol i can come to the top.
        let mut states = vec![state];
        let mut starts = vec![0, 1];
        let mut next = Vec::new();
        for (depth, &symbol) in stack.iter().enumerate() {
            if starts[depth] == states.len() {
                break;
            }
            for &state in &states[starts[depth]..] {
                let exits = &self.find_exits(state, symbol)?.all;
                next.extend_from_slice(exits);
                self.terms.budget.spend(1 + exits.len())?;
            }
            next.sort_unstable();
            next.dedup();
            self.terms.budget.store(1 + next.len())?;
            states.append(&mut next);
            starts.push(states.len());
        }
        // Upwards: the term of each of those states.
        let level = |depth: usize| &states[starts[depth]..starts[depth + 1]];
        let lowest = starts.len() - 2;
        let mut built = level(lowest).iter().map(|&exit| below(&mut self.terms, exit)).collect::<Checked<Vec<_>>>()?;
        for (depth, &symbol) in stack[..lowest].iter().enumerate().rev() {
            let term = |&state: &State| {
                let exits = self.find_exits(state, symbol)?.all.iter();
                let arguments: Vec<Term> = exits.map(|&exit| built[rank(level(depth + 1), exit)]).collect();
                self.top_term(state, symbol, &arguments)
            };
            built = level(depth).iter().map(term).collect::<Checked<_>>()?;
        }
        Ok(built[0])
    }

    /// `arguments` go on in the states in which the symbol can be popped.
    fn top_term(&mut self, state: State, symbol: Symbol, arguments: &[Term]) -> Checked<Term> {
        let Some(alias) = self.automaton.table.alias(state, symbol) else {
            return self.terms.share(Shape::App(Head::Top(state, symbol)), arguments);
        };
        let exits = &self.find_exits(state, symbol)?.all;
        self.stack_term(alias.state, &alias.stack, &|_, exit| Ok(arguments[rank(exits, exit)]))
    }
}

/// The position of a state in an ascending list that holds it.
pub(super) fn rank(states: &[State], state: State) -> usize {
    states.partition_point(|&other| other < state)
}

//! Cancel: two solutions of one system of equations are equal, if its recursion is guarded or anchored.

use pdacert_certs::proof::Equation;

use crate::Fault;
use crate::checked::{Checked, require};
use crate::rules::derivation::{Derivation, Fact, IN_STEP, UNRESTRICTED, ascends, lookup};

impl Derivation<'_, '_> {
    /// `D(j) = V(j)` for each j, at grade 2, from `D(j) = Lj[D]` and, at grade 0, `V(j) = Lj[V]`.
    pub(crate) fn cancel(&mut self, equations: &[Equation]) -> Checked<Vec<Fact>> {
        ascends(equations.iter().map(|equation| equation.hole))?;
        // The two solutions D and V, as substitutions for the holes.
        let mut given = Vec::new();
        let mut constant = Vec::new();
        for equation in equations {
            given.push((equation.hole, self.fact(equation.given)?.left));
            constant.push((equation.hole, self.fact(equation.constant)?.left));
        }
        let mut conclusions = Vec::new();
        // For each equation, those whose holes its context reaches unguarded.
        let mut edges = Vec::new();
        for equation in equations {
            let d = self.fact(equation.given)?;
            let v = self.fact(equation.constant)?;
            let context = self.grammar.term(equation.context)?;
            let terms = &mut self.grammar.terms;
            require(!terms.is_variable(context), Fault::BareContext)?;
            require(d.right == terms.substitute(context, |hole| lookup(&given, hole))?, Fault::GivenMismatch)?;
            require(v.right == terms.substitute(context, |hole| lookup(&constant, hole))?, Fault::ConstantMismatch)?;
            require(v.grade == IN_STEP, Fault::ConstantGrade)?;
            let moves = self.grammar.moves(v.left)?;
            let anchored = moves.iter().any(|&(action, target)| self.grammar.is_silent(action) && target == d.left);
            let unguarded = if anchored { Vec::new() } else { self.grammar.silent_variables(vec![context])? };
            edges.push(unguarded.iter().flat_map(|hole| given.binary_search_by_key(hole, |entry| entry.0)).collect());
            conclusions.push(Fact { left: d.left, right: v.left, grade: UNRESTRICTED });
        }
        require(is_acyclic(&edges), Fault::Unguarded)?;
        Ok(conclusions)
    }
}

/// Removes nodes without incoming edges for as long as there are any.
fn is_acyclic(edges: &[Vec<usize>]) -> bool {
    let mut incoming = vec![0_usize; edges.len()];
    edges.iter().flatten().for_each(|&target| incoming[target] += 1);
    let mut free: Vec<usize> = (0..edges.len()).filter(|&node| incoming[node] == 0).collect();
    while let Some(node) = free.pop() {
        for &target in &edges[node] {
            incoming[target] -= 1;
            if incoming[target] == 0 {
                free.push(target);
            }
        }
    }
    incoming.iter().all(|&count| count == 0)
}

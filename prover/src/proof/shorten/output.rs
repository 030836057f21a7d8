//! Writes out the steps, pairs and terms that the claim needs, each once.

use foldhash::HashMap;
use indexmap::IndexSet;
use pdacert_certs::proof::{Answer, AuxHead, Equation, Node, Step, StepRef, Tableau, TermRef};
use pdacert_check::{Shape, Term};

use super::lines::{Lines, premises};
use crate::proof::steps::Steps;

struct Writer<'w, 'a> {
    lines: &'w Lines<'a>,
    replacements: &'w [Option<StepRef>],
    nodes: Vec<Node>,
    written_terms: HashMap<Term, TermRef>,
    steps: Steps,
    written_steps: Vec<Option<StepRef>>,
    /// The old positions of the pairs that have been cited.
    pairs: IndexSet<u32>,
}

/// The steps of `draft` are those of `lines`. A base pair that has a replacement gives way to that step.
pub(super) fn write(lines: &Lines, draft: &Tableau, replacements: &[Option<StepRef>]) -> (Vec<Node>, Tableau) {
    let mut writer = Writer {
        lines,
        replacements,
        nodes: Vec::new(),
        written_terms: HashMap::default(),
        steps: Steps::default(),
        written_steps: vec![None; lines.len()],
        pairs: IndexSet::new(),
    };
    let conclusion = writer.step(draft.conclusion);
    let mut base = Vec::new();
    while let Some(&old) = writer.pairs.get_index(base.len()) {
        let mut pair = draft.base[old as usize].clone();
        pair.left = writer.listed_term(pair.left);
        pair.right = writer.listed_term(pair.right);
        for answer in pair.left_moves.iter_mut().chain(&mut pair.right_moves) {
            let (Answer::Stay { after } | Answer::Move { after, .. } | Answer::Path { after, .. }) = answer;
            *after = writer.step(*after);
            if let Answer::Path { before, .. } = answer {
                *before = writer.step(*before);
            }
        }
        base.push(pair);
    }
    let head = |head: &AuxHead| {
        let rules = head.rules.iter().map(|&(label, target)| (label, writer.listed_term(target)));
        AuxHead { arity: head.arity, rules: rules.collect() }
    };
    let auxiliary = draft.auxiliary.iter().map(head).collect();
    (writer.nodes, Tableau { auxiliary, base, steps: writer.steps.into_list(), conclusion })
}

impl Writer<'_, '_> {
    fn listed_term(&mut self, term: TermRef) -> TermRef {
        self.term(self.lines.term(term))
    }

    fn term(&mut self, root: Term) -> TermRef {
        let terms = &self.lines.grammar.terms;
        let mut pending = vec![root];
        while let Some(&term) = pending.last() {
            let arguments = terms.arguments(term);
            let waiting = pending.len();
            pending.extend(arguments.iter().filter(|argument| !self.written_terms.contains_key(argument)));
            if pending.len() > waiting {
                continue;
            }
            pending.pop();
            if !self.written_terms.contains_key(&term) {
                self.nodes.push(match terms.shape(term) {
                    Shape::Var(variable) => Node::Var(variable),
                    Shape::Any => Node::Any,
                    Shape::App(head) => Node::App(head, arguments.iter().map(|it| self.written_terms[it]).collect()),
                });
                self.written_terms.insert(term, self.nodes.len() as TermRef - 1);
            }
        }
        self.written_terms[&root]
    }

    fn step(&mut self, root: StepRef) -> StepRef {
        let mut pending = vec![root];
        while let Some(&old) = pending.last() {
            let line = self.lines.get(old);
            let replacement = if let Step::Base(pair) = line.step { self.replacements[pair as usize] } else { None };
            // A Component needs its Cancel step, whatever that concludes first.
            let is_trivial = line.fact.left == line.fact.right && !matches!(line.step, Step::Cancel(_));
            let needed = match replacement {
                _ if is_trivial => Vec::new(),
                Some(replacement) => vec![replacement],
                None => premises(&line.step),
            };
            let waiting = pending.len();
            pending.extend(needed.into_iter().rev().filter(|&premise| self.written_steps[premise as usize].is_none()));
            if pending.len() > waiting {
                continue;
            }
            pending.pop();
            self.written_steps[old as usize] = Some(match replacement {
                _ if is_trivial => {
                    let term = self.term(line.fact.left);
                    self.add(Step::Refl(term))
                }
                Some(replacement) => self.written(replacement),
                None => self.translate(&line.step),
            });
        }
        self.written(root)
    }

    fn written(&self, old: StepRef) -> StepRef {
        self.written_steps[old as usize].expect("premises are written first")
    }

    fn add(&mut self, step: Step) -> StepRef {
        if let Step::Sym(premise) = step
            && let Step::Sym(straight) = *self.steps.get(premise)
        {
            return straight;
        }
        self.steps.add(step)
    }

    fn translate(&mut self, step: &Step) -> StepRef {
        let step = match step {
            Step::Refl(term) => Step::Refl(self.listed_term(*term)),
            Step::Unfold(left, right) => Step::Unfold(self.listed_term(*left), self.listed_term(*right)),
            Step::Sym(premise) => Step::Sym(self.written(*premise)),
            Step::Instance(premise, values) => {
                let values = values.iter().map(|&(variable, value)| (variable, self.listed_term(value))).collect();
                Step::Instance(self.written(*premise), values)
            }
            Step::Base(pair) => Step::Base(self.pairs.insert_full(*pair).0 as u32),
            Step::Trans(first, second) => Step::Trans(self.written(*first), self.written(*second)),
            Step::Decompose(head, premises) => {
                Step::Decompose(*head, premises.iter().map(|&premise| self.written(premise)).collect())
            }
            Step::Cancel(equations) => Step::Cancel(equations.iter().map(|it| self.equation(it)).collect()),
            Step::Component(cancel, position) => Step::Component(self.written(*cancel), *position),
        };
        self.add(step)
    }

    fn equation(&mut self, &Equation { hole, context, given, constant }: &Equation) -> Equation {
        Equation {
            hole,
            context: self.listed_term(context),
            given: self.written(given),
            constant: self.written(constant),
        }
    }
}

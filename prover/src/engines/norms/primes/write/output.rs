//! Gathers what the claim's step depends on into a tableau. A pair's Match is derived only once the pair is cited.

use foldhash::HashMap;
use pdacert_certs::proof::{
    Answer, Argument, AuxHead, BasePair, Head, MoveRef, Node, Proof, Step, StepRef, Tableau, TermRef,
};

use super::Writer;
use super::steps::{Equality, Inference, Numbered, Rewriter, StepId, Term, TermId};
use crate::engine::meter::Metered;
use crate::engines::norms::primes::base::{PairId, Reply};
use crate::engines::norms::primes::grammar::{Sym, VARIABLE, Word};

struct Output<'a, 'm> {
    writer: Writer<'a, 'm>,
    nodes: Vec<Node>,
    steps: Vec<Step>,
    term_positions: Vec<Option<TermRef>>,
    step_positions: HashMap<StepId, StepRef>,
    pairs: Numbered<PairId>,
    auxiliary: Numbered<Sym>,
}

pub fn proof(mut writer: Writer) -> Metered<Proof> {
    let (grammar, [left, right]) = (writer.grammar, &writer.grammar.claim);
    let claim = writer.chain(left, &writer.base.claim, right)?;
    let (nodes, steps, term_positions, step_positions, pairs, auxiliary) = Default::default();
    let mut output = Output { writer, nodes, steps, term_positions, step_positions, pairs, auxiliary };
    let mut tableau = Tableau { conclusion: output.equality(claim, left), ..Default::default() };
    // Each silent move is then answered by one, and lockstep pairs keep every grade at 0.
    let lockstep = !grammar.has_transients && grammar.symbols.iter().flat_map(|x| &x.rules).any(|rule| rule.is_silent);
    while let Some(&pair) = output.pairs.items.get(tableau.base.len()) {
        let (left_moves, right_moves) = (output.answers(pair, 0)?, output.answers(pair, 1)?);
        let [left, right] = output.writer.base.pairs[pair as usize].sides.each_ref().map(|side| output.word(side));
        tableau.base.push(BasePair { left, right, lockstep, left_moves, right_moves });
    }
    while let Some(&symbol) = output.auxiliary.items.get(tableau.auxiliary.len()) {
        tableau.auxiliary.push(output.auxiliary_head(symbol)?);
    }
    tableau.steps = output.steps;
    Ok(Proof { terms: output.nodes, argument: Argument::Tableau(tableau) })
}

impl Output<'_, '_> {
    fn answers(&mut self, pair: PairId, side: usize) -> Metered<Vec<Answer>> {
        let replies = (0..).zip(&self.writer.base.pairs[pair as usize].replies[side]);
        replies.map(|(attack, reply)| self.answer(pair, side, attack, reply)).collect()
    }

    fn answer(&mut self, pair: PairId, side: usize, attack: MoveRef, reply: &Reply) -> Metered<Answer> {
        let (grammar, base) = (self.writer.grammar, self.writer.base);
        let sides = &base.pairs[pair as usize].sides;
        let (moved, mut reached) = (grammar.after(&sides[side], attack), sides[1 - side].clone());
        let mut before = self.writer.pair(pair, side == 1);
        for &skip in &reply.path {
            let (mut equation, next) =
                (self.writer.pair(base.equations[&reached[0]], false), grammar.after(&reached, skip));
            if reached.len() > 1 {
                let mut rewriter = Rewriter::new(self.writer.steps.term(&reached));
                self.writer.expand(&mut rewriter, 0, reached[0]);
                equation = rewriter.finish(&mut self.writer.steps);
            }
            before = if next == sides[side] { None } else { self.writer.steps.trans(before, equation) };
            reached = next;
        }
        let answered = reply.reply.map_or(reached.clone(), |position| grammar.after(&reached, position));
        let after = self.writer.chain(&moved, &reply.hops, &answered)?;
        let after = self.equality(after, &moved);
        Ok(match (reply.reply, reply.path.clone()) {
            (None, _) => Answer::Stay { after },
            (Some(reply), path) if path.is_empty() => Answer::Move { reply, after },
            (Some(reply), path) => Answer::Path { path, before: self.equality(before, &reached), reply, after },
        })
    }

    /// The head has the moves of its parts, and so those of the first symbol of the grammar that they start with.
    fn auxiliary_head(&mut self, mut symbol: Sym) -> Metered<AuxHead> {
        let (grammar, mut word) = (self.writer.grammar, vec![VARIABLE]);
        while symbol as usize >= grammar.symbols.len() {
            let parts = self.writer.factors.of(symbol).parts.as_ref().expect("an auxiliary head has parts");
            word.extend(parts[1..].iter().rev());
            symbol = parts[0];
        }
        word.push(symbol);
        word.reverse();
        let mut rules = Vec::new();
        for (position, rule) in (0..).zip(&grammar.about(symbol).rules) {
            let target: Word = grammar.after(&word, position);
            self.writer.meter.spend(target.len())?;
            rules.push((rule.label.expect("the variable is no part"), self.word(&target)));
        }
        Ok(AuxHead { arity: 1, rules })
    }

    /// The position of a step that concludes the equality, whose left side is `word`.
    fn equality(&mut self, equality: Equality, word: &[Sym]) -> StepRef {
        let steps = &mut self.writer.steps;
        let root = equality.unwrap_or_else(|| {
            let term = steps.term(word);
            steps.steps.number(Inference::Refl(term))
        });
        let mut pending = vec![root];
        while let Some(&next) = pending.last() {
            if self.step_positions.contains_key(&next) {
                pending.pop();
                continue;
            }
            match self.step(self.writer.steps.steps.items[next as usize]) {
                Ok(step) => {
                    self.step_positions.insert(next, self.steps.len() as StepRef);
                    self.steps.push(step);
                }
                Err(premise) => pending.push(premise),
            }
        }
        self.step_positions[&root]
    }

    /// The error is a premise that has no position yet.
    fn step(&mut self, inference: Inference) -> Result<Step, StepId> {
        let cite = |premise| self.step_positions.get(&premise).copied().ok_or(premise);
        Ok(match inference {
            Inference::Refl(term) => Step::Refl(self.term(term)),
            Inference::Unfold(left, right) => Step::Unfold(self.term(left), self.term(right)),
            Inference::Sym(premise) => Step::Sym(cite(premise)?),
            Inference::Instance(premise, term) => Step::Instance(cite(premise)?, vec![(0, self.term(term))]),
            Inference::Base(pair) => Step::Base(self.pairs.number(pair)),
            Inference::Trans(first, second) => Step::Trans(cite(first)?, cite(second)?),
            Inference::Decompose(top, premise) => {
                let premises = vec![cite(premise)?];
                Step::Decompose(self.head(top), premises)
            }
        })
    }

    fn word(&mut self, word: &[Sym]) -> TermRef {
        let term = self.writer.steps.term(word);
        self.term(term)
    }

    fn term(&mut self, root: TermId) -> TermRef {
        let terms = &self.writer.steps.terms;
        self.term_positions.resize(terms.len(), None);
        let chain = std::iter::successors(Some(root), |&term| terms[term as usize].below);
        let missing: Vec<TermId> = chain.take_while(|&term| self.term_positions[term as usize].is_none()).collect();
        for term in missing.into_iter().rev() {
            let Term { top, below } = self.writer.steps.terms[term as usize];
            let arguments = Vec::from_iter(below.and_then(|below| self.term_positions[below as usize]));
            let node = if top == VARIABLE { Node::Var(0) } else { Node::App(self.head(top), arguments) };
            self.term_positions[term as usize] = Some(self.nodes.len() as TermRef);
            self.nodes.push(node);
        }
        self.term_positions[root as usize].expect("the root was placed last")
    }

    fn head(&mut self, symbol: Sym) -> Head {
        let own = self.writer.grammar.symbols.get(symbol as usize).and_then(|about| about.head);
        own.unwrap_or_else(|| Head::Aux(self.auxiliary.number(symbol)))
    }
}

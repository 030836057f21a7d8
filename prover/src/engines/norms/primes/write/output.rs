//! Turns equalities of words into a tableau over terms. A pair's Match is derived only once the pair is cited.
//!
//! A word is one term for each component, and the variable at its end is the variable of that number for each
//! component that the word can be popped into. So each step over words is one step of the tableau for each component
//! at which it is used.

use foldhash::HashMap;
use pdacert_certs::proof::{
    Answer, Argument, AuxHead, BasePair, Head, MoveRef, Node, Proof, Step, StepRef, Tableau, TermRef,
};

use super::Writer;
use super::steps::{Cell, Equality, Inference, Rewriter, StepId, WordId};
use crate::collections::interner::Interner;
use crate::collections::recursion::deeper;
use crate::engine::meter::Metered;
use crate::engines::norms::primes::base::{PairId, Reply};
use crate::engines::norms::primes::grammar::{Component, Components, Sym, VARIABLE, Word};
use crate::proof::steps::Steps;
use crate::proof::terms::Terms;

/// A set of variables, as bits.
type Variables = u64;

struct Output<'a, 'm> {
    writer: Writer<'a, 'm>,
    terms: Terms,
    /// By term: the variables in it.
    variables: Vec<Variables>,
    steps: Steps,
    /// By component, and then by word.
    placed_terms: Vec<Vec<Option<TermRef>>>,
    /// With the variables of the conclusion.
    placed_steps: HashMap<(StepId, Component), (StepRef, Variables)>,
    pairs: Interner<(PairId, Component)>,
    auxiliary: Interner<(Sym, Component)>,
    arities: HashMap<(Sym, Component), u32>,
}

pub fn proof(mut writer: Writer) -> Metered<Proof> {
    let grammar = writer.grammar;
    let [left, right] = &grammar.claim;
    let claim = writer.chain(left, &writer.base.claim, right)?;
    let mut output = Output {
        writer,
        terms: Terms::default(),
        variables: Vec::new(),
        steps: Steps::default(),
        placed_terms: vec![Vec::new(); Variables::BITS as usize],
        placed_steps: HashMap::default(),
        pairs: Interner::default(),
        auxiliary: Interner::default(),
        arities: HashMap::default(),
    };
    let mut tableau = Tableau { conclusion: output.equality(claim, left, 0)?, ..Default::default() };
    // Each silent move is then answered by one, and lockstep pairs keep every grade at 0.
    let lockstep =
        !grammar.skips_silent_moves && grammar.symbols.iter().flat_map(|x| &x.rules).any(|rule| rule.is_silent);
    while let Some(&(pair, component)) = output.pairs.get(tableau.base.len()) {
        let [left, right] = output.sides(pair, component)?;
        let left_moves = output.answers(pair, 0, component)?;
        let right_moves = output.answers(pair, 1, component)?;
        tableau.base.push(BasePair { left, right, lockstep, left_moves, right_moves });
    }
    while let Some(&(symbol, component)) = output.auxiliary.get(tableau.auxiliary.len()) {
        tableau.auxiliary.push(output.auxiliary_head(symbol, component)?);
    }
    tableau.steps = output.steps.into_list();
    Ok(Proof { terms: output.terms.into_nodes(), argument: Argument::Tableau(tableau) })
}

impl Output<'_, '_> {
    fn sides(&mut self, pair: PairId, component: Component) -> Metered<[TermRef; 2]> {
        let [left, right] = &self.writer.base.pairs[pair as usize].sides;
        Ok([self.word(left, component)?, self.word(right, component)?])
    }

    fn answers(&mut self, pair: PairId, side: usize, component: Component) -> Metered<Vec<Answer>> {
        let about = &self.writer.base.pairs[pair as usize];
        let top = about.sides[side][0];
        let attacks = (0..).zip(&self.writer.grammar.about(top).rules).zip(&about.replies[side]);
        let own = attacks.filter(|((_, rule), _)| top == VARIABLE || rule.action.from == component);
        own.map(|((attack, _), reply)| self.answer((pair, component), side, attack, reply)).collect()
    }

    fn answer(
        &mut self,
        (pair, component): (PairId, Component),
        side: usize,
        attack: MoveRef,
        reply: &Reply,
    ) -> Metered<Answer> {
        let grammar = self.writer.grammar;
        let base = self.writer.base;
        let attacker = &base.pairs[pair as usize].sides[side];
        let mut reached = base.pairs[pair as usize].sides[1 - side].clone();
        let mut before = self.writer.pair(pair, side == 1);
        let mut path = Vec::new();
        for &skip in &reply.path {
            self.writer.meter.spend(4 + reached.len())?;
            let mut equation = self.writer.pair(base.equations[&reached[0]], false);
            if reached.len() > 1 {
                let mut rewriter = Rewriter::new(self.writer.steps.word(&reached));
                self.writer.expand(&mut rewriter, 0, reached[0]);
                equation = rewriter.finish(&mut self.writer.steps);
            }
            path.push(grammar.about(reached[0]).move_in_family(skip, component));
            reached = grammar.after(&reached, skip);
            before = if reached == *attacker { None } else { self.writer.steps.trans(before, equation) };
        }
        let moved = grammar.after(attacker, attack);
        let answered = reply.reply.map_or(reached.clone(), |position| grammar.after(&reached, position));
        let after = self.writer.chain(&moved, &reply.hops, &answered)?;
        let after = self.equality(after, &moved, grammar.rule(attacker[0], attack).action.to)?;
        Ok(match reply.reply.map(|position| grammar.rule(reached[0], position).position) {
            None => Answer::Stay { after },
            Some(reply) if path.is_empty() => Answer::Move { reply, after },
            Some(reply) => Answer::Path { path, before: self.equality(before, &reached, component)?, reply, after },
        })
    }

    /// The head has the moves of its parts, and so those of the first symbol of the grammar that they start with.
    fn auxiliary_head(&mut self, symbol: Sym, component: Component) -> Metered<AuxHead> {
        let grammar = self.writer.grammar;
        let mut word = vec![VARIABLE];
        let mut first = symbol;
        while first as usize >= grammar.symbols.len() {
            let parts = self.writer.factors.of(first).parts.as_ref().expect("an auxiliary head has parts");
            word.extend(parts[1..].iter().rev());
            first = parts[0];
        }
        word.push(first);
        word.reverse();
        let mut rules = Vec::new();
        for (position, rule) in (0..).zip(&grammar.about(first).rules).filter(|(_, rule)| rule.action.from == component)
        {
            let target: Word = grammar.after(&word, position);
            rules.push((rule.action.label.expect("the variable is no part"), self.word(&target, rule.action.to)?));
        }
        Ok(AuxHead { arity: self.arity(symbol, component), rules })
    }

    /// The position of a step that concludes the equality at one component. Its left side is `word`.
    fn equality(&mut self, equality: Equality, word: &[Sym], component: Component) -> Metered<StepRef> {
        let Some(root) = equality else {
            let term = self.word(word, component)?;
            return Ok(self.steps.add(Step::Refl(term)));
        };
        let mut pending = vec![(root, component)];
        while let Some(&(step, component)) = pending.last() {
            self.writer.meter.spend(4)?;
            if self.placed_steps.contains_key(&(step, component)) {
                pending.pop();
                continue;
            }
            let inference = self.writer.steps.inference(step);
            let premises = self.premises(inference, component);
            match premises.iter().map(|premise| self.placed_steps.get(premise).copied()).collect::<Option<Vec<_>>>() {
                Some(premises) => {
                    let placed = self.step(inference, component, &premises)?;
                    self.placed_steps.insert((step, component), placed);
                }
                None => pending.extend(premises.into_iter().rev()),
            }
        }
        Ok(self.placed_steps[&(root, component)].0)
    }

    fn premises(&mut self, inference: Inference, component: Component) -> Vec<(StepId, Component)> {
        match inference {
            Inference::Unfold(..) | Inference::Base(_) => Vec::new(),
            Inference::Sym(premise) | Inference::Instance(premise, _) => vec![(premise, component)],
            Inference::Trans(first, second) => vec![(first, component), (second, component)],
            Inference::Decompose(top, premise) => {
                self.arguments(top, component).into_iter().map(|exit| (premise, exit)).collect()
            }
        }
    }

    fn step(
        &mut self,
        inference: Inference,
        component: Component,
        premises: &[(StepRef, Variables)],
    ) -> Metered<(StepRef, Variables)> {
        let mut variables = premises.iter().fold(0, |all, premise| all | premise.1);
        let step = match inference {
            Inference::Unfold(left, right) => {
                let sides = [self.term(left, component)?, self.term(right, component)?];
                variables = self.variables_of(&sides);
                Step::Unfold(sides[0], sides[1])
            }
            Inference::Base(pair) => {
                let sides = self.sides(pair, component)?;
                variables = self.variables_of(&sides);
                Step::Base(self.pairs.number((pair, component)))
            }
            Inference::Instance(_, tail) => {
                let replaced = members(variables).map(|exit| Ok((u32::from(exit), self.term(tail, exit)?)));
                let substitution: Vec<(u32, TermRef)> = replaced.collect::<Metered<_>>()?;
                variables = substitution.iter().fold(0, |all, &(_, term)| all | self.variables[term as usize]);
                return Ok((self.steps.instance(premises[0].0, &substitution), variables));
            }
            Inference::Sym(_) => Step::Sym(premises[0].0),
            Inference::Trans(..) => Step::Trans(premises[0].0, premises[1].0),
            Inference::Decompose(top, _) => {
                Step::Decompose(self.head(top, component), premises.iter().map(|premise| premise.0).collect())
            }
        };
        Ok((self.steps.add(step), variables))
    }

    fn word(&mut self, word: &[Sym], component: Component) -> Metered<TermRef> {
        self.writer.meter.spend(word.len())?;
        let word = self.writer.steps.word(word);
        self.term(word, component)
    }

    fn term(&mut self, root: WordId, component: Component) -> Metered<TermRef> {
        let mut pending = vec![(root, component)];
        while let Some(&(word, component)) = pending.last() {
            if self.placed_term(word, component).is_some() {
                pending.pop();
                continue;
            }
            let Cell { top, below } = self.writer.steps.cell(word);
            let exits = if below.is_some() { self.arguments(top, component) } else { Components::new() };
            self.writer.meter.spend(2 + exits.len())?;
            match exits.iter().map(|&exit| self.placed_term(below?, exit)).collect::<Option<Vec<TermRef>>>() {
                Some(arguments) => self.place_term(word, component, arguments),
                None => pending.extend(exits.into_iter().filter_map(|exit| Some((below?, exit)))),
            }
        }
        Ok(self.placed_term(root, component).expect("the root was placed last"))
    }

    fn placed_term(&self, word: WordId, component: Component) -> Option<TermRef> {
        *self.placed_terms[usize::from(component)].get(word as usize)?
    }

    fn place_term(&mut self, word: WordId, component: Component, arguments: Vec<TermRef>) {
        let (variables, node) = match self.writer.steps.cell(word).top {
            VARIABLE => (1 << component, Node::Var(u32::from(component))),
            top => (self.variables_of(&arguments), Node::App(self.head(top, component), arguments)),
        };
        let term = self.terms.intern(node);
        self.variables.extend((term as usize == self.variables.len()).then_some(variables));
        let placed = &mut self.placed_terms[usize::from(component)];
        placed.resize(placed.len().max(word as usize + 1), None);
        placed[word as usize] = Some(term);
    }

    fn variables_of(&self, terms: &[TermRef]) -> Variables {
        terms.iter().fold(0, |all, &term| all | self.variables[term as usize])
    }

    /// Past the last member of a symbol, it is nil.
    fn head(&mut self, symbol: Sym, component: Component) -> Head {
        match self.writer.grammar.symbols.get(symbol as usize) {
            Some(about) => about.members.get(usize::from(component)).map_or(Head::Nil, |member| member.head),
            None => Head::Aux(self.auxiliary.number((symbol, component))),
        }
    }

    /// For each argument of the head, the component at which the word below it goes on.
    fn arguments(&mut self, symbol: Sym, component: Component) -> Components {
        match self.writer.grammar.symbols.get(symbol as usize) {
            Some(about) => {
                about.members.get(usize::from(component)).map(|member| member.arguments.clone()).unwrap_or_default()
            }
            None => (0..self.arity(symbol, component) as Component).collect(),
        }
    }

    /// An auxiliary head has an argument for each component up to the last that its parts can be popped into.
    fn arity(&mut self, symbol: Sym, component: Component) -> u32 {
        if let Some(&arity) = self.arities.get(&(symbol, component)) {
            return arity;
        }
        let parts = self.writer.factors.of(symbol).parts.clone().expect("an auxiliary head has parts");
        let exits = parts.iter().fold(1 << component, |entries: Variables, &part| {
            let exits = members(entries).flat_map(|entry| deeper(|| self.arguments(part, entry)));
            exits.fold(0, |all, exit| all | 1 << exit)
        });
        let arity = Variables::BITS - exits.leading_zeros();
        self.arities.insert((symbol, component), arity);
        arity
    }
}

/// In ascending order.
fn members(set: Variables) -> impl Iterator<Item = Component> {
    (0..(Variables::BITS - set.leading_zeros()) as Component).filter(move |member| set >> member & 1 == 1)
}

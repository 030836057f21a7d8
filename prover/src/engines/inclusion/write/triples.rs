//! Proves the triple construction and the simplification of its grammar at once: a head has the words of the images of
//! its triples, each followed by its variable, or by the exit.

use pdacert_certs::inclusion::{Case, GoalRef, Premise, Widening};
use pdacert_certs::proof::{Head, Node, TermRef};

use super::super::draft::{Guarded, Method};
use super::super::grammar::triples::{HeadRules, Production, Triple};
use super::super::grammar::{Form, Symbol};
use super::super::search::goals::GoalId;
use super::facts::Fact;
use super::{Lemma, Writer};
use crate::collections::recursion::deeper;
use crate::engine::meter::Metered;
use crate::pda::Label;

impl Writer<'_, '_> {
    /// One side is included in the other: down into the grammar, across by the roots, and up again.
    pub(super) fn conclude(&mut self, lower: TermRef, upper: TermRef, roots: &[GoalId]) -> Metered<GoalRef> {
        let exit = self.exit();
        let mut lemmas = Vec::new();
        for path in self.translation.paths(upper, self.meter)?.iter() {
            lemmas.extend(self.path_in_term(&path.triples, upper)?.1);
        }
        for &root in roots {
            let fact = self.found(root);
            let Some(outer) = fact.goal else { continue };
            let right: Vec<TermRef> = fact.right.iter().map(|&form| self.term_over(form, exit)).collect();
            let cases = vec![Case::new(vec![vec![exit]], vec![None]); right.len()];
            let left = self.term_over(fact.left, exit);
            lemmas.push(self.draft.add(left, right, Method::compose(outer, vec![exit], cases, Guarded::default())));
        }
        let method = Method::weaken(self.term_in_paths(lower)?).widened(lemmas.into_iter().map(Widening::Lemma));
        Ok(self.draft.add(lower, vec![upper], method))
    }

    fn exit(&mut self) -> TermRef {
        self.translation.terms.apply(Head::Exit(0), Vec::new())
    }

    /// The image of the head's triple, followed by its variable or the exit.
    fn image_term(&mut self, head: Head, triple: Triple) -> TermRef {
        let HeadRules { first_triple, arity, .. } = self.translation.heads[&head];
        let position = triple - first_triple;
        let ending = if position < arity { self.variable(position as u32) } else { self.exit() };
        self.term_over(self.translation.images[triple], ending)
    }

    /// The head's triples that have a word.
    fn triples(&self, head: Head) -> std::ops::Range<Triple> {
        let HeadRules { first_triple, arity, accepts, .. } = self.translation.heads[&head];
        first_triple..first_triple + arity + usize::from(accepts)
    }

    /// The nonterminal that is all of the triple's image.
    fn sole_nonterminal(&self, triple: Triple) -> Option<Symbol> {
        let &[symbol] = self.goals.grammar.view(self.translation.images[triple]) else { return None };
        (!self.goals.grammar.is_letter(symbol)).then_some(symbol)
    }

    fn head_in_images(&mut self, head: Head) -> GoalRef {
        let right = self.triples(head).map(|triple| self.image_term(head, triple)).collect();
        self.state(Lemma::HeadInImages(head), self.translation.heads[&head].term, right)
    }

    pub(super) fn prove_head_in_images(&mut self, head: Head) -> Metered<GoalRef> {
        let mut answers = Vec::new();
        for (label, target) in self.translation.heads[&head].moves.clone() {
            let premise = if matches!(label, Label::Exit(_)) { None } else { self.term_in_paths(target)? };
            answers.push((label == Label::Tau, premise));
        }
        let folded: Vec<Triple> =
            self.triples(head).filter(|&triple| self.sole_nonterminal(triple).is_some()).collect();
        let widenings: Vec<_> =
            folded.into_iter().map(|triple| Widening::Unfold(self.image_term(head, triple))).collect();
        let goal = self.head_in_images(head);
        Ok(self.draft.add(
            self.draft.left(goal),
            self.draft.right(goal).to_vec(),
            Method::answer(answers).widened(widenings),
        ))
    }

    /// The term is included in the images of its paths. None for a variable, which is its own.
    fn term_in_paths(&mut self, term: TermRef) -> Metered<Premise> {
        let Node::App(head, arguments) = self.translation.terms.node(term).clone() else { return Ok(None) };
        let outer = self.head_in_images(head);
        if self.draft.left(outer) == term {
            return Ok(Some(outer));
        }
        if let Some(&goal) = self.descents.get(&term) {
            return Ok(Some(goal));
        }
        let mut right = Vec::new();
        let mut cases = Vec::new();
        let mut dead_ends = Vec::new();
        for (position, triple) in self.triples(head).enumerate() {
            let mut inner = vec![None; arguments.len()];
            let Some(&argument) = arguments.get(position) else {
                right.push(self.image_term(head, triple));
                cases.push(Case::new(vec![arguments.clone()], inner));
                continue;
            };
            inner[position] = deeper(|| self.term_in_paths(argument))?;
            let mut values = inner[position].map_or(vec![argument], |goal| self.draft.right(goal).to_vec());
            self.meter.spend((1 + values.len()) * (8 + arguments.len()))?;
            let image = self.translation.images[triple];
            right.extend(values.iter().map(|&value| self.term_over(image, value)));
            if values.is_empty() {
                // Compose needs an instance. This one has no word, so it can be added to any cover.
                values.push(self.translation.terms.apply(Head::Nil, Vec::new()));
                dead_ends.push(Widening::Lemma(self.dead_end(image, values[0])));
            }
            let instance = |value| [&arguments[..position], &[value], &arguments[position + 1..]].concat();
            cases.push(Case::new(values.into_iter().map(instance).collect(), inner));
        }
        right.sort_unstable();
        right.dedup();
        let goal = self.draft.add(
            term,
            right,
            Method::compose(outer, arguments, cases, Guarded::default()).widened(dead_ends),
        );
        self.descents.insert(term, goal);
        Ok(Some(goal))
    }

    /// The form, followed by `nil`, has no word.
    fn dead_end(&mut self, form: Form, nil: TermRef) -> GoalRef {
        let stuck = self.draft.add(nil, Vec::new(), Method::answer(Vec::new()));
        let outer = self.goal_of(&Fact::same(form));
        let method =
            Method::compose(outer, vec![nil], vec![Case::new(Vec::new(), vec![Some(stuck)])], Guarded::default());
        let left = self.term_over(form, nil);
        self.draft.add(left, Vec::new(), method)
    }

    fn image_in_head(&mut self, head: Head, triple: Triple) -> GoalRef {
        let left = self.image_term(head, triple);
        self.state(Lemma::ImageInHead(head, triple), left, vec![self.translation.heads[&head].term])
    }

    pub(super) fn prove_image_in_head(&mut self, head: Head, triple: Triple) -> Metered<GoalRef> {
        let productions = self.translation.productions[triple].iter();
        let image = |production: &Production| {
            self.translation.image(&mut self.goals.grammar, production.label, &production.path)
        };
        let images: Vec<Form> = productions.map(image).collect();
        let bodies = self.sole_nonterminal(triple).map(|nonterminal| self.grammar().bodies(nonterminal));
        self.meter.spend(images.len() * bodies.as_ref().map_or(1, |bodies| bodies.len()))?;
        let source = |body: &Form| images.iter().position(|image| image == body);
        let Some(sources) = bodies.and_then(|bodies| bodies.iter().map(source).collect::<Option<Vec<_>>>()) else {
            return self.production_in_head(head, triple, self.translation.founding[triple]);
        };
        let mut answers = Vec::new();
        for position in sources {
            answers.push((true, Some(self.production_in_head(head, triple, position)?)));
        }
        let left = self.image_term(head, triple);
        Ok(self.draft.add(left, vec![self.translation.heads[&head].term], Method::answer(answers)))
    }

    /// The image of the triple's production at this position is included in the head.
    fn production_in_head(&mut self, head: Head, triple: Triple, position: usize) -> Metered<GoalRef> {
        let Production { label, target, ref path } = self.translation.productions[triple][position];
        let path = path.clone();
        let upper = self.translation.heads[&head].term;
        let (left, method) = match label {
            Label::Exit(_) => (self.exit(), Method::answer(vec![(false, None)])),
            Label::Tau => {
                let (left, premise) = self.path_in_term(&path, target)?;
                (left, Method::weaken(premise).widened([Widening::Unfold(upper)]))
            }
            Label::Letter(letter) => {
                let (after, premise) = self.path_in_term(&path, target)?;
                let letter = self.grammar().single(letter);
                (self.term_over(letter, after), Method::answer(vec![(false, premise)]))
            }
        };
        Ok(self.draft.add(left, vec![upper], method))
    }

    /// The image of a path through the term, and the proof that it is included in the term.
    fn path_in_term(&mut self, path: &[Triple], term: TermRef) -> Metered<(TermRef, Premise)> {
        let Node::App(head, arguments) = self.translation.terms.node(term).clone() else { return Ok((term, None)) };
        self.meter.spend(16 + arguments.len())?;
        let outer = self.image_in_head(head, path[0]);
        if self.translation.heads[&head].term == term {
            return Ok((self.draft.left(outer), Some(outer)));
        }
        let position = path[0] - self.translation.heads[&head].first_triple;
        let mut values = arguments.clone();
        let mut inner = vec![None; arguments.len()];
        let mut left = self.draft.left(outer);
        if let Some(&argument) = arguments.get(position) {
            (values[position], inner[position]) = deeper(|| self.path_in_term(&path[1..], argument))?;
            left = self.term_over(self.translation.images[path[0]], values[position]);
        }
        let method = Method::compose(outer, values, vec![Case::new(vec![arguments], inner)], Guarded::default());
        Ok((left, Some(self.draft.add(left, vec![term], method))))
    }
}

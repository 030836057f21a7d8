//! Builds a proof from a few lines of text, so that a test can show it and forge it by changing a word.
//!
//! ```text
//! head V 1                      an auxiliary head and its arity
//! rule V a V(x0)                a rule of it
//! pair A B [lockstep]           a base pair, followed by its answers:
//! left stay STEP                  `left` or `right` names the side that moves
//! left move 0 STEP
//! left path 0 1 then STEP 0 STEP
//! let name STEP                 names a step
//! qed STEP                      the conclusion
//!
//! class A B                     a class of a partition, or of a refutation
//!
//! table LABEL | table deadlock  a table of distances, followed by its ways:
//! way X 0 1 | way X goal 1        head, end, first move
//! distance S T 0                a pair that this table separates
//! alike S T 0                   a pair in the same classes as this earlier one
//! attack S T left 0 [stay 3]    a pair, Attacker's side and move, followed by the members of R:
//! reach U [reply 0 | within 0 | refuted 0]…
//!
//! terms A B                     terms of a formula
//! modality 0 not 1 then a 2     the literals before, the label, and the literals after
//!
//! word left a b                 a word that only this side accepts
//! ```
//!
//! A STEP is a name, or a rule in brackets: `[refl T]`, `[unfold S T]`, `[sym STEP]`, `[instance STEP x0 T …]`,
//! `[base 0]`, `[trans STEP STEP]`, `[decompose HEAD STEP…]`, `[cancel x0 CONTEXT GIVEN CONSTANT …]` or
//! `[component STEP 1]`. A term is `x0`, `any` or `HEAD(T, …)`. A head is `nil`, `exit`, `exit.q`, `V`, `X`, `q.X`, or
//! `q'.X` for an accepting copy. `#7` is the number 7 in place of any name, term or step.

use std::collections::{BTreeMap, VecDeque};

use pdacert_certs::Statement;
use pdacert_certs::proof::*;
use pdacert_certs::statement::{Label, Relation};

pub fn build(statement: &Statement, script: &str) -> Proof {
    let mut builder = Builder { statement: statement.clone(), ..Builder::default() };
    for line in script.lines() {
        let spaced = ["(", ")", "[", "]"].iter().fold(line.replace(',', " "), |s, m| s.replace(m, &format!(" {m} ")));
        builder.words = spaced.split_whitespace().map(str::to_owned).collect();
        if !builder.words.is_empty() {
            builder.line();
            assert!(builder.words.is_empty(), "too many words in `{line}`");
        }
    }
    builder.finish()
}

#[derive(Default)]
struct Builder {
    statement: Statement,
    /// The rest of the current line.
    words: VecDeque<String>,
    terms: Vec<Node>,
    heads: Vec<String>,
    step_names: BTreeMap<String, StepRef>,
    tableau: Tableau,
    classes: Vec<Vec<TermRef>>,
    refutation: Refutation,
    word: Option<Word>,
    formula: Option<Vec<Modality>>,
}

fn raw(word: &str) -> Option<u32> {
    word.strip_prefix('#').map(|digits| digits.parse().expect("a number"))
}

fn position(names: &[String], word: &str) -> u32 {
    let found = raw(word).or(names.iter().position(|name| name == word).map(|position| position as u32));
    found.unwrap_or_else(|| panic!("`{word}` is not among {names:?}"))
}

fn variable(word: &str) -> Option<u32> {
    word.strip_prefix('x')?.parse().ok()
}

fn push<T>(items: &mut Vec<T>, item: T) -> u32 {
    items.push(item);
    items.len() as u32 - 1
}

impl Builder {
    fn finish(self) -> Proof {
        let argument = match self.word {
            Some(word) => Argument::Word(word),
            None if self.formula.is_some() => Argument::Formula(self.formula.unwrap_or_default()),
            None if self.refutation != Refutation::default() => {
                Argument::Refutation(Refutation { classes: self.classes, ..self.refutation })
            }
            None if !self.classes.is_empty() => Argument::Partition(Partition { classes: self.classes }),
            None => Argument::Tableau(self.tableau),
        };
        Proof { terms: self.terms, argument }
    }

    fn next(&mut self) -> String {
        self.words.pop_front().expect("another word")
    }

    fn take(&mut self, word: &str) -> bool {
        self.words.front().is_some_and(|next| next == word) && self.words.pop_front().is_some()
    }

    /// Reads items up to the word `end`, or to the end of the line.
    fn until<T>(&mut self, end: &str, item: impl Fn(&mut Self) -> T) -> Vec<T> {
        std::iter::from_fn(|| (!self.words.is_empty() && !self.take(end)).then(|| item(self))).collect()
    }

    fn number(&mut self) -> u32 {
        self.next().parse().expect("a number")
    }

    fn variable(&mut self) -> u32 {
        variable(&self.next()).expect("a variable")
    }

    fn side(&mut self) -> Side {
        if self.next() == "left" { Side::Left } else { Side::Right }
    }

    fn label(&mut self) -> Label {
        match self.next().as_str() {
            "tau" => Label::Tau,
            "exit" => Label::Exit(0),
            word => match word.strip_prefix("exit.") {
                Some(state) => Label::Exit(position(&self.statement.states, state)),
                None => Label::Letter(position(&self.statement.letters, word)),
            },
        }
    }

    fn literal(&mut self) -> Literal {
        let holds = !self.take("not");
        Literal { modality: self.number(), holds }
    }

    fn head(&mut self) -> Head {
        let word = self.next();
        let Statement { states, symbols, finals, relation, .. } = &self.statement;
        match word.split_once('.') {
            None if word == "nil" => Head::Nil,
            None if word == "exit" => Head::Exit(0),
            None if self.heads.contains(&word) => Head::Aux(position(&self.heads, &word)),
            None => Head::Top(0, position(symbols, &word)),
            Some(("aux", head)) => Head::Aux(position(&self.heads, head)),
            Some(("exit", state)) => Head::Exit(position(states, state)),
            Some((state, symbol)) if finals.is_some() && *relation == Relation::Language => {
                let copy = 2 * position(states, state.trim_end_matches('\'')) + u32::from(state.ends_with('\''));
                Head::Top(copy, position(symbols, symbol))
            }
            Some((state, symbol)) => Head::Top(position(states, state), position(symbols, symbol)),
        }
    }

    fn term(&mut self) -> TermRef {
        let node = if self.words[0].starts_with('#') && !self.words[0].contains('.') {
            return position(&[], &self.next());
        } else if variable(&self.words[0]).is_some() {
            Node::Var(self.variable())
        } else if self.take("any") {
            Node::Any
        } else {
            Node::App(self.head(), if self.take("(") { self.until(")", Self::term) } else { Vec::new() })
        };
        push(&mut self.terms, node)
    }

    fn step(&mut self) -> StepRef {
        if !self.take("[") {
            let name = self.next();
            return raw(&name).unwrap_or_else(|| self.step_names[&name]);
        }
        let step = match self.next().as_str() {
            "refl" => Step::Refl(self.term()),
            "unfold" => Step::Unfold(self.term(), self.term()),
            "sym" => Step::Sym(self.step()),
            "base" => Step::Base(self.number()),
            "trans" => Step::Trans(self.step(), self.step()),
            "component" => Step::Component(self.step(), self.number()),
            "instance" => Step::Instance(self.step(), self.until_bracket(|this| (this.variable(), this.term()))),
            "decompose" => Step::Decompose(self.head(), self.until_bracket(Self::step)),
            "cancel" => Step::Cancel(self.until_bracket(|this| Equation {
                hole: this.variable(),
                context: this.term(),
                given: this.step(),
                constant: this.step(),
            })),
            other => panic!("no rule `{other}`"),
        };
        assert_eq!(self.next(), "]");
        push(&mut self.tableau.steps, step)
    }

    fn until_bracket<T>(&mut self, item: impl Fn(&mut Self) -> T) -> Vec<T> {
        std::iter::from_fn(|| (self.words[0] != "]").then(|| item(self))).collect()
    }

    fn answer(&mut self) -> Answer {
        match self.next().as_str() {
            "stay" => Answer::Stay { after: self.step() },
            "move" => Answer::Move { reply: self.number(), after: self.step() },
            "path" => {
                let path = self.until("then", Self::number);
                Answer::Path { path, before: self.step(), reply: self.number(), after: self.step() }
            }
            other => panic!("no answer `{other}`"),
        }
    }

    fn line(&mut self) {
        match self.next().as_str() {
            "head" => {
                let (name, arity) = (self.next(), self.number());
                self.heads.push(name);
                self.tableau.auxiliary.push(AuxHead { arity, rules: Vec::new() });
            }
            "rule" => {
                let (head, rule) = (self.next(), (self.label(), self.term()));
                self.tableau.auxiliary[position(&self.heads, &head) as usize].rules.push(rule);
            }
            "pair" => {
                let (left, right, lockstep) = (self.term(), self.term(), self.take("lockstep"));
                self.tableau.base.push(BasePair { left, right, lockstep, left_moves: vec![], right_moves: vec![] });
            }
            side @ ("left" | "right") => {
                let answer = self.answer();
                let pair = self.tableau.base.last_mut().expect("a pair");
                if side == "left" { &mut pair.left_moves } else { &mut pair.right_moves }.push(answer);
            }
            "let" => {
                let (name, step) = (self.next(), self.step());
                self.step_names.insert(name, step);
            }
            "qed" => self.tableau.conclusion = self.step(),
            "class" => {
                let members = self.until("", Self::term);
                self.classes.push(members);
            }
            "terms" => {
                self.until("", Self::term);
                self.formula.get_or_insert_default();
            }
            "modality" => {
                let (before, label) = (self.until("then", Self::literal), self.label());
                let after = self.until("", Self::literal);
                self.formula.get_or_insert_default().push(Modality { before, label, after });
            }
            "word" => {
                let accepted_by = self.side();
                let letters = self.words.drain(..).map(|letter| position(&self.statement.letters, &letter)).collect();
                self.word = Some(Word { letters, accepted_by });
            }
            keyword => self.refutation_line(keyword),
        }
    }

    fn refutation_line(&mut self, keyword: &str) {
        match keyword {
            "table" => {
                let goal = if self.take("deadlock") { Goal::Deadlock } else { Goal::Action(self.label()) };
                self.refutation.tables.push(DistanceTable { goal, ways: Vec::new() });
            }
            "way" => {
                let (head, to) = (self.head(), (!self.take("goal")).then(|| self.number()));
                let way = Way { head, to, first: self.number() };
                self.refutation.tables.last_mut().expect("a table").ways.push(way);
            }
            "distance" | "alike" => {
                let (left, right, cited) = (self.term(), self.term(), self.number());
                let reason = if keyword == "alike" { Reason::Alike(cited) } else { Reason::Distance(cited) };
                self.refutation.pairs.push(RefutedPair { left, right, reason });
            }
            "attack" => {
                let (left, right, side, attack) = (self.term(), self.term(), self.side(), self.number());
                let attack = Attack { side, attack, stay: self.take("stay").then(|| self.number()), reach: vec![] };
                self.refutation.pairs.push(RefutedPair { left, right, reason: Reason::Attack(attack) });
            }
            "reach" => {
                let mut member = Reached { pattern: self.term(), replies: Vec::new(), drifts: Vec::new() };
                for (kind, number) in self.until("", |this| (this.next(), this.number())) {
                    match kind.as_str() {
                        "reply" => member.replies.push(number),
                        "within" => member.drifts.push(Drift::Within(number)),
                        "refuted" => member.drifts.push(Drift::Refuted(number)),
                        other => panic!("no entry `{other}`"),
                    }
                }
                match self.refutation.pairs.last_mut() {
                    Some(RefutedPair { reason: Reason::Attack(attack), .. }) => attack.reach.push(member),
                    _ => panic!("`reach` follows `attack`"),
                }
            }
            other => panic!("no line `{other}`"),
        }
    }
}

//! Attacker's strategy with its moves spelled out, less the pairs that are unused or repeated.

use foldhash::HashMap;
use pdacert_certs::proof::{Attack, Drift, Goal, Reason, Refutation, Side};
use pdacert_certs::statement::Label;
use pdacert_check::{Action, Distances, Fault, Grammar, Term};

use crate::explain::document::Numbering;
use crate::explain::partition::class_of;

/// A refuted pair, as it covers two terms.
#[derive(Clone, Copy)]
pub struct Citation {
    pub pair: u32,
    /// Whether the pair's left side covers the first of the two.
    pub straight: bool,
}

pub struct Refuted {
    pub sides: [Term; 2],
    pub plan: Plan,
}

pub enum Plan {
    Attack(Round),
    Distance(Goal, Distances),
    /// The sides are equivalent to those of another pair.
    Alike(Citation),
}

/// Its citations are of Attacker's term and then Defender's.
pub struct Round {
    pub side: Side,
    pub label: Label,
    pub moved: Term,
    pub stay: Option<Citation>,
    /// Where Defender can silently go, starting with where it is.
    pub places: Vec<Place>,
}

pub struct Place {
    pub term: Term,
    pub replies: Vec<(Term, Citation)>,
    pub drifts: Vec<(Term, Onward)>,
}

#[derive(Clone, Copy)]
pub enum Onward {
    Place(usize),
    Refuted(Citation),
}

pub struct Strategy {
    /// By position in the certificate; a pair cites only earlier ones.
    pub pairs: Vec<Option<Box<Refuted>>>,
    /// Of the claim's left and right sides.
    pub start: Citation,
}

impl Round {
    /// What holds after Attacker's move.
    pub fn after(&self) -> impl Iterator<Item = Citation> {
        self.places.iter().flat_map(|place| &place.replies).map(|reply| reply.1).chain(self.stay)
    }

    /// What keeps Defender's silent moves in bounds.
    pub fn before(&self) -> impl Iterator<Item = Citation> {
        let drifts = self.places.iter().flat_map(|place| &place.drifts);
        drifts.filter_map(|drift| if let Onward::Refuted(citation) = drift.1 { Some(citation) } else { None })
    }
}

impl Refuted {
    /// Attacker's term and Defender's.
    pub fn roles(&self, round: &Round) -> (Term, Term) {
        let [left, right] = self.sides;
        if round.side == Side::Left { (left, right) } else { (right, left) }
    }
}

struct Reader<'r, 'a> {
    grammar: &'r mut Grammar<'a>,
    loaded: &'r [Term],
    refutation: &'r Refutation,
    /// For each pair, the one that is shown in its place.
    shown: Vec<u32>,
    needed: Vec<bool>,
}

impl Strategy {
    pub fn new(
        grammar: &mut Grammar,
        loaded: &[Term],
        refutation: &Refutation,
        distances: &[(u32, Distances)],
        (left, right): (Term, Term),
    ) -> Result<Self, Fault> {
        let shown = duplicates(refutation, loaded);
        let needed = vec![false; refutation.pairs.len()];
        let mut reader = Reader { grammar, loaded, refutation, shown, needed };
        let start = reader.cite(refutation.pairs.len() as u32 - 1, left, right)?;
        let distances: HashMap<u32, &Distances> = distances.iter().map(|(pair, both)| (*pair, both)).collect();
        let class_of = class_of(&refutation.classes, loaded);
        let mut pairs = Vec::new();
        for (position, pair) in refutation.pairs.iter().enumerate().rev() {
            if !reader.needed[position] {
                pairs.push(None);
                continue;
            }
            let sides = reader.sides(position as u32);
            let plan = match &pair.reason {
                Reason::Attack(attack) => Plan::Attack(reader.round(sides, attack)?),
                Reason::Alike(other) => {
                    let other = reader.need(*other);
                    let straight = class_of[&reader.sides(other)[0]] == class_of[&sides[0]];
                    Plan::Alike(Citation { pair: other, straight })
                }
                Reason::Distance(table) => {
                    Plan::Distance(refutation.tables[*table as usize].goal, distances[&(position as u32)].clone())
                }
            };
            pairs.push(Some(Box::new(Refuted { sides, plan })));
        }
        pairs.reverse();
        Ok(Self { pairs, start })
    }

    pub fn pair(&self, position: u32) -> &Refuted {
        self.pairs[position as usize].as_ref().expect("a cited pair is kept")
    }
}

/// An earlier copy of a pair stands for a later one, unless Attacker would need more rounds.
fn duplicates(refutation: &Refutation, loaded: &[Term]) -> Vec<u32> {
    let mut rounds = Vec::<u32>::new();
    let mut shown = Vec::new();
    let mut best = HashMap::default();
    for (position, pair) in (0..).zip(&refutation.pairs) {
        rounds.push(match &pair.reason {
            Reason::Attack(attack) => {
                let drifts = attack.reach.iter().flat_map(|member| &member.drifts);
                let drifts =
                    drifts.filter_map(|drift| if let Drift::Refuted(pair) = drift { Some(pair) } else { None });
                let cited = attack.reach.iter().flat_map(|member| &member.replies).chain(&attack.stay).chain(drifts);
                1 + cited.map(|&pair| rounds[pair as usize]).max().unwrap_or(0)
            }
            Reason::Distance(_) => 0,
            Reason::Alike(other) => rounds[*other as usize],
        });
        let left = loaded[pair.left as usize];
        let right = loaded[pair.right as usize];
        let known = best.entry((left.min(right), left.max(right))).or_insert(position);
        if rounds[position as usize] < rounds[*known as usize] {
            *known = position;
        }
        shown.push(*known);
    }
    shown
}

impl Reader<'_, '_> {
    fn sides(&self, pair: u32) -> [Term; 2] {
        let pair = &self.refutation.pairs[pair as usize];
        [pair.left, pair.right].map(|side| self.loaded[side as usize])
    }

    fn need(&mut self, pair: u32) -> u32 {
        let pair = self.shown[pair as usize];
        self.needed[pair as usize] = true;
        pair
    }

    fn cite(&mut self, pair: u32, first: Term, second: Term) -> Result<Citation, Fault> {
        let pair = self.need(pair);
        let [left, right] = self.sides(pair);
        let terms = &mut self.grammar.terms;
        Ok(Citation { pair, straight: terms.covers(left, first)? && terms.covers(right, second)? })
    }

    fn round(&mut self, [left, right]: [Term; 2], attack: &Attack) -> Result<Round, Fault> {
        let (s, t) = if attack.side == Side::Left { (left, right) } else { (right, left) };
        let (action, moved) = self.grammar.nth_move(s, attack.attack)?;
        let Action::Label(label) = action else { unreachable!("a refutation has no variables") };
        let stay = attack.stay.map(|pair| self.cite(pair, moved, t)).transpose()?;
        let mut members = Numbering::starting_with(0);
        let mut places = Vec::new();
        while let Some(member) = members.get(places.len()) {
            let member = &attack.reach[member as usize];
            let term = self.loaded[member.pattern as usize];
            let moves = self.grammar.moves(term)?;
            let mut place = Place { term, replies: vec![], drifts: vec![] };
            for (&(_, target), &pair) in moves.iter().filter(|step| step.0 == action).zip(&member.replies) {
                place.replies.push((target, self.cite(pair, moved, target)?));
            }
            let silent: Vec<Term> = moves.iter().filter(|step| self.grammar.is_silent(step.0)).map(|s| s.1).collect();
            for (target, &drift) in silent.into_iter().zip(&member.drifts) {
                let onward = match drift {
                    Drift::Within(member) => Onward::Place(members.number(member)),
                    Drift::Refuted(pair) => Onward::Refuted(self.cite(pair, s, target)?),
                };
                place.drifts.push((target, onward));
            }
            places.push(place);
        }
        Ok(Round { side: attack.side, label, moved, stay, places })
    }
}

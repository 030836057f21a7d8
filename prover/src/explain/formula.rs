//! A distinguishing formula of Hennessy-Milner logic with until, kept shared so that it is as small as the strategy.

use foldhash::HashMap;
use num_bigint::BigUint;
use pdacert_certs::proof::{Goal, Side};
use pdacert_certs::statement::Label;

use super::document::{Numbering, Room, Row, Section};
use super::names::{Device, Devices, Names};
use super::phrase::{Mark, Phrase, Sign, Span, phrase};
use super::trace::Trace;
use super::tuning::{LARGEST_INLINE, LARGEST_REPEATED};

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Serialize)]
pub struct Literal {
    pub node: usize,
    pub positive: bool,
}

impl Literal {
    pub fn or_negated(self, keep: bool) -> Self {
        Self { positive: self.positive == keep, ..self }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Node {
    /// Silent moves through terms that satisfy all of `guard`, and then the label, lead to a term that satisfies all
    /// of `then`. If the label is silent, that last move may be left out.
    Step { guard: Vec<Literal>, label: Label, then: Vec<Literal> },
    /// At most so many visible moves lead to the goal.
    Within { moves: BigUint, goal: Goal },
    /// The empty word is accepted.
    Accepts,
}

impl Node {
    fn children(&self) -> impl Iterator<Item = Literal> {
        let lists: [&[Literal]; 2] = if let Self::Step { guard, then, .. } = self { [guard, then] } else { [&[], &[]] };
        lists.into_iter().flatten().copied()
    }

    /// The label and the body of `<l>φ`, where φ is no conjunction and no negation.
    fn as_diamond(&self) -> Option<(Label, Option<usize>)> {
        match self {
            Self::Step { guard, label, then } if guard.is_empty() => match then[..] {
                [] => Some((*label, None)),
                [Literal { node, positive: true }] => Some((*label, Some(node))),
                _ => None,
            },
            _ => None,
        }
    }
}

pub struct Formula {
    /// Each refers only to earlier ones, and the last is the formula.
    pub nodes: Vec<Node>,
    /// The side of the claim that satisfies it. The other does not.
    pub holds_of: Side,
}

pub struct Builder {
    tau_is_silent: bool,
    nodes: Vec<Node>,
    positions: HashMap<Node, usize>,
}

impl Builder {
    pub fn new(tau_is_silent: bool) -> Self {
        Self { tau_is_silent, nodes: Vec::new(), positions: HashMap::default() }
    }

    pub fn add(&mut self, node: Node) -> Literal {
        let node = *self.positions.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            self.nodes.len() - 1
        });
        Literal { node, positive: true }
    }

    pub fn step(&mut self, mut guard: Vec<Literal>, label: Label, mut then: Vec<Literal>) -> Literal {
        for conjuncts in [&mut guard, &mut then] {
            conjuncts.sort_unstable();
            conjuncts.dedup();
        }
        // `<tau><l>φ` is `<l>φ`, which allows silent moves anyway.
        if let ([], &[only @ Literal { positive: true, .. }]) = (&guard[..], &then[..])
            && self.tau_is_silent
            && label == Label::Tau
            && !matches!(&self.nodes[only.node], Node::Step { guard, .. } if !guard.is_empty())
        {
            return only;
        }
        self.add(Node::Step { guard, label, then })
    }

    /// The formula that a word can be done, and then that `end` holds. One of the two is not empty.
    pub fn word(mut self, word: &Trace, end: Option<Node>) -> Formula {
        let mut rest = end.map(|end| self.add(end));
        for &label in word.labels.iter().rev() {
            rest = Some(self.step(Vec::new(), label, rest.into_iter().collect()));
        }
        self.finish(rest.expect("the formula is not empty").or_negated(word.side == Side::Left))
    }

    /// Keeps what `root` needs. It holds of the claim's left side.
    pub fn finish(mut self, root: Literal) -> Formula {
        self.nodes.truncate(root.node + 1);
        let mut needed = vec![false; self.nodes.len()];
        needed[root.node] = true;
        for (position, node) in self.nodes.iter().enumerate().rev() {
            if needed[position] {
                node.children().for_each(|child| needed[child.node] = true);
            }
        }
        let mut nodes = Vec::new();
        let mut moved = Vec::new();
        for (mut node, needed) in self.nodes.into_iter().zip(needed) {
            moved.push(nodes.len());
            if let Node::Step { guard, then, .. } = &mut node {
                guard.iter_mut().chain(then).for_each(|child| child.node = moved[child.node]);
            }
            nodes.extend(needed.then_some(node));
        }
        Formula { nodes, holds_of: if root.positive { Side::Left } else { Side::Right } }
    }
}

impl Formula {
    /// The labels along a longest chain of modalities, and whether the formula says just that they can be done.
    pub fn spine(&self) -> (Vec<Label>, bool) {
        let mut depths: Vec<usize> = Vec::new();
        for node in &self.nodes {
            depths.push(node.children().map(|child| depths[child.node] + 1).max().unwrap_or(0));
        }
        let mut labels = Vec::new();
        let mut is_whole = true;
        let mut next = self.nodes.last();
        while let Some(node) = next {
            is_whole &= node.as_diamond().is_some();
            let Node::Step { label, then, .. } = node else { break };
            labels.push(*label);
            next = then.iter().max_by_key(|child| depths[child.node]).map(|child| &self.nodes[child.node]);
        }
        (labels, is_whole)
    }

    pub fn section(&self, names: Names, devices: &mut Devices) -> Section {
        let (holds, fails) = if self.holds_of == Side::Left { ("left", "right") } else { ("right", "left") };
        let root = self.nodes.len() - 1;
        let layout = self.layout();
        let order = Numbering::starting_with(root);
        let total = layout.iter().filter(|node| node.is_named).count();
        let mut section = Section::list("Distinguishing formula", names.room.brief().for_rows(total));
        let mut printer = FormulaPrinter { nodes: &self.nodes, names, devices, layout, order };
        while let Some(node) = printer.order.get(section.rows.len()) {
            if !section.has_room_for(0, total - section.rows.len(), "subformula") {
                break;
            }
            let mark = Mark::at('F', section.rows.len());
            let mut row = Row::definition(mark, phrase![Span::Mark(mark), " = ", printer.spell(node, true, false)]);
            if node == root {
                row.reason = format!("true on the {holds}, false on the {fails}").into();
            }
            section.rows.push(row);
        }
        section
    }

    fn layout(&self) -> Vec<Layout> {
        let mut uses = vec![0; self.nodes.len()];
        self.nodes.iter().flat_map(Node::children).for_each(|child| uses[child.node] += 1);
        let mut layout: Vec<Layout> = Vec::new();
        for (position, node) in self.nodes.iter().enumerate() {
            let size_of = |child: Literal| if layout[child.node].is_named { 1 } else { layout[child.node].size };
            let mut own = Layout {
                size: 1 + node.children().map(size_of).sum::<usize>(),
                copies: 1,
                last: position,
                is_named: false,
            };
            if let Some((label, Some(body))) = node.as_diamond()
                && !layout[body].is_named
                && matches!(&self.nodes[body], Node::Step { guard, label: inner, .. } if guard.is_empty() && *inner == label)
            {
                own = Layout { copies: layout[body].copies + 1, ..layout[body] };
            }
            let largest = if uses[position] > 1 { LARGEST_REPEATED } else { LARGEST_INLINE };
            own.is_named = own.size > largest || uses[position] == 0;
            layout.push(own);
        }
        layout
    }
}

#[derive(Clone, Copy)]
struct Layout {
    size: usize,
    /// The node starts with this many copies of one modality, the last of which is `last`.
    copies: usize,
    last: usize,
    is_named: bool,
}

struct FormulaPrinter<'p> {
    nodes: &'p [Node],
    names: Names<'p>,
    devices: &'p mut Devices,
    layout: Vec<Layout>,
    order: Numbering<usize>,
}

impl FormulaPrinter<'_> {
    fn literal(&mut self, Literal { node, positive }: Literal) -> Phrase {
        if self.layout[node].is_named {
            return negate_unless(positive, Span::Link(Mark::at('F', self.order.number(node))).into());
        }
        self.spell(node, positive, true)
    }

    /// A conjunction or, negated, a disjunction.
    fn junction(&mut self, literals: &[Literal], positive: bool) -> Phrase {
        let (unit, between) = if positive { (Sign::True, Sign::And) } else { (Sign::False, Sign::Or) };
        let limit = self.names.room.items;
        let parts = literals.iter().map(|literal| self.literal(literal.or_negated(positive)));
        let joined = Phrase::abridge(parts, phrase![" ", between, " "], limit);
        match literals.len() {
            0 => unit.into(),
            1 => joined,
            _ => phrase!["(", joined, ")"],
        }
    }

    fn modality(&mut self, label: Label, positive: bool) -> Phrase {
        self.devices.insert(if positive { Device::Diamond } else { Device::Box });
        let brackets = if positive { (Sign::OpenDiamond, Sign::CloseDiamond) } else { (Sign::OpenBox, Sign::CloseBox) };
        phrase![brackets.0, self.names.delimited_label(label), brackets.1]
    }

    fn spell(&mut self, node: usize, positive: bool, is_operand: bool) -> Phrase {
        let Layout { copies, last, .. } = self.layout[node];
        match &self.nodes[last] {
            Node::Step { guard, label, then } if guard.is_empty() => {
                let gap = if copies > 1 { " " } else { "" };
                phrase![self.modality(*label, positive).power(copies), gap, self.junction(then, positive)]
            }
            Node::Step { guard, label, then } => {
                self.devices.insert(Device::Until);
                let guard = self.junction(guard, true);
                let until =
                    phrase![guard, " ", Sign::Until, " ", self.modality(*label, true), self.junction(then, true)];
                negate_unless(positive, if is_operand { phrase!["(", until, ")"] } else { until })
            }
            Node::Within { moves, goal } => {
                self.devices.insert(Device::Within);
                let goal = match goal {
                    Goal::Action(label) => phrase![self.modality(*label, true), Sign::True],
                    Goal::Deadlock => "stuck".into(),
                };
                negate_unless(positive, phrase!["within(", number(moves, self.names.room), ", ", goal, ")"])
            }
            Node::Accepts => {
                self.devices.insert(Device::Accepts);
                negate_unless(positive, "accepts".into())
            }
        }
    }
}

fn negate_unless(positive: bool, formula: Phrase) -> Phrase {
    if positive { formula } else { phrase![Sign::Not, formula] }
}

/// In decimal, or by its size if it has too many digits for a row.
pub fn number(number: &BigUint, room: Room) -> Phrase {
    let bits = number.bits() as usize;
    if bits > room.items.saturating_mul(16) {
        format!("a number of {bits} bits").into()
    } else {
        number.to_string().into()
    }
}

//! What a diagram shows, before any format or layout.

use indexmap::{IndexMap, IndexSet};
use pdacert_certs::Statement;
use pdacert_certs::statement::{Config, Notation, Relation, Rule};
use pdacert_check::count;

use super::labels::{clip, edge_label, ignores_stack, key, start_label};
use super::tuning::{LABEL_LINES, LINES_PER_EDGE, MOST_EDGES, MOST_NODES};

/// How much of a large automaton is drawn.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    /// The part nearest to the starts.
    Summary,
    Whole,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Plain,
    Final,
    /// The tail of the arrow that marks a start.
    Start,
    /// Stands for all that is left out.
    Rest,
}

pub(super) struct Node {
    pub kind: Kind,
    pub text: String,
}

/// Two nodes have at most one edge each way.
pub(super) struct Edge {
    pub from: usize,
    pub to: usize,
    pub lines: Vec<String>,
}

pub(crate) struct Diagram {
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    pub(super) caption: Vec<String>,
    /// Whether a node or a rule is left out.
    pub is_summary: bool,
}

/// What a node stands for. A model that writes no states has a node for each top symbol instead.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    State(u32),
    Top(u32),
    Popped,
}

struct Automaton<'a> {
    statement: &'a Statement,
    has_states: bool,
}

impl<'a> Automaton<'a> {
    fn place(&self, config: &Config) -> Place {
        match config.stack.first() {
            _ if self.has_states => Place::State(config.state),
            Some(&top) => Place::Top(top),
            None => Place::Popped,
        }
    }

    /// Without states all rules have one state, and so they ascend by symbol.
    fn rules(&self, place: Place) -> &'a [Rule] {
        let (Place::State(number) | Place::Top(number)) = place else { return &[] };
        let source = |rule: &Rule| if self.has_states { rule.state } else { rule.symbol };
        let rules = &self.statement.rules;
        &rules
            [rules.partition_point(|rule| source(rule) < number)..rules.partition_point(|rule| source(rule) <= number)]
    }

    /// All places, those nearest to the starts first.
    fn places(&self, starts: &[&Config]) -> IndexSet<Place> {
        let statement = self.statement;
        let mut others: Box<dyn Iterator<Item = Place>> = if self.has_states {
            Box::new((0..statement.states.len() as u32).map(Place::State))
        } else {
            Box::new(statement.rules.iter().map(|rule| Place::Top(rule.symbol)))
        };
        let mut places: IndexSet<Place> = starts.iter().map(|start| self.place(start)).collect();
        for position in 0.. {
            if position == places.len() && !others.any(|place| places.insert(place)) {
                break;
            }
            places.extend(self.rules(places[position]).iter().map(|rule| self.place(&rule.target)));
        }
        places
    }

    fn node(&self, place: Place) -> Node {
        let statement = self.statement;
        let is_final = |state| statement.finals.as_ref().is_some_and(|finals| finals.binary_search(&state).is_ok());
        let text = match place {
            Place::State(state) => statement.show_state(state),
            Place::Top(symbol) => statement.show_symbol(symbol),
            Place::Popped => "ε".into(),
        };
        let is_final = match place {
            Place::State(state) => is_final(state),
            _ => place == Place::Popped && statement.relation == Relation::Language,
        };
        Node { kind: if is_final { Kind::Final } else { Kind::Plain }, text: clip(&text) }
    }

    /// How many of the places fit in a summary, with the edges between them.
    fn fitting(&self, places: &IndexSet<Place>) -> usize {
        let nearest = places.len().min(MOST_NODES);
        let mut edges = IndexSet::new();
        for (from, &place) in places.iter().take(nearest).enumerate() {
            let targets = self.rules(place).iter().filter_map(|rule| places.get_index_of(&self.place(&rule.target)));
            edges.extend(targets.filter(|&to| to < nearest).map(|to| (from, to)));
        }
        let fits = |&shown: &usize| edges.iter().filter(|&&(from, to)| from.max(to) < shown).count() <= MOST_EDGES;
        (0..=nearest).rfind(fits).unwrap_or(0)
    }
}

impl Diagram {
    pub fn new(statement: &Statement, extent: Extent) -> Self {
        let automaton = Automaton { statement, has_states: statement.notation == Notation::Pda };
        let sides = statement.claims.iter().flat_map(|claim| [&claim.left, &claim.right]);
        let starts: Vec<&Config> = statement.start.iter().chain(sides).collect();
        let places = automaton.places(&starts);
        let shown = if extent == Extent::Whole { places.len() } else { automaton.fitting(&places) };
        let position = |config| places.get_index_of(&automaton.place(config)).map_or(shown, |at| at.min(shown));

        let mut rules: IndexMap<(usize, usize), Vec<&Rule>> = IndexMap::new();
        for (from, &place) in places.iter().take(shown).enumerate() {
            automaton
                .rules(place)
                .iter()
                .for_each(|rule| rules.entry((from, position(&rule.target))).or_default().push(rule));
        }
        let mut diagram = Self {
            nodes: places.iter().take(shown).map(|&place| automaton.node(place)).collect(),
            edges: Vec::new(),
            caption: Vec::new(),
            is_summary: shown < places.len(),
        };
        let room = match extent {
            Extent::Summary => (LABEL_LINES / rules.len().max(1)).clamp(LINES_PER_EDGE.0, LINES_PER_EDGE.1),
            Extent::Whole => usize::MAX,
        };
        let ignores_stack = ignores_stack(statement);
        for (&(from, to), rules) in &rules {
            let mut lines = if to == shown { Vec::new() } else { edge_label(statement, rules, ignores_stack) };
            if lines.len() > room {
                let left_out = lines.len() - (room - 1);
                lines.splice(room - 1.., [format!("… {left_out} more")]);
                diagram.is_summary = true;
            }
            diagram.edges.push(Edge { from, to, lines });
        }
        let is_finite = statement.rules.iter().all(|rule| rule.target.stack.len() == 1);
        let noun = if automaton.has_states || is_finite { "state" } else { "symbol" };
        if shown < places.len() {
            let text = format!("… {}", count(places.len() - shown, &format!("more {noun}")));
            diagram.nodes.push(Node { kind: Kind::Rest, text });
        }
        diagram.add_starts(statement, starts.iter().map(|&start| (position(start), start)).filter(|it| it.0 < shown));
        diagram.caption = key(statement, diagram.edges.iter().flat_map(|edge| &edge.lines));
        if diagram.is_summary {
            let size = format!("{} and {}", count(places.len(), noun), count(statement.rules.len(), "rule"));
            diagram.caption.push(format!("A summary of {size}."));
        }
        diagram
    }

    fn add_starts<'s>(&mut self, statement: &Statement, starts: impl Iterator<Item = (usize, &'s Config)>) {
        let mut stacks: IndexMap<usize, IndexSet<&Config>> = IndexMap::new();
        starts.for_each(|(node, start)| _ = stacks.entry(node).or_default().insert(start));
        let ignores_stack = ignores_stack(statement);
        // The layout ranks nodes by the edges that it meets first.
        let first = self.nodes.len();
        let arrows = (first..).zip(stacks.keys()).map(|(from, &to)| Edge { from, to, lines: Vec::new() });
        self.edges.splice(..0, arrows);
        self.nodes.extend(
            stacks
                .values()
                .map(|starts| Node { kind: Kind::Start, text: start_label(statement, starts, ignores_stack) }),
        );
    }
}

//! What a document says before and after its chapters: the relation, the model, and the notation.

use pdacert_certs::statement::{EmptyStack, Notation, Relation};

use super::document::{Row, Section};
use super::names::{Device, Devices, Names};
use super::phrase::{Mark, Phrase, Role, Sign, Span, phrase};

pub fn preface(names: Names, hash: &str) -> Vec<Phrase> {
    let statement = names.statement;
    let empty_stack = match (statement.empty_stack, statement.notation) {
        (EmptyStack::Dead, _) => "an empty stack does nothing",
        (EmptyStack::Stop, _) | (_, Notation::Stateless) => "an empty stack does one visible exit",
        (EmptyStack::State, _) => "an empty stack does one visible exit, which names its state",
    };
    let relation = match (statement.relation, &statement.finals) {
        (Relation::Branching, _) => format!("Branching bisimilarity; {empty_stack}."),
        (Relation::Strong, _) => format!("Strong bisimilarity; {empty_stack}."),
        (Relation::Language, None) => "Language equivalence, with acceptance by empty stack.".to_owned(),
        (Relation::Language, Some(_)) => "Language equivalence, with acceptance by final state.".to_owned(),
    };
    vec![relation.into(), phrase!["Statement ", Span::Name(Role::Code, hash.to_owned())]]
}

pub fn model(names: Names) -> Section {
    let (statement, mut section) = (names.statement, Section::list("The model", names.room));
    let states = |states: &[u32]| Phrase::abridge(states.iter().map(|&p| names.state(p)), " ", names.room.items);
    if let Some(finals) = &statement.finals {
        section.rows.push(Row::plain(0, phrase!["Final states: ", states(finals)]));
    }
    if statement.notation == Notation::Pda && !statement.selectors.is_empty() {
        section.rows.push(Row::plain(0, phrase!["The selectors, from 1: ", states(&statement.selectors)]));
    }
    for (&symbol, constant) in statement.constants.iter().filter(|(_, constant)| constant.recursive) {
        let components = constant.components.iter().map(|component| names.config(component));
        let (name, components) = (names.symbol(symbol), Phrase::abridge(components, ", ", names.room.items));
        section.rows.push(Row::plain(0, phrase![&name, " = (", components, ") ", name]));
    }
    for (position, rule) in statement.rules.iter().enumerate() {
        if !section.has_room_for(0, statement.rules.len() - position, "rule") {
            break;
        }
        section.rows.push(Row::plain(0, names.rule(rule)));
    }
    section
}

pub fn legend(names: Names, devices: &Devices) -> Vec<Phrase> {
    devices.iter().map(|&device| meaning(names, device)).collect()
}

fn meaning(names: Names, device: Device) -> Phrase {
    let mark = |stem| Phrase::from(Span::Mark(names.fresh(Mark::plain(stem))));
    let [f, g, a] = ['F', 'G', 'a'].map(|stem| Phrase::from(Span::Mark(Mark::plain(stem))));
    let diamond = phrase![Sign::OpenDiamond, &a, Sign::CloseDiamond];
    match device {
        Device::StackVariable if names.statement.notation == Notation::Pda => phrase![
            mark('α'),
            ", ",
            mark('β'),
            ": any stack, or any behaviour at all in each state. A pair holds for every choice."
        ],
        Device::StackVariable => phrase![mark('α'), ", ", mark('β'), ": any process. A pair holds for every choice."],
        Device::Variable => phrase![mark('x'), ", ", mark('y'), ": any process. A pair holds for every choice."],
        Device::OwnAction => {
            "A variable in parentheses, as a label: its one move, which stands for all that it does.".into()
        }
        Device::Tuple => "(p: P, q: Q) below a stack: once it is popped, go on as P in state p, and as Q in q.".into(),
        Device::Any => phrase![mark('*'), ": anything, since the play never gets that deep."],
        Device::Nil => phrase![mark('0'), ": the process without moves."],
        Device::Unreachable => phrase![mark('_'), ": an argument that the function never reaches."],
        Device::PassedFinal => "p!: the state p, with a final state passed since the last letter.".into(),
        Device::Decompose => {
            "Decmp takes off a common top. Ldcp (left) and Rdcp (right) replace what is below a side's top.".into()
        }
        Device::Unfold => "Unfold: the two sides have the very same moves.".into(),
        Device::Cancel => {
            "Cancel: the two sides solve the same equations, whose recursion is guarded or anchored.".into()
        }
        Device::Lockstep => "In lockstep, each move is answered by exactly one, even a silent move.".into(),
        Device::Diamond if names.has_silent_rules() => phrase![
            diamond,
            &f,
            ": some silent moves and then ",
            &a,
            " lead to ",
            f,
            ". If ",
            a,
            " is silent, it may be left out."
        ],
        Device::Diamond => phrase![diamond, &f, ": some move ", a, " leads to ", f, "."],
        Device::Box if names.has_silent_rules() => {
            phrase![Sign::OpenBox, a, Sign::CloseBox, &f, ": ", Sign::Not, diamond, Sign::Not, f, "."]
        }
        Device::Box => phrase![Sign::OpenBox, &a, Sign::CloseBox, &f, ": every move ", a, " leads to ", f, "."],
        Device::Until => phrase![
            phrase![&g, " ", Sign::Until, " ", &diamond, &f],
            phrase![": as ", diamond, f, ", and ", g, " holds at the start and after each silent move before ", a, "."]
        ],
        Device::Within => {
            phrase!["within(n, ", &f, "): at most n visible moves, and any silent ones, lead to ", f, "."]
        }
        Device::Accepts => "accepts: the empty word is accepted from here.".into(),
    }
}

//! What a document says before and after its chapters: the relation, the model, and the notation.

use pdacert_certs::statement::{EmptyStack, Notation, Relation};

use super::document::{Row, Section};
use super::names::{Device, Devices, Names};
use super::phrase::{Mark, Phrase, Role, Sign, Span, phrase};

pub fn preface(names: Names, hash: &str) -> Vec<Phrase> {
    let statement = names.statement;
    let empty_stack = match (statement.empty_stack, statement.notation) {
        (EmptyStack::Dead, _) => "an empty stack does nothing",
        (EmptyStack::Stop, Notation::Pda) => "an empty stack does one visible exit, the same in every state",
        (EmptyStack::Stop, _) | (_, Notation::Stateless) => "an empty stack does one visible exit",
        (EmptyStack::State, _) => "an empty stack does one visible exit, which names its state",
    };
    let relation = match (statement.relation, &statement.finals) {
        (Relation::Branching, _) => format!("Branching bisimilarity; {empty_stack}."),
        (Relation::Strong, _) => format!("Strong bisimilarity; {empty_stack}."),
        (Relation::Language, None) if statement.notation == Notation::Pda => {
            "Language equivalence, with acceptance by empty stack, in any state.".to_owned()
        }
        (Relation::Language, None) => "Language equivalence, with acceptance by empty stack.".to_owned(),
        (Relation::Language, Some(_)) => "Language equivalence, with acceptance by final state.".to_owned(),
    };
    vec![relation.into(), phrase!["Statement ", Span::Name(Role::Code, hash.to_owned())]]
}

pub fn model(names: Names) -> Section {
    let statement = names.statement;
    let mut section = Section::list("The model", names.room);
    let states = |states: &[u32]| Phrase::abridge(states.iter().map(|&p| names.state(p)), " ", names.room.items);
    if let Some(finals) = &statement.finals {
        section.rows.push(Row::plain(0, phrase!["Final states: ", states(finals)]));
    }
    if statement.notation == Notation::Pda && !statement.selectors.is_empty() {
        section.rows.push(Row::plain(0, phrase!["The selectors, from 1: ", states(&statement.selectors)]));
    }
    for (&symbol, constant) in statement.constants.iter().filter(|(_, constant)| constant.recursive) {
        let components = constant.components.iter().map(|component| names.config(component));
        let name = names.symbol(symbol);
        let components = Phrase::abridge(components, ", ", names.room.items);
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
    let [alpha, beta] = ['α', 'β'].map(mark);
    let is_language = names.is_about_languages();
    let has_finals = is_language && names.statement.finals.is_some();
    match device {
        Device::Tableau => "A tableau starts with the claim. A row follows from those indented under it, by the rule on its \
                            right; equal sides need no rule. B1, B2 and so on are the base: pairs that are proved together."
            .into(),
        Device::Lemma => "L1, L2 and so on are lemmas: rows that are proved once, at the margin, and cited like the base. \
                          No lemma leads back to itself but through a base pair."
            .into(),
        Device::Power => phrase!["X", Span::Power(3), ": three in a row of the one symbol, letter or modality before the power."],
        Device::Template => phrase![phrase!["U1(X ", &alpha, "): the abbreviation U1, with the stack X "], alpha, " put for its variable."],
        Device::Popping if names.statement.notation == Notation::Pda => {
            "A top p X can be popped in q if some moves lead from p X to q with an empty stack.".into()
        }
        Device::Popping => "A top X can be popped if some moves lead from X to the empty stack.".into(),
        Device::StackVariable if names.statement.notation == Notation::Pda => phrase![
            phrase![&alpha, ", ", beta, ": any stack, or more generally any process for each state; p ", &alpha],
            " is the one for p. A pair holds for every choice."
        ],
        Device::StackVariable => phrase![alpha, ", ", beta, ": any process. A pair holds for every choice."],
        Device::Variable => phrase![mark('x'), ", ", mark('y'), ": any process. A pair holds for every choice."],
        Device::OwnAction => "\"Does what x does\": a side that is the variable x may do anything at all, so the other \
                              has to reach that very x by silent moves."
            .into(),
        Device::Tuple => "(p: P, q: Q) below a stack: once the stack is popped, go on as P if the state is p, and as Q if \
                          it is q. So p (p: P, q: Q) is P. States in which it cannot be popped are left out, and so \
                          X (p: p Y) is X Y if X can be popped in p alone."
            .into(),
        Device::Any => phrase![
            phrase![mark('*'), ": any stack or, if it stands alone, any process. Two of them need not be the same. "],
            phrase!["What is shown with a ", mark('*'), " covers each case of it, with anything or nothing put there."]
        ],
        Device::Buried => phrase![
            mark('_'),
            ": any stack. The symbols above it are never all popped from that state, so what lies there is left out, \
             even of the claim. Sides that differ only there count as equal."
        ],
        Device::Nil if is_language => phrase![
            mark('0'),
            ": accepts no word",
            if has_finals { ", like an empty stack in a state that is not final" } else { "" },
            ". A move to ",
            mark('0'),
            " needs no answer, and is not listed. A side that gives up makes no move of the model, and becomes ",
            mark('0'),
            "; so the move that it answers must lead to something that accepts no word."
        ],
        Device::Nil => phrase![mark('0'), ": the process without moves."],
        Device::EmptyStack => phrase![Sign::EmptyStack, ": the empty stack, which behaves alike in every state."],
        Device::Unreachable => phrase![mark('_'), ": an argument that the function never reaches."],
        Device::PassedFinal => "p!: the state p, with a final state passed since the last letter.".into(),
        Device::Accepted => "(accept): the end of a run that accepts, like an empty stack in a final state. It accepts the \
                             empty word and no other."
            .into(),
        Device::Accepting if has_finals => {
            "A side accepts if it is (accept), or its state is final or marked with !, or one silent move empties its \
             stack in such a state. That counts as a silent move to (accept). A top symbol that has only silent moves, \
             and can be popped by them, leaves accepting to what lies below."
                .into()
        }
        Device::Accepting => "A side accepts if its stack is empty. The other has to accept too, after silent moves.".into(),
        Device::Match => phrase![
            "Match: each move of either side is answered by the other with the same label",
            if names.has_silent_rules() { ", or a silent one by staying" } else { "" },
            ", and the new pair follows from the base; a bare arrow is a move of both. Citing the base in a circle is \
             sound because a move comes first: ",
            if is_language {
                "a shortest accepting run that one side of a pair cannot imitate would give a shorter one."
            } else {
                "a shortest play that tells the sides of a pair apart would give a shorter one."
            }
        ],
        Device::Citation => "by B1: the pair is B1, either way round, with anything put for its variables.".into(),
        Device::Detour if is_language => {
            "A side that first goes elsewhere by silent moves makes the replies that are listed under them from there.".into()
        }
        Device::Detour => "A side that first goes elsewhere by silent moves makes the replies that are listed under them \
                           from there. It must still be equivalent to the other side, which has not yet moved: \"still:\" \
                           shows that, unless the two are equal."
            .into(),
        Device::Forced => "Forced: silent moves lead from one side to the other, and each is the only move where it is \
                           made. Such a move changes nothing."
            .into(),
        Device::Grade => "Grades: a silent move alone is no progress, so the pair after one must have grade 0 or 1; otherwise \
                          a chain of pairs could undo the move and lead back. Equal sides have grade 0, and a base pair 1. \
                          A row that follows from others has the sum of their grades, or 2 if that is more. Of the rows \
                          below one top only the highest counts, and none that is guarded: silent moves alone never \
                          uncover it."
            .into(),
        Device::Decompose => "Decmp: the sides have a common top, and the rows under it relate what is below that.".into(),
        Device::Replace => phrase![
            phrase!["Ldcp, Rdcp: a side keeps its top, and what is below that is replaced. \"below left: P ", Sign::Equivalent],
            phrase![" Q\" puts Q for P in the left side (Ldcp), and \"below right: Q ", Sign::Equivalent],
            " P\" does so in the right (Rdcp). ",
            if names.statement.notation == Notation::Pda {
                "Each state in which the top can be popped has such a row, unless nothing changes there. "
            } else {
                ""
            },
            "The rest relates the sides as they then are."
        ],
        Device::Chain => "Trans: the rows under it form a chain from the left side to the right.".into(),
        Device::Folded => "by B1, with B2, L1 below: apply B1 to the top of one side. The result has the other side's top, \
                           and in each state what is below the two is equal or is one of the pairs listed."
            .into(),
        Device::EachState => "in each state: whichever state the top is popped in, what is there before and after \
                              the step is equal or is one of the pairs listed."
            .into(),
        Device::Unfold => "Unfold: the two sides have the very same moves. Its grade is 0.".into(),
        Device::Cancel => "Cancel: the two sides solve the same equations, as the rows under it show, the second at grade \
                           0. The solution is unique because no silent moves lead from an unknown back to itself, or \
                           else the second side has a silent move to the first. Its grade is 2."
            .into(),
        Device::Lockstep => "In lockstep, each move is answered by exactly one. Such a pair has grade 0, and so must the \
                             pair after a silent move of it."
            .into(),
        Device::Strategy => phrase![
            "In each round Attacker moves on either side, and Defender loses unless it moves on the other with the same label",
            if names.has_silent_rules() {
                ", after any silent moves; each place that those reach is listed, or is a case of one that is. A silent \
                 move may also be answered by staying"
            } else {
                ""
            },
            ". A strategy starts at R1 and lists every answer. \"then R2\": the two sides are now those of R2 or a case of \
             them, either way round. No position leads back to itself."
        ],
        Device::Straying => "Defender strays by a silent move to a place that is not equivalent to Attacker's side before \
                             its move. The position that is cited shows that, and so no answer from there counts."
            .into(),
        Device::Inclusion(usage) => usage.meaning(),
        Device::Diamond | Device::Box | Device::Until | Device::Within | Device::Accepts => modality(names, device),
    }
}

fn modality(names: Names, device: Device) -> Phrase {
    let [f, g, a] = ['F', 'G', 'a'].map(|stem| Phrase::from(Span::Mark(Mark::plain(stem))));
    let diamond = phrase![Sign::OpenDiamond, &a, Sign::CloseDiamond];
    match device {
        Device::Diamond if names.has_silent_rules() => phrase![
            phrase![diamond, &f, ": zero or more silent moves and then ", a, " lead to where ", &f, " holds. For "],
            phrase![Sign::OpenDiamond, Sign::Tau, Sign::CloseDiamond, f, ", that last move is optional."]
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
        _ => "accepts: the empty word is accepted from here.".into(),
    }
}

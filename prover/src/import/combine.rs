//! Joins two automata into the statement that `compare` settles.

use std::mem;

use pdacert_certs::print::{EMPTY_STACKS, RELATIONS, keyword};
use pdacert_certs::statement::{Config, EmptyStack, Label, MADE_UP, Notation, Relation};
use pdacert_certs::{Statement, parse};

use super::builder::{PREFIXES, merge_names, the_claim};
use super::{Format, Imported, JflapAcceptance, Reader, aut, jflap, recast, yacc};
use crate::lint::{Diagnostic, IDLE_FINAL};

const SAME_PARSER: &str = "the two parsers are one automaton, which the combined model holds once";

type Pair = [Imported; 2];

/// A statement with the one claim `compare`, about the starts of the two. Their own claims are dropped.
pub(super) fn combine(mut pair: Pair, options: &Reader) -> Result<Imported, Diagnostic> {
    if let Some(side) = pair.iter().find(|side| side.statement.start.is_none()) {
        return Err(Diagnostic::new(
            &side.file,
            "expected a line such as `start p X`, which names the configuration to compare",
        ));
    }
    yacc::fit(&mut pair, options)?;
    let relation = options.relation.map_or_else(|| stated_relation(&pair), Ok)?;
    pair.iter_mut().for_each(|side| side.set_relation(relation));
    let joint = yacc::join(&mut pair, options)?;
    let has_end_marker = joint.is_some();
    let mut statement = match joint {
        Some(joint) => Statement { relation, ..joint },
        None => side_by_side(&mut pair, relation)?,
    };
    warn_of_idle_options(&mut pair, options);
    statement.claims.iter_mut().for_each(|claim| claim.expected = options.expected);

    let [mut left, mut right] = pair;
    left.warnings.append(&mut right.warnings);
    let origins = [left.origins, right.origins].concat();
    right.notes.retain(|note| !left.notes.contains(note));
    let mut notes = [left.notes, right.notes].concat();
    if has_end_marker && statement.claims.iter().all(|claim| claim.left == claim.right) {
        notes.push(SAME_PARSER.to_owned());
    }
    Ok(Imported {
        origins,
        notes,
        has_end_marker,
        ..Imported::new(&left.file, Format::Model, statement, left.warnings)
    })
}

/// Takes the two statements, and keeps them apart in one.
fn side_by_side(pair: &mut Pair, relation: Relation) -> Result<Statement, Diagnostic> {
    refuse_model_without_words(pair)?;
    aut::review_pair(pair);
    let empty_stack = common_empty_stack(pair, relation)?;
    if pair[0].statement.notation != pair[1].statement.notation {
        pair.iter_mut().for_each(|side| recast::give_states(&mut side.statement));
    }
    align_acceptance(pair, relation)?;
    warn_of_alphabets(pair);

    let notation = pair[0].statement.notation;
    // With their symbols apart, the two can share states; an exit then keeps its state's name.
    let shares_states =
        notation != Notation::Pda || (empty_stack == EmptyStack::State && relation != Relation::Language);
    // A claim of a model may be the only place that names a symbol.
    let has_only_used_names =
        notation == Notation::Stateless && pair.iter().all(|side| side.statement.claims.is_empty());
    let [left, right] = pair;
    if !shares_states {
        prefix(&mut left.statement.states, PREFIXES[0]);
        prefix(&mut right.statement.states, PREFIXES[1]);
    }
    prefix(&mut left.statement.symbols, PREFIXES[0]);
    prefix(&mut right.statement.symbols, PREFIXES[1]);

    let fail =
        |message: &str| Diagnostic::new(&right.file, format!("cannot be compared with {}: {message}", left.file));
    let joined = join(mem::take(&mut left.statement), mem::take(&mut right.statement));
    let joined = Statement { empty_stack, ..joined.map_err(fail)? };
    if has_only_used_names { Ok(joined) } else { reread(joined).map_err(|why| fail(&why)) }
}

fn stated_relation(pair: &Pair) -> Result<Relation, Diagnostic> {
    match pair.each_ref().map(|side| side.states_relation.then_some(side.statement.relation)) {
        [Some(left), Some(right)] if left != right => {
            let [left, right] = [left, right].map(|relation| keyword(&RELATIONS, relation));
            let message =
                format!("has `relation {right}`, but {} has `relation {left}`; choose with --relation", pair[0].file);
            Err(Diagnostic::new(&pair[1].file, message))
        }
        [Some(relation), _] | [_, Some(relation)] => Ok(relation),
        _ if pair.iter().any(|side| side.format.is_language()) => Ok(Relation::Language),
        _ => Ok(Relation::Branching),
    }
}

/// The import of an `.aut` file under a bisimilarity has no final states, so it would differ from that very file.
fn refuse_model_without_words(pair: &Pair) -> Result<(), Diagnostic> {
    for (model, other) in [(&pair[0], &pair[1]), (&pair[1], &pair[0])] {
        let Statement { relation, finals, rules, start, constants, .. } = &model.statement;
        let mut stacks = rules.iter().map(|rule| &rule.target).chain(start).map(|config| &config.stack);
        if [model.format, other.format] == [Format::Model, Format::Aldebaran]
            && *relation == Relation::Language
            && finals.is_none()
            && constants.is_empty()
            && !stacks.any(Vec::is_empty)
        {
            let message = format!(
                "has no `final` line and never empties its stack, so it accepts no word, while {} accepts all its \
                 traces; make the model with `pdacert import --relation language`, or list its states in a `final` line",
                other.file
            );
            return Err(Diagnostic::new(&model.file, message));
        }
    }
    Ok(())
}

fn common_empty_stack(pair: &mut Pair, relation: Relation) -> Result<EmptyStack, Diagnostic> {
    let [left, right] = pair.each_ref().map(|side| side.statement.empty_stack);
    let (mode, decider) = match pair.each_ref().map(|side| side.format) {
        [Format::Model, Format::Model] if left != right => {
            let [left, right] = [left, right].map(|mode| keyword(&EMPTY_STACKS, mode));
            let message =
                format!("has `empty-stack {right}`, but {} has `empty-stack {left}`; they must agree", pair[0].file);
            return Err(Diagnostic::new(&pair[1].file, message));
        }
        [_, Format::Model] | [Format::Aldebaran, _] => (right, 1),
        _ => (left, 0),
    };
    if relation == Relation::Language {
        return Ok(EmptyStack::default());
    }
    let pops = pair.each_ref().map(|side| {
        side.format != Format::Aldebaran && side.statement.rules.iter().any(|rule| rule.target.stack.is_empty())
    });
    if pair[1 - decider].format == Format::Aldebaran {
        if pops[decider] && mode != EmptyStack::Dead && pair[decider].format == Format::Model {
            pair[decider].warn(
                "an empty stack does a visible exit, which no .aut file can match; with `empty-stack dead` it does nothing",
            );
        }
    } else if mode == EmptyStack::State && pair[0].statement.notation != pair[1].statement.notation {
        if pair.iter().any(|side| side.statement.states.len() > 1) {
            pair[decider]
                .warn("the two files name their exits differently, so they are compared under `empty-stack stop`");
        }
        return Ok(EmptyStack::Stop);
    }
    Ok(mode)
}

/// Leaves final states on both sides or on neither.
fn align_acceptance(pair: &mut Pair, relation: Relation) -> Result<(), Diagnostic> {
    let by_final_state = pair.iter().any(|side| side.statement.finals.is_some());
    for side in pair {
        side.warnings.retain(|warning| relation != Relation::Language || warning.message != IDLE_FINAL);
        if relation != Relation::Language {
            let is_told =
                side.warnings.iter().any(|warning| [IDLE_FINAL, jflap::IDLE_FINALS].contains(&&*warning.message));
            if side.statement.finals.take().is_some() && !is_told {
                side.warn(jflap::IDLE_FINALS);
            }
        } else if by_final_state && side.statement.finals.is_none() {
            if !side.statement.constants.is_empty() {
                let message =
                    "has tuples or constants, so it cannot be compared with an automaton that accepts by final state";
                return Err(Diagnostic::new(&side.file, message));
            }
            recast::accept_by_final_state(&mut side.statement);
            // In a model, a forgotten `final` line has the same look.
            if side.format == Format::Model {
                side.warn(
                    "this automaton accepts by empty stack and the other by final state; in the combined model, its \
                     empty stack leads to a new final state",
                );
            }
        }
    }
    Ok(())
}

fn warn_of_idle_options(pair: &mut Pair, options: &Reader) {
    let formats = pair.each_ref().map(|side| side.format);
    let about_labels = [
        ("--silent", options.silent.is_some()),
        ("--hide", !options.hidden.is_empty()),
        ("--dialect", options.dialect.is_some()),
    ];
    for (option, is_given) in about_labels {
        if is_given && !formats.contains(&Format::Aldebaran) {
            pair[0].warn(format!("{option} has no effect, since neither file is an .aut file"));
        }
    }
    if options.acceptance == JflapAcceptance::EmptyStack && !formats.contains(&Format::Jflap) {
        pair[0].warn("--acceptance has no effect, since neither file is a .jff file");
    }
}

fn warn_of_alphabets([left, right]: &mut Pair) {
    let ours = &right.statement.letters;
    let theirs = &left.statement.letters;
    if let (Some(our), Some(their)) = (ours.first(), theirs.first())
        && ours.iter().all(|letter| theirs.binary_search(letter).is_err())
    {
        right.warn(format!("has letters such as `{our}`, and none in common with {}, which has `{their}`", left.file));
    }
}

fn prefix(names: &mut [String], prefix: &str) {
    names.iter_mut().filter(|name| !name.starts_with(MADE_UP)).for_each(|name| name.insert_str(0, prefix));
}

/// `letters` is sorted and has all those of the statement, so its rules keep their order.
fn widen_alphabet(statement: &mut Statement, letters: &[String]) {
    if statement.letters == letters {
        return;
    }
    let old = std::mem::replace(&mut statement.letters, letters.to_vec());
    let positions: Vec<u32> = old.iter().map(|name| letters.partition_point(|other| other < name) as u32).collect();
    for rule in &mut statement.rules {
        if let Label::Letter(letter) = &mut rule.label {
            *letter = positions[*letter as usize];
        }
    }
}

/// Moves the right statement into the left one. States and letters of the same name become one; symbols never do.
fn join(mut left: Statement, mut right: Statement) -> Result<Statement, &'static str> {
    let mut letters = [&left.letters[..], &right.letters].concat();
    letters.sort_unstable();
    letters.dedup();
    [&mut left, &mut right].into_iter().for_each(|side| widen_alphabet(side, &letters));
    let states = merge_names(&mut left.states, right.states);
    let shift = left.symbols.len() as u32;
    left.symbols.append(&mut right.symbols);
    let renumber = |config: &mut Config| {
        config.state = states[config.state as usize];
        config.stack.iter_mut().for_each(|symbol| *symbol += shift);
    };
    for rule in &mut right.rules {
        rule.state = states[rule.state as usize];
        rule.symbol += shift;
        renumber(&mut rule.target);
    }
    left.rules.append(&mut right.rules);
    right
        .start
        .iter_mut()
        .chain(right.constants.values_mut().flat_map(|constant| &mut constant.components))
        .for_each(renumber);
    for state in right.finals.iter_mut().flatten().chain(&mut right.selectors) {
        *state = states[*state as usize];
    }
    left.finals.iter_mut().for_each(|finals| finals.extend(right.finals.iter().flatten()));
    left.arities.extend(right.arities.into_iter().map(|(symbol, arity)| (symbol + shift, arity)));

    if right.selectors.starts_with(&left.selectors) || (left.constants.is_empty() && !right.selectors.is_empty()) {
        left.selectors = right.selectors;
    } else if !left.selectors.starts_with(&right.selectors) && !right.constants.is_empty() {
        if right.selectors.iter().any(|state| left.selectors.contains(state)) {
            return Err("both have tuples or constants, so under `empty-stack state` their `states` lines must agree");
        }
        for constant in right.constants.values_mut() {
            constant.components.splice(..0, left.selectors.iter().map(|&state| Config { state, stack: Vec::new() }));
        }
        left.selectors.append(&mut right.selectors);
    }
    left.constants.extend(right.constants.into_iter().map(|(symbol, constant)| (symbol + shift, constant)));

    let [left_start, right_start] = [left.start.take(), right.start].map(Option::unwrap_or_default);
    left.claims = vec![the_claim(left_start, right_start)];
    Ok(left)
}

/// Through its text, a statement loses the names that it no longer uses, and tuples that are now equal become one.
fn reread(mut statement: Statement) -> Result<Statement, String> {
    recast::rename_tuples(&mut statement);
    parse(&statement.to_string()).map_err(|error| error.problem.to_string())
}

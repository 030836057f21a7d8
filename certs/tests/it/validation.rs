//! Statements that a program has built wrongly.

use pdacert_certs::Statement;
use pdacert_certs::limits::NESTING;
use pdacert_certs::statement::{Config, Constant, Label, Notation};

use crate::statement;

const MODEL: &str = "states p q
p X -a-> q X
q X -b-> p (p X)
constant V = (p X) V
start p X
claim c: p X ~ q V
claim d: p ~ q";

/// The numbers of the symbols `(p X)`, `V` and `X`.
const TUPLE: u32 = 0;
const CONSTANT: u32 = 1;

fn components(statement: &mut Statement, symbol: u32) -> &mut Vec<Config> {
    &mut statement.constants.get_mut(&symbol).unwrap().components
}

#[test]
fn each_kind_of_damage_is_named() {
    type Damage = fn(&mut Statement);
    let rows: [(Damage, &str); 22] = [
        (|it| it.states.reverse(), "state in ascending order at position 1"),
        (|it| it.symbols[2] = "V".into(), "stack symbol in ascending order at position 2"),
        (|it| it.letters.reverse(), "letter in ascending order at position 1"),
        (|it| it.rules.reverse(), "rule in ascending order at position 1"),
        (|it| it.rules[1] = it.rules[0].clone(), "rule in ascending order at position 1"),
        (|it| it.claims[1].name = "c".into(), "claim in ascending order at position 1"),
        (|it| it.claims.reverse(), "claim in ascending order at position 1"),
        (|it| it.finals = Some(vec![1, 0]), "final state in ascending order at position 1"),
        (|it| it.finals = Some(vec![2]), "state 2"),
        (|it| it.finals = Some(vec![0]), "constant beside final states, as is stack symbol 0"),
        (|it| it.selectors = vec![0, 0], "distinct selector at position 1"),
        (|it| it.notation = Notation::Stateless, "state in a stateless model numbered 1"),
        (|it| it.rules[1].state = 2, "state 2"),
        (|it| it.rules[0].symbol = CONSTANT, "rule for the constant 1"),
        (|it| it.rules[0].label = Label::Letter(2), "letter 2"),
        (|it| it.rules[0].label = Label::Exit(0), "rule with the label of exit 0"),
        (|it| it.rules[0].target.stack.push(3), "stack symbol 3"),
        (|it| it.start = Some(Config { state: 5, stack: vec![] }), "state 5"),
        (|it| it.claims[1].right.stack.push(9), "stack symbol 9"),
        (|it| components(it, TUPLE).resize(3, Config::default()), "selector 3"),
        (
            |it| components(it, CONSTANT)[0].stack = vec![CONSTANT],
            "plain symbol on top of each component of constant 1",
        ),
        (|it| components(it, TUPLE)[0].stack = vec![TUPLE], "end within the limit to the nesting of tuple 0"),
    ];
    for (damage, missing) in rows {
        let mut damaged = statement(MODEL);
        damage(&mut damaged);
        assert_eq!(damaged.validate().unwrap_err().to_string(), format!("there is no {missing}"));
    }
}

#[test]
fn tuples_nest_no_deeper_than_parentheses_may() {
    let nested = |depth: u32| {
        let mut statement = statement("states p");
        statement.symbols = (0..depth).map(|number| format!("{number:04}")).collect();
        for symbol in 0..depth {
            let components = vec![Config { state: 0, stack: Vec::from_iter(symbol.checked_sub(1)) }];
            statement.constants.insert(symbol, Constant { recursive: false, components });
        }
        statement.validate()
    };
    assert!(nested(NESTING as u32).is_ok());
    assert!(nested(NESTING as u32 + 1).is_err());
}

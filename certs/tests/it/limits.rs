//! Both sides of each limit.

use pdacert_certs::Problem;
use pdacert_certs::limits::{NESTING, SELECTORS, STATEMENT_SIZE};

use crate::{problem, read, statement};

/// Fills the statement up to `room` below its limit, and ends in a malformed line, so that nothing is sorted.
fn filled(model: &str, room: usize) -> Problem {
    problem(format!("states long\n{model}\nstart long X^{}\n?", STATEMENT_SIZE - room))
}

#[test]
fn the_size_counts_symbols_tuples_and_the_names_of_selectors() {
    let tuple = "\u{1}(long)".len();
    for (model, size) in [("long X -a-> long X Y", 2), ("long X -a-> 1", 4), ("long X -a-> long (long)", tuple + 1)] {
        assert_eq!(filled(model, size), Problem::UnknownItem, "{model}");
        assert_eq!(filled(model, size - 1), Problem::TooLarge, "{model}");
    }
}

#[test]
fn a_huge_power_is_refused_before_it_is_expanded() {
    for power in ["99999999999", "18446744073709551615", "99999999999999999999999999"] {
        assert_eq!(problem(format!("X -a-> X X^{power}")), Problem::TooLarge);
    }
}

#[test]
fn powers_are_summed_before_any_line_is_built() {
    let model = |last| format!("?\nX -a-> X^{} \"^\" 5 (5\nX -b-> X^{last}", STATEMENT_SIZE - 1);
    assert_eq!(problem(model(1)), Problem::UnknownItem);
    let error = read(model(2)).unwrap_err();
    assert_eq!((error.problem, error.line, error.column), (Problem::TooLarge, 3, 10));
}

#[test]
fn parentheses_nest_to_the_limit() {
    for (opening, head) in [("f(", "f(x) -a-> "), ("p X(", "states p\nstart ")] {
        let nested = |depth| format!("{head}{}1{}", opening.repeat(depth), ")".repeat(depth));
        assert_eq!(statement(nested(NESTING)).constants.len(), NESTING);
        assert_eq!(problem(nested(NESTING + 1)), Problem::TooDeep);
        assert_eq!(problem(nested(100 * NESTING)), Problem::TooDeep);
    }
}

#[test]
fn selectors_count_to_the_limit() {
    let list = |count, gap| (0..count).map(|number| format!("p{number}")).collect::<Vec<_>>().join(gap);
    let models: [&dyn Fn(usize) -> String; 4] = [
        &|count| format!("states {}", list(count, " ")),
        &|count| format!("f({}) -a-> 0", list(count, ", ")),
        &|count| format!("notation grammar\nstart f({})", list(count, ", ")),
        &|count| format!("notation grammar\nstart {count}"),
    ];
    for model in models {
        assert_eq!(read(model(SELECTORS)).unwrap().selectors.len(), SELECTORS);
        assert_eq!(problem(model(SELECTORS + 1)), Problem::NoSuchSelector);
    }
}

//! Where a model lies on Fu and Yin's dividing line between decidable and undecidable equivalence.

mod heads;
mod wording;

use std::borrow::Cow;

use foldhash::HashMap;
use num_bigint::BigUint;
use pdacert_certs::Statement;
use pdacert_certs::statement::{Config, NIL_SYMBOL, Relation, Rule, State, Symbol};

use crate::collections::budget::{Allowance, Unlimited};
use crate::pda::{Label, Pda};

/// The steps that [`Class::of`] may spend on finding an unnormed head. It runs after the time is up, so this is
/// about a quarter of a second.
const NORM_STEPS: usize = 1 << 24;

/// Each property is held as what breaks it, in the model's words: the first such rule or head, or none.
pub(crate) struct Class {
    relation: Relation,
    has_silent_rules: bool,
    /// A silent rule that lengthens the stack. Without one, the model is ε-popping.
    silent_push: Option<String>,
    /// A silent rule that shortens the stack. Without one, the model is ε-pushing.
    silent_pop: Option<String>,
    /// A head that can occur and can never be popped.
    unnormed_head: Option<String>,
    /// Whether the search for such a head has been done.
    has_norms: bool,
    /// Two rules of one head, with the same label or with a silent one among them.
    choice: Option<[String; 2]>,
    stateless: bool,
    /// The paper's r: the longest right side.
    longest_push: usize,
}

/// The first of these that applies decides the side of the line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Region {
    Finite,
    Strong,
    DeterministicLanguage,
    NondeterministicLanguage,
    Popping,
    NormedPushing,
    Deterministic,
    UnnormedPushing,
    /// It took too long to find out whether it is normed.
    Pushing,
    PushingAndPopping,
}

/// All that `classify` prints.
pub(crate) struct Profile {
    class: Class,
    /// The paper's m: the most steps that a normed head that can occur needs to be popped.
    greatest_norm: Option<BigUint>,
    relation: String,
    /// States, stack symbols, letters and rules.
    sizes: [usize; 4],
}

impl Class {
    /// Enough for [`Self::summary`], in time linear in the statement.
    pub fn of(statement: &Statement) -> Self {
        let mut class = Self::by_rules(statement);
        let pushes_only = class.silent_push.is_some() && class.silent_pop.is_none();
        if class.relation == Relation::Branching && pushes_only {
            let pda = Pda::new(statement);
            if let Ok(heads) = heads::occurring(&pda, &mut Allowance(NORM_STEPS)) {
                class.note_norms(&pda, &heads);
            }
        }
        class
    }

    fn note_norms(&mut self, pda: &Pda, heads: &[(State, Symbol)]) {
        self.unnormed_head = heads::unnormed(pda, heads).map(|head| wording::excerpt(pda.statement.show_config(&head)));
        self.has_norms = true;
    }

    /// What can be seen from each rule alone.
    fn by_rules(statement: &Statement) -> Self {
        let heights = Heights::new(statement);
        let is_silent = |rule: &Rule| rule.label == Label::Tau && statement.relation != Relation::Strong;
        let silent_rules = || statement.rules.iter().filter(|rule| is_silent(rule));
        let show = |rule: &Rule| wording::excerpt(statement.show_rule(rule));
        // Rules are sorted by head and then by label, with the silent label first.
        let conflict = |[first, second]: [&Rule; 2]| {
            (first.state, first.symbol) == (second.state, second.symbol)
                && (first.label == second.label || is_silent(first))
        };
        Self {
            relation: statement.relation,
            has_silent_rules: silent_rules().next().is_some(),
            silent_push: silent_rules().find(|rule| heights.of(&rule.target) > 1).map(show),
            silent_pop: silent_rules().find(|rule| heights.is_empty(&rule.target)).map(show),
            unnormed_head: None,
            has_norms: false,
            choice: statement
                .rules
                .windows(2)
                .map(|two| [&two[0], &two[1]])
                .find(|&two| conflict(two))
                .map(|two| two.map(show)),
            stateless: statement.states.len() <= 1,
            longest_push: statement.rules.iter().map(|rule| heights.of(&rule.target)).max().unwrap_or(0),
        }
    }

    fn region(&self) -> Region {
        let is_normed = self.has_norms && self.unnormed_head.is_none();
        match self.relation {
            _ if self.longest_push <= 1 => Region::Finite,
            Relation::Strong => Region::Strong,
            Relation::Language if self.choice.is_none() => Region::DeterministicLanguage,
            Relation::Language => Region::NondeterministicLanguage,
            Relation::Branching if self.silent_push.is_none() => Region::Popping,
            Relation::Branching if self.silent_pop.is_none() && is_normed => Region::NormedPushing,
            Relation::Branching if self.choice.is_none() => Region::Deterministic,
            Relation::Branching if self.silent_pop.is_none() && !self.has_norms => Region::Pushing,
            Relation::Branching if self.silent_pop.is_none() => Region::UnnormedPushing,
            Relation::Branching => Region::PushingAndPopping,
        }
    }
}

impl Region {
    fn is_decidable(self) -> bool {
        !matches!(
            self,
            Self::NondeterministicLanguage | Self::UnnormedPushing | Self::Pushing | Self::PushingAndPopping
        )
    }
}

impl Profile {
    pub fn of(statement: &Statement) -> Self {
        let written = as_written(statement);
        let pda = Pda::new(&written);
        let Ok(heads) = heads::occurring(&pda, &mut Unlimited);
        let mut class = Class::by_rules(statement);
        class.note_norms(&pda, &heads);
        Self {
            class,
            greatest_norm: heads::greatest_norm(&pda, &heads),
            relation: pdacert_check::cli::describe_relation(statement),
            sizes: [statement.states.len(), statement.symbols.len(), statement.letters.len(), statement.rules.len()],
        }
    }
}

/// Under `relation language` a [`Pda`] has states and rules that the model has not.
fn as_written(statement: &Statement) -> Cow<'_, Statement> {
    if statement.relation == Relation::Language {
        Cow::Owned(Statement { relation: Relation::Branching, finals: None, ..statement.clone() })
    } else {
        Cow::Borrowed(statement)
    }
}

/// The length of a stack, or the height of a term: a tuple is as high as its highest component, and nil has no height.
struct Heights<'a> {
    statement: &'a Statement,
    tuples: HashMap<Symbol, usize>,
}

impl<'a> Heights<'a> {
    fn new(statement: &'a Statement) -> Self {
        let mut tuples: Vec<_> = statement.constants.iter().filter(|(_, constant)| !constant.recursive).collect();
        // A tuple's name spells out the tuples inside it, so those come first.
        tuples.sort_by_key(|&(&symbol, _)| statement.symbols[symbol as usize].len());
        let mut heights = Self { statement, tuples: HashMap::default() };
        for (&symbol, tuple) in tuples {
            let highest = tuple.components.iter().map(|component| heights.of(component)).max();
            heights.tuples.insert(symbol, highest.unwrap_or(0));
        }
        heights
    }

    fn is_nil(&self, symbol: Symbol) -> bool {
        self.statement.symbols[symbol as usize] == NIL_SYMBOL
    }

    fn of(&self, config: &Config) -> usize {
        let height = |&symbol| self.tuples.get(&symbol).copied().unwrap_or(usize::from(!self.is_nil(symbol)));
        config.stack.iter().map(height).fold(0, usize::saturating_add)
    }

    fn is_empty(&self, config: &Config) -> bool {
        self.of(config) == 0 && !config.stack.iter().any(|&symbol| self.is_nil(symbol))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(model: &str) -> Statement {
        pdacert_certs::parse(&model.replace("; ", "\n")).expect("a model")
    }

    fn profile(model: &str) -> Profile {
        Profile::of(&parse(model))
    }

    #[test]
    fn a_summary_does_not_wait_for_norms() {
        let states = 2000;
        let rules = (0..states).map(|p| format!("; p{p} X -tau-> p{q} X X; p{p} X -b-> p{q}", q = (p + 1) % states));
        let class = Class::of(&parse(&format!("start p0 X{}", rules.collect::<String>())));
        assert_eq!(class.region(), Region::Pushing);
    }

    #[test]
    fn each_region_has_its_models() {
        for (model, region) in [
            ("X -tau-> Y; X -a-> eps", Region::Finite),
            ("relation strong; X -tau-> X X; X -tau-> eps", Region::Strong),
            ("relation language; X -a-> X X; X -b-> eps", Region::DeterministicLanguage),
            ("relation language; X -a-> X X; X -a-> eps", Region::NondeterministicLanguage),
            ("X -a-> X X; X -tau-> eps; X -tau-> Y", Region::Popping),
            ("X -tau-> X X; X -a-> eps", Region::NormedPushing),
            ("X -tau-> Y Y; Y -tau-> eps", Region::Deterministic),
            ("X -tau-> X X; X -a-> X", Region::UnnormedPushing),
            ("X -tau-> X X; X -tau-> eps", Region::PushingAndPopping),
            ("f(x, y) -tau-> g(y, x); f(x, y) -a-> g(f(x, x), y); g(x, y) -tau-> x", Region::Popping),
            ("f(x) -tau-> f(f(x)); f(x) -tau-> 0; f(x) -a-> x", Region::UnnormedPushing),
        ] {
            assert_eq!(profile(model).class.region(), region, "{model}");
            assert_eq!(Class::of(&parse(model)).summary(), profile(model).class.summary());
        }
    }

    #[test]
    fn only_heads_that_can_occur_need_a_norm() {
        let rules = "p X -a-> p X X; p X -b-> q; q X -b-> q; r Y -a-> r Y";
        let unnormed = |rest: &str| profile(&format!("{rules}; {rest}")).class.unnormed_head;
        assert_eq!(unnormed("claim c: p X ? q X X"), None);
        assert_eq!(unnormed("claim c: p X ? q X Y").as_deref(), Some("q Y"));
        assert_eq!(unnormed("start r Y X").as_deref(), Some("r Y"));
        assert_eq!(unnormed("").as_deref(), Some("r Y"));
    }

    #[test]
    fn a_silent_rule_beside_a_letter_is_a_choice_unless_it_counts_as_a_letter() {
        let rules = "X -tau-> X; X -a-> eps";
        assert_eq!(profile(rules).class.choice, Some(["X -tau-> X".into(), "X -a-> eps".into()]));
        assert_eq!(profile(&format!("relation strong; {rules}")).class.choice, None);
    }

    #[test]
    fn the_constant_m_counts_every_step_of_the_nearest_exit() {
        let m = |model: &str| profile(model).greatest_norm.map(|norm| norm.to_string());
        assert_eq!(m("X -a-> X"), None);
        assert_eq!(m("X -a-> eps; Unreached -a-> X^9; claim c: X ? X").as_deref(), Some("1"));
        assert_eq!(m("X -a-> Y Y; Y -tau-> eps; Z -a-> Z").as_deref(), Some("3"));
        // The cheap way out of Y leads to a state in which Z is stuck.
        let detour = "p X -a-> p Y Z; p Y -a-> q; p Y -b-> s Y; s Y -b-> r; r Z -c-> r";
        assert_eq!(m(detour).as_deref(), Some("4"));
        assert_eq!(m(&format!("relation language; final r; {detour}")).as_deref(), Some("4"));
        let doubling: String = (0..100).map(|level| format!("; X{} -a-> X{level}^2", level + 1)).collect();
        assert_eq!(m(&format!("X0 -a-> eps{doubling}")), Some(((1u128 << 101) - 1).to_string()));
    }
}

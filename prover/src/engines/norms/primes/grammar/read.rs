//! Reads the part of an automaton that a claim can reach as a grammar without states.

use foldhash::HashMap;
use pdacert_certs::proof::MoveRef;
use smallvec::smallvec;

use super::blocks::{Block, Blocks, Component, order_of_states};
use super::{Action, Grammar, Member, Nonterminal, Production, Sym, Word};
use crate::engine::Question;
use crate::engine::meter::{Meter, Metered};
use crate::pda::{Pda, State, Symbol};

/// The ways to read the claim: none if a block would be too wide, and two if it is unclear which states correspond.
pub fn readings(question: Question, meter: &mut Meter) -> Metered<Vec<Grammar>> {
    let Question { pda, left, right } = question;
    let mut blocks = Blocks::default();
    // Merging gives symbols new members, whose exits may have to be merged in turn.
    loop {
        let mut reader = Reader::new(pda, vec![blocks.clone()]);
        let Some(grammar) = reader.grammar(question, meter)? else { return Ok(Vec::new()) };
        if reader.scattered_exits.is_empty() {
            if blocks.are_all_single() {
                return Ok(vec![grammar]);
            }
            break;
        }
        for exits in reader.scattered_exits {
            meter.spend(exits.len() * exits.len())?;
            if blocks.merge(&exits).is_none() {
                return Ok(Vec::new());
            }
        }
    }
    let orders = [order_of_states(pda, left, meter)?, order_of_states(pda, right, meter)?];
    let together = blocks.arranged(&orders.concat());
    let apart = orders.each_ref().map(|order| blocks.arranged(order));
    let do_sides_agree = orders[1].iter().all(|&state| together.of(state) == apart[1].of(state));
    let mut grammars = Vec::from_iter(Reader::new(pda, vec![together]).grammar(question, meter)?);
    if !do_sides_agree {
        grammars.extend(Reader::new(pda, apart.into()).grammar(question, meter)?);
    }
    Ok(grammars)
}

/// A stack symbol in the states of a block, or in just one of them.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Origin {
    /// A position in [`Reader::blocks`].
    side: usize,
    states: Block,
    symbol: Symbol,
}

/// Numbers the grammar's symbols as it meets them.
struct Reader<'a> {
    pda: &'a Pda<'a>,
    /// One partition for both sides of the claim, or one for each.
    blocks: Vec<Blocks>,
    /// The symbol `n + 1` comes from entry `n`, and can be popped into that block, which may be empty.
    origins: Vec<(Origin, Block)>,
    numbers: HashMap<Origin, Sym>,
    /// Exits of one symbol that lie in several blocks. Unless this stays empty, the grammar is of no use.
    scattered_exits: Vec<Vec<State>>,
}

impl<'a> Reader<'a> {
    fn new(pda: &'a Pda<'a>, blocks: Vec<Blocks>) -> Self {
        Self { pda, blocks, origins: Vec::new(), numbers: HashMap::default(), scattered_exits: Vec::new() }
    }

    /// None if a tuple of the model is met in a block of several states.
    fn grammar(&mut self, Question { pda, left, right }: Question, meter: &mut Meter) -> Metered<Option<Grammar>> {
        let sides = [(0, left), (self.blocks.len() - 1, right)];
        // The claim speaks of one state a side. But a silent first move can be skipped only in a whole block.
        let starts_silently = sides.iter().any(|(_, config)| {
            pda.own_rules(pda.top(config.state, config.stack[0])).iter().any(|rule| pda.is_silent(rule.label))
        });
        let takes_blocks = starts_silently
            && sides.iter().all(|&(side, config)| self.blocks[side].of(config.state)[0] == config.state);
        let mut claim = [Word::new(), Word::new()];
        for (word, (side, config)) in claim.iter_mut().zip(sides) {
            let states = if takes_blocks { self.blocks[side].of(config.state) } else { smallvec![config.state] };
            let Some(read) = self.word(side, states, &config.stack, meter)? else { return Ok(None) };
            *word = read;
        }
        let own_action = Production::new(Action { label: None, from: 0, to: 0 }, 0, vec![self.nil(meter)?]);
        let mut symbols = vec![Nonterminal { rules: vec![own_action], ..Default::default() }];
        while let Some((origin, exits)) = self.origins.get(symbols.len() - 1).cloned() {
            let Some(nonterminal) = self.nonterminal(&origin, &exits, meter)? else { return Ok(None) };
            symbols.push(nonterminal);
        }
        Ok(Some(Grammar { symbols, claim, normed: Vec::new(), skips_silent_moves: false }))
    }

    fn nil(&mut self, meter: &mut Meter) -> Metered<Sym> {
        self.number(Origin { side: 0, states: smallvec![0], symbol: self.pda.nil() }, meter)
    }

    fn number(&mut self, origin: Origin, meter: &mut Meter) -> Metered<Sym> {
        meter.spend(1 + origin.states.len() / 4)?;
        if let Some(&number) = self.numbers.get(&origin) {
            return Ok(number);
        }
        let mut exits = Vec::new();
        self.pda.exits_from(&origin.states, origin.symbol, &mut exits, meter)?;
        let block = exits.first().map_or_else(Block::new, |&exit| self.blocks[origin.side].of(exit));
        if !exits.iter().all(|exit| block.contains(exit)) {
            self.scattered_exits.push(exits);
        }
        self.origins.push((origin.clone(), block));
        self.numbers.insert(origin, self.origins.len() as Sym);
        Ok(self.origins.len() as Sym)
    }

    fn exit_block(&self, symbol: Sym) -> &Block {
        &self.origins[symbol as usize - 1].1
    }

    /// The stack in these states, up to its first symbol that is never popped.
    fn word(&mut self, side: usize, mut states: Block, stack: &[Symbol], meter: &mut Meter) -> Metered<Option<Word>> {
        let pda = self.pda;
        let mut word = Word::new();
        let mut pending: Vec<Symbol> = stack.iter().rev().copied().collect();
        while let Some(symbol) = pending.pop() {
            if let [state] = states[..]
                && let Some(alias) = pda.alias(pda.top(state, symbol))
            {
                meter.spend(1)?;
                pending.extend(pda.pushed(alias).iter().rev());
                states = smallvec![alias.state];
                continue;
            }
            // Nil and the exits are the same on both sides.
            let origin = Origin { side: if symbol > pda.bottom() { 0 } else { side }, states, symbol };
            let number = self.number(origin, meter)?;
            word.push(number);
            states = self.exit_block(number).clone();
            if states.is_empty() {
                return Ok(Some(word));
            }
        }
        // An alias may have led into the middle of a block, which a word cannot say.
        Ok((states == self.blocks[side].of(states[0])).then_some(word))
    }

    fn nonterminal(&mut self, origin: &Origin, exits: &Block, meter: &mut Meter) -> Metered<Option<Nonterminal>> {
        let pda = self.pda;
        let mut nonterminal = Nonterminal::default();
        for (from, &state) in (0..).zip(&origin.states) {
            let (state, symbol) = match pda.alias(pda.top(state, origin.symbol)) {
                None => (state, origin.symbol),
                Some(end) if origin.symbol == pda.bottom() => (end.state, pda.pushed(end)[0]),
                Some(_) => return Ok(None),
            };
            let top = pda.top(state, symbol);
            let arguments = pda.exits(top).iter().map(|&exit| component(exits, exit)).collect();
            nonterminal.members.push(Member { head: pda.head(state, symbol), arguments });
            for (position, rule) in (0..).zip(pda.live_rules(top).iter().chain(pda.sinks(top))) {
                meter.spend(4)?;
                let stack = pda.pushed(rule);
                let is_end = stack.first().is_some_and(|&first| first > pda.bottom());
                let states = if is_end { smallvec![rule.state] } else { self.blocks[origin.side].of(rule.state) };
                let action = Action { label: Some(rule.label), from, to: component(&states, rule.state) };
                let Some(mut target) = self.word(origin.side, states, stack, meter)? else { return Ok(None) };
                // Without its states a rule may seem to pop a symbol that is never popped.
                if exits.is_empty() && target.last().is_none_or(|&last| !self.exit_block(last).is_empty()) {
                    target.push(self.nil(meter)?);
                }
                let is_silent = pda.is_silent(rule.label);
                let may_be_inert = is_silent && !is_end && action.from == action.to;
                nonterminal.rules.push(Production {
                    is_silent,
                    may_be_inert,
                    ..Production::new(action, position, target)
                });
            }
        }
        find_families(&mut nonterminal);
        Ok(Some(nonterminal))
    }
}

/// 0 for a state outside the block, which happens only while exits are scattered.
fn component(block: &Block, state: State) -> Component {
    block.iter().position(|&member| member == state).unwrap_or(0) as Component
}

/// Marks the silent rules that every member has.
fn find_families(nonterminal: &mut Nonterminal) {
    let mut by_target: HashMap<&Word, Vec<usize>> = HashMap::default();
    for (position, rule) in nonterminal.rules.iter().enumerate().filter(|(_, rule)| rule.may_be_inert) {
        let family = by_target.entry(&rule.target).or_default();
        family.extend((family.len() == usize::from(rule.action.from)).then_some(position));
    }
    let families: Vec<Vec<usize>> = by_target.into_values().collect();
    for family in families.iter().filter(|family| family.len() == nonterminal.members.len()) {
        family.iter().for_each(|&position| nonterminal.rules[position].family = Some(family[0] as MoveRef));
    }
}

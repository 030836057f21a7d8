//! From configurations to the terms of a certificate.

use foldhash::HashMap;
use pdacert_certs::proof::{Node, TermRef};

use super::space::{ANY, Conf, Space};
use crate::collections::recursion::deeper;
use crate::proof::terms::Terms;

#[derive(Default)]
pub struct ConfTerms {
    known: HashMap<Conf, TermRef>,
}

impl ConfTerms {
    /// Every variable must be defined before a term that holds it is asked for.
    pub fn define(&mut self, variable: Conf, term: TermRef) {
        self.known.insert(variable, term);
    }

    pub fn term(&mut self, terms: &mut Terms, space: &mut Space, conf: Conf) -> TermRef {
        if conf.stack == ANY {
            return terms.intern(Node::Any);
        }
        if let Some(&term) = self.known.get(&conf) {
            return term;
        }
        debug_assert!(!conf.is_leaf());
        let mut arguments = Vec::with_capacity(space.exits(conf).len());
        for &exit in space.exits(conf) {
            let popped = space.popped(conf, exit);
            arguments.push(deeper(|| self.term(terms, space, popped)));
        }
        let term = terms.apply(space.pda.head(conf.state, space.symbol(conf.stack)), arguments);
        self.known.insert(conf, term);
        term
    }
}

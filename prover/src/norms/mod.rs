use crate::settle::{Engine, Options, Question};

pub fn engines<'a>(_question: Question<'a>, _options: Options) -> Vec<Box<dyn Engine + 'a>> {
    Vec::new()
}

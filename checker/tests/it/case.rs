//! A model and a proof in one text, and tables of what the checker says to them.

use std::collections::BTreeMap;

use pdacert_certs::proof::Proof;
use pdacert_certs::statement::Verdict;
use pdacert_certs::{Statement, file, parse};
use pdacert_check::cli::describe_evidence;
use pdacert_check::{Checker, Fault, Limits, Rejection};

use crate::script;

/// A model, a line `---`, and the script of a proof of the model's first claim.
#[derive(Clone)]
pub struct Case {
    pub statement: Statement,
    pub proof: Proof,
}

impl Case {
    pub fn new(text: &str) -> Self {
        let (model, script) = text.split_once("---").expect("a model and a script");
        let statement = parse(model).unwrap_or_else(|error| panic!("{}", error.render("model")));
        Self { proof: script::build(&statement, script), statement }
    }

    /// The bytes of the certificate, with correct hashes.
    pub fn certificate(&self) -> Vec<u8> {
        let proofs = BTreeMap::from([(self.statement.claims[0].name.clone(), self.proof.clone())]);
        file::encode(&self.statement.to_string(), &proofs)
    }

    /// Goes through the bytes, as the command line does. Gives the verdict, and the evidence in words.
    pub fn check(&self) -> Result<(Verdict, String), Rejection> {
        crate::second_checker::agrees(|| self.certificate());
        self.check_within(Limits::default())
    }

    pub fn check_within(&self, limits: Limits) -> Result<(Verdict, String), Rejection> {
        let certificate = file::decode(&self.certificate()).expect("the file is intact");
        let (statement, claim) = (&certificate.statement, &certificate.statement.claims[0]);
        let (checker, proof) = (Checker::with_limits(statement, limits)?, &certificate.proofs[&claim.name]);
        let verified = checker.check(claim, proof)?;
        Ok((verified.verdict, describe_evidence(statement, proof, &verified.evidence)))
    }
}

/// The text with its one occurrence of `old` replaced.
#[track_caller]
pub fn edit(text: &str, old: &str, new: &str) -> String {
    assert_eq!(text.matches(old).count(), 1, "`{old}` must occur once in {text}");
    text.replace(old, new)
}

/// Asserts each row, and collects the checker's words for a snapshot.
#[derive(Default)]
pub struct Table {
    /// The text that the edits apply to.
    original: String,
    pub transcript: String,
}

impl Table {
    /// A valid proof of what its claim expects. The following rows edit it.
    #[track_caller]
    pub fn valid(&mut self, title: &str, text: &str) -> &mut Self {
        self.original = text.to_owned();
        self.accepts(title, &[])
    }

    /// A forgery written out in full.
    #[track_caller]
    pub fn forged(&mut self, title: &str, text: &str, fault: Fault) -> &mut Self {
        self.original = text.to_owned();
        self.rejects_all(title, &[], fault)
    }

    #[track_caller]
    pub fn accepts(&mut self, title: &str, edits: &[(&str, &str)]) -> &mut Self {
        let case = self.edited(edits);
        let (verdict, evidence) = case.check().unwrap_or_else(|rejection| panic!("{title}: {rejection}"));
        assert_eq!(Some(verdict), case.statement.claims[0].expected, "{title}");
        self.transcript += &format!("{title}\n    {verdict}: {evidence}\n");
        self
    }

    #[track_caller]
    pub fn rejects(&mut self, title: &str, old: &str, new: &str, fault: Fault) -> &mut Self {
        self.rejects_all(title, &[(old, new)], fault)
    }

    #[track_caller]
    pub fn rejects_all(&mut self, title: &str, edits: &[(&str, &str)], fault: Fault) -> &mut Self {
        let rejection = self.edited(edits).check().expect_err(title);
        assert_eq!(rejection.fault, fault, "{title}: {rejection}");
        self.transcript += &format!("{title}\n    rejected at {rejection}\n");
        self
    }

    #[track_caller]
    fn edited(&self, edits: &[(&str, &str)]) -> Case {
        Case::new(&edits.iter().fold(self.original.clone(), |text, (old, new)| edit(&text, old, new)))
    }
}

//! The command line of `pdacert`.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, bail};
use clap::Parser;
use pdacert_certs::{file, parse, text};
use pdacert_check::Checker;
use serde_json::json;

use crate::meter::Limit;
use crate::pda::Pda;
use crate::settle::{Options, settle};

const STACK_BYTES: usize = 256 << 20;

#[derive(Parser)]
#[command(name = "pdacert", version)]
enum Command {
    /// Settle the claims of a model and write their certificate
    Prove(Prove),
}

#[derive(clap::Args)]
struct Prove {
    model: PathBuf,
    #[arg(short, long)]
    output: Option<PathBuf>,
    #[arg(long)]
    claim: Vec<String>,
    #[arg(long, default_value_t = 60.0)]
    timeout: f64,
    #[arg(long)]
    shortest: bool,
    #[arg(long)]
    json: bool,
}

pub fn main() -> ExitCode {
    let Command::Prove(arguments) = Command::parse();
    let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || prove(&arguments));
    match worker.map(|worker| worker.join()) {
        Ok(Ok(Ok(status))) => return ExitCode::from(status),
        Ok(Ok(Err(error))) => eprintln!("error: {error:#}"),
        Ok(Err(_)) => return ExitCode::from(101),
        Err(error) => eprintln!("error: {error}"),
    }
    ExitCode::from(2)
}

fn prove(arguments: &Prove) -> Result<u8> {
    let name = arguments.model.display().to_string();
    let bytes = std::fs::read(&arguments.model).with_context(|| format!("cannot read {name}"))?;
    let statement = text::decode(&bytes).and_then(|text| parse(&text)).map_err(|error| anyhow!(error.render(&name)))?;
    if let Some(missing) = arguments.claim.iter().find(|name| statement.claim(name).is_none()) {
        bail!("{name} has no claim `{missing}`");
    }
    let (checker, pda) = (Checker::new(&statement)?, Pda::new(&statement));
    let timeout = Duration::try_from_secs_f64(arguments.timeout)?;
    let (mut proofs, mut rows) = (BTreeMap::new(), Vec::new());
    let (mut any_false, mut any_unknown) = (false, false);
    for claim in statement.claims.iter().filter(|c| arguments.claim.is_empty() || arguments.claim.contains(&c.name)) {
        let began = Instant::now();
        let watch = |_| (began.elapsed() > timeout).then_some(Limit::Time);
        let outcome = settle(&checker, &pda, claim, Options { shortest: arguments.shortest }, &watch);
        let mut row = match outcome {
            Ok(settled) => {
                any_false |= claim.expected.is_some_and(|expected| expected != settled.verdict);
                proofs.insert(claim.name.clone(), settled.proof);
                json!({"verdict": settled.verdict.to_string(), "engine": settled.engine, "proof": settled.evidence.to_string()})
            }
            Err(why) => {
                any_unknown = true;
                json!({"verdict": "unknown", "reason": format!("{why:?}")})
            }
        };
        row["name"] = json!(claim.name);
        row["seconds"] = json!(began.elapsed().as_secs_f64());
        if !arguments.json {
            println!("{row}");
        }
        rows.push(row);
    }
    let output = arguments.output.clone().unwrap_or_else(|| arguments.model.with_extension("cert"));
    std::fs::write(&output, file::encode(&statement.to_string(), &proofs))?;
    if arguments.json {
        println!("{}", json!({"claims": rows}));
    }
    Ok(if any_false { 1 } else { 3 * u8::from(any_unknown) })
}

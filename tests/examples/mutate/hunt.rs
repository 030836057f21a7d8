//! Runs each mutant against the tests that enter its function, the quickest first, until one fails.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use crate::mutant::Fate;
use crate::output;
use crate::weave::Woven;

const MEMORY_KIB: u64 = 4 << 20;

struct Test<'a> {
    program: &'a Path,
    folder: &'a Path,
    name: String,
    time: Duration,
    functions: BTreeSet<usize>,
}

pub fn run(copy: &Path, woven: &Woven) -> Result<BTreeMap<usize, Fate>> {
    let tests = measure(copy, woven)?;
    let functions = woven.functions.iter().enumerate();
    let queue = Mutex::new(functions.flat_map(|(function, mutants)| mutants.iter().map(move |&n| (function, n))));
    let worker = || -> Result<Vec<(usize, Fate)>> {
        let next = std::iter::from_fn(|| queue.lock().ok()?.next());
        next.map(|(function, number)| Ok((number, fate(copy, &tests, function, number)?))).collect()
    };
    let threads = std::thread::available_parallelism()?.get();
    std::thread::scope(|scope| {
        let workers: Vec<_> = (0..threads).map(|_| scope.spawn(worker)).collect();
        let fates = workers.into_iter().map(|worker| worker.join().expect("a worker does not panic"));
        Ok(fates.collect::<Result<Vec<_>>>()?.concat().into_iter().collect())
    })
}

/// Runs each test without a mutant. One that fails so is left out, and so can catch nothing.
fn measure<'a>(copy: &Path, woven: &'a Woven) -> Result<Vec<Test<'a>>> {
    let (mut tests, entered) = (Vec::new(), copy.join("entered"));
    for (program, folder) in &woven.programs {
        let listing = output(Command::new(program).arg("--list"))?;
        let names = listing.lines().filter_map(|line| line.strip_suffix(": test"));
        // As in .cargo/mutants.toml, the tables must catch each mutant by themselves.
        for name in names.filter(|name| !name.starts_with("adversary::")) {
            let time = Duration::from_secs(60);
            let test = Test { program, folder, name: name.to_owned(), time, functions: BTreeSet::new() };
            fs::write(&entered, "")?;
            let began = Instant::now();
            if test.command(copy).env("ENTERED", &entered).status()?.success() {
                let functions = fs::read_to_string(&entered)?.lines().map(str::parse).collect::<Result<_, _>>()?;
                tests.push(Test { time: began.elapsed(), functions, ..test });
            } else {
                eprintln!("left out, since it fails with the copies woven in: {name}");
            }
        }
    }
    ensure!(!tests.is_empty(), "no test passes");
    tests.sort_by_key(|test| test.time);
    Ok(tests)
}

fn fate(copy: &Path, tests: &[Test], function: usize, number: usize) -> Result<Fate> {
    for test in tests.iter().filter(|test| test.functions.contains(&function)) {
        let began = Instant::now();
        if !test.command(copy).env("MUTANT", number.to_string()).status()?.success() {
            return Ok(if began.elapsed().as_secs() >= test.seconds_allowed() { Fate::Endless } else { Fate::Caught });
        }
    }
    Ok(Fate::Survived)
}

impl Test<'_> {
    fn seconds_allowed(&self) -> u64 {
        3 + (5 * self.time).as_secs()
    }

    fn command(&self, copy: &Path) -> Command {
        let seconds = self.seconds_allowed();
        let mut command = Command::new("sh");
        command.arg("-c").arg(format!("ulimit -c 0 && ulimit -t {seconds} && ulimit -v {MEMORY_KIB} && exec \"$@\""));
        command.arg("sh").arg(self.program).args(["--exact", &self.name]).current_dir(self.folder);
        command.env("INSTA_UPDATE", "no").env("INSTA_WORKSPACE_ROOT", copy).env("RUST_BACKTRACE", "0");
        // The copies make stack frames large.
        command.env("RUST_MIN_STACK", (128 << 20).to_string());
        command.stdout(Stdio::null()).stderr(Stdio::null());
        command
    }
}

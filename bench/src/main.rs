//! The benchmark of docs/benchmarks.md. It prints Markdown tables, and fails on a wrong verdict.

mod families;
mod measure;
mod merc;
mod product;
mod table;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::families::{Relation, Shape, Verdict};
use crate::product::{Figures, Product};

#[derive(Parser)]
#[command(about, args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    part: Option<Part>,
    /// Models, folders of models, or folders with a pairs.tsv; each gets a row
    corpus: Vec<PathBuf>,
    /// Run just these families [default: all]
    #[arg(long, value_delimiter = ',', value_parser = families())]
    family: Vec<String>,
    /// Transitions in each finite system, and symbols in each long stack
    #[arg(long, value_delimiter = ',', default_value = "100000,1000000", value_parser = size)]
    size: Vec<usize>,
    /// Report the best of this many runs; a slow command gets fewer
    #[arg(long, default_value_t = 5)]
    runs: u32,
    /// Seconds for each claim, for pdacert and for merc
    #[arg(long, default_value_t = 30)]
    timeout: u64,
    /// The folder of pdacert and pdacert-check [default: build them]
    #[arg(long)]
    bin: Option<PathBuf>,
}

/// The finite shapes, the families of models, and `none` for only the corpus given.
fn families() -> PossibleValuesParser {
    let shapes = Shape::value_variants().iter().filter_map(ValueEnum::to_possible_value);
    PossibleValuesParser::new(shapes.chain(["doubling", "stacks", "none"].map(PossibleValue::new)))
}

/// These run as processes of their own, since a child's peak memory starts at its parent's.
#[derive(Subcommand)]
enum Part {
    /// Write one finite pair, as left.aut and right.aut
    Generate(Pair),
    /// Compare two .aut files with merc
    Merc { left: PathBuf, right: PathBuf, relation: Relation, timeout: u64 },
}

#[derive(Args)]
struct Pair {
    shape: Shape,
    #[arg(value_parser = size)]
    size: usize,
    relation: Relation,
    verdict: Verdict,
    folder: PathBuf,
}

fn size(text: &str) -> Result<usize> {
    text.parse().ok().filter(|&size| size >= 100).context("expected a whole number, at least 100")
}

fn name(value: impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    match &arguments.part {
        Some(Part::Merc { left, right, relation, timeout }) => {
            merc::compare(left, right, *relation, Duration::from_secs(*timeout))
        }
        Some(Part::Generate(pair)) => {
            fs::create_dir_all(&pair.folder)?;
            let texts = families::finite(pair.shape, pair.size, pair.relation, pair.verdict);
            Ok(pair.files().iter().zip(texts).try_for_each(|(file, text)| fs::write(file, text))?)
        }
        None => run(&arguments),
    }
}

fn run(arguments: &Arguments) -> Result<()> {
    if let Some(missing) = arguments.corpus.iter().find(|path| !path.exists()) {
        bail!("{} does not exist", missing.display());
    }
    let (scratch, folder) = (tempfile::tempdir()?, arguments.bin.clone().map_or_else(build, Ok)?);
    let product = Product { folder, scratch: scratch.path().into(), runs: arguments.runs, timeout: arguments.timeout };
    let is_chosen = |family: &str| arguments.family.is_empty() || arguments.family.iter().any(|name| name == family);
    for &shape in Shape::value_variants().iter().filter(|&&shape| is_chosen(&name(shape))) {
        finite_table(&product, shape, &arguments.size)?;
    }
    if is_chosen("doubling") {
        model_table(&product, ("Exponential norms", "levels"), &[20, 60, 200], families::doubling)?;
    }
    if is_chosen("stacks") {
        model_table(&product, ("Long stacks", "symbols"), &arguments.size, families::long_stacks)?;
    }
    if arguments.corpus.is_empty() { Ok(()) } else { corpus_table(&product, &arguments.corpus) }
}

fn build() -> Result<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--release", "-p", "pdacert", "-p", "pdacert-check", "--target-dir", "target"]);
    ensure!(cargo.current_dir(&root).status()?.success(), "cannot build pdacert");
    Ok(root.join("target/release"))
}

/// `unknown` is a result, and shows in the table. The opposite verdict is a failure.
fn judged(verdicts: &[String], expected: &str, what: &str) -> Result<String> {
    match verdicts {
        [verdict] if verdict == expected || verdict == "unknown" => Ok(verdict.clone()),
        _ => bail!("{what}: expected {expected}, and got {verdicts:?}"),
    }
}

impl Pair {
    fn files(&self) -> [PathBuf; 2] {
        ["left.aut", "right.aut"].map(|file| self.folder.join(file))
    }

    fn print_row(&self, product: &Product) -> Result<()> {
        let (myself, [left, right]) = (std::env::current_exe()?, self.files());
        let words = [name(self.shape), self.size.to_string(), name(self.relation), name(self.verdict)];
        let generated = Command::new(&myself).arg("generate").args(&words).arg(&self.folder).status()?;
        ensure!(generated.success(), "cannot generate {words:?}");
        let [_, size, relation, expected] = words;
        let mut merc = Command::new(&myself);
        merc.arg("merc").args([&left, &right]).args([&relation, &product.timeout.to_string()]);
        let ours = product.compare(&left, &right, &relation, Some(&mut merc))?;
        let theirs = ours.rival.as_ref().context("merc did not run")?;
        let verdict = judged(&ours.verdicts, &expected, "pdacert")?;
        let mut rival = [&table::usage(theirs.usage)[..], &[table::ratio(ours.proving, theirs.usage)]].concat();
        if judged(&theirs.verdicts, &expected, "merc")? == "unknown" {
            rival = vec![format!("over {}", product.timeout), "-".into(), "-".into()];
        }
        table::row(&[&[size, relation, verdict], &table::figures(&ours), &rival]);
        Ok(())
    }
}

fn finite_table(product: &Product, shape: Shape, sizes: &[usize]) -> Result<()> {
    let (case, rival) = (["transitions", "relation", "verdict"], ["merc s (CPU)", "merc MiB", "prove / merc (CPU)"]);
    table::start(&format!("Finite systems: {}", name(shape)), &[&case, &table::FIGURES, &rival]);
    for &size in sizes {
        for &relation in shape.relations() {
            for &verdict in Verdict::value_variants() {
                Pair { shape, size, relation, verdict, folder: product.scratch.clone() }.print_row(product)?;
            }
        }
    }
    Ok(())
}

fn model_table(
    product: &Product,
    (title, unit): (&str, &str),
    sizes: &[usize],
    generate: fn(usize, Verdict) -> String,
) -> Result<()> {
    table::start(title, &[&[unit, "verdict"], &table::FIGURES]);
    let model = product.scratch.join("model.pda");
    for &verdict in Verdict::value_variants() {
        for &size in sizes {
            fs::write(&model, generate(size, verdict))?;
            let figures = product.prove(&model)?;
            let verdict = judged(&figures.verdicts, &name(verdict), title)?;
            table::row(&[&[size.to_string(), verdict], &table::figures(&figures)]);
        }
    }
    Ok(())
}

fn corpus_table(product: &Product, paths: &[PathBuf]) -> Result<()> {
    table::start("Corpus", &[&["input", "settled", "slowest file s"], &table::FIGURES]);
    for path in paths {
        let (mut total, mut slowest) = (Figures::default(), 0.0_f64);
        for figures in corpus_figures(product, path).with_context(|| path.display().to_string())? {
            slowest = slowest.max(figures.proving.wall_seconds);
            total.add(figures);
        }
        ensure!(!total.verdicts.is_empty(), "{} has no claims and no pairs", path.display());
        let input = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().replace('|', "\\|");
        let settled = format!("{} of {}", total.settled(), total.verdicts.len());
        table::row(&[&[input, settled, format!("{slowest:.3}")], &table::figures(&total)]);
    }
    Ok(())
}

fn corpus_figures(product: &Product, path: &Path) -> Result<Vec<Figures>> {
    if path.is_file() {
        return Ok(vec![product.prove(path)?]);
    }
    let Ok(pairs) = fs::read_to_string(path.join("pairs.tsv")) else {
        let files = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<PathBuf>>>()?;
        let models = files.iter().filter(|file| file.extension().is_some_and(|extension| extension == "pda"));
        return models.map(|model| product.prove(model)).collect();
    };
    let compare = |line: &str| {
        let [left, right, relation, expected, ..] = line.split('\t').collect::<Vec<_>>()[..] else {
            bail!("pairs.tsv: expected left, right, relation and verdict in `{line}`");
        };
        let figures = product.compare(&path.join(left), &path.join(right), relation, None)?;
        judged(&figures.verdicts, expected, line)?;
        Ok(figures)
    };
    pairs.lines().skip(1).filter(|line| !line.is_empty()).map(compare).collect()
}

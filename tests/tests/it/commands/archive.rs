//! `archive`: what the folder holds, and what it refuses to hold.

use insta::assert_snapshot;
use pdacert_tests::{Sandbox, repository};

use super::prove::swap_proofs;
use super::{CLAIMS, listing, model, session};

fn proved_folder() -> Sandbox {
    let sandbox = Sandbox::with("paper/m.pda", model(CLAIMS));
    sandbox.write("paper/section 2/m.pda", model("# A comment.\nclaim \"<b>_x_\": X X ? Y Y\n"));
    sandbox.pdacert(&["prove", "paper"]).expect_status(0);
    sandbox
}

#[test]
fn an_archive_verifies_by_its_own_instructions() {
    let sandbox = proved_folder();
    sandbox.pdacert(&["archive", "paper", "-o", "out"]).expect_status(0);
    let manifest = sandbox.read_text("out/B3SUMS");
    let mut names = Vec::new();
    for (hash, name) in manifest.lines().map(|line| line.split_once("  ").unwrap()) {
        assert_eq!(blake3::hash(&sandbox.read(&format!("out/{name}"))).to_string(), hash);
        names.push(name);
    }
    let (sources, names): (Vec<&str>, Vec<&str>) = names.into_iter().partition(|name| name.starts_with("checkers/"));
    for needed in
        ["Cargo.lock", "checker/src/main.rs", "certs/Cargo.toml", "soundness/build", "soundness/program/stack.c"]
    {
        assert!(sources.contains(&&*format!("checkers/{needed}")), "{needed}");
    }
    for source in sources.iter().filter(|&&source| source != "checkers/Cargo.toml") {
        let original = std::fs::read(repository(&source["checkers/".len()..])).unwrap();
        assert_eq!(sandbox.read(&format!("out/{source}")), original, "{source}");
    }
    assert!(sandbox.read_text("out/checkers/Cargo.toml").contains("members = [\"certs\", \"checker\"]\n"));
    let guide = sandbox.read_text("out/README.md");
    assert_snapshot!(format!("{}\n\n{}", names.join("\n"), &guide[guide.find("## The claims").unwrap()..]));
    sandbox.check(&["out/models", "--strict"]).expect_status(0);
    assert_eq!(sandbox.read("out/models/section 2/m.pda"), sandbox.read("paper/section 2/m.pda"));
    assert_eq!(sandbox.read("out/spec.md"), std::fs::read(repository("spec.md")).unwrap());

    std::fs::create_dir(sandbox.path("empty")).unwrap();
    sandbox.pdacert(&["archive", "paper/section 2", "paper/m.pda", "-o", "empty"]).expect_status(0);
    assert_eq!(sandbox.read_text("empty/B3SUMS"), manifest);
}

#[test]
fn nothing_is_written_unless_every_certificate_is_valid() {
    let sandbox = proved_folder();
    for name in ["missing", "stale", "forged", "damaged"] {
        sandbox.write(&format!("{name}.pda"), model(CLAIMS));
    }
    sandbox.write("stale.cert", sandbox.read("paper/section 2/m.cert"));
    sandbox.write("damaged.cert", &sandbox.read("paper/m.cert")[..60]);
    sandbox.write("forged.cert", sandbox.read("paper/m.cert"));
    swap_proofs(&sandbox, "forged.cert");
    let before = listing(&sandbox, ".");
    let lines = [
        "archive paper missing.pda",
        "archive stale.pda",
        "archive damaged.pda",
        "archive forged.pda",
        "archive paper -o paper",
    ];
    assert_snapshot!(session(&sandbox, &lines));
    assert_eq!(listing(&sandbox, "."), before);
}

#[test]
fn an_open_claim_is_archived_as_open() {
    let sandbox = Sandbox::with("m.pda", model(CLAIMS));
    sandbox.pdacert(&["prove", "m.pda", "--claim", "same"]).expect_status(0);
    let run = sandbox.pdacert(&["archive", "m.pda"]).expect_status(3);
    assert!(run.stderr.starts_with("warning: "), "{run}");
    assert!(sandbox.read_text("artefact/README.md").contains("differ: unknown (no proof)"));
}

#[test]
fn the_guide_lists_warnings_and_abridged_explanations() {
    let ring = |name: &str| (0..3000).map(|i| format!("{name}{i} -a-> {name}{}\n", (i + 1) % 3000)).collect::<String>();
    let sandbox = Sandbox::with(
        "m.pda",
        ring("X") + &ring("Y") + "X0 -b-> X0\nY0 -b-> Y0\nclaim c: X0 ~ Y0\nclaim d: X0 !~ Typo\n",
    );
    sandbox.pdacert(&["prove", "m.pda"]).expect_status(0);
    let run = sandbox.pdacert(&["archive", "m.pda"]).expect_status(0);
    assert!(run.stderr.contains("--strict` will not succeed"), "{run}");
    let guide = sandbox.read_text("artefact/README.md");
    assert!(guide.lines().any(|line| line.starts_with("      warning: ") && line.contains("Typo")), "{guide}");
    assert!(guide.contains("explanations/m.txt is abridged"), "{guide}");
}

#[test]
fn a_proof_by_inclusion_is_archived() {
    let sandbox =
        Sandbox::with("m.cert", std::fs::read(repository("tests/archive/v2/inclusion-nullable.cert")).unwrap());
    sandbox.write("m.pda", sandbox.check(&["m.cert", "--statement"]).expect_status(0).stdout);
    sandbox.pdacert(&["archive", "m.pda"]).expect_status(0);
    sandbox.check(&["artefact/models"]).expect_status(0);
}

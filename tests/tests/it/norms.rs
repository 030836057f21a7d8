//! Exponential norms and long stacks, with all engines competing.

use pdacert_tests::Sandbox;

/// Proves and checks a model whose claims are all as expected, and gives the bytes of its certificate.
fn certificate_bytes(model: &str) -> usize {
    let sandbox = Sandbox::with("model.pda", model);
    sandbox.pdacert(&["prove", "model.pda", "--timeout", "600"]).expect_status(0);
    sandbox.check(&["model.pda", "model.cert"]).expect_status(0);
    sandbox.read("model.cert").len()
}

#[test]
fn norms_of_sixty_bits_have_a_small_certificate() {
    let mut model = String::from("X0 -a->\nY0 -a->\nX1 -a-> X0 X0\nY1 -a-> Y0 Y0\nZ1 -a-> X0\n");
    for (i, j, k) in (2..=60).map(|level| (level - 2, level - 1, level)) {
        model += &format!("X{k} -a-> X{j} X{j}\nY{k} -a-> Y{i} Y{j} Y0 Y{i}\nZ{k} -a-> X{j} Z{j}\n");
    }
    model += "claim same: X60 ~ Y60\nclaim short: X60 !~ Z60\nclaim made-up: X60 ~ X0 Z60\n";
    assert!(certificate_bytes(&model) < 100_000);
}

#[test]
fn the_certificate_grows_linearly_with_the_stack() {
    let [short, long] = [5_000, 50_000].map(|half| {
        let (rules, whole) = ("X -a->\nX -b-> X X\nY -a-> X\nY -b-> X Y\n", 2 * half);
        certificate_bytes(&format!("{rules}claim same: X^{whole} ~ Y^{half}\nclaim more: X^{whole} X !~ Y^{half}\n"))
    });
    assert!(long < 15 * short, "{short} and {long}");
}

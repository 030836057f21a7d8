//! Any text as ASCII that every TeX engine sets with the fonts of a basic installation.

use crate::explain::tuning::PIECE;
use unicode_normalization::char::decompose_canonical;

/// The letters of the AMS font `wncyr10`, from each of these codes on.
const CYRILLIC: [(usize, &str); 5] = [
    (0, "ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁѴѲЅЯюжйёѵѳѕя"),
    (65, "АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ"),
    (94, "ЬЪ"),
    (97, "абцдефгхијклмнопчрстувщшыз"),
    (126, "ьъ"),
];

const GREEK: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda μ\mu ν\nu
    ξ\xi οo π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda
    Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega Α\mathrm{A} Β\mathrm{B} Ε\mathrm{E} Ζ\mathrm{Z} Η\mathrm{H}
    Ι\mathrm{I} Κ\mathrm{K} Μ\mathrm{M} Ν\mathrm{N} Ο\mathrm{O} Ρ\mathrm{P} Τ\mathrm{T} Χ\mathrm{X}";
const MATHEMATICS: &str = r"⊥\bot ⊤\top ∞\infty →\rightarrow ←\leftarrow ∅\emptyset ⊕\oplus ⊗\otimes ·\cdot ×\times ′'
    ₀_0 ₁_1 ₂_2 ₃_3 ₄_4 ₅_5 ₆_6 ₇_7 ₈_8 ₉_9 ¹^1 ²^2 ³^3 ¬\neg ∧\wedge ∨\vee ≤\leq ≥\geq ⟨\langle ⟩\rangle";
const LATIN: &str = r"ß\ss æ\ae Æ\AE œ\oe Œ\OE ø\o Ø\O ı\i";
const ACCENTS: &str =
    "\u{300}\\` \u{301}\\' \u{302}\\^ \u{303}\\~ \u{304}\\= \u{306}\\u \u{308}\\\" \u{30A}\\r \u{30C}\\v \u{327}\\c";

/// Each entry of a table is a character and then its TeX.
fn look_up(table: &'static str, character: char) -> Option<&'static str> {
    table.split_ascii_whitespace().find_map(|entry| entry.strip_prefix(character))
}

/// For math mode.
pub fn greek(character: char) -> Option<&'static str> {
    look_up(GREEK, character)
}

/// A name is set in a typewriter font, which has every ASCII character in its place.
pub fn letters(text: &str, is_name: bool) -> String {
    let mut out = String::new();
    for (position, character) in text.chars().enumerate() {
        if is_name && position > 0 && position % PIECE == 0 {
            out += "\\allowbreak%\n";
        }
        match character {
            _ if character.is_ascii_alphanumeric() => out.push(character),
            ' ' | '\t' if is_name => out += "\\ ",
            ' ' | '(' | ')' | ',' | '.' | ':' | ';' | '=' | '-' | '\'' | '!' | '?' if !is_name => out.push(character),
            // The braces prevent ligatures such as -- and !`.
            _ if character.is_ascii_graphic() => out += &format!("{{\\char{}}}{{}}", character as u32),
            _ => out += &beyond_ascii(character),
        }
    }
    out
}

fn beyond_ascii(character: char) -> String {
    let cyrillic = |(first, row): &(usize, &str)| Some(first + row.chars().position(|letter| letter == character)?);
    let mut parts = Vec::new();
    decompose_canonical(character, |part| parts.push(part));
    if let Some(code) = CYRILLIC.iter().find_map(cyrillic) {
        format!("\\pdacyrillic{{{code}}}")
    } else if let Some(command) = greek(character).or(look_up(MATHEMATICS, character)) {
        format!("${command}$")
    } else if let Some(command) = look_up(LATIN, character) {
        format!("{command}{{}}")
    } else if let [base, accent] = parts[..]
        && let Some(command) = look_up(ACCENTS, accent).filter(|_| base.is_ascii_alphabetic())
    {
        format!("{command}{{{base}}}")
    } else if let [base, '\u{301}'] = parts[..]
        && let Some(command) = greek(base)
    {
        format!("$\\acute{{{command}}}$")
    } else {
        format!("\\pdachar{{{:04X}}}", character as u32)
    }
}

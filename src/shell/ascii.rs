//! Plain spellings for `--ascii`.

/// A character of a picture or a table becomes exactly one, so that columns stay in line.
const SPELLINGS: &[(&str, &str)] = &[
    ("⟨", "<"),
    ("⟩", ">"),
    ("»", ">"),
    ("ø", "o"),
    ("≤", "<="),
    ("≥", ">="),
    ("≠", "!="),
    ("×", "x"),
    ("…", "..."),
    ("–−─", "-"),
    ("∖", "\\"),
    ("∪", "u"),
    ("∩", "n"),
    ("∈", "in"),
    ("⊂⊆", "<="),
    ("≀", "wr"),
    ("→↦", "->"),
    ("←", "<-"),
    ("‖", "||"),
    ("│∣", "|"),
    ("└┼┬├", "+"),
    ("■█", "#"),
    ("□", "O"),
    ("◇", "@"),
    ("△", "v"),
    ("╌", "~"),
    ("≈", "~"),
    ("●", "*"),
    ("○", "o"),
    ("◆", "%"),
    ("▲", "^"),
    ("·", "."),
    ("░", ":"),
    ("▒", "+"),
    ("▓", "%"),
    ("⋆", "*"),
    ("⊕", "(+)"),
    ("∞", "infinity"),
    ("⌈", "ceil("),
    ("⌉", ")"),
    ("′", "'"),
    ("₀", "0"),
    ("₁", "1"),
    ("₂", "2"),
    ("₃", "3"),
    ("¹", "1"),
    ("⁰", "^0"),
    ("ℓ", "l"),
    ("⁻", "^-"),
    ("²", "^2"),
    ("³", "^3"),
    ("ⁿ", "^n"),
    ("ᵐ", "^m"),
    ("ᵖ", "^p"),
    ("ᵏ", "^k"),
    ("κ", "kappa"),
    ("φ", "phi"),
    ("ψ", "psi"),
    ("θ", "theta"),
    ("ν", "nu"),
    ("Σ", "Sigma"),
    ("Γ", "Gamma"),
    ("Π", "Pi"),
    ("ε", "epsilon"),
    ("α", "alpha"),
    ("β", "beta"),
    ("γ", "gamma"),
    ("σ", "sigma"),
    ("τ", "tau"),
    ("“”", "\""),
    ("‘’", "'"),
];

pub fn to_ascii(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_ascii() {
            plain.push(c);
        } else if ('\u{2800}'..='\u{28ff}').contains(&c) {
            // The Braille dots of a slanted line.
            plain.push('.');
        } else if let Some((_, spelling)) =
            SPELLINGS.iter().find(|(characters, _)| characters.contains(c))
        {
            plain.push_str(spelling);
        } else {
            plain.extend(c.escape_unicode());
        }
    }
    plain
}

//! Presentations and sets as other systems read them.

use super::{Alphabet, Integer, Presentation, Word};
use crate::error::{Error, Result};

#[derive(Clone, Copy)]
pub enum Dialect {
    Gap,
    Magma,
    Kbmag,
    Latex,
}

impl Dialect {
    pub fn named(name: &str) -> Result<Self> {
        match name.to_lowercase().as_str() {
            "gap" => Ok(Self::Gap),
            "magma" => Ok(Self::Magma),
            "kbmag" => Ok(Self::Kbmag),
            "latex" => Ok(Self::Latex),
            _ => Err(Error::invalid("expected \"gap\", \"magma\", \"kbmag\" or \"latex\"")),
        }
    }

    /// The group, and then `set` if there is one.
    pub fn write(self, presentation: &Presentation, set: Option<&[Word]>) -> Result<String> {
        let own = presentation.alphabet.names();
        let is_plain = |name: &String| {
            name.starts_with(|c: char| c.is_ascii_lowercase())
                && name.chars().skip(1).all(|c| c.is_ascii_digit())
        };
        let plain = if own.iter().all(is_plain) {
            presentation.alphabet.clone()
        } else {
            Alphabet::new((1..=own.len()).map(|number| format!("g{number}")))
        };
        let numbered =
            |group: &str| Alphabet::new((1..=own.len()).map(|number| format!("{group}.{number}")));
        let list = |words: &[Word], alphabet: &Alphabet, one: &str| {
            words
                .iter()
                .map(
                    |word| if word.is_identity() { one.to_owned() } else { word.display(alphabet) },
                )
                .collect::<Vec<_>>()
                .join(", ")
        };
        let relators: Vec<Word> = presentation
            .relators
            .iter()
            .filter(|relator| !relator.is_identity())
            .cloned()
            .collect();
        Ok(match (self, set) {
            (Self::Gap, _) => {
                let names: Vec<String> = own.iter().map(|name| format!("\"{name}\"")).collect();
                let names = if names.is_empty() { "0".to_owned() } else { names.join(", ") };
                let set =
                    set.map(|set| format!("S := [{}];;\n", list(set, &numbered("G"), "One(G)")));
                format!(
                    "F := FreeGroup({names});;\nG := F / [{}];;\n{}",
                    list(&relators, &numbered("F"), ""),
                    set.unwrap_or_default()
                )
            }
            (Self::Magma, _) => {
                let set = set.map(|set| format!("S := [G | {}];\n", list(set, &plain, "Id(G)")));
                format!(
                    "G<{0}> := Group<{0} | {1}>;\n{2}",
                    plain.names().join(", "),
                    list(&relators, &plain, ""),
                    set.unwrap_or_default()
                )
            }
            (Self::Kbmag, None) => {
                let letters = |[first, second]: [&str; 2]| {
                    plain
                        .names()
                        .iter()
                        .map(|name| format!("{name}{first}, {name}{second}"))
                        .collect::<Vec<_>>()
                        .join(", ")
                };
                let equations: Vec<String> = relators
                    .iter()
                    .map(|relator| format!("\n    [{}, IdWord]", relator.display(&plain)))
                    .collect();
                format!(
                    "_RWS := rec(\n  isRWS := true,\n  ordering := \"shortlex\",\n  generatorOrder := [{}],\n  inverses := [{}],\n  equations := [{}\n  ]\n);\n",
                    letters(["", "^-1"]),
                    letters(["^-1", ""]),
                    equations.join(",")
                )
            }
            (Self::Kbmag, Some(set)) => format!(
                "_RWS_Sub := rec(\n  subGenerators := [{}]\n);\n",
                list(set, &plain, "IdWord")
            ),
            (Self::Latex, _) => {
                let words = |words: &[Word]| {
                    words.iter().map(|word| latex_word(word, own)).collect::<Vec<_>>().join(", ")
                };
                match set {
                    Some(set) => format!("\\{{ {} \\}}\n", words(set)),
                    None => format!(
                        "\\langle {} \\mid {} \\rangle\n",
                        own.iter().map(|name| latex_name(name)).collect::<Vec<_>>().join(", "),
                        words(&relators)
                    ),
                }
            }
        })
    }
}

fn latex_name(name: &str) -> String {
    let (stem, index) = name.split_at(
        name.find(|c: char| c.is_ascii_digit() || "_[".contains(c)).unwrap_or(name.len()),
    );
    let greek = |c: char| {
        crate::text::LATEX
            .iter()
            .find(|entry| entry.1 == c)
            .map_or_else(|| c.to_string(), |entry| format!("\\{} ", entry.0))
    };
    let stem = stem.chars().map(greek).collect::<String>().trim_end().to_owned();
    match index.trim_matches(['_', '[', ']']) {
        "" => stem,
        index => format!("{stem}_{{{}}}", index.replace('_', "\\_")),
    }
}

fn latex_word(word: &Word, names: &[String]) -> String {
    let power = |part: &super::word::Syllable| match latex_name(&names[part.generator.index()]) {
        name if part.exponent == Integer::ONE => name,
        name => format!("{name}^{{{}}}", part.exponent),
    };
    if word.is_identity() {
        "1".to_owned()
    } else {
        word.syllables().iter().map(power).collect::<Vec<_>>().join(" ")
    }
}

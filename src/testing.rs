//! Helpers for the unit tests.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::groups::{Alphabet, Generator, Letter, Presentation, Word};

/// Settings for a property test that tries the same cases on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1904),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Reduced words of at most `length` letters in `rank` generators.
pub fn words(rank: u32, length: usize) -> impl Strategy<Value = Word> {
    prop::collection::vec((0..2 * rank).prop_map(Letter), 0..=length).prop_map(Word::from_letters)
}

/// The word `abAB`, where a capital is an inverse and `a` is the first generator.
pub fn word(text: &str) -> Word {
    Word::from_letters(text.bytes().map(|byte| {
        let generator = Generator(u32::from(byte.to_ascii_lowercase() - b'a'));
        Letter::new(generator, byte.is_ascii_uppercase())
    }))
}

/// The presentation on the first `rank` letters, with relators spelt as for [`word`].
pub fn presentation(rank: usize, relators: &[&str]) -> Presentation {
    let relators = relators.iter().map(|text| word(text)).collect();
    Presentation::new(Alphabet::standard(rank), relators)
}

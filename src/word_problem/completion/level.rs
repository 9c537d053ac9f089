//! The bound on overlaps, which rises as completion goes on.

/// Long overlaps mostly give rules that short ones soon make needless, so they wait for a later
/// level. A level ends when every rule has had its turn.
#[derive(Default)]
pub struct Level {
    /// The most letters in an overlap. Its rule may have twice as many.
    pub reach: usize,
    /// Overlaps this long between rules of the previous level were resolved there.
    pub resolved: usize,
    rise: usize,
    /// The shortest overlap that was passed over.
    passed_over: Option<usize>,
    pub work: u64,
    previous_work: u64,
}

impl Level {
    pub fn first() -> Self {
        Self { reach: 4, rise: 1, ..Self::default() }
    }

    pub fn pass_over(&mut self, length: usize) {
        self.passed_over = Some(self.passed_over.map_or(length, |shortest| shortest.min(length)));
    }

    /// The next level, if one is needed. Each should take a few times the work of the last.
    pub fn next(&self) -> Option<Self> {
        let shortest = self.passed_over?;
        let rise = match self.work / self.previous_work.max(1) {
            0..2 => (2 * self.rise).min(self.reach / 3 + 1),
            2..5 => self.rise,
            _ => self.rise.div_ceil(2),
        };
        let reach = shortest.max(self.reach + rise);
        Some(Self {
            reach,
            resolved: shortest - 1,
            rise,
            previous_work: self.work,
            ..Self::default()
        })
    }
}

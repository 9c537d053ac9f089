//! Classes that only ever merge (union–find).

/// A partition of the numbers below some size. Each class is named by its least member.
#[derive(Clone)]
pub struct Partition(Vec<u32>);

impl Partition {
    pub fn new(size: usize) -> Self {
        Self((0..size as u32).collect())
    }

    pub fn class(&mut self, mut member: u32) -> u32 {
        while self.0[member as usize] != member {
            self.0[member as usize] = self.0[self.0[member as usize] as usize];
            member = self.0[member as usize];
        }
        member
    }

    /// Gives the name that stays and the one that goes, if these were two classes.
    pub fn merge(&mut self, first: u32, second: u32) -> Option<(u32, u32)> {
        let (first, second) = (self.class(first), self.class(second));
        self.0[first.max(second) as usize] = first.min(second);
        (first != second).then_some((first.min(second), first.max(second)))
    }

    pub fn classes(&mut self) -> Vec<Vec<u32>> {
        let mut classes = vec![Vec::new(); self.0.len()];
        (0..self.0.len() as u32)
            .for_each(|member| classes[self.class(member) as usize].push(member));
        classes.retain(|class| !class.is_empty());
        classes
    }
}

//! Elements of a computable group, and finite sets of them.

use std::hash::BuildHasher;
use std::ops::Deref;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

/// An element in its group's own compact encoding. Two elements of one group are equal exactly
/// when their bytes are, so sets and searches need to know nothing else about the group.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Element(SmallVec<[u8; 24]>);

impl Deref for Element {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl From<&[u8]> for Element {
    #[inline]
    fn from(bytes: &[u8]) -> Self {
        Self(SmallVec::from_slice(bytes))
    }
}

impl From<Vec<u8>> for Element {
    fn from(bytes: Vec<u8>) -> Self {
        Self::from(&bytes[..])
    }
}

/// Distinct elements of one group, numbered in the order of insertion.
#[derive(Clone, Debug, Default)]
pub struct ElementSet {
    bytes: Vec<u8>,
    ends: Vec<usize>,
    index: HashTable<u32>,
}

fn slice<'a>(bytes: &'a [u8], ends: &[usize], id: u32) -> &'a [u8] {
    let id = id as usize;
    let start = if id == 0 { 0 } else { ends[id - 1] };
    &bytes[start..ends[id]]
}

impl ElementSet {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The element with this number.
    #[inline]
    pub fn get(&self, id: u32) -> &[u8] {
        slice(&self.bytes, &self.ends, id)
    }

    /// The number of `element`, if it is a member.
    #[inline]
    pub fn find(&self, element: &[u8]) -> Option<u32> {
        let hash = FxBuildHasher.hash_one(element);
        self.index
            .find(hash, |&id| self.get(id) == element)
            .copied()
    }

    pub fn contains(&self, element: &[u8]) -> bool {
        self.find(element).is_some()
    }

    /// Gives the element's number, and whether it is new.
    #[inline]
    pub fn insert(&mut self, element: &[u8]) -> (u32, bool) {
        if let Some(id) = self.find(element) {
            return (id, false);
        }
        let id = self.len() as u32;
        self.bytes.extend_from_slice(element);
        self.ends.push(self.bytes.len());
        self.index
            .insert_unique(FxBuildHasher.hash_one(element), id, |&id| {
                FxBuildHasher.hash_one(slice(&self.bytes, &self.ends, id))
            });
        (id, true)
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u8]> + DoubleEndedIterator + Clone {
        (0..self.len() as u32).map(|id| self.get(id))
    }

    /// The bytes in use, for `Budget::hold`.
    pub fn memory(&self) -> usize {
        self.bytes.len() + 8 * self.ends.len() + 5 * self.index.capacity()
    }
}

impl<E: Deref<Target = [u8]>> FromIterator<E> for ElementSet {
    fn from_iter<I: IntoIterator<Item = E>>(elements: I) -> Self {
        let mut set = Self::new();
        for element in elements {
            set.insert(&element);
        }
        set
    }
}

//! Elements of a computable group, and finite sets of them.

use std::hash::{BuildHasher, Hash};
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
pub type ElementSet = Interner<u8>;

/// Distinct slices, numbered in the order of insertion.
#[derive(Clone, Debug, Default)]
pub struct Interner<T> {
    items: Vec<T>,
    ends: Vec<usize>,
    /// Each number with its hash, so that the table grows without reading the slices.
    index: HashTable<(u32, u32)>,
}

#[inline]
fn short_hash<T: Hash>(slice: &[T]) -> u32 {
    (FxBuildHasher.hash_one(slice).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
}

#[inline]
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl<T: Copy + Eq + Hash + Default> Interner<T> {
    pub fn new() -> Self {
        Self::default()
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The member with this number.
    #[inline]
    pub fn get(&self, id: u32) -> &[T] {
        let id = id as usize;
        &self.items[if id == 0 { 0 } else { self.ends[id - 1] }..self.ends[id]]
    }

    /// The number of `slice`, if it is a member.
    #[inline]
    pub fn find(&self, slice: &[T]) -> Option<u32> {
        self.find_hashed(slice, short_hash(slice))
    }

    #[inline]
    fn find_hashed(&self, slice: &[T], hash: u32) -> Option<u32> {
        self.index
            .find(spread(hash), |&(id, other)| other == hash && self.get(id) == slice)
            .map(|entry| entry.0)
    }

    pub fn contains(&self, slice: &[T]) -> bool {
        self.find(slice).is_some()
    }

    /// Gives the slice's number, and whether it is new.
    #[inline]
    pub fn insert(&mut self, slice: &[T]) -> (u32, bool) {
        let hash = short_hash(slice);
        if let Some(id) = self.find_hashed(slice, hash) {
            return (id, false);
        }
        let id = self.len() as u32;
        self.items.extend_from_slice(slice);
        self.ends.push(self.items.len());
        self.index.insert_unique(spread(hash), (id, hash), |entry| spread(entry.1));
        (id, true)
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + DoubleEndedIterator + Clone {
        (0..self.len() as u32).map(|id| self.get(id))
    }

    /// The bytes in use, for `Budget::hold`.
    pub fn memory(&self) -> usize {
        size_of::<T>() * self.items.len() + 8 * self.ends.len() + 10 * self.index.capacity()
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

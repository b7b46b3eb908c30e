use super::{CAPACITY, Id};

/// A set of nodes, a bit each.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct NodeSet([u64; CAPACITY / 64]);

impl NodeSet {
    #[inline(always)]
    pub fn insert(&mut self, node: Id) {
        self.0[usize::from(node / 64)] |= 1 << (node % 64);
    }

    #[inline(always)]
    pub fn set(&mut self, node: Id, is_member: bool) {
        let word = &mut self.0[usize::from(node / 64)];
        *word = *word & !(1 << (node % 64)) | u64::from(is_member) << (node % 64);
    }

    #[inline(always)]
    pub fn contains(&self, node: Id) -> bool {
        self.0[usize::from(node / 64)] >> (node % 64) & 1 == 1
    }
}

impl FromIterator<Id> for NodeSet {
    fn from_iter<I: IntoIterator<Item = Id>>(nodes: I) -> Self {
        let mut set = Self::default();
        nodes.into_iter().for_each(|node| set.insert(node));
        set
    }
}

/// Takes the nodes out, the lowest first.
impl Iterator for NodeSet {
    type Item = Id;

    #[inline(always)]
    fn next(&mut self) -> Option<Id> {
        let (index, word) = self.0.iter_mut().enumerate().find(|(_, word)| **word != 0)?;
        let bit = word.trailing_zeros() as usize;
        *word &= *word - 1;
        Some((64 * index + bit) as Id)
    }
}

//! Things by name, in the order of their definition.

use std::hash::{BuildHasher, Hasher};
use std::ops::{Index, IndexMut, Range};
use std::sync::OnceLock;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::error::text;

/// A map that also finds a name that is spelt another way. A design has millions of names, so
/// they share one buffer.
#[derive(Clone, Debug)]
pub(crate) struct Names<V> {
    text: String,
    entries: Vec<(Range<usize>, V)>,
    /// Each name's number and hash.
    table: HashTable<(u32, u32)>,
    hasher: RandomState,
    /// Every name's number under its [`plain`] spelling, in lower case. Most files never need it.
    alike: OnceLock<HashMap<Vec<u8>, Vec<usize>>>,
}

impl<V> Names<V> {
    /// The number of `name`, which is given `value` if it is new.
    #[inline]
    pub fn define(&mut self, name: &[u8], value: impl FnOnce() -> V) -> usize {
        self.number(name).unwrap_or_else(|| self.push(&text(name), value()))
    }

    fn push(&mut self, name: &str, value: V) -> usize {
        let (number, hash) = (self.len(), self.hash(name.as_bytes()));
        self.table.insert_unique(widen(hash), (number as u32, hash), |&(_, hash)| widen(hash));
        self.entries.push((self.text.len()..self.text.len() + name.len(), value));
        self.text.push_str(name);
        self.alike.take();
        number
    }

    /// The number of just this name, in UTF-8 or in Latin-1.
    #[inline]
    pub fn number(&self, name: &[u8]) -> Option<usize> {
        match self.search(name) {
            None if !name.is_ascii() => self.search_latin_1(name),
            found => found,
        }
    }

    #[cold]
    fn search_latin_1(&self, name: &[u8]) -> Option<usize> {
        self.search(text(name).as_bytes())
    }

    #[inline(always)]
    fn search(&self, name: &[u8]) -> Option<usize> {
        let hash = self.hash(name);
        let is_it =
            |&(number, other): &(u32, u32)| other == hash && self.bytes(number as usize) == name;
        self.table.find(widen(hash), is_it).map(|&(number, _)| number as usize)
    }

    #[inline]
    fn hash(&self, name: &[u8]) -> u32 {
        let mut hasher = self.hasher.build_hasher();
        hasher.write(name);
        hasher.finish() as u32
    }

    /// The number of just this name, or else of the only one that differs from it in escapes, in
    /// bus characters and, if `any_case`, in case.
    #[inline]
    pub fn find(&self, name: &[u8], any_case: bool) -> Option<usize> {
        self.number(name).or_else(|| self.find_alike(text(name).as_bytes(), any_case))
    }

    #[cold]
    fn find_alike(&self, name: &[u8], any_case: bool) -> Option<usize> {
        let key = |name| plain(name).map(|byte| byte.to_ascii_lowercase()).collect::<Vec<u8>>();
        let alike = self.alike.get_or_init(|| {
            let mut alike = HashMap::<_, Vec<_>>::default();
            for number in 0..self.len() {
                alike.entry(key(self.bytes(number))).or_default().push(number);
            }
            alike
        });
        let fits = |&&number: &&usize| any_case || plain(self.bytes(number)).eq(plain(name));
        let mut found = alike.get(&key(name))?.iter().filter(fits);
        found.next().copied().filter(|_| found.next().is_none())
    }

    pub fn get(&self, name: &[u8]) -> Option<&V> {
        self.number(name).map(|number| &self[number])
    }

    pub fn entry(&mut self, name: &[u8]) -> &mut V
    where
        V: Default,
    {
        let number = self.define(name, V::default);
        &mut self[number]
    }

    #[inline]
    pub fn name(&self, number: usize) -> &str {
        &self.text[self.entries[number].0.clone()]
    }

    #[inline]
    pub fn bytes(&self, number: usize) -> &[u8] {
        &self.text.as_bytes()[self.entries[number].0.clone()]
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[u8], &V)> {
        self.entries.iter().map(|(name, value)| (self.text[name.clone()].as_bytes(), value))
    }
}

/// The table uses both ends of a hash.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// A name without escapes, and with one sign for all that a file may put round a bus bit.
fn plain(name: &[u8]) -> impl Iterator<Item = u8> {
    let may_bracket = |byte: u8| byte.is_ascii_punctuation() && !b"_/.$+-".contains(&byte);
    let unescaped = name.iter().filter(|&&byte| byte != b'\\');
    unescaped.map(move |&byte| if may_bracket(byte) { b'[' } else { byte })
}

impl<V> Default for Names<V> {
    fn default() -> Self {
        Self {
            text: String::new(),
            entries: Vec::new(),
            table: HashTable::new(),
            hasher: RandomState::default(),
            alike: OnceLock::new(),
        }
    }
}

impl<V> Index<usize> for Names<V> {
    type Output = V;

    fn index(&self, number: usize) -> &V {
        &self.entries[number].1
    }
}

impl<V> IndexMut<usize> for Names<V> {
    fn index_mut(&mut self, number: usize) -> &mut V {
        &mut self.entries[number].1
    }
}

//! Things by name, in the order of their definition.

use std::ops::{Deref, Index, IndexMut};
use std::sync::OnceLock;

use foldhash::fast::RandomState;
use indexmap::IndexMap;

/// Names stay bytes until someone is to read them, since most are only looked up.
pub(crate) type NameMap<V> = IndexMap<Box<[u8]>, V, RandomState>;

/// A map that also finds a name that is spelt another way.
#[derive(Clone, Debug)]
pub(crate) struct Names<V> {
    map: NameMap<V>,
    /// Every name's number under its [`plain`] spelling, in lower case. Most files never need it.
    alike: OnceLock<NameMap<Vec<usize>>>,
}

impl<V> Names<V> {
    /// The number of `name`, which is given `value` if it is new.
    pub fn define(&mut self, name: Box<[u8]>, value: impl FnOnce() -> V) -> usize {
        self.alike.take();
        let entry = self.map.entry(name);
        let number = entry.index();
        entry.or_insert_with(value);
        number
    }

    /// The number of just this name, or else of the only one that differs from it in escapes, in
    /// bus characters and, if `any_case`, in case.
    #[inline]
    pub fn find(&self, name: &[u8], any_case: bool) -> Option<usize> {
        self.map.get_index_of(name).or_else(|| self.find_alike(name, any_case))
    }

    #[cold]
    fn find_alike(&self, name: &[u8], any_case: bool) -> Option<usize> {
        let key = |name| plain(name).map(|byte| byte.to_ascii_lowercase()).collect::<Box<[u8]>>();
        let alike = self.alike.get_or_init(|| {
            let mut alike = NameMap::<Vec<_>>::default();
            for (number, name) in self.map.keys().enumerate() {
                alike.entry(key(name)).or_default().push(number);
            }
            alike
        });
        let fits = |&&number: &&usize| any_case || plain(self.name(number)).eq(plain(name));
        let mut found = alike.get(&key(name))?.iter().filter(fits);
        found.next().copied().filter(|_| found.next().is_none())
    }

    pub fn name(&self, number: usize) -> &[u8] {
        &self.map.as_slice().get_index(number).expect("numbers come from this map").0[..]
    }
}

/// A name without escapes, and with one sign for all that a file may put round a bus bit.
fn plain(name: &[u8]) -> impl Iterator<Item = u8> {
    let may_bracket = |byte: u8| byte.is_ascii_punctuation() && !b"_/.$+-".contains(&byte);
    let unescaped = name.iter().filter(|&&byte| byte != b'\\');
    unescaped.map(move |&byte| if may_bracket(byte) { b'[' } else { byte })
}

impl<V> Default for Names<V> {
    fn default() -> Self {
        Self { map: NameMap::default(), alike: OnceLock::new() }
    }
}

impl<V> Deref for Names<V> {
    type Target = NameMap<V>;

    fn deref(&self) -> &NameMap<V> {
        &self.map
    }
}

impl<V> Index<usize> for Names<V> {
    type Output = V;

    fn index(&self, number: usize) -> &V {
        &self.map[number]
    }
}

impl<V> IndexMut<usize> for Names<V> {
    fn index_mut(&mut self, number: usize) -> &mut V {
        &mut self.map[number]
    }
}

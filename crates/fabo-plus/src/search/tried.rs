/// The kicks that were tried, a bit each, by their geometry. Node numbers would not do: many edges
/// of a binary topology stand for one place. A collision only skips a kick.
#[derive(Debug, Default)]
pub(super) struct Tried {
    words: Vec<u64>,
}

impl Tried {
    /// Forgets all, and makes room for the kicks that `work` can pay for.
    pub fn clear(&mut self, work: usize) {
        self.words.clear();
        self.words.resize((work / 16).next_power_of_two(), 0);
    }

    /// Notes a kick. Returns whether it is new.
    #[inline]
    pub fn insert(&mut self, kick: &[[i32; 2]]) -> bool {
        let hash = kick.iter().fold(0_u64, |hash, &[a, b]| {
            let pair = (a as u64) << 32 ^ u64::from(b as u32);
            (hash.rotate_left(29) ^ pair).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        });
        let index = (hash >> 32) as usize & (self.words.len() - 1);
        let (word, bit) = (&mut self.words[index], 1 << (hash >> 58));
        let is_new = *word & bit == 0;
        *word |= bit;
        is_new
    }
}

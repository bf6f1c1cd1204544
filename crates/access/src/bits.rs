//! A set of positions in the log.

/// Nearly every record has seen nearly all before it, so the leading words that are full are only counted.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bits {
    full: usize,
    rest: Vec<u64>,
}

impl Bits {
    fn word(&self, at: usize) -> u64 {
        at.checked_sub(self.full).map_or(u64::MAX, |at| self.rest.get(at).copied().unwrap_or_default())
    }

    pub fn has(&self, index: usize) -> bool {
        self.word(index / 64) >> (index % 64) & 1 == 1
    }

    pub fn add(&mut self, index: usize) {
        let Some(at) = (index / 64).checked_sub(self.full) else { return };
        self.rest.resize(self.rest.len().max(at + 1), 0);
        self.rest[at] |= 1 << (index % 64);
        self.count_full();
    }

    pub fn add_all(&mut self, other: &Self) {
        let (full, end) = (self.full.max(other.full), (self.full + self.rest.len()).max(other.full + other.rest.len()));
        *self = Self { full, rest: (full..end).map(|at| self.word(at) | other.word(at)).collect() };
        self.count_full();
    }

    fn count_full(&mut self) {
        let count = self.rest.iter().take_while(|word| **word == u64::MAX).count();
        self.full += self.rest.drain(..count).len();
    }
}

impl FromIterator<usize> for Bits {
    fn from_iter<T: IntoIterator<Item = usize>>(indices: T) -> Self {
        let mut bits = Self::default();
        indices.into_iter().for_each(|index| bits.add(index));
        bits
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::Bits;

    #[test]
    fn a_union_holds_exactly_what_either_side_does() {
        let mut random = fastrand::Rng::with_seed(0);
        for _ in 0..300 {
            let sets: [BTreeSet<usize>; 2] = [(); 2].map(|()| {
                let dense = random.usize(..300);
                (0..random.usize(..400)).filter(|index| random.u8(..) > if *index < dense { 0 } else { 128 }).collect()
            });
            let mut bits: Bits = sets[0].iter().copied().collect();
            bits.add_all(&sets[1].iter().rev().copied().collect());
            assert_eq!((0..512).filter(|index| bits.has(*index)).collect::<BTreeSet<_>>(), &sets[0] | &sets[1]);
        }
    }
}

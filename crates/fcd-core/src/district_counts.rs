//! A set of district counts, as a bitset.

use std::fmt;

/// A set of numbers of districts. Feasibility is not monotone in k, so it can have gaps.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct DistrictCounts {
    /// The last word is never 0, so that equal sets compare equal.
    words: Vec<u64>,
}

impl DistrictCounts {
    /// Adds `k`.
    pub fn insert(&mut self, k: usize) {
        if self.words.len() <= k / 64 {
            self.words.resize(k / 64 + 1, 0);
        }
        self.words[k / 64] |= 1 << (k % 64);
    }

    /// Whether `k` is in the set.
    pub fn contains(&self, k: usize) -> bool {
        self.words.get(k / 64).is_some_and(|word| word >> (k % 64) & 1 == 1)
    }

    /// Whether the set is empty.
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// The members, ascending.
    pub fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        self.words.iter().enumerate().flat_map(|(index, &word)| ones(word, index))
    }

    /// Adds each member of `source` plus `shift`, up to `most`, and reports those that are new.
    pub(crate) fn insert_shifted(
        &mut self,
        source: &DistrictCounts,
        shift: usize,
        most: usize,
        mut added: impl FnMut(usize),
    ) {
        let word = |index: usize| u128::from(source.words.get(index).copied().unwrap_or(0));
        for from in 0..=source.words.len() {
            let to = from + shift / 64;
            if to > most / 64 {
                break;
            }
            let pair = word(from) << 64 | from.checked_sub(1).map_or(0, word);
            let moved = (pair << (shift % 64) >> 64) as u64;
            let fresh = moved & !self.words.get(to).copied().unwrap_or(0);
            for k in ones(fresh, to).filter(|&k| k <= most) {
                self.insert(k);
                added(k);
            }
        }
    }
}

fn ones(mut word: u64, index: usize) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(index * 64 + bit)
    })
}

impl FromIterator<usize> for DistrictCounts {
    fn from_iter<I: IntoIterator<Item = usize>>(counts: I) -> Self {
        let mut set = DistrictCounts::default();
        for k in counts {
            set.insert(k);
        }
        set
    }
}

impl fmt::Debug for DistrictCounts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

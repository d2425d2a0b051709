//! Sets of district counts as rows of words in a larger table. Bits beyond a row are dropped.

pub(crate) fn words_for(most: usize) -> usize {
    most / 64 + 1
}

#[inline]
pub(crate) fn contains(set: &[u64], t: usize) -> bool {
    set.get(t / 64).is_some_and(|word| word >> (t % 64) & 1 == 1)
}

#[inline]
pub(crate) fn lowest(set: &[u64]) -> Option<usize> {
    let index = set.iter().position(|&word| word != 0)?;
    Some(index * 64 + set[index].trailing_zeros() as usize)
}

#[inline]
pub(crate) fn highest(set: &[u64]) -> Option<usize> {
    let index = set.iter().rposition(|&word| word != 0)?;
    Some(index * 64 + set[index].ilog2() as usize)
}

pub(crate) fn members(set: &[u64]) -> impl Iterator<Item = usize> + '_ {
    let span = lowest(set).unwrap_or(1)..=highest(set).unwrap_or(0);
    span.filter(|&t| contains(set, t))
}

/// Word `index` of the set `low..=high`.
#[inline]
pub(crate) fn range_word(low: usize, high: usize, index: usize) -> u64 {
    let below = |t: usize| !u64::MAX.unbounded_shl(t.saturating_sub(index * 64).min(64) as u32);
    below(high + 1) & !below(low)
}

/// Word `index` of the set with `shift` added to each member.
#[inline]
pub(crate) fn shifted_word(set: &[u64], shift: usize, index: usize) -> u64 {
    let word = |back: usize| index.checked_sub(shift / 64 + back).map_or(0, |at| set[at]);
    word(0) << (shift % 64) | word(1).unbounded_shr(64 - (shift % 64) as u32)
}

/// Adds each of `0..=width` to each member, by doubling.
#[inline]
pub(crate) fn smear(set: &mut [u64], width: usize) {
    let width = width.min(set.len() * 64);
    let mut covered = 0;
    while covered < width {
        let shift = (covered + 1).min(width - covered);
        for index in (0..set.len()).rev() {
            set[index] |= shifted_word(set, shift, index);
        }
        covered += shift;
    }
}

/// Sets `sums` to all pairwise sums.
#[inline]
pub(crate) fn sum(left: &[u64], right: &[u64], sums: &mut [u64]) {
    sums.fill(0);
    for shift in members(right) {
        for (index, word) in sums.iter_mut().enumerate() {
            *word |= shifted_word(left, shift, index);
        }
    }
}

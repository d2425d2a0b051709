//! Tables of equally long integer rows, each with a value.

use fcd_core::Stop;

#[derive(Clone, Debug)]
pub(crate) struct Rows<V> {
    width: usize,
    cells: Vec<i64>,
    pub(crate) values: Vec<V>,
}

impl<V> Rows<V> {
    pub(crate) fn new(width: usize) -> Rows<V> {
        Rows { width, cells: Vec::new(), values: Vec::new() }
    }

    pub(crate) fn single(row: &[i64], value: V) -> Rows<V> {
        Rows { width: row.len(), cells: row.to_vec(), values: vec![value] }
    }

    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    #[inline]
    pub(crate) fn row(&self, index: usize) -> &[i64] {
        &self.cells[index * self.width..][..self.width]
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&[i64], &V)> {
        self.cells.chunks_exact(self.width).zip(&self.values)
    }

    /// With a quarter more for the gaps that tables of changing sizes leave in the heap.
    pub(crate) fn bytes(&self) -> usize {
        let used =
            self.cells.capacity() * size_of::<i64>() + self.values.capacity() * size_of::<V>();
        used + used / 4
    }

    pub(crate) fn retain(&mut self, mut keep: impl FnMut(&V) -> bool) {
        let Some(mut kept) = self.values.iter().position(|value| !keep(value)) else { return };
        for index in kept + 1..self.len() {
            if keep(&self.values[index]) {
                let start = index * self.width;
                self.cells.copy_within(start..start + self.width, kept * self.width);
                self.values.swap(kept, index);
                kept += 1;
            }
        }
        self.cells.truncate(kept * self.width);
        self.values.truncate(kept);
    }
}

/// Collects rows without repeats. Its buffers serve one table after another.
pub(crate) struct RowSet<V> {
    rows: Rows<V>,
    /// Open addressing: the high half of a row's hash, then its index plus 1. 0 is empty.
    slots: Vec<u64>,
}

impl<V> RowSet<V> {
    pub(crate) fn new() -> RowSet<V> {
        RowSet { rows: Rows::new(1), slots: Vec::new() }
    }

    /// The buffers stay as large as the largest table so far made them.
    pub(crate) fn bytes(&self) -> usize {
        self.rows.bytes() + self.slots.capacity() * size_of::<u64>()
    }

    /// Begins an empty table that is likely to get about `expected` rows.
    pub(crate) fn start(&mut self, width: usize, expected: usize) {
        self.rows.width = width;
        self.rows.cells.clear();
        self.rows.values.clear();
        self.slots.clear();
        self.slots.resize((2 * expected.clamp(4, 1 << 15)).next_power_of_two(), 0);
    }

    /// Adds a row, or lets `merge` fold the value into that of its equal. Before the table grows,
    /// `afford` is asked about the bytes it may then take.
    #[inline(always)]
    pub(crate) fn insert(
        &mut self,
        row: &[i64],
        value: V,
        merge: impl FnOnce(&mut V, V),
        afford: impl FnOnce(usize) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let mix = |hash: u64, &cell: &i64| (hash.rotate_left(23) ^ cell as u64).wrapping_mul(MIXER);
        let tag = row.iter().fold(0, mix) >> 32;
        let mask = self.slots.len() - 1;
        let mut position = home(tag, mask);
        while self.slots[position] != 0 {
            let slot = self.slots[position];
            let index = (slot as u32 - 1) as usize;
            let known = || &self.rows.cells[index * row.len()..][..row.len()];
            if slot >> 32 == tag && known().iter().zip(row).all(|(a, b)| a == b) {
                merge(&mut self.rows.values[index], value);
                return Ok(());
            }
            position = (position + 1) & mask;
        }
        let Rows { cells, values, .. } = &self.rows;
        if cells.len() + row.len() > cells.capacity() || values.len() == values.capacity() {
            // The buffers double, the slots take up to four words a row, and `finish` copies.
            let rows = values.len() + 1;
            afford(self.bytes() + rows * (3 * (size_of_val(row) + size_of::<V>()) + 48))?;
        }
        self.rows.cells.extend_from_slice(row);
        self.rows.values.push(value);
        self.slots[position] = tag << 32 | self.rows.len() as u64;
        if 2 * self.rows.len() > self.slots.len() { self.grow() } else { Ok(()) }
    }

    #[cold]
    fn grow(&mut self) -> Result<(), Stop> {
        if self.slots.len() >= 1 << 31 {
            return Err(Stop::Memory);
        }
        let mask = 2 * self.slots.len() - 1;
        for slot in std::mem::replace(&mut self.slots, vec![0; mask + 1]) {
            if slot != 0 {
                let mut position = home(slot >> 32, mask);
                while self.slots[position] != 0 {
                    position = (position + 1) & mask;
                }
                self.slots[position] = slot;
            }
        }
        Ok(())
    }

    /// The table, in buffers of its exact size.
    pub(crate) fn finish(&mut self) -> Rows<V> {
        let mut values = Vec::with_capacity(self.rows.len());
        values.append(&mut self.rows.values);
        Rows { width: self.rows.width, cells: self.rows.cells.clone(), values }
    }
}

const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;

#[inline]
fn home(tag: u64, mask: usize) -> usize {
    ((tag * (mask as u64 + 1)) >> 32) as usize
}

/// The best way to a state: the worst margin among its finished districts, and where it came from.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Best {
    pub(crate) margin: u64,
    pub(crate) origin: [u32; 2],
}

impl Best {
    #[inline]
    pub(crate) fn keep_better(&mut self, other: Best) {
        if other.margin < self.margin {
            *self = other;
        }
    }
}

/// What a finished pass proved about one k, so that margin minimisation needs no further pass.
#[derive(Default)]
pub(crate) struct Optimum(Option<(usize, u64, Vec<usize>)>);

impl Optimum {
    pub(crate) fn record(&mut self, k: usize, margin: u64, plan: &[usize]) {
        self.0 = Some((k, margin, plan.to_vec()));
    }

    /// The answer for this k and margin, if it is known.
    pub(crate) fn answer(&self, k: usize, max_margin: u64) -> Option<Option<Vec<usize>>> {
        let (_, margin, plan) = self.0.as_ref().filter(|known| known.0 == k)?;
        Some((*margin <= max_margin).then(|| plan.clone()))
    }
}

//! The stated limits on input.

use fcd_geo::Watch;

use crate::Error;
use crate::error::{Result, fail};
use crate::words::grouped;

pub(crate) const MAX_VERTICES: usize = 50_000_000;
pub(crate) const MAX_COLUMNS: usize = 20_000;
/// Of one file, or of one member of an archive once unpacked.
pub(crate) const MAX_BYTES: u64 = 8 << 30;
pub(crate) const MAX_DEPTH: usize = 128;
/// Of zip and gzip files within each other. One can be made to hold itself.
pub(crate) const MAX_PACKINGS: usize = 4;

pub(crate) fn check_vertices(count: usize) -> Result<()> {
    if count > MAX_VERTICES {
        let count = grouped(count as u64);
        let limit = grouped(MAX_VERTICES as u64);
        fail!("{count} vertices are more than the limit of {limit}");
    }
    Ok(())
}

pub(crate) fn check_bytes(count: u64) -> Result<()> {
    if count > MAX_BYTES {
        fail!("the file is larger than the limit of {} GiB", MAX_BYTES >> 30);
    }
    Ok(())
}

pub(crate) fn too_deep() -> Error {
    Error::new(format_args!("the data is nested deeper than the limit of {MAX_DEPTH} levels"))
}

pub(crate) fn out_of_memory() -> Error {
    Error::new("there is not enough memory to read the file")
}

const ROWS_PER_PROBE: usize = 1 << 16;
/// In bytes: what doubling the lists of a narrow table or of edges takes.
const ROOM_PER_ROW: usize = 128;

/// Reports one more row, and fails if the lists of so many could not grow.
pub(crate) fn check_row(watch: &Watch, count: usize) -> Result<()> {
    if count.is_multiple_of(ROWS_PER_PROBE) {
        // A list that cannot grow aborts the process, so the room is asked for ahead. It is never touched.
        let mut room = Vec::<u8>::new();
        room.try_reserve_exact(count.saturating_mul(ROOM_PER_ROW)).map_err(|_| out_of_memory())?;
        std::hint::black_box(room);
    }
    Ok(watch.step("rows read", count)?)
}

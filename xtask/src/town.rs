//! The README's town.

use anyhow::Result;

const PRECINCTS: usize = 300;
const SEED: u64 = 1;

/// The contents of `fixtures/town.geojson`.
pub(crate) fn geojson() -> Result<Vec<u8>> {
    let town = fcd_generate::town(PRECINCTS, SEED)?;
    let mut bytes = Vec::new();
    fcd_io::write_map(town.graph(), |precinct| town.outline(precinct), &mut bytes)?;
    Ok(bytes)
}

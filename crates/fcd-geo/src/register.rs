//! EPSG's register of coordinate systems, as `build.rs` packs it.
//!
//! Each block is its length and then, deflated, a line `code<TAB>PROJ string<TAB>WKT` for each system.

use std::io::Read;

use flate2::read::DeflateDecoder;

const CODES_PER_BLOCK: u32 = 128;
static PACKED: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/register"));

pub(crate) struct Registered {
    pub(crate) proj4: String,
    pub(crate) wkt: String,
}

pub(crate) fn look_up(code: u32) -> Option<Registered> {
    let mut rest = PACKED;
    let mut block = &[][..];
    for _ in 0..=code / CODES_PER_BLOCK {
        let (length, after) = rest.split_first_chunk()?;
        (block, rest) = after.split_at_checked(u32::from_le_bytes(*length) as usize)?;
    }
    let mut lines = String::new();
    DeflateDecoder::new(block).read_to_string(&mut lines).ok()?;
    let start = format!("{code}\t");
    let (proj4, wkt) =
        lines.lines().find_map(|line| line.strip_prefix(&start))?.split_once('\t')?;
    Some(Registered { proj4: proj4.into(), wkt: wkt.into() })
}

#[test]
fn systems_are_found_by_their_codes() {
    assert_eq!(look_up(4326).unwrap().proj4, "+proj=longlat +datum=WGS84 +no_defs");
    assert!(look_up(27700).unwrap().wkt.contains("British National Grid"));
    assert!(look_up(1).is_none() && look_up(1 << 20).is_none());
}

//! Well-known binary geometries, in the ISO and the PostGIS dialect.

use crate::error::{Error, Result, fail};
use crate::limits::{MAX_DEPTH, too_deep};
use fcd_geo::{Point, Shapes};

const POINT: u32 = 1;
const LINE: u32 = 2;
const POLYGON: u32 = 3;
const MULTI_POINT: u32 = 4;
const COLLECTION: u32 = 7;
const MULTI_SURFACE: u32 = 12;
/// ISO adds this to the type once for heights, twice for measures and three times for both.
const ISO_STEP: u32 = 1000;
// PostGIS sets bits instead.
const HAS_HEIGHT: u32 = 1 << 31;
const HAS_MEASURE: u32 = 1 << 30;
const HAS_SYSTEM: u32 = 1 << 29;

/// Adds a geometry to the current unit.
pub(crate) fn add(shapes: &mut Shapes, bytes: &[u8]) -> Result<()> {
    Input { rest: bytes, big_endian: false }.geometry(shapes, 0)
}

struct Input<'a> {
    rest: &'a [u8],
    big_endian: bool,
}

impl Input<'_> {
    fn geometry(&mut self, shapes: &mut Shapes, depth: usize) -> Result<()> {
        if depth == MAX_DEPTH {
            return Err(too_deep());
        }
        self.big_endian = self.bytes()? == [0];
        let code = self.integer()?;
        if code & HAS_SYSTEM != 0 {
            self.integer()?;
        }
        let iso = code & !(HAS_HEIGHT | HAS_MEASURE | HAS_SYSTEM);
        let extra_axes = ((code & (HAS_HEIGHT | HAS_MEASURE)) | (iso / ISO_STEP)).count_ones();
        match iso % ISO_STEP {
            POINT => shapes.add_dot(self.point(extra_axes)?),
            LINE => shapes.add_dot_among(&self.line(extra_axes)?),
            POLYGON => {
                for ring in 0..self.integer()? {
                    shapes.add_ring(&self.line(extra_axes)?, ring > 0);
                }
            }
            MULTI_POINT..=COLLECTION | MULTI_SURFACE => {
                for _ in 0..self.integer()? {
                    self.geometry(shapes, depth + 1)?;
                }
            }
            _ => fail!("the geometry is curved or of an unknown type, {iso}; make it a polygon"),
        }
        Ok(())
    }

    /// The next bytes, least significant first.
    fn bytes<const N: usize>(&mut self) -> Result<[u8; N]> {
        let short = || Error::new("the geometry stops before it is complete");
        let (&(mut bytes), rest) = self.rest.split_first_chunk().ok_or_else(short)?;
        self.rest = rest;
        if self.big_endian {
            bytes.reverse();
        }
        Ok(bytes)
    }

    fn integer(&mut self) -> Result<u32> {
        self.bytes().map(u32::from_le_bytes)
    }

    fn point(&mut self, extra_axes: u32) -> Result<Point> {
        let point = [self.bytes()?, self.bytes()?].map(f64::from_le_bytes);
        for _ in 0..extra_axes {
            self.bytes::<8>()?;
        }
        Ok(point)
    }

    fn line(&mut self, extra_axes: u32) -> Result<Vec<Point>> {
        (0..self.integer()?).map(|_| self.point(extra_axes)).collect()
    }
}

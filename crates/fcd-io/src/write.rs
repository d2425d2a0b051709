//! Files for other programs, written whole or not at all.

mod atomic;
mod geojson;

pub use atomic::write_atomically;
pub use geojson::write_map;

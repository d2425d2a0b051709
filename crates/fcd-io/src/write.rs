//! Files for other programs, written whole or not at all.

mod atomic;
mod districts;
mod geojson;
mod geopackage;

pub use atomic::write_atomically;
pub use geojson::write_map;

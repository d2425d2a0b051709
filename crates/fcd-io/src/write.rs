//! Files for other programs, written whole or not at all.

mod atomic;
mod districts;
mod geojson;
mod geopackage;
mod labelled_map;
mod plan_file;

pub use atomic::write_atomically;
pub use geojson::write_map;
pub use labelled_map::write_labelled_map;
pub use plan_file::FileKind;

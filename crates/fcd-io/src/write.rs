//! Files for other programs, written whole or not at all.

mod atomic;
mod districts;
mod existing;
mod geojson;
#[cfg(feature = "geopackage")]
mod geopackage;
mod labelled_map;
mod plan_file;

pub(crate) use atomic::cannot_write;
pub use atomic::write_atomically;
pub use geojson::write_map;
pub use labelled_map::write_labelled_map;
pub use plan_file::{FileKind, check_can_write, write_plan};

#[cfg(not(feature = "geopackage"))]
mod geopackage {
    pub(super) fn is_own(_: &std::path::Path, _: &[u8]) -> bool {
        false
    }

    pub(super) fn write<Out, Features>(
        _: Out,
        _: &str,
        _: &crate::Plot<'_>,
        _: Features,
    ) -> std::io::Result<()> {
        Err(std::io::Error::other("GeoPackages need the feature `geopackage` of fcd-io"))
    }
}

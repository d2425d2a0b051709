#![doc = include_str!("../README.md")]

mod adjacency;
mod circle;
mod covered;
mod crs;
mod delaunay;
mod dissolve;
mod error;
mod index;
mod islands;
mod locate;
mod meridian;
mod mesh;
mod overlaps;
mod plane;
mod register;
mod scores;
mod shapes;
mod slivers;
mod snap;
mod surface;
mod watch;

pub use adjacency::{Adjacency, Survey, survey};
pub use crs::Crs;
pub use delaunay::natural_neighbors;
pub use dissolve::Polygon;
pub use error::Error;
pub use islands::bridges;
pub use locate::Locator;
pub use mesh::{Mesh, OUTSIDE, Side, closed_walks};
pub use overlaps::Overlap;
pub use plane::{Bounds, Point, encloses, is_lon_lat, is_usable, signed_area};
pub use scores::{Boundaries, Figure, ShapeScore};
pub use shapes::{Flaw, Shapes};
pub use surface::{Surface, is_grid};
pub use watch::Watch;

/// Two units, by their rows.
pub type Edge = (u32, u32);

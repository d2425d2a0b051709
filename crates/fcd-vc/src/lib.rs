#![doc = include_str!("../README.md")]

mod cover;
mod factor;
mod guesses;
mod ilp;
mod inner;
mod kinds;
mod layout;
mod partitions;

pub use cover::{VertexCover, vertex_cover};
pub use factor::VcFactor;
pub use fcd_core::{self, Algorithm, Budget, Graph, Instance, Outcome, Rules, Status};
pub use ilp::{VcIlp, ilp_engine};
pub use inner::InnerVertices;

#![doc = include_str!("../README.md")]

mod balanced;
mod error;
mod nae;
mod reduction;
mod sketch;
mod tiling;

pub use balanced::BalancedPartition;
pub use error::Error;
pub use fcd_core;
pub use nae::NaeFormula;
pub use reduction::{Form, MAX_VERTICES, Reduction};
pub use tiling::{GridTiling, Tile};

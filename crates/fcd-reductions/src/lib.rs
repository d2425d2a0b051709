#![doc = include_str!("../README.md")]

mod balanced;
mod error;
mod nae;
mod reduction;
mod sketch;
mod tiling;

pub use balanced::BalancedPartition;
pub use error::{Error, MAX_VERTICES};
pub use fcd_core;
pub use nae::NaeFormula;
pub use reduction::{Form, Reduction};
pub use tiling::{GridTiling, Tile};

#![doc = include_str!("../README.md")]

pub use fcd_solve::*;

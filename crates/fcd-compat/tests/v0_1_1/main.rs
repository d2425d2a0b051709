//! A program written against release 0.1.1, which names each public item that it added.
//!
//! It is frozen, and pins signatures, in the same way as `v0_1`.

#![allow(dead_code, reason = "signatures are checked by compiling them")]
#![allow(clippy::type_complexity, clippy::single_match, reason = "every item is pinned alike")]

#[macro_use]
#[path = "../common/mod.rs"]
mod common;

mod core_api;
mod io_api;
mod outside_algorithm;
mod solve_api;

use common::has;

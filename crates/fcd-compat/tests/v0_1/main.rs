//! A program written against release 0.1.0, which names each of its public items.
//!
//! It is frozen: if it stops compiling or passing, a user's program would too, so mend the library.
//! A new release gets a folder of its own. Items under `#[doc(hidden)]` are no promise.
//!
//! A signature is pinned by a function pointer or, if it is generic, by a function with the same
//! signature that calls it.

#![allow(dead_code, reason = "signatures are checked by compiling them")]
#![allow(clippy::type_complexity, clippy::single_match, reason = "every item is pinned alike")]

#[macro_use]
#[path = "../common/mod.rs"]
mod common;

mod cli_api;
mod core_api;
mod general_api;
mod generate_api;
mod io_api;
mod outside_algorithm;
mod reductions_api;
mod simple_api;
mod tree_api;
mod vc_api;

use common::has;

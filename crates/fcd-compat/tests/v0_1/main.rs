//! A program written against release 0.1.0, which names each of its public items.
//!
//! It is frozen: if it stops compiling or passing, a user's program would too, so mend the library.
//! A new release gets a folder of its own. Items under `#[doc(hidden)]` are no promise.
//!
//! A signature is pinned by a function pointer or, if it is generic, by a function with the same
//! signature that calls it.

#![allow(dead_code, reason = "signatures are checked by compiling them")]
#![allow(clippy::type_complexity, clippy::single_match, reason = "every item is pinned alike")]

/// Compiles only if the type has the traits.
macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {
        const _: fn() = || {
            fn check<T: $($bounds)+>() {}
            check::<$type>();
        };
    };
}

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

/// Compiles only if the value has the type.
fn has<T>(_: T) {}

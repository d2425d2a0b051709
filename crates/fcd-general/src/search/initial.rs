//! Initial partitions: connected and of roughly the right sizes, with little regard for the rest.

mod disjoint_paths;
mod growing;
mod repair;

pub(crate) use self::growing::{fresh, share_out};
pub(crate) use self::repair::repair;

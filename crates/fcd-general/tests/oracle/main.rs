//! The parts that only instances of a special build put to the test.

mod close_ceiling;
mod distance;
mod least_change;
mod separator;
mod share;

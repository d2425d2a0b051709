//! The algorithms against the oracle and against each other, and the vertex cover.

mod agreement;
mod covers;

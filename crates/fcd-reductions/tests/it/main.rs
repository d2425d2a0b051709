//! Each gadget has its source's answer, and the structure that the paper claims.

mod answers;
mod sources;
mod structure;

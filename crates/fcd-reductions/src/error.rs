//! What can be wrong with a source, a solution or a plan.

/// The most vertices that a gadget may have.
pub const MAX_VERTICES: usize = 10_000_000;

/// Why a reduction cannot be made or undone.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's message describes its fields")]
pub enum Error {
    /// A text breaks its format. Lines count from 1.
    #[error("line {line}: {why}")]
    #[non_exhaustive]
    Syntax { line: usize, why: String },
    /// The source is not an instance of its problem.
    #[error("{why}")]
    #[non_exhaustive]
    Source { why: String },
    /// The unit form is refused, but the contracted one can be built.
    #[error("the gadget would have {vertices} vertices, above the limit of {MAX_VERTICES}")]
    #[non_exhaustive]
    UnitFormTooLarge { vertices: u64 },
    /// Neither form can be built.
    #[error(
        "even contracted, the gadget would pass {MAX_VERTICES} vertices or a total size of 2^60"
    )]
    TooLarge,
    /// What was to be encoded does not solve the source.
    #[error("this is no solution of the source")]
    NotASolution,
    /// What was to be decoded is no valid plan for the gadget.
    #[error("this is no valid plan for the gadget: {why}")]
    #[non_exhaustive]
    NotAPlan { why: String },
}

pub(crate) fn require(holds: bool, why: impl FnOnce() -> String) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::Source { why: why() }) }
}

/// Checks a number that a generator is given.
pub(crate) fn require_count(
    what: &str,
    given: usize,
    least: usize,
    most: usize,
) -> Result<(), Error> {
    require((least..=most).contains(&given), || {
        format!("the number of {what} must be from {least} to {most}, not {given}")
    })
}

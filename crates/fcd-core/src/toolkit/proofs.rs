//! Bounds and refutations with their certificates. One without rests on an exhaustive search.

use fcd_certify::{Certificate, Step};

use super::Bound;
use crate::Reason;

/// A bound, and the certificate that no plan beats it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub struct Floor {
    pub bound: Bound,
    pub certificate: Option<Certificate>,
}

/// Why there is no plan.
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub struct Refutation {
    pub reason: Reason,
    /// In place of the reason's own, which cannot gain fields and so may say too little.
    pub words: Option<String>,
    pub certificate: Option<Certificate>,
}

impl Bound {
    /// With the certificate that proves it.
    pub fn by(self, certificate: impl Into<Certificate>) -> Floor {
        Floor { bound: self, certificate: Some(certificate.into()) }
    }
}

impl Reason {
    /// With the certificate that proves it.
    pub fn by(self, certificate: impl Into<Certificate>) -> Refutation {
        Refutation { reason: self, words: None, certificate: Some(certificate.into()) }
    }
}

impl Refutation {
    /// Sets its words.
    #[must_use]
    pub fn saying(self, words: String) -> Refutation {
        Refutation { words: Some(words), ..self }
    }
}

/// The certificate for an instance, from that for the one which the steps make of it.
pub fn after_steps(steps: &[Step], certificate: Option<Certificate>) -> Option<Certificate> {
    certificate.map(|mut certificate| {
        certificate.steps.splice(0..0, steps.iter().cloned());
        certificate
    })
}

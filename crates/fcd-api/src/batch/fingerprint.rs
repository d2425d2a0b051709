//! What tells a batch's results from those of other input or other options.

use std::fmt;

use super::Batch;
use crate::error::{Error, Result};

/// The options whose files shape an answer, in the order in which releases have hashed them.
const FILES: [&str; 10] = [
    "join",
    "edges",
    "add_edges",
    "allowed",
    "district_rules",
    "start",
    "add_map",
    "spread",
    "communities",
    "travel",
];

/// 64-bit FNV-1a. Results keep it, so unlike a library's hash it must never change.
#[derive(Clone, Copy, Debug)]
pub struct Fingerprint(pub u64);

impl Fingerprint {
    /// Of no bytes.
    pub const EMPTY: Fingerprint = Fingerprint(0xCBF2_9CE4_8422_2325);

    /// With these bytes added.
    #[must_use]
    pub fn and(self, bytes: &[u8]) -> Fingerprint {
        let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01B3);
        Fingerprint(bytes.iter().fold(self.0, step))
    }
}

impl fmt::Display for Fingerprint {
    /// The letter keeps a spreadsheet from taking it for a number.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "x{:016x}", self.0)
    }
}

impl Batch {
    /// Of everything that shapes an answer apart from the instance and the seed. The limits are left
    /// out, so that a run can resume on another machine or with more time.
    pub fn fingerprint(&self) -> Result<Fingerprint> {
        let options = (&self.options.rules, &self.options.read, &self.options.method);
        let groups = serde_json::to_value(options).map_err(Error::new)?;
        let groups = groups.as_array().into_iter().flatten().filter_map(|group| group.as_object());
        let all = groups.flatten().map(|(name, value)| format!("{name}={value};"));
        // Options that are not given count for nothing, so that a new one spoils no old output.
        let is_given =
            |it: &String| !["=null;", "=false;", "=[];"].iter().any(|end| it.ends_with(end));
        let mut given: Vec<_> = all.filter(is_given).collect();
        given.sort();
        let mut fingerprint = Fingerprint::EMPTY.and(given.concat().as_bytes());
        for option in FILES {
            for (_, path) in self.request.files().filter(|&(name, _)| name == option) {
                let bytes =
                    std::fs::read(path).map_err(|it| fcd_io::Error::from(it).in_file(path))?;
                fingerprint = fingerprint.and(&bytes);
            }
        }
        Ok(fingerprint)
    }
}

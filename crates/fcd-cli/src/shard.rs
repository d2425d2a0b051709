//! What a shard's results say about their place in the whole batch.

use std::fmt;
use std::str::FromStr;

/// Shard `index` of `count` has the runs whose number leaves that remainder.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Shard {
    pub(crate) index: u64,
    pub(crate) count: u64,
}

impl Shard {
    pub(crate) fn has(self, run: u64) -> bool {
        run % self.count == self.index
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Shard, String> {
        let parts = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
        match parts {
            Some((index, count)) if index < count => Ok(Shard { index, count }),
            Some((_, count @ 1..)) => Err(format!("shards are numbered from 0 to {}", count - 1)),
            _ => Err("expected I/N, such as 0/4 for the first of four shards".into()),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

/// The whole batch, as each shard knows it once it has read to the end.
#[derive(Clone, PartialEq)]
pub(crate) struct Whole {
    pub(crate) runs: u64,
    pub(crate) inputs: String,
}

impl Whole {
    pub(crate) fn parse(text: &str) -> Option<Whole> {
        let (runs, inputs) = text.split_once(':')?;
        Some(Whole { runs: runs.parse().ok()?, inputs: inputs.into() })
    }
}

impl fmt::Display for Whole {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.runs, self.inputs)
    }
}

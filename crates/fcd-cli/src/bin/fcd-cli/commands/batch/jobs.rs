//! The runs of a batch: each entry with each seed, numbered, and thinned to one shard.

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use fcd_io::{Entries, Entry, Record};

use crate::shard::{Shard, Whole};
use crate::terminal::has_extension;

/// 64-bit FNV-1a. Results keep it, so unlike a library's hash it must never change.
#[derive(Clone, Copy)]
pub(super) struct Fingerprint(u64);

impl Fingerprint {
    pub(super) const EMPTY: Fingerprint = Fingerprint(0xCBF2_9CE4_8422_2325);

    pub(super) fn and(self, bytes: &[u8]) -> Fingerprint {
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

pub(super) struct Job {
    pub(super) entry: Arc<Entry>,
    pub(super) seed: u64,
    /// How far through the input's bytes it is.
    pub(super) position: u64,
    index: u64,
    input: Fingerprint,
    shard: Option<Shard>,
    /// On a shard's last job.
    whole: Option<Whole>,
}

impl Job {
    /// Marks a result as this job's.
    pub(super) fn stamp(&self, record: &mut Record) {
        record.seed = self.seed;
        record.index = Some(self.index);
        record.input = Some(self.input.to_string());
        record.shard = self.shard.map(|shard| shard.to_string());
        record.batch = self.whole.as_ref().map(Whole::to_string);
    }
}

pub(super) struct Jobs {
    entries: Entries,
    settings: Fingerprint,
    seeds: RangeInclusive<u64>,
    shard: Option<Shard>,
    /// The entry in hand, with its next seed, while it has one.
    current: Option<(Arc<Entry>, Fingerprint, u64)>,
    runs: u64,
    bytes_before: u64,
    all_inputs: Fingerprint,
    /// A shard reads one job ahead, to know which is its last.
    ahead: Option<Job>,
}

impl Jobs {
    pub(super) fn new(
        entries: Entries,
        settings: Fingerprint,
        seeds: RangeInclusive<u64>,
        shard: Option<Shard>,
    ) -> Jobs {
        let all_inputs = Fingerprint::EMPTY.and(&seeds.start().to_le_bytes());
        Jobs {
            entries,
            settings,
            seeds,
            shard,
            current: None,
            runs: 0,
            bytes_before: 0,
            all_inputs,
            ahead: None,
        }
    }

    fn next_of_shard(&mut self) -> Option<Job> {
        loop {
            let (entry, input, seed) = self.current.take().or_else(|| self.next_entry())?;
            let (first, last) = self.seeds.clone().into_inner();
            let length = entry.bytes().len() as u64 + 1;
            let position =
                self.bytes_before + length.saturating_mul(seed - first + 1) / (last - first + 1);
            if seed < last {
                self.current = Some((entry.clone(), input, seed + 1));
            } else {
                self.bytes_before += length;
            }
            let (index, shard) = (self.runs, self.shard);
            self.runs += 1;
            if shard.is_none_or(|shard| shard.has(index)) {
                return Some(Job { entry, seed, position, index, input, shard, whole: None });
            }
        }
    }

    fn next_entry(&mut self) -> Option<(Arc<Entry>, Fingerprint, u64)> {
        let entry = self.entries.next()?;
        let input = self.fingerprint(&entry);
        self.all_inputs = self.all_inputs.and(&input.0.to_le_bytes());
        Some((entry.into(), input, *self.seeds.start()))
    }

    fn fingerprint(&self, entry: &Entry) -> Fingerprint {
        let own = self.settings.and(entry.bytes());
        if !has_extension(entry.path(), "shp") {
            return own;
        }
        let columns = ["dbf", "DBF"]
            .iter()
            .find_map(|dbf| std::fs::read(entry.path().with_extension(dbf)).ok());
        own.and(&columns.unwrap_or_default())
    }
}

impl Iterator for Jobs {
    type Item = Job;

    fn next(&mut self) -> Option<Job> {
        let mut job = self.ahead.take().or_else(|| self.next_of_shard())?;
        if self.shard.is_some() {
            self.ahead = self.next_of_shard();
            let whole = || Whole { runs: self.runs, inputs: self.all_inputs.to_string() };
            job.whole = self.ahead.is_none().then(whole);
        }
        Some(job)
    }
}

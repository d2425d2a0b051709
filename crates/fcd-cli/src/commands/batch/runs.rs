//! The runs of a batch: each entry with each seed, numbered, and thinned to one shard.

use std::ops::RangeInclusive;
use std::sync::Arc;

use fcd_api::batch::Fingerprint;
use fcd_io::{Entries, Entry, Record};

use crate::shard::{Shard, Whole};
use crate::terminal::has_extension;

pub(super) struct Run {
    pub(super) entry: Arc<Entry>,
    pub(super) seed: u64,
    /// How far through the input's bytes it is.
    pub(super) position: u64,
    index: u64,
    input: Fingerprint,
    shard: Option<Shard>,
    /// On a shard's last run.
    whole: Option<Whole>,
}

impl Run {
    /// Marks a result as this run's.
    pub(super) fn stamp(&self, record: &mut Record) {
        record.seed = self.seed;
        record.index = Some(self.index);
        record.input = Some(self.input.to_string());
        record.shard = self.shard.map(|shard| shard.to_string());
        record.batch = self.whole.as_ref().map(Whole::to_string);
    }
}

pub(super) struct Runs {
    entries: Entries,
    settings: Fingerprint,
    seeds: RangeInclusive<u64>,
    shard: Option<Shard>,
    /// The entry in hand, with its next seed, while it has one.
    current: Option<(Arc<Entry>, Fingerprint, u64)>,
    runs: u64,
    bytes_before: u64,
    all_inputs: Fingerprint,
    /// A shard reads one run ahead, to know which is its last.
    ahead: Option<Run>,
}

impl Runs {
    pub(super) fn new(
        entries: Entries,
        settings: Fingerprint,
        seeds: RangeInclusive<u64>,
        shard: Option<Shard>,
    ) -> Runs {
        let all_inputs = Fingerprint::EMPTY.and(&seeds.start().to_le_bytes());
        Runs {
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

    fn next_of_shard(&mut self) -> Option<Run> {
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
            let index = self.runs;
            let shard = self.shard;
            self.runs += 1;
            if shard.is_none_or(|shard| shard.has(index)) {
                return Some(Run { entry, seed, position, index, input, shard, whole: None });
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

impl Iterator for Runs {
    type Item = Run;

    fn next(&mut self) -> Option<Run> {
        let mut run = self.ahead.take().or_else(|| self.next_of_shard())?;
        if self.shard.is_some() {
            self.ahead = self.next_of_shard();
            let whole = || Whole { runs: self.runs, inputs: self.all_inputs.to_string() };
            run.whole = self.ahead.is_none().then(whole);
        }
        Some(run)
    }
}

//! What the reader's options mean to the formats, and the choice among a file's layers.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use crate::error::{Result, fail};
use crate::notes::Notes;
use crate::table::loose_name;
use crate::table::numbers::DecimalMark;
use crate::text::Charset;
use crate::words::{quoted, sample};
use fcd_geo::{Adjacency, Watch};

/// What a file is opened for. It decides only which of several things in the file is read.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Input,
    Edges,
    Table,
}

#[derive(Clone, Copy)]
pub(crate) struct Settings<'a> {
    pub(crate) purpose: Purpose,
    pub(crate) encoding: Option<Charset>,
    pub(crate) mark: Option<DecimalMark>,
    /// The names given with `--layer`.
    pub(crate) layers: &'a [String],
    /// Those of them that some file has had.
    pub(crate) found_layers: &'a Mutex<BTreeSet<String>>,
    pub(crate) adjacency: Option<Adjacency>,
    pub(crate) watch: &'a Watch,
}

/// A layer, a sheet or a member of an archive.
pub(crate) struct Part {
    pub(crate) name: String,
    /// The lowest suits the purpose best.
    pub(crate) rank: usize,
}

impl Settings<'_> {
    pub(crate) fn names(&self, name: &str) -> bool {
        let named = self.layers.iter().filter(|layer| loose_name(layer) == loose_name(name));
        let mut found = self.found_layers.lock().unwrap_or_else(PoisonError::into_inner);
        found.extend(named.clone().cloned());
        named.count() > 0
    }

    /// The name of the part that `--layer` names, or else of the only one that suits best.
    pub(crate) fn choose<'p>(
        &self,
        kind: &str,
        parts: &'p [Part],
        notices: &mut Notes,
    ) -> Result<&'p str> {
        let any_named = parts.iter().any(|part| self.names(&part.name));
        let order = |part: &Part| (!self.names(&part.name), part.rank);
        let Some(best) = parts.iter().min_by_key(|part| order(part)) else {
            fail!("the file has no {kind} that can be read");
        };
        let equals: Vec<_> = parts.iter().filter(|part| order(part) == order(best)).collect();
        if equals.len() > 1 {
            let names = sample(equals.iter().map(|part| quoted(&part.name)), 30);
            fail!("there are several {kind}s; choose one with ⟦layer⟧: {names}");
        }
        if !any_named && parts.len() > 1 {
            let others = parts.iter().filter(|part| part.name != best.name);
            let read = quoted(&best.name);
            let others = sample(others.map(|p| quoted(&p.name)), 10);
            notices.part(kind, read, others);
        }
        Ok(&best.name)
    }
}

//! What the reader's options mean to the formats, and the choice among a file's layers.

use crate::error::{Result, fail};
use crate::table::loose_name;
use crate::text::Charset;
use crate::words::{quoted, sample};
use fcd_geo::Watch;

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
    /// The names given with `--layer`.
    pub(crate) layers: &'a [String],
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
        self.layers.iter().any(|layer| loose_name(layer) == loose_name(name))
    }

    /// The name of the part that `--layer` names, or else of the only one that suits best.
    pub(crate) fn choose<'p>(
        &self,
        kind: &str,
        parts: &'p [Part],
        notices: &mut Vec<String>,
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
            notices.push(format!("read the {kind} {read}, and not {others}; ⟦layer⟧ chooses"));
        } else if !any_named && !self.layers.is_empty() {
            notices.push(format!(
                "read its only {kind}, {}, which ⟦layer⟧ does not name",
                quoted(&best.name)
            ));
        }
        Ok(&best.name)
    }
}

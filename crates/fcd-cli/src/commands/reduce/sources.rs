//! The source problems in files: their instances in, their solutions out.

use std::path::Path;

use anyhow::{Context, Result};
use fcd_api::{file_label, read_text};
use fcd_core::Graph;
use fcd_core::words::sample;
use fcd_io::Reader;
use fcd_reductions::{BalancedPartition, GridTiling, NaeFormula, Tile};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::terminal;

pub(super) fn formula(path: &Path) -> Result<NaeFormula> {
    NaeFormula::from_dimacs(&read_text(path)?).with_context(|| file_label(path))
}

/// Each variable's number, negative if it is false.
pub(super) fn literals(values: &[bool]) -> Value {
    (1_i64..)
        .zip(values)
        .map(|(variable, &value)| if value { variable } else { -variable })
        .collect()
}

#[derive(Deserialize)]
#[serde(expecting = r#"an object with "cells""#)]
struct TilingFile {
    cells: Vec<Vec<Vec<Tile>>>,
}

pub(super) fn tiling(path: &Path) -> Result<GridTiling> {
    let shape = "cells[i][j] must list tiles [x, y] of whole numbers";
    let file: TilingFile =
        serde_json::from_str(&read_text(path)?).context(shape).with_context(|| file_label(path))?;
    let tiling = GridTiling::new(file.cells).with_context(|| file_label(path))?;
    if !tiling.is_normal() {
        terminal::note(
            "note: the gadget needs cells with equally many tiles and equal sums, so it adds tiles that no solution can use",
        );
    }
    Ok(tiling)
}

pub(super) fn anchors(text: &str) -> Result<[String; 2]> {
    let ids: Vec<String> = text.split(',').map(|id| id.trim().into()).collect();
    ids.try_into().ok().context("expected two vertices with a comma between them")
}

pub(super) fn partition(path: &Path, anchors: Option<&[String; 2]>) -> Result<BalancedPartition> {
    let read = Reader::default().read(path);
    let mut dataset = read.inspect_err(|error| terminal::warn(error.notices()))?;
    terminal::warn(dataset.take_notices());
    let graph = dataset.graph();
    let source = BalancedPartition::new(graph.clone());
    let Some([first, second]) = anchors else { return Ok(source) };
    let ids = || (0..graph.vertex_count()).map(|v| graph.id(v));
    let find = |anchor: &str| {
        ids().position(|id| id.to_string() == anchor).with_context(|| {
            format!(
                "{}: the anchor {anchor} is none of its vertices, {}",
                file_label(path),
                sample(ids(), 5)
            )
        })
    };
    Ok(source.with_anchors(find(first)?, find(second)?)?)
}

/// The ids in each half.
pub(super) fn halves(graph: &Graph, sides: &[bool]) -> Value {
    let half = |side| (0..sides.len()).filter(move |&v| sides[v] == side).map(|v| graph.id(v));
    json!([false, true].map(|side| half(side).collect::<Vec<_>>()))
}

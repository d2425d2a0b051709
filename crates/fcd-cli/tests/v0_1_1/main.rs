//! Scripts written against release 0.1.1, which use each command, flag and JSON field it added.
//!
//! They are frozen in the same way as `v0_1`. Of the files beside them, that release wrote
//! `batch-*`, `shard-*`, `improved.*`, `checked.json`, `compared.json` and `frontier.json`.

mod batch;
mod inputs;
mod reports;
mod rules;
#[path = "../script/mod.rs"]
mod script;
mod written;

use script::{Script, assert_has, parse};

const FOLDERS: [&str; 2] = ["tests/v0_1_1/files", "../../fixtures/format-2"];
/// Six squares in a row. Of two districts, the first two squares and the rest are best by every
/// measure of the votes. The plan in force, `old`, and the regions, `code:1`, are the two halves.
const MAP: &str = "strip.geojson --counts red,blue --size people";

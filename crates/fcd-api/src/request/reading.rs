//! How to read a map or a graph that is not in our own format.

use std::fmt;
use std::path::PathBuf;

use fcd_io::{Adjacency, Colors, DecimalMark, Loss, Pair, Reader};
use serde::{Serialize, Serializer};

use super::spec::{Parse, options};
use super::values::choice;

options! {
    /// The serde form is part of a batch's fingerprint, and so must not change.
    #[derive(Serialize)]
    read: ReadOptions {
        /// Columns of counts, one for each colour (such as votes by party); each may be a sum A+B or
        /// NAME=A+B, or a nested a.b.c
        counts: Vec<CountColumn> = Columns "A,B,...";
        /// One column that names each vertex's colour
        color: Option<String> = Columns "COL";
        /// The column of sizes (population) [default: the sum of the counts]
        size: Option<String> = Columns "COL";
        /// The column of ids
        id: Option<String> = Columns "COL";
        /// What an empty, null or NaN count means [default: error]
        #[serde(serialize_with = "or_error")]
        missing: Option<Missing> = Columns "HOW";
        /// Whether 1.234 is a fraction (point) or thousands (comma) [default: detected]
        decimal_mark: Option<Mark> = Columns "MARK";
        /// The encoding of text files, such as windows-1250 [default: UTF-8]
        encoding: Option<String> = Columns "NAME";
        /// The layer, sheet or zipped file to read where a file has several; may be repeated
        layer: Vec<String> = Columns "NAME";
        /// Leave out the units whose value matches, such as water; * is any text; may be repeated
        exclude: Vec<Pattern> = Columns "COL=PATTERN";
        /// Keep only the units whose value matches, such as those of one city; may be repeated
        include: Vec<Pattern> = Columns "COL=PATTERN";
        /// Add the units of this map to those of the input; may be repeated
        #[serde(serialize_with = "count", skip_serializing_if = "Vec::is_empty")]
        add_map: Vec<PathBuf> = Columns "FILE";
        /// Add the columns of this table or map, matched by id; may be repeated
        #[serde(skip)]
        join: Vec<PathBuf> = Columns "FILE";
        /// The joined file's column of ids [default: the one that matches]
        join_id: Option<String> = Columns "COL";
        /// Keep only the rows of joined files whose value matches, such as one contest's; may be repeated
        join_where: Vec<Pattern> = Columns "COL=PATTERN";
        /// Take the columns of larger areas: labels go to their units, and counts are shared by size; may be repeated
        #[serde(serialize_with = "count", skip_serializing_if = "Vec::is_empty")]
        spread: Vec<PathBuf> = Columns "FILE";
        /// The column by which plans name the units; it may repeat, as a block's precinct does
        plan_id: Option<String> = Columns "COL";
        /// Go ahead with a loss that an error has named; may be repeated
        #[serde(skip)]
        accept: Vec<Loss> = Columns "NAME";
        /// Take the edges from this file: id pairs, lists of neighbours, a matrix or any graph
        #[serde(skip)]
        edges: Option<PathBuf> = Neighbours "FILE";
        /// Add the edges in this file to those of the input; may be repeated
        #[serde(serialize_with = "count", skip_serializing_if = "Vec::is_empty")]
        add_edges: Vec<PathBuf> = Neighbours "FILE";
        /// Whether polygons must share a side (rook) or only a point (queen) [default: rook]
        #[serde(serialize_with = "or_rook")]
        adjacency: Option<Touch> = Neighbours "RULE";
        /// Count polygons as touching across gaps up to this wide, in the map's units
        snap: Option<Distance> = Neighbours "DISTANCE";
        /// Make the units with these two ids neighbours; may be repeated
        link: Vec<Pair> = Neighbours "A,B";
        /// Remove the edge between the units with these two ids; may be repeated
        unlink: Vec<Pair> = Neighbours "A,B";
        /// Join each island to its nearest neighbour, in its own district of the start plan if there is one
        link_islands: bool = Neighbours "";
    }
}

choice!(Missing { Error = "error", Zero = "zero" });
choice!(Mark { Point = "point", Comma = "comma" });
choice!(Touch { Rook = "rook", Queen = "queen" });

#[derive(Clone, Debug, Serialize)]
pub(crate) struct CountColumn(pub(crate) String);

/// A column, and what its values have to match.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Pattern(pub(crate) String, pub(crate) String);

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Distance(f64);

impl Parse for CountColumn {
    const TAKES_COMMAS: bool = true;

    fn parse(text: &str) -> Result<CountColumn, String> {
        Ok(CountColumn(text.into()))
    }
}

impl Parse for Pattern {
    fn parse(text: &str) -> Result<Pattern, String> {
        let (column, pattern) = text.split_once('=').ok_or("expected a column, = and a pattern")?;
        Ok(Pattern(column.into(), pattern.into()))
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.0, self.1)
    }
}

impl Parse for Distance {
    fn parse(text: &str) -> Result<Distance, String> {
        let distance = text.parse().ok().filter(|distance| (0.0..f64::MAX).contains(distance));
        distance.map(Distance).ok_or_else(|| "expected a distance, 0 or more".into())
    }
}

impl Parse for Loss {
    fn parse(text: &str) -> Result<Loss, String> {
        let loss = Loss::ALL.iter().copied().find(|loss| loss.name() == text);
        loss.ok_or_else(|| format!("expected {}", Self::choices().join(" or ")))
    }

    fn choices() -> Vec<&'static str> {
        Loss::ALL.iter().map(|loss| loss.name()).collect()
    }
}

impl Parse for Pair {
    /// The pair is a row of CSV, so that an id with a comma can be put in quotes. Without quotes,
    /// the units' ids decide which comma parts the two.
    fn parse(text: &str) -> Result<Pair, String> {
        let mut quoted = false;
        let cells = text.split(|c| {
            quoted ^= c == '"';
            c == ',' && !quoted
        });
        let unquote = |cell: &str| match cell.strip_prefix('"').and_then(|it| it.strip_suffix('"'))
        {
            Some(inner) => inner.replace("\"\"", "\""),
            None => cell.trim_matches('"').into(),
        };
        let ids: Vec<String> = cells.map(|cell| unquote(cell.trim())).collect();
        if ids.len() > 2 && !text.contains('"') {
            return Ok(Pair::Unsplit(text.into()));
        }
        ids.try_into()
            .map(Pair::Ids)
            .map_err(|_| "expected two ids with a comma between them".into())
    }
}

fn or_error<S: Serializer>(missing: &Option<Missing>, out: S) -> Result<S::Ok, S::Error> {
    missing.unwrap_or(Missing::Error).serialize(out)
}

fn or_rook<S: Serializer>(touch: &Option<Touch>, out: S) -> Result<S::Ok, S::Error> {
    touch.unwrap_or(Touch::Rook).serialize(out)
}

/// A batch knows a file by its content and its role, and not by where it lies.
fn count<S: Serializer>(files: &[PathBuf], out: S) -> Result<S::Ok, S::Error> {
    out.serialize_u64(files.len() as u64)
}

impl ReadOptions {
    pub(crate) fn reader(&self) -> Reader {
        let options = self.clone();
        let pairs = |all: Vec<Pattern>| {
            all.into_iter().map(|Pattern(column, pattern)| [column, pattern]).collect()
        };
        let mut reader = Reader::default();
        reader.colors = match options.color {
            Some(column) => Colors::Labels(column),
            None if options.counts.is_empty() => Colors::Unchosen,
            None => {
                Colors::Counts(options.counts.into_iter().map(|CountColumn(name)| name).collect())
            }
        };
        reader.size = options.size;
        reader.id = options.id;
        reader.missing_as_zero = options.missing == Some(Missing::Zero);
        reader.decimal_mark = options.decimal_mark.map(|mark| match mark {
            Mark::Point => DecimalMark::Point,
            Mark::Comma => DecimalMark::Comma,
        });
        reader.encoding = options.encoding;
        reader.layers = options.layer;
        reader.excludes = pairs(options.exclude);
        reader.includes = pairs(options.include);
        reader.added_maps = options.add_map;
        reader.joins = options.join;
        reader.join_id = options.join_id;
        reader.edges = options.edges;
        reader.added_edges = options.add_edges;
        reader.join_where = pairs(options.join_where);
        reader.spreads = options.spread;
        reader.plan_id = options.plan_id;
        reader.accepted = options.accept;
        reader.adjacency = options.adjacency.map(|touch| match touch {
            Touch::Rook => Adjacency::Rook,
            Touch::Queen => Adjacency::Queen,
        });
        reader.snap = options.snap.map_or(0.0, |Distance(distance)| distance);
        reader.links = options.link;
        reader.unlinks = options.unlink;
        reader.link_islands = options.link_islands;
        reader
    }
}

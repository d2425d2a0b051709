//! The fewest splits of counties, and of precincts on a map of census blocks.

use anyhow::Result;

use fcd_core::{Criteria, Graph, Instance, Percent, Rules};

use super::runs::{Bench, Run};
use super::{Table, measure, per_seed, short};

/// A name, then the file and its number of districts.
pub(super) const STATES: &str = "\
alabama league/AL.json -k 7
iowa league/IA.json -k 4
indiana league/IN.json -k 9
maryland league/MD.json -k 8
new-mexico league/NM.json -k 3
tennessee league/TN.json -k 9
wisconsin league/WI.json -k 8
georgia large/GA.json -k 14
north-carolina large/NC.json -k 14
ohio large/OH.json -k 15";
pub(super) const COUNTIES: &str = "--size POP --tolerance 0.5% --region COUNTY";

const BLOCKS: &str =
    "connecticut-blocks blocks/CT_blocks.csv.gz --edges blocks/CT_edges.csv.gz -k 5";
const PRECINCTS: &str = "--size POP --min-size 721188 --max-size 721189 --region VTD";

/// The splits, cut edges and wins of the volunteers' most proportional plans.
const TIGHT: &str = "\
maryland league/MD.json -k 8 --max-splits 5 --max-cut-edges 362 --wins DEM=6
tennessee league/TN.json -k 9 --max-splits 3 --max-cut-edges 407 --wins DEM=3";

const GENERATED_BLOCKS: [usize; 3] = [50_000, 150_000, 500_000];
/// As in Connecticut: its districts, and about the blocks of a precinct and the people of a block.
const DISTRICTS: usize = 5;
const BLOCKS_PER_PRECINCT: usize = 64;
const PEOPLE_PER_BLOCK: u64 = 70;

pub(super) fn run(bench: &Bench<'_>) -> Result<()> {
    let mut table = Table::new("splits", &["map", "splits", "floor", "seconds"]);
    for (maps, rules) in [(STATES, COUNTIES), (BLOCKS, PRECINCTS)] {
        for (name, input) in bench.args.select(maps) {
            let instance = bench.convert(name, &format!("{input} {rules}"))?;
            let runs =
                bench.solve_seeds(&instance, bench.args.short_wait(), "--objective splits")?;
            table.row(&[
                name.to_owned(),
                per_seed(runs.iter().map(|run| measure(run.splits))),
                per_seed(runs.iter().map(|run| measure(run.bound.map(|floor| floor as u64)))),
                per_seed(runs.iter().map(|run| short(run.solving))),
            ]);
        }
    }
    let mut table = Table::new("tight limits", &["map", "close seats", "ceiling"]);
    for (name, input) in bench.args.select(TIGHT) {
        let instance = bench.convert(name, &format!("{input} {COUNTIES} --counts DEM,REP"))?;
        let runs = bench.solve_seeds(&instance, bench.args.short_wait(), "--objective close")?;
        table.row(&[
            name.to_owned(),
            per_seed(runs.iter().map(|run| measure(run.close))),
            per_seed(runs.iter().map(Run::whole_bound)),
        ]);
    }
    Ok(())
}

/// How long the first plan takes that is equal to one person, with a split for each district but one.
pub(super) fn blocks(bench: &Bench<'_>) -> Result<()> {
    let mut table = Table::new("blocks", &["blocks", "splits", "seconds", "MB"]);
    let path = bench.folder.path().join("blocks.msgpack");
    for blocks in GENERATED_BLOCKS {
        let instance = generated(blocks)?;
        fcd_io::write_atomically(&path, |out| fcd_io::Encoding::MessagePack.write(&instance, out))?;
        let runs = bench.solve_seeds(&path, bench.args.seconds, "")?;
        table.row(&[
            measure(Some(blocks as u64)),
            per_seed(runs.iter().map(|run| measure(run.splits))),
            per_seed(runs.iter().map(|run| short(run.solving))),
            format!("{:.0}", bench.memory(&path, bench.args.seconds)?),
        ]);
    }
    Ok(())
}

/// A town whose units are blocks, in precincts that are the cells of a grid.
fn generated(blocks: usize) -> Result<Instance> {
    let town = fcd_generate::town(blocks, 1)?;
    let units = town.graph();
    let columns = (blocks / BLOCKS_PER_PRECINCT).isqrt();
    let mut cells = vec![[0; 2]; blocks];
    for axis in 0..2 {
        let place = |v: usize| units.position(v).map_or(0.0, |position| position[axis]);
        let mut order: Vec<usize> = (0..blocks).collect();
        order.sort_by(|&u, &v| place(u).total_cmp(&place(v)));
        for (rank, v) in order.into_iter().enumerate() {
            cells[v][axis] = rank * columns / blocks;
        }
    }
    let mut builder = Graph::builder();
    for (v, [column, row]) in cells.into_iter().enumerate() {
        // The last digits of the town's sizes are as good as random.
        builder.add_vertex([], Some(units.size(v) % (2 * PEOPLE_PER_BLOCK)));
        builder.set_region(v, &format!("{column}-{row}"));
    }
    for (u, v) in units.edges() {
        builder.add_edge(u, v);
    }
    let graph = builder.build()?;
    let mut criteria = Criteria::default();
    criteria.max_splits = Some(DISTRICTS - 1);
    // Every plan is within this margin, so the run ends with the first that keeps the rules.
    criteria.max_margin_percent = Some(Percent::WHOLE);
    let share = graph.total_size() / DISTRICTS as u64;
    let rules = Rules::new(DISTRICTS).with_min_size(share).with_max_size(share + 1);
    Ok(Instance::new(graph, rules.with_criteria(criteria))?)
}

//! `generate`: seeded instances, maps and sources for the gadgets.

use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use fcd_core::Draft;
use fcd_generate::{Family, Recipe};
use fcd_io::{Encoding, FileKind};
use fcd_reductions::{BalancedPartition, GridTiling, NaeFormula};

use crate::flags::{Flags, Selection};
use crate::{Exit, terminal};

/// Make a seeded instance, a town, or a source for `reduce`
#[derive(clap::Args)]
#[command(subcommand_value_name = "FAMILY", subcommand_help_heading = "Families")]
#[command(disable_help_subcommand = true)]
pub(crate) struct Args {
    #[command(subcommand)]
    what: What,
    /// The same seed and options give the same output
    #[arg(long, value_name = "N", default_value_t = 0, global = true)]
    seed: u64,
    /// The file to write; - is standard output
    #[arg(short, long, value_name = "FILE", default_value = "-", global = true)]
    output: PathBuf,
    /// Replace even a file that fcd could not have written
    #[arg(long, global = true)]
    force: bool,
}

#[derive(clap::Subcommand)]
enum What {
    /// A path
    Path(GraphArgs),
    /// A cycle
    Cycle(GraphArgs),
    /// One centre with leaves
    Star(GraphArgs),
    /// A path with leaves
    Caterpillar(GraphArgs),
    /// A deep, narrow tree
    Tree(GraphArgs),
    /// A tree with up to three more edges
    NearTree(GraphArgs),
    /// Three paths with common ends
    Theta(GraphArgs),
    /// A grid three vertices wide
    Strip(GraphArgs),
    /// Up to five hubs that cover every edge
    Hubs(GraphArgs),
    /// A grid, square if the number of vertices is
    Grid(GraphArgs),
    /// A random tree with about as many random edges again
    Random(GraphArgs),
    /// A GeoJSON map of precincts with population, votes, wards, council districts and schools
    Town {
        /// The number of precincts
        #[arg(short = 'n', long, value_name = "N", default_value_t = 300)]
        precincts: usize,
    },
    /// A formula for `reduce nae3sat`, in DIMACS CNF
    Nae3sat {
        /// The number of variables
        #[arg(short = 'n', long, value_name = "N", default_value_t = 5)]
        variables: usize,
        /// The number of clauses [default: two a variable]
        #[arg(long, value_name = "N")]
        clauses: Option<usize>,
        /// Make sure that it has a solution
        #[arg(long)]
        planted: bool,
    },
    /// A grid for `reduce grid-tiling`, in JSON
    GridTiling {
        /// The number of cells along a side
        #[arg(long, value_name = "N", default_value_t = 2)]
        side: usize,
        /// The number of tiles in a cell
        #[arg(long, value_name = "N", default_value_t = 3)]
        tiles: usize,
        /// The largest entry of a tile
        #[arg(long, value_name = "N", default_value_t = 3)]
        values: u32,
        /// Make sure that it has a solution
        #[arg(long)]
        planted: bool,
    },
    /// A graph for `reduce balanced-partition`, in PACE format
    BalancedPartition {
        /// The number of vertices
        #[arg(short = 'n', long, value_name = "N", default_value_t = 12)]
        vertices: usize,
        /// The most edges beyond those of a tree
        #[arg(long, value_name = "N", default_value_t = 2)]
        extra_edges: usize,
        /// Make sure that it has a solution
        #[arg(long)]
        planted: bool,
    },
}

const DEFAULT_DISTRICTS: usize = 4;

#[derive(clap::Args)]
#[command(mut_args(reword))]
struct GraphArgs {
    /// The number of vertices
    #[arg(short = 'n', long, value_name = "N", default_value_t = 36)]
    vertices: usize,
    /// The number of colours
    #[arg(long, value_name = "N", default_value_t = 2, alias = "colours")]
    colors: usize,
    /// Colour around a hidden plan, and set the tightest rules that it keeps
    #[arg(long, conflicts_with_all = ["max_margin", "tolerance", "min_size", "max_size"])]
    planted: bool,
    /// Make this many, with seeds counting up, as a stream for `batch`
    #[arg(long, value_name = "N", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    instances: u64,
    #[command(flatten)]
    rules: Flags<GraphArgs>,
}

impl Selection for GraphArgs {
    fn takes(spec: &fcd_api::Spec) -> bool {
        spec.group == fcd_api::Group::PaperRules
    }
}

/// The rules are shared with commands that read a file, which this one does not.
fn reword(arg: clap::Arg) -> clap::Arg {
    let heading = arg.get_help_heading().map(|_| "Rules");
    match arg.get_id().as_str() {
        "k" => arg.help(format!("The number of districts [default: {DEFAULT_DISTRICTS}]")),
        _ => arg,
    }
    .help_heading(heading)
}

pub(crate) fn run(Args { what, seed, output, force }: Args) -> Result<Exit> {
    fcd_api::check_destination(&output, [])?;
    let check = |kind| fcd_api::check_replacement(&output, kind, force);
    let graphs = |family, args: GraphArgs| {
        check(FileKind::Instance)?;
        args.write(family, seed, &output)
    };
    let text = |source: &dyn Display| {
        require_text(&output)?;
        check(FileKind::Generated)?;
        terminal::write_to(&output, |out| write!(out, "{source}"))
    };
    match what {
        What::Path(args) => graphs(Family::Path, args),
        What::Cycle(args) => graphs(Family::Cycle, args),
        What::Star(args) => graphs(Family::Star, args),
        What::Caterpillar(args) => graphs(Family::Caterpillar, args),
        What::Tree(args) => graphs(Family::Tree, args),
        What::NearTree(args) => graphs(Family::NearTree, args),
        What::Theta(args) => graphs(Family::Theta, args),
        What::Strip(args) => graphs(Family::Strip, args),
        What::Hubs(args) => graphs(Family::Hubs, args),
        What::Grid(args) => graphs(Family::Grid, args),
        What::Random(args) => graphs(Family::Random, args),
        What::Town { precincts } => {
            require_text(&output)?;
            check(FileKind::Generated)?;
            let town = fcd_generate::town(precincts, seed)?;
            terminal::write_to(&output, |out| {
                fcd_api::write_labelled_map(town.graph(), |v| town.outline(v), &town.columns(), out)
            })
        }
        What::Nae3sat { variables, clauses, planted } => {
            let make = if planted { NaeFormula::planted } else { NaeFormula::random };
            text(&make(variables, clauses.unwrap_or(variables.saturating_mul(2)), seed)?)
        }
        What::GridTiling { side, tiles, values, planted } => {
            let make = if planted { GridTiling::planted } else { GridTiling::random };
            text(&make(side, tiles, values, seed)?)
        }
        What::BalancedPartition { vertices, extra_edges, planted } => {
            let make = if planted { BalancedPartition::planted } else { BalancedPartition::random };
            text(&make(vertices, extra_edges, seed)?)
        }
    }?;
    Ok(Exit::Success)
}

fn require_text(output: &Path) -> Result<()> {
    let packed = Encoding::of(output) == Some(Encoding::MessagePack);
    ensure!(!packed, "{}: this family is written as text, not as MessagePack", output.display());
    Ok(())
}

impl GraphArgs {
    fn write(&self, family: Family, first_seed: u64, output: &Path) -> Result<()> {
        let encoding = terminal::encoding_of(output)?;
        if self.instances > 1 && terminal::has_extension(output, "json") {
            bail!("{}: several instances need a .jsonl or .msgpack file", output.display());
        }
        // A bad request fails at any seed, so it is refused before anything is written.
        let first = self.draft(family, first_seed)?;
        terminal::write_to(output, |out| {
            encoding.write(&first, &mut *out)?;
            (1..self.instances).try_for_each(|offset| {
                let draft = self.draft(family, first_seed.wrapping_add(offset));
                encoding.write(&draft.map_err(io::Error::other)?, &mut *out)
            })
        })
    }

    fn draft(&self, family: Family, seed: u64) -> Result<Draft> {
        let recipe = Recipe::new(family, self.vertices).with_colors(self.colors).with_seed(seed);
        let fallback_k = DEFAULT_DISTRICTS.min(self.vertices);
        let mut draft = self.rules.request.draft_of(recipe.graph()?, fallback_k)?;
        if self.planted {
            draft = Draft::from(&recipe.planted(draft.k.unwrap_or(fallback_k))?.0);
        }
        draft.name = Some(format!("{}-{}-seed{seed}", family.name(), self.vertices));
        Ok(draft)
    }
}

//! The search's tuning constants, by phase.
//!
//! A typical step is what moving a typical vertex does to a total. Measuring in those, and in
//! temperatures, lets one value suit every map and level.

/// What each round is for, how long it takes and what it aims at.
pub(crate) mod rounds {
    use crate::search::config::Ramp;

    /// A cycle's least steps per vertex and arc.
    pub(crate) const STEPS_PER_ITEM: f64 = 800.0;
    /// On a huge graph the first plan has to come sooner: after these steps, and so many per item.
    pub(crate) const HUGE_GRAPH_STEPS: (f64, f64) = (2e8, 100.0);
    /// Cycles grow to so many times the least effort, and even on a small graph to so many steps.
    pub(crate) const MOST_GROWTH: f64 = 16.0;
    pub(crate) const LONG_CYCLE: f64 = 5e7;
    /// The rounds in which the longest restart doubles. They grow slowly, since many short ones win.
    pub(crate) const RESTARTS_PER_DOUBLING: f64 = 6.0;
    /// Once the best plan all but meets the goal, only a restart aims at what is left.
    pub(crate) const WEIGHT_OF_RESTARTS_WHEN_NEAR: f64 = 8.0;
    /// With fewer districts, a neighbourhood would be most of the map.
    pub(crate) const DISTRICTS_FOR_LNS: usize = 4;
    /// A map with so many districts is a chamber: a fresh start always goes wrong somewhere.
    pub(crate) const DISTRICTS_OF_A_CHAMBER: usize = 24;

    /// How the kinds of round share the time, and what they start from.
    pub(crate) struct Mix {
        /// After this many rounds of restarts, they get as much time as the rest.
        pub(crate) even_after_restarts: f64,
        /// They never stop altogether, since one may still meet the bound.
        pub(crate) least_weight_of_restarts: f64,
        /// The time for large-neighbourhood search against that for improving the whole plan.
        pub(crate) weight_of_lns: f64,
        /// The rounds of either in which the longest doubles.
        pub(crate) rounds_per_doubling: f64,
        /// How often a cycle of each starts from the districts as they are, and not afresh.
        pub(crate) from_best: f64,
        pub(crate) from_current: f64,
        /// The districts of a neighbourhood. Small ones are quick, and large ones can reroute long arms.
        pub(crate) districts: Ramp,
    }

    pub(crate) const USUAL: Mix = Mix {
        even_after_restarts: 5.0,
        least_weight_of_restarts: 0.15,
        weight_of_lns: 2.0,
        rounds_per_doubling: 2.0,
        from_best: 0.6,
        from_current: 0.3,
        districts: Ramp(3.5, 24.0),
    };

    /// For close districts, what one part of a chamber has gained is worth keeping. For margins this
    /// mix is ahead for some seconds, but then stays with arms that restarts would reroute.
    pub(crate) const CHAMBER: Mix = Mix {
        even_after_restarts: 0.1,
        least_weight_of_restarts: 0.02,
        weight_of_lns: 1.0,
        rounds_per_doubling: 4.0,
        from_best: 1.0,
        from_current: 0.8,
        districts: Ramp(6.0, 40.0),
    };

    /// The share of the gap to the goal that an improving cycle tries to close.
    pub(crate) const GAIN: Ramp = Ramp(0.03, 1.0);
    /// The floor on splits is seldom near, and a price that keeps rising freezes the walk.
    pub(crate) const GAIN_IN_SPLITS: Ramp = Ramp(0.01, 0.3);
    /// A plan this many typical steps from the goal lacks only the luck of an exact trade. Restarts then
    /// get most rounds, and rebalancing most of their steps: annealing gets one part in so many.
    pub(crate) const LAST_VOTES: f64 = 0.1;
    pub(crate) const PARTS_FOR_ANNEALING: u64 = 4;
    /// A cycle never needs more steps than this times the square of the number of vertices.
    pub(crate) const STEPS_PER_PAIR: u64 = 10_000;
}

/// The second way to a close district.
pub(crate) mod relaxed_splits {
    use crate::search::config::Ramp;

    /// Its steps against those of the main descent, which has usually stalled.
    pub(crate) const WEIGHT: u64 = 3;
    /// Its cycles redraw the whole plan. With more districts, neighbourhoods gain more.
    pub(crate) const MOST_DISTRICTS: usize = 16;
    /// A cycle's effort, against the usual least. Many short cycles save more splits than a few long ones.
    pub(crate) const EFFORT: Ramp = Ramp(0.375, 0.56);
}

/// Clusters of whole regions.
pub(crate) mod clusters {
    /// A round's steps on the walk against a cycle's least effort. Where regions are few, they are at
    /// most so many times the least effort on the graph of regions.
    pub(crate) const EFFORT: f64 = 1.0;
    pub(crate) const EFFORT_ON_REGIONS: f64 = 30.0;
    /// A try to cut a cluster in two draws trees for as long as so many passes over it take.
    pub(crate) const CARVING_TREES: f64 = 2.0;
    /// After so many it is given up. Sizes that are equal to one person take a few.
    pub(crate) const CARVING_TRIES: usize = 20;
    /// The most carvings of the same clusters. Other clusters are then the better bet.
    pub(crate) const CARVINGS: usize = 4;
    /// Their steps against those of the annealer: while their plans are as good as any, and otherwise.
    pub(crate) const WEIGHT_WHEN_AHEAD: f64 = 6.0;
    pub(crate) const WEIGHT_WHEN_BEHIND: f64 = 0.25;
    /// Under a limit on splits the annealer has so many rounds to itself, which do if it is loose.
    pub(crate) const ROUNDS_BEFORE: u32 = 1;
    /// More clusters at once are seldom cut into as many again.
    pub(crate) const MOST_MERGED: usize = 3;
    /// The trees drawn for one merger. One in some dozens fits a tolerance of 1%.
    pub(crate) const TREES: usize = 30;
    /// How often a merger may lose a cluster, so that the walk leaves a dead end.
    pub(crate) const SETBACK: f64 = 0.01;
    /// Two pieces of a region are joined if one is among so many nearest to the other.
    pub(crate) const FARTHEST_PIECE: usize = 50;
}

/// Redrawing two districts.
pub(crate) mod recombination {
    use crate::search::config::Ramp;

    /// Its steps for each step on single moves, which do the fine work.
    pub(crate) const WEIGHT: Ramp = Ramp(0.1, 0.35);
    /// Trees are drawn for as long as so many passes over the pair take.
    pub(crate) const TREES: f64 = 4.0;
    /// The fewest inner trees for one outer tree.
    pub(crate) const INNER_TREES: usize = 2;
    /// A cut may miss the sizes by so many typical steps, which single moves soon make up for.
    pub(crate) const SLACK: f64 = 1.5;
}

/// Cycles that seek close districts. The shortfall budget is in typical steps for each vertex of a district, so 1 is
/// about what a lopsided district lacks.
pub(crate) mod seats {
    use crate::search::config::Ramp;

    /// The shortfall budget at the end of each level, and how many times that a level starts with.
    pub(crate) const LAST_SHORTFALL_BUDGET: Ramp = Ramp(1.0, 4.0);
    pub(crate) const FALL_OF_SHORTFALL_BUDGET: f64 = 3.0;
    /// A split that costs so many temperatures halves it.
    pub(crate) const DEAR_SPLIT: f64 = 100.0;
    /// The splits for each district that are kept back for settling.
    pub(crate) const RESERVE: f64 = 0.04;

    /// Settling: its effort against that of all levels, the course of its shortfall budget, and the penalty weight
    /// at its end, at which no size is off any more.
    pub(crate) const SETTLING_EFFORT: f64 = 0.6;
    pub(crate) const SETTLING_SHORTFALL_BUDGET: Ramp = Ramp(0.2, 0.01);
    pub(crate) const SETTLED_PENALTY_WEIGHT: f64 = 300.0;
    /// Few recombinations suit penalties so heavy, so they get this share of their usual steps.
    pub(crate) const SETTLING_RECOMBINATION: f64 = 0.5;
}

/// Large-neighbourhood search.
pub(crate) mod lns {
    use crate::search::config::Ramp;

    /// Threads wait for each other less if each has several neighbourhoods. Together those take up to
    /// one in so many districts, so that they can be disjoint.
    pub(crate) const MOST_PER_THREAD: usize = 4;
    pub(crate) const SPARSENESS: usize = 3;

    /// For a worst-case goal: of this many random neighbourhoods, the one with most to gain is taken.
    pub(crate) const CANDIDATES: usize = 16;
    /// A district is critical if it costs at least this share of the worst.
    pub(crate) const CRITICAL: f64 = 0.9;
    /// How often a neighbourhood is around a critical district. The others make room.
    pub(crate) const FOCUS: f64 = 0.6;
    /// Random steps to a neighbouring district, per district wanted, before fewer have to do.
    pub(crate) const TRIES_PER_DISTRICT: usize = 50;

    /// The share of the gap to a neighbourhood's bound that its cycle tries to close.
    pub(crate) const GAIN: Ramp = Ramp(0.06, 1.0);
    /// How often a cycle tries for more close districts. The others try to save a split.
    pub(crate) const SEEKS_GAIN: f64 = 0.7;
    /// A neighbourhood with so many districts to gain is as promising as any.
    pub(crate) const ENOUGH_TO_GAIN: u64 = 3;
    /// A cycle's effort, against the least for a whole problem of that size.
    pub(crate) const EFFORT: Ramp = Ramp(0.4, 1.0);
    /// Rebalancing gets less than usual, since another neighbourhood is the better bet.
    pub(crate) const REBALANCING: f64 = 0.4;
}

/// Compact plans and frontiers.
pub(crate) mod pareto {
    /// Tidying ends by itself after this many rounds without a gain, or as many again as the last gain
    /// took if that is more.
    pub(crate) const IDLE_ROUNDS: u32 = 300;
    /// On a small graph, so many idle rounds per vertex are enough.
    pub(crate) const IDLE_ROUNDS_PER_VERTEX: u32 = 2;
    /// The idle rounds after which a frontier leaves one cost for the next. It doubles with each sweep.
    pub(crate) const FIRST_PATIENCE: u32 = 4;
    /// Costs aimed at between the two ends of a frontier.
    pub(crate) const RUNGS: u32 = 10;
}

/// What a cycle draws for itself, and how it shares out its effort.
pub(crate) mod cycle {
    use crate::search::config::Ramp;

    /// The ranges that a cycle draws from.
    pub(crate) struct Ranges {
        /// Vertices per district on the coarsest level.
        pub(crate) detail: Ramp,
        pub(crate) first_temperature: Ramp,
        /// `None` for no cooling.
        pub(crate) last_temperature: Option<f64>,
        /// At the end of each level, and what share of that a level starts with.
        pub(crate) penalty_weight: Ramp,
        pub(crate) softening: f64,
        /// How often districts start as disjoint paths, where there is room for them.
        pub(crate) paths: f64,
    }

    /// The finest level starts this far along the cycle's cooling, and each level cools all the way.
    pub(crate) const COOLING_BY_LEVEL: f64 = 0.4;
    /// With fewer vertices per district than this, disjoint paths are too few and too alike to rely on.
    pub(crate) const ROOM_FOR_A_PATH: usize = 10;

    /// Near the temperature at which boundaries melt, where arms form and move freely.
    pub(crate) const TANGLED: Ranges = Ranges {
        detail: Ramp(120.0, 260.0),
        first_temperature: Ramp(0.16, 0.26),
        last_temperature: None,
        penalty_weight: Ramp(1.0, 5.0),
        softening: 0.25,
        paths: 0.9,
    };

    /// From coarse and soft to cold, which leaves short boundaries and whole regions.
    pub(crate) const TIDY: Ranges = Ranges {
        detail: Ramp(15.0, 150.0),
        first_temperature: Ramp(0.15, 0.3),
        last_temperature: Some(0.06),
        penalty_weight: Ramp(0.3, 3.0),
        softening: 0.05,
        paths: 0.5,
    };

    /// Warmer and heavier, since a district that is barely won can change shape only by trades.
    pub(crate) const TIDY_SEATS: Ranges =
        Ranges { first_temperature: Ramp(0.24, 0.48), penalty_weight: Ramp(0.6, 6.0), ..TIDY };

    /// Heavier penalties, so that a district which barely passes is not lost to the price of splits.
    pub(crate) const RELAXED_SPLITS: Ranges = Ranges { penalty_weight: Ramp(1.2, 12.0), ..TIDY };

    /// Heavy penalties, and still warm at the end, so that districts on the edge of their band keep trading.
    pub(crate) const SEATS: Ranges = Ranges {
        detail: Ramp(20.0, 100.0),
        first_temperature: Ramp(0.13, 0.21),
        last_temperature: Some(0.08),
        penalty_weight: Ramp(6.0, 16.0),
        ..TIDY
    };

    /// Few vertices move, so there is little for coarse levels to do.
    pub(crate) const LEAST_CHANGE: Ranges = Ranges {
        detail: Ramp(400.0, 4000.0),
        first_temperature: Ramp(0.2, 0.2),
        paths: 0.0,
        ..TANGLED
    };

    /// From loose to cold under a fixed price on distance, so that the multipliers on sizes can settle.
    pub(crate) const SITES: Ranges = Ranges {
        first_temperature: Ramp(0.2, 1.2),
        last_temperature: Some(0.05),
        penalty_weight: Ramp(1.0, 8.0),
        ..LEAST_CHANGE
    };

    /// How often the target of a worst-case goal is let go to what can be reached. Such a cycle has softer
    /// penalties on leads, by a factor in this range, and a mean force that rises to one in the next.
    pub(crate) const FLOATING: f64 = 0.7;
    pub(crate) const LEAD_SOFTENING: Ramp = Ramp(0.1, 0.5);
    pub(crate) const LAST_MEAN_FORCE: Ramp = Ramp(5.0, 25.0);
    /// The factor by which it rises on each level.
    pub(crate) const GROWTH_OF_FORCE: f64 = 15.0;
    /// Typical steps off the aim at which a district gets a path move. Those spoil shapes, so where shape
    /// is the goal they are a last resort.
    pub(crate) const WALLED_IN: Ramp = Ramp(0.5, 6.0);
    pub(crate) const WALLED_IN_FOR_SHAPE: f64 = 4.0;

    /// Typical steps off the aim, beyond which rebalancing has no chance.
    pub(crate) const OUT_OF_REACH: f64 = 15.0;
    /// Finding disjoint paths to start from may take one part in so many of the effort.
    pub(crate) const PARTS_FOR_PATHS: u64 = 4;
    /// An aim that was missed is eased to the cost reached and one part in so many more.
    pub(crate) const PARTS_OF_EASING: u64 = 8;
    /// The walk at an eased aim takes one part in so many of the effort.
    pub(crate) const PARTS_FOR_EASING: u64 = 6;
    /// After meeting an aim, the next is lower by at most this many typical steps.
    pub(crate) const DESCENT: f64 = 0.2;
}

/// Which vertices merge, and when that ends.
pub(crate) mod coarsening {
    /// So many arcs make a vertex as bulky as a typical size does.
    pub(crate) const ARCS_PER_STEP: f64 = 4.0;
    /// Ratings are multiplied by up to this at random, so that each cycle has a hierarchy of its own.
    pub(crate) const NOISE: f64 = 1.5;
    /// A vertex with no more neighbours may join a finished pair. Leaves would otherwise never merge.
    pub(crate) const LEAF_DEGREE: usize = 2;

    /// No vertex grows beyond this many times the mean size on the coarsest level.
    pub(crate) const LARGEST_VERTEX: i64 = 3;
    /// Another level would overshoot if the last has fewer than this times the vertices wanted.
    pub(crate) const NEAR_ENOUGH: f64 = 4.0 / 3.0;
    /// A level that keeps more than this share of the vertices is not worth its time.
    pub(crate) const LEAST_SHRINKING: f64 = 0.9;
}

/// Initial partitions.
pub(crate) mod initial {
    /// A path to one pinned vertex can cut off another, so routing is repeated, up to this often.
    pub(crate) const ROUNDS: usize = 12;
    /// A path's cost per vertex is multiplied by up to this at random, so that another try differs.
    pub(crate) const NOISE: f64 = 3.0;
}

/// The walk and its path moves.
pub(crate) mod annealing {
    use crate::search::config::Ramp;

    /// Arcs looked at to tell whether a vertex can leave. Enough to go round a face of a map.
    pub(crate) const NEARBY: usize = 48;

    /// A path move needs some sweeps to be absorbed before the next.
    pub(crate) const SWEEPS_PER_PATH_MOVE: u64 = 12;
    /// The ends of paths are set free this often, and so stay for one or two of those intervals.
    pub(crate) const SWEEPS_ANCHORED: u64 = 2 * SWEEPS_PER_PATH_MOVE;
    /// After this share of a level, the walk would have no time to absorb a path move.
    pub(crate) const LAST_PATH_MOVE: f64 = 0.8;
    /// The conditions change in steps of this share of a level. On a small graph, working them out for
    /// each sweep would take as long as the sweep.
    pub(crate) const STAGE: f64 = 0.005;

    /// An articulation vertex is offered a move once in 2 to the power of this many sweeps, since that
    /// takes a search for what hangs on it.
    pub(crate) const ARTICULATION_ODDS: u32 = 4;

    /// On a larger graph, copying the plan at each step of a long descent would take most of the time.
    /// It is then looked at after each sweep.
    pub(crate) const MOST_VERTICES_TO_COPY_OFTEN: usize = 20_000;

    /// The end of a path is rated by itself and up to this many of its neighbours.
    pub(crate) const NEIGHBORS_RATED: usize = 6;
    /// Ratings are multiplied by a random number from this to 1, so that a failed path is not repeated.
    pub(crate) const LEAST_LUCK: f64 = 0.5;
    /// A path changes the districts beside it, so its later vertices need a wider look.
    pub(crate) const PATH_REACH: usize = 8 * NEARBY;
    /// The most that a path may weigh, as a share of its district's size.
    pub(crate) const PATH_LENGTH: Ramp = Ramp(0.04, 0.85);
    /// Each vertex of a path weighs this many typical steps more, so that empty ones are not free.
    pub(crate) const HOP: f64 = 0.2;
    /// One district in so many gets a path at a time.
    pub(crate) const DISTRICTS_PER_PATH: usize = 10;
}

/// The trades that settle the last votes.
pub(crate) mod rebalancing {
    use super::annealing::NEARBY;

    /// Failed attempts in a row before a settled district is set free again, and how often all are.
    pub(crate) const PATIENCE: usize = 5;
    pub(crate) const THAW_ALL: f64 = 0.1;
    /// The walk in between gives the next attempt other boundaries.
    pub(crate) const SWEEPS_BETWEEN_ATTEMPTS: usize = 3;
    /// The subsets listed in a first attempt. Each failure doubles them, up to so many times.
    pub(crate) const FEWEST_SUBSETS: usize = 64;
    pub(crate) const MOST_DOUBLINGS: usize = 4;
    /// A border's length is multiplied by one of these, so that another attempt has another tree.
    pub(crate) const BORDER_NOISE: std::ops::Range<usize> = 8..16;

    /// The vertices that may take part in a trade. A subset has a bit for each, so at most 128.
    pub(crate) const MOST_CANDIDATES: usize = 96;
    /// With fewer on the partner's border there are too few subsets, and all free neighbours take part.
    pub(crate) const ENOUGH_CANDIDATES: usize = 20;
    /// Trades that turn out to disconnect a district. Each costs some moves and their undoing.
    pub(crate) const MOST_DISCONNECTED: usize = 40;
    /// Partners tried for one subset. Where the window is wide, more would be much alike.
    pub(crate) const MOST_PARTNERS: usize = 64;
    /// Full checks of a pair of subsets, per subset listed.
    pub(crate) const CHECKS_PER_SUBSET: usize = 4;
    /// Vertices that move together change each other's surroundings, so they need a wider look.
    pub(crate) const TRADE_REACH: usize = 4 * NEARBY;
}

/// The terms on single districts.
pub(crate) mod penalties {
    /// How fast the multipliers follow the forces, per sweep.
    pub(crate) const ADAPTATION: f64 = 0.15;
    /// The most that a multiplier pushes, in temperatures per typical step. Those on sizes have no cap,
    /// so that sizes win where not everything can be had.
    pub(crate) const MAX_FORCE: f64 = 30.0;
    /// How far inside a limit on votes its penalty starts, in typical steps, so that all districts are
    /// likely to keep it at once.
    pub(crate) const INSET: f64 = 0.5;

    /// How far inside the limits on sizes the penalty starts, in typical steps.
    pub(crate) const SIZE_INSET: f64 = 1.5;
    /// Where moves are to be few or journeys short, every person inside the limit is one too many.
    pub(crate) const SIZE_INSET_FOR_PLACEMENTS: f64 = 0.05;

    /// Sizes near their limits are what lets districts do without a split.
    pub(crate) const SIZE_INSET_FOR_RECOMBINATION: f64 = 0.15;

    /// The share of the excess force that one sweep's widening of a band takes away.
    pub(crate) const WIDENING_RATE: f64 = 0.3;
    /// It is worked out as if one in so many districts felt it, at least, so that it does not overshoot.
    pub(crate) const DAMPING: f64 = 4.0;

    /// The charge for a misplaced vertex, in temperatures: more than any penalty is likely to offer.
    pub(crate) const MISPLACED_CHARGE: f64 = 1e6;
}

/// The terms on the whole plan.
pub(crate) mod prices {
    /// The factor by which a price changes per sweep. A level has some dozens of sweeps at least.
    pub(crate) const RATE: f64 = 1.04;

    /// Beyond this price of a cut edge the walk would freeze.
    pub(crate) const HIGHEST_CUT_PRICE: f64 = 4.0;
    /// The price where another term measures the boundary, or where any bias costs people moved.
    pub(crate) const TOKEN_CUT_PRICE: f64 = 0.1;

    /// Under strain, and where close districts are hard to gain, districts need longer arms than the
    /// full price lets them grow.
    pub(crate) const RELAXED_SPLITS_CUT_PRICE: f64 = 0.35;

    /// The range of the price of a split and where it starts, in temperatures.
    pub(crate) const LOWEST_SPLIT_PRICE: f64 = 0.5;
    pub(crate) const FIRST_SPLIT_PRICE: f64 = 6.0;
    pub(crate) const HIGHEST_SPLIT_PRICE: f64 = 300.0;
    /// For each split over the limit or under it, the price is at once higher or lower by this power of
    /// e, up to 1. That damps its swings.
    pub(crate) const SPLIT_RESPONSE: f64 = 0.15;
    /// What a split costs a recombination, against its price. It stands in for the square roots.
    pub(crate) const WHOLE_SPLIT: f64 = 3.0;
    /// What the square roots of the pieces' shares weigh against the count of splits.
    pub(crate) const SPLIT_SLOPE: f64 = 3.5;
    /// Under strain, small pieces need a harder push.
    pub(crate) const RELAXED_SPLITS_SPLIT_SLOPE: f64 = 7.0;
    /// A split beyond the limit for one region costs so many more, so that others are taken first.
    pub(crate) const EXCESS_SPLIT: f64 = 3.0;
}

/// Communities that are to be kept.
pub(crate) mod communities {
    use crate::search::config::Ramp;

    /// What one that is lost altogether costs, in temperatures, and the range of that price under a rule.
    pub(crate) const PRICE: f64 = 200.0;
    pub(crate) const LOWEST_PRICE: f64 = 10.0;
    pub(crate) const HIGHEST_PRICE: f64 = 400.0;
    /// The share of its goal that a community lacks if it is charged half the price, over a level.
    pub(crate) const HALFWAY: Ramp = Ramp(0.5, 0.1);
    /// The goal lies so many typical steps above the share, so that one move does not lose it.
    pub(crate) const INSET: f64 = 0.5;
}

/// Least change and least distance.
pub(crate) mod placement {
    use crate::search::config::Ramp;

    /// In temperatures per typical step: the price's range under a limit, and its course on each level
    /// where the least change is sought.
    pub(crate) const LOWEST_PRICE: f64 = 0.01;
    pub(crate) const HIGHEST_PRICE: f64 = 30.0;
    pub(crate) const MOVE_PRICE_COURSE: Ramp = Ramp(4.0, 50.0);
    /// A typical step of distance costs so many cut edges, which are then left to place empty units.
    pub(crate) const GOAL_PRICE: f64 = 15.0;
    /// An empty unit that moves is charged as so many typical ones, so that it drifts less. More would
    /// close the corridors through which a district reaches a new neighbour.
    pub(crate) const EMPTY_UNIT: f64 = 0.005;

    /// For the prices that a start near the sites is drawn by.
    pub(crate) const STEPS_FOR_PRICES: u64 = 1_000_000_000;
    /// Moving fewer units, once the size moved is settled, gets so many short cycles and steps beside.
    pub(crate) const CYCLES_FOR_UNITS: f64 = 4.0;
    pub(crate) const STEPS_FOR_UNITS: u64 = 5_000_000;

    /// Arcs looked at to tell whether an empty unit can go home. It may be a large one, such as a park.
    pub(crate) const MOST_VISITS_TO_RETURN: usize = 20_000;
    /// Vertices looked at in all, where each such move has to be measured.
    pub(crate) const MOST_VISITS_MEASURING: usize = 500_000;

    /// A cheapest trade's partial sums stay within so many typical steps of its way to the goal.
    pub(crate) const DETOUR: f64 = 4.0;
    /// They are told apart in at most so many classes.
    pub(crate) const MOST_SUMS: i64 = 2048;
    /// It is worked out again, up to so often, without the vertices that could not move.
    pub(crate) const TRADE_TRIES: usize = 4;
    /// Passes over all borders in search of trades that gain. Later ones seldom do.
    pub(crate) const POLISHING_PASSES: usize = 3;
    /// They take about as long as a cycle, so a plan gets them only within one part in so many of the best.
    pub(crate) const PARTS_BEHIND_FOR_POLISHING: u64 = 30;
}

/// How plans that break rules are ranked, in units of about one split's difficulty.
pub(crate) mod violation {
    /// Counts that run into the hundreds are compared by their ratio: a unit is 2% too much.
    pub(crate) const RELATIVE_UNIT: f64 = 0.02;
    /// A close district takes about this many splits.
    pub(crate) const SPLITS_PER_SEAT: f64 = 3.0;

    /// What one district too few for a quota, or one misplaced vertex, adds to a violation.
    pub(crate) const BROKEN_RULE: f64 = 3.0;
}

//! Minimises the Lagrangian dual that [`Pieces`] states, in floating point.
//!
//! All prices and multipliers descend together by Adam (Kingma and Ba, 2015). Each maximum is smoothed, by
//! less as the learning rate falls. Like vertices of a region first share a price, and then each has its own.

use std::ops::Range;

use fcd_certify::{Int, Pieces};
use fcd_core::toolkit::Meter;
use fcd_core::{Stop, Test};

use super::Model;

/// The iterations on groups and on vertices, each with its first and last learning rate.
const ON_GROUPS: (usize, [f32; 2]) = (1000, [0.02, 0.001]);
const ON_VERTICES: (usize, [f32; 2]) = (500, [0.004, 0.0003]);
/// The groups of a region as large as a district. They grow with the root of its size.
const GROUPS: f32 = 4.0;
/// As multiples of the learning rate: the temperature of the softmax over classes, and the width of the
/// ramp by which a district takes a group.
const TEMPERATURE: f32 = 5.0;
const SMOOTHING: f32 = 15.0;
/// A class skips an iteration for each so many temperatures that its profit is below the best.
const GAP_PER_SKIP: f32 = 4.0;
const MOST_SKIPS: f32 = 100.0;
/// Clipping keeps the price steady of a group that is in demand many times over.
const LARGEST_GRADIENT: f32 = 3.0;
/// In the end, a class that is above the best active one gets up to so many steps of its own.
const LAST_STEPS: usize = 40;
/// About what a piece is worth where they are scarce, in close districts.
const FIRST_PIECE_PRICE: f32 = 0.3;

/// Whole multipliers have at least about so many steps from 0 to 1, which is all that `f32` can tell apart.
const RESOLUTION: f64 = (1 << 24) as f64;

/// The size, and then the negated value in each test. A district has about 1 of each.
type Features = [f32; 1 + Test::MOST_FORMS];

#[derive(Clone, Copy, Default)]
struct Variable {
    value: f32,
    /// Running means of its gradient and of the square of that.
    mean: f32,
    square: f32,
}

impl Variable {
    #[inline]
    fn descend(&mut self, gradient: f32, rate: f32, least: f32) {
        self.mean += 0.3 * (gradient - self.mean);
        self.square += 0.05 * (gradient * gradient - self.square);
        self.value = (self.value - rate * self.mean / (self.square.sqrt() + 1e-3)).max(least);
    }
}

/// Vertices of one region that have one price for their mass.
struct Group {
    /// Among the relaxation's `order`.
    vertices: Range<usize>,
    features: Features,
    /// Its size, but never 0.
    mass: f32,
    price: Variable,
    /// The share of it in the last best response, and in those of all classes by their weights.
    taken: f32,
    demand: f32,
}

/// The districts in one set of regions that are close, or those that are not.
struct Class<'a> {
    /// `None` for all larger sets.
    set: Option<&'a [usize]>,
    is_close: bool,
    multipliers: [Variable; 1 + Test::MOST_FORMS],
    on_regions: Variable,
    /// The iteration at which its best response is next found.
    due: usize,
}

/// A class's most profitable district at the present prices.
struct Response {
    profit: f32,
    features: Features,
    pieces: f32,
}

struct Relaxation<'a> {
    model: &'a Model<'a>,
    /// What each feature is divided by, and the smallest size of a district in those terms.
    scales: [f64; 1 + Test::MOST_FORMS],
    min_size: f32,
    /// The vertices by region, and in each by their lead for their size.
    order: Vec<usize>,
    all_regions: Vec<usize>,
    /// By region.
    groups: Vec<Vec<Group>>,
    on_piece: Variable,
    /// The largest profit at the last iteration.
    top: f32,
    steps: u64,
}

pub(super) fn solve(model: &Model<'_>, meter: &mut Meter<'_>) -> Result<Pieces, Stop> {
    let sets = model.sets.iter().map(|set| Some(&set[..])).chain([None]);
    let class = |set, is_close| Class {
        set,
        is_close,
        multipliers: Default::default(),
        on_regions: Variable::default(),
        due: 0,
    };
    let mut classes: Vec<_> = sets.flat_map(|set| [class(set, false), class(set, true)]).collect();
    let mut relaxation = Relaxation::new(model);
    relaxation.descend(&mut classes, ON_GROUPS, meter)?;
    relaxation.ungroup();
    relaxation.descend(&mut classes, ON_VERTICES, meter)?;
    for class in &mut classes {
        relaxation.finish(class);
        meter.tick(std::mem::take(&mut relaxation.steps))?;
    }
    Ok(relaxation.certificate(&classes))
}

impl<'a> Relaxation<'a> {
    fn new(model: &'a Model<'a>) -> Relaxation<'a> {
        let mut scales = [1.0; 1 + Test::MOST_FORMS];
        scales[0] = model.map.max_size.min(model.instance.graph().total_size()).max(1) as f64;
        for (scale, test) in scales[1..].iter_mut().zip(&model.tests) {
            let magnitude: f64 = test.values.iter().map(|&value| value.abs() as f64).sum();
            *scale = (2.0 * magnitude / model.map.k as f64).max(1.0);
        }
        let mut relaxation = Relaxation {
            model,
            scales,
            min_size: (model.map.min_size as f64 / scales[0]) as f32,
            order: Vec::new(),
            all_regions: (0..model.units.len()).collect(),
            groups: Vec::new(),
            on_piece: Variable { value: FIRST_PIECE_PRICE, ..Variable::default() },
            top: 0.0,
            steps: 0,
        };
        for (units, &size) in model.units.iter().zip(&model.map.sizes) {
            let lead_per_size = |&v: &usize| relaxation.features(v)[1] / relaxation.mass(v);
            let mut units = units.clone();
            units.sort_by(|v, w| lead_per_size(v).total_cmp(&lead_per_size(w)));
            let districts = (size as f64 / scales[0]) as f32;
            let count = ((GROUPS * districts.sqrt()) as usize).max(2).min(units.len());
            let first = relaxation.order.len();
            let end = |group: usize| first + group * units.len() / count;
            relaxation.order.extend(&units);
            let groups =
                (0..count).map(|group| relaxation.group(end(group)..end(group + 1), 0.0)).collect();
            relaxation.groups.push(groups);
        }
        relaxation
    }

    fn features(&self, v: usize) -> Features {
        let mut features = Features::default();
        features[0] = (self.model.instance.graph().size(v) as f64 / self.scales[0]) as f32;
        for (row, test) in (1..).zip(&self.model.tests) {
            features[row] = (-test.values[v] as f64 / self.scales[row]) as f32;
        }
        features
    }

    fn mass(&self, v: usize) -> f32 {
        self.features(v)[0].max(1e-4)
    }

    fn group(&self, vertices: Range<usize>, price: f32) -> Group {
        let members = || self.order[vertices.clone()].iter();
        Group {
            features: std::array::from_fn(|row| members().map(|&v| self.features(v)[row]).sum()),
            mass: members().map(|&v| self.mass(v)).sum(),
            price: Variable { value: price, mean: 0.0, square: 1.0 },
            vertices,
            taken: 0.0,
            demand: 0.0,
        }
    }

    fn ungroup(&mut self) {
        for region in 0..self.groups.len() {
            let mut singles = Vec::new();
            for Group { vertices, price, .. } in &self.groups[region] {
                singles.extend(vertices.clone().map(|at| self.group(at..at + 1, price.value)));
            }
            self.groups[region] = singles;
        }
    }

    fn descend(
        &mut self,
        classes: &mut [Class<'_>],
        (iterations, [first, last]): (usize, [f32; 2]),
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        for class in classes.iter_mut() {
            class.due = 0;
        }
        for iteration in 0..iterations {
            let rate = first * (last / first).powf(iteration as f32 / iterations as f32);
            self.iterate(classes, iteration, rate);
            meter.tick(std::mem::take(&mut self.steps) + classes.len() as u64)?;
        }
        Ok(())
    }

    /// Shares out the k districts among the classes by their profits, and lets the prices follow demand.
    fn iterate(&mut self, classes: &mut [Class<'_>], iteration: usize, rate: f32) {
        /// Weights beyond this power of e either way would overflow or not count.
        const MOST_EXPONENT: f32 = 20.0;
        let temperature = TEMPERATURE * rate;
        let mut top = f32::MIN;
        let mut weights = 0.0;
        let mut pieces = 0.0;
        for class in classes.iter_mut().filter(|class| class.due <= iteration) {
            let response = self.best_response(class, rate);
            let gap = (self.top - response.profit) / temperature;
            class.due = iteration + (gap / GAP_PER_SKIP).clamp(1.0, MOST_SKIPS) as usize;
            top = top.max(response.profit);
            if gap < MOST_EXPONENT {
                let weight = (-gap).min(MOST_EXPONENT).exp();
                weights += weight;
                pieces += weight * response.pieces;
                for &region in class.set.unwrap_or(&self.all_regions) {
                    for group in &mut self.groups[region] {
                        group.demand += weight * group.taken;
                    }
                }
            }
            self.adjust(class, &response, rate);
        }
        if top > f32::MIN {
            self.top = top;
        }
        if weights == 0.0 {
            return;
        }
        let districts = self.model.map.k as f32 / weights;
        for group in self.groups.iter_mut().flatten() {
            let spare = 1.0 - districts * std::mem::take(&mut group.demand);
            group.price.descend(spare.max(-LARGEST_GRADIENT), rate, f32::MIN);
            self.steps += 4;
        }
        self.on_piece.descend(1.0 - districts * pieces / self.model.pieces as f32, rate / 2.0, 0.0);
    }

    /// Also sets how much of each group is `taken`.
    fn best_response(&mut self, class: &Class<'_>, rate: f32) -> Response {
        let multipliers = class.multipliers.map(|it| it.value);
        let sharpness = 1.0 / (SMOOTHING * rate);
        let limit = if multipliers[0] > 0.0 { self.min_size } else { 1.0 };
        let mut response = Response {
            profit: f32::from(class.is_close) - multipliers[0] * limit,
            features: Features::default(),
            pieces: 0.0,
        };
        let piece_price = self.on_piece.value - class.on_regions.value;
        for &region in class.set.unwrap_or(&self.all_regions) {
            let groups = &mut self.groups[region];
            let mut gain = -piece_price;
            for group in groups.iter_mut() {
                let worth: f32 = group.features.iter().zip(&multipliers).map(|(a, b)| a * b).sum();
                let own = worth - group.price.value * group.mass;
                gain += own.max(0.0);
                group.taken = (0.5 + sharpness * own / group.mass).clamp(0.0, 1.0);
            }
            let is_any_set = class.set.is_none();
            let entered = if is_any_set { (0.5 + sharpness * gain).clamp(0.0, 1.0) } else { 1.0 };
            response.profit += if is_any_set { gain.max(0.0) } else { gain };
            response.pieces += entered;
            for group in groups.iter_mut() {
                group.taken *= entered;
                for (sum, feature) in response.features.iter_mut().zip(group.features) {
                    *sum += group.taken * feature;
                }
            }
            self.steps += 5 + 2 * groups.len() as u64;
        }
        response.profit -= class.on_regions.value * (self.model.most_regions + 1) as f32;
        response
    }

    /// One step of a class's own multipliers.
    fn adjust(&self, class: &mut Class<'_>, response: &Response, rate: f32) {
        let [on_size, on_tests @ ..] = &mut class.multipliers;
        let limit = if on_size.value > 0.0 { self.min_size } else { 1.0 };
        on_size.descend(response.features[0] - limit, rate, f32::MIN);
        if class.is_close {
            for (multiplier, &spare) in on_tests.iter_mut().zip(&response.features[1..]) {
                multiplier.descend(spare, rate, 0.0);
            }
        }
        if class.set.is_none() {
            let fewest = (self.model.most_regions + 1) as f32;
            class.on_regions.descend(response.pieces - fewest, rate, 0.0);
        }
    }

    /// A class that has skipped iterations may have multipliers that no longer suit the prices.
    fn finish(&mut self, class: &mut Class<'_>) {
        let rate = ON_VERTICES.1[1];
        let mut best = (f32::MAX, class.multipliers, class.on_regions);
        for _ in 0..LAST_STEPS {
            let response = self.best_response(class, rate);
            if response.profit < best.0 {
                best = (response.profit, class.multipliers, class.on_regions);
            }
            if response.profit <= self.top {
                break;
            }
            self.adjust(class, &response, rate + response.profit - self.top);
        }
        (_, class.multipliers, class.on_regions) = best;
    }

    fn certificate(&self, classes: &[Class<'_>]) -> Pieces {
        let one = RESOLUTION * self.scales.into_iter().fold(1.0, f64::max);
        let whole = |value: f32, scale: f64| Int(Some((f64::from(value) * one / scale) as i128));
        let mut prices = vec![whole(0.0, 1.0); self.order.len()];
        for group in self.groups.iter().flatten() {
            prices[self.order[group.vertices.start]] = whole(group.price.value * group.mass, 1.0);
        }
        let multipliers = |[other, close]: &[Class<'_>; 2]| {
            let on_row = |class: &Class<'_>, row: usize| {
                whole(class.multipliers[row].value, self.scales[row])
            };
            let of_close = (0..=self.model.tests.len()).map(|row| on_row(close, row));
            [on_row(other, 0)].into_iter().chain(of_close).collect()
        };
        let pairs = classes.as_chunks::<2>().0;
        Pieces {
            colors: self.model.colors.clone(),
            one: whole(1.0, 1.0),
            prices,
            on_piece: whole(self.on_piece.value, 1.0),
            most_regions: self.model.most_regions,
            multipliers: pairs.iter().map(multipliers).collect(),
            on_regions: pairs[pairs.len() - 1].each_ref().map(|it| whole(it.on_regions.value, 1.0)),
        }
    }
}

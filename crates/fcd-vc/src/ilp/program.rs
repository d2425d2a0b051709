//! Integer programs over bounded variables, and what integer arithmetic alone can say about them.

/// The least and the greatest value.
pub(super) type Range = [i64; 2];

/// Within the variables' ranges, no row's terms add up to more than 2^60 in absolute value.
pub(super) struct Program {
    /// Each row as (variable, factor), without repeats or zeros.
    pub(super) rows: Vec<Vec<(usize, i64)>>,
    pub(super) bounds: Bounds,
}

/// The part of a program that a search narrows.
#[derive(Clone)]
pub(super) struct Bounds {
    pub(super) variables: Vec<Range>,
    pub(super) rows: Vec<Range>,
}

/// Bounds can creep towards each other one unit a round, which branching does faster.
const ROUNDS: usize = 8;

impl Program {
    pub(super) fn new(variables: Vec<Range>) -> Program {
        Program { rows: Vec::new(), bounds: Bounds { variables, rows: Vec::new() } }
    }

    /// Fixed variables and a common factor are taken out, which also rounds the bounds inwards.
    pub(super) fn add_row(&mut self, mut terms: Vec<(usize, i64)>, low: i64, high: i64) {
        let variables = &self.bounds.variables;
        let [least, most] = activity(&terms, variables);
        let mut fixed = 0;
        let mut divisor = 0;
        terms.retain(|&(variable, factor)| {
            let [low, high] = variables[variable];
            if low == high {
                fixed += factor * low;
            } else {
                divisor = gcd(divisor, factor.abs());
            }
            low < high && factor != 0
        });
        let divisor = divisor.max(1);
        for term in &mut terms {
            term.1 /= divisor;
        }
        let (low, high) = (low.clamp(least, most + 1) - fixed, high.clamp(least - 1, most) - fixed);
        self.bounds.rows.push([-(-low).div_euclid(divisor), high.div_euclid(divisor)]);
        self.rows.push(terms);
    }

    pub(super) fn term_count(&self) -> usize {
        self.rows.iter().map(Vec::len).sum()
    }

    /// Narrows each variable to what each row leaves it. False if there is no solution; that is
    /// exact once it is called with every variable fixed.
    pub(super) fn propagate(&self, bounds: &mut Bounds) -> bool {
        for _ in 0..ROUNDS {
            let mut changed = false;
            for (terms, &[low, high]) in self.rows.iter().zip(&bounds.rows) {
                let [least, most] = activity(terms, &bounds.variables);
                if low.max(least) > high.min(most) {
                    return false;
                }
                for &(variable, factor) in terms {
                    let range = &mut bounds.variables[variable];
                    let span = (range[1] - range[0]) * factor.abs();
                    if span > (high - least).min(most - low) {
                        let (rise, fall) =
                            ((high - least) / factor.abs(), (most - low) / factor.abs());
                        let (up, down) = if factor > 0 { (rise, fall) } else { (fall, rise) };
                        *range = [range[0].max(range[1] - down), range[1].min(range[0] + up)];
                        changed = true;
                        if range[0] > range[1] {
                            return false;
                        }
                    }
                }
            }
            if !changed {
                break;
            }
        }
        true
    }

    pub(super) fn is_solved_by(&self, values: &[i64]) -> bool {
        let within = |value: i64, &[low, high]: &Range| (low..=high).contains(&value);
        let sum = |terms: &[(usize, i64)]| {
            terms.iter().map(|&(variable, factor)| factor * values[variable]).sum()
        };
        values.iter().zip(&self.bounds.variables).all(|(&value, range)| within(value, range))
            && self
                .rows
                .iter()
                .zip(&self.bounds.rows)
                .all(|(terms, range)| within(sum(terms), range))
    }

    /// Whether this combination of the rows is out of reach of the variables' ranges (Farkas). Any
    /// multipliers give a sound answer, wherever they come from.
    pub(super) fn is_refuted_by(&self, bounds: &Bounds, multipliers: &[i32]) -> bool {
        let mut factors = vec![0_i128; bounds.variables.len()];
        let mut needed = 0;
        for ((terms, range), &multiplier) in self.rows.iter().zip(&bounds.rows).zip(multipliers) {
            let multiplier = i128::from(multiplier);
            needed += multiplier * i128::from(range[usize::from(multiplier < 0)]);
            for &(variable, factor) in terms {
                factors[variable] += multiplier * i128::from(factor)
            }
        }
        let best =
            |(&factor, range): (&i128, &Range)| factor * i128::from(range[usize::from(factor > 0)]);
        factors.iter().zip(&bounds.variables).map(best).sum::<i128>() < needed
    }
}

/// The least and the greatest sum of the terms.
pub(super) fn activity(terms: &[(usize, i64)], variables: &[Range]) -> Range {
    terms.iter().fold([0, 0], |[least, most], &(variable, factor)| {
        let [a, b] = variables[variable].map(|end| end * factor);
        [least + a.min(b), most + a.max(b)]
    })
}

fn gcd(mut a: i64, mut b: i64) -> i64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

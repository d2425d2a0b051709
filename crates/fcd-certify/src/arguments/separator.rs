//! A lopsided area that few districts can leave.
//!
//! Each district D has g(D) ≤ M. (For a share t, g is 10,000 times the lead less t times the votes, and M
//! is 0.) One wholly inside thus has g(D) ≤ M·s(D)/L, where s is the size. At most |S| districts touch
//! the separator S. Adding α ≥ 0 times their limit on g, and ρ ≥ 0 times their limit on size, gives
//!
//! ```text
//! Σ inside (g − M·s/L)  ≤  |S|·(α·M + ρ·U) + Σ value(v) over the vertices of those districts,
//! value = −α·g − ρ·s, plus g − M·s/L for a vertex inside.
//! ```
//!
//! On each side, such a district holds a path from S to its farthest vertex of positive value, and
//! loses the negative values on it. Charging each positive vertex s/U of the least loss on any path to
//! it charges no district more than that.

use serde::{Deserialize, Serialize};

use crate::int::{Int, int};
use crate::problem::{Problem, WHOLE};
use crate::{Result, require};

/// It shows that no plan keeps a `limit` on the margin.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(missing_docs, reason = "the module describes them")]
pub struct Separator {
    pub color: String,
    /// M or, if it is `of_share`, t.
    pub limit: u64,
    pub of_share: bool,
    pub inside: Vec<usize>,
    pub separator: Vec<usize>,
    /// α and ρ, times [`SCALE`](Self::SCALE).
    pub on_lead: Int,
    pub on_size: Int,
}

impl Separator {
    /// Multipliers and values are in units of one part in so many.
    pub const SCALE: i128 = 1 << 24;

    /// Whether the problem's limit is as tight.
    pub(crate) fn covers(&self, problem: &Problem) -> bool {
        i128::from(self.limit) >= if self.of_share { problem.max_share } else { problem.max_margin }
    }

    /// The left side less the most that the right can be, times the scale.
    pub fn excess(&self, problem: &Problem) -> Result<Int> {
        let (alpha, rho) = (self.on_lead, self.on_size);
        require(alpha.is_at_least_zero() && rho.is_at_least_zero(), "a multiplier is negative")?;
        let (is_inside, is_between) =
            (problem.set_of(&self.inside)?, problem.set_of(&self.separator)?);
        require(
            !self.inside.iter().any(|&v| is_between[v]),
            "a vertex is both inside and in the separator",
        )?;
        if self
            .inside
            .iter()
            .flat_map(|&v| &problem.neighbors[v])
            .any(|&w| !is_inside[w] && !is_between[w])
        {
            return Ok(int(0));
        }
        let color = problem.color(&self.color);
        let [min, max] = problem.sizes.map(int);
        let allowance = int(if self.of_share { 0 } else { self.limit });
        // Rounded up, which only weakens what is asked of the districts inside.
        let per_size = (allowance * int(Self::SCALE)).over(min) + int(1);
        let mut excess = int(0);
        let mut values = Vec::new();
        for (unit, &is_inside) in problem.units.iter().zip(&is_inside) {
            let mut lead = int(unit.lead(color));
            if self.of_share {
                lead = int(WHOLE) * lead - int(self.limit) * int(unit.votes());
            }
            let surplus = if is_inside {
                lead * int(Self::SCALE) - per_size * int(unit.size)
            } else {
                int(0)
            };
            excess = excess + surplus;
            values.push(surplus - alpha * lead - rho * int(unit.size));
        }
        // A value that has overflowed loses nothing, and spoils the sum below if it can be reached.
        let loss = |v: usize| (int(0) - values[v]).max(int(0)).0.or(Some(0));
        let losses = problem.lightest_paths(&self.separator, loss);
        let most = |v: usize| match losses[v] {
            _ if is_between[v] => values[v] + alpha * allowance + rho * max,
            Some(loss) => {
                (values[v] - (int(loss) * int(problem.units[v].size)).over(max)).max(int(0))
            }
            None => int(0),
        };
        Ok(excess - problem.vertices().map(most).sum())
    }
}

//! An argument on rules that rest on several elections, or on several colours' wins.

use super::{Knapsack, Quota};
use crate::Result;
use crate::problem::{Problem, Seats};

impl Problem {
    /// Each knapsack caps the districts of one kind in one contest. Within those caps and the rules, too few
    /// elections are left for a rule, or too few close districts, or the wins are too far from proportion.
    pub(crate) fn seats_fail(&self, ceilings: &[Knapsack]) -> Result<bool> {
        let k = self.k as i128;
        let mut possible: Vec<Seats> = self.contests.iter().map(|it| it.seats.clone()).collect();
        let mut close = vec![k; possible.len()];
        for knapsack in ceilings {
            if !knapsack.fails(self)? {
                return Ok(false);
            }
            let contest = self.contest(knapsack.demand.election.as_ref())?;
            let most = knapsack.demand.districts as i128 - 1;
            match &knapsack.demand.quota {
                Quota::Close => close[contest] = close[contest].min(most),
                Quota::Won(color) => possible[contest].limit_wins(color, [0, most], self.k),
                Quota::NotWon(color) => possible[contest].limit_wins(color, [k - most, k], self.k),
                _ => return Ok(false),
            }
        }
        let can_hold = |&(contest, option): &(usize, &Seats)| {
            let mut both = possible[contest].clone();
            for (color, &range) in &option.wins {
                both.limit_wins(color, range, self.k);
            }
            !both.fail(self.k) && option.min_close <= close[contest]
        };
        let is_missed = |(fewest, options): &(i128, Vec<Seats>)| {
            (options.iter().enumerate().filter(can_hold).count() as i128) < *fewest
        };
        if possible.iter().any(|it| it.fail(self.k)) || self.choices.iter().any(is_missed) {
            return Ok(true);
        }
        let nearest: Vec<_> =
            (0..possible.len()).map(|it| self.nearest_wins(it, &possible[it])).collect();
        Ok(close.iter().sum::<i128>() < self.min_close_in_all
            || self.seats_off(&nearest) > self.max_seats_off)
    }

    /// By colour. From the fewest, each seat goes where most is lacking, as long as that is over half a seat.
    fn nearest_wins(&self, contest: usize, seats: &Seats) -> Vec<i128> {
        let totals = &self.contests[contest].totals;
        let (k, votes) = (self.k as i128, totals.iter().sum::<i128>());
        let mut ranges = vec![[0; 2]; totals.len()];
        for (name, &color) in &self.colors {
            ranges[color] = seats.wins_of(name, self.k);
        }
        let mut wins: Vec<i128> = ranges.iter().map(|&[min, _]| min).collect();
        for _ in wins.iter().sum::<i128>()..k {
            let open = (0..wins.len()).filter(|&color| wins[color] < ranges[color][1]);
            match open.map(|color| (k * totals[color] - wins[color] * votes, color)).max() {
                Some((lack, color)) if 2 * lack > votes => wins[color] += 1,
                _ => break,
            }
        }
        wins
    }
}

//! A linear axis with round ticks.

pub(super) struct Scale {
    pub(super) values: [f64; 2],
    pub(super) pixels: [f64; 2],
}

/// The least of 1, 2, 5, 10 and so on, or of their tenths, that is at least this.
pub(super) fn round_step(least: f64) -> f64 {
    let power = 10_f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0]
        .map(|digit| digit * power)
        .into_iter()
        .find(|&step| step >= least)
        .unwrap_or(10.0 * power)
}

impl Scale {
    pub(super) fn place(&self, value: f64) -> f64 {
        let share = (value - self.values[0]) / (self.values[1] - self.values[0]);
        self.pixels[0] + share * (self.pixels[1] - self.pixels[0])
    }

    /// Up to about `most` of them, no closer than `finest`, each with its place.
    pub(super) fn ticks(&self, most: usize, finest: f64) -> impl Iterator<Item = (f64, f64)> {
        let [low, high] = self.values;
        let step = round_step(((high - low) / most as f64).max(finest));
        let steps = (low / step).ceil() as i64..=(high / step).floor() as i64;
        // Rounding keeps 0.30000000000000004 off the page.
        steps
            .map(move |at| (at as f64 * step * 1e6).round() / 1e6)
            .map(|value| (self.place(value), value))
    }
}

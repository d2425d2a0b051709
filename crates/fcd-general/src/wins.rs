//! Limits on wins as quotas: at least so many districts that a colour wins, or that it does not.

use fcd_core::Instance;

#[derive(Clone, Copy)]
pub(crate) struct WinQuota {
    pub(crate) color: usize,
    /// Whether the colour has to win these districts, or must not.
    pub(crate) wins: bool,
    pub(crate) districts: usize,
}

/// All that the rules ask. One that the other colours' wins imply is left out.
pub(crate) fn win_quotas(instance: &Instance) -> Vec<WinQuota> {
    let limits = instance.win_limits();
    let all_wins = limits.iter().fold(0_usize, |sum, range| sum.saturating_add(*range.start()));
    let mut quotas = Vec::new();
    for (color, range) in limits.into_iter().enumerate() {
        let (min, max) = range.into_inner();
        if min > 0 {
            quotas.push(WinQuota { color, wins: true, districts: min });
        }
        let not_won = instance.rules().k() - max;
        if not_won > all_wins - min {
            quotas.push(WinQuota { color, wins: false, districts: not_won });
        }
    }
    quotas
}

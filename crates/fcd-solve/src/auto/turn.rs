//! How a method's turn ends.

use fcd_core::Stop;
use fcd_core::toolkit::Meter;

/// Runs `work` for up to `steps`, and gives the reason if it cannot go on. Only what ends the whole run
/// is an error.
pub(super) fn take<'a>(
    steps: u64,
    meter: &mut Meter<'a>,
    work: impl FnOnce(&mut Meter<'a>) -> Result<(), Stop>,
) -> Result<Option<Stop>, Stop> {
    match meter.limited(steps, work) {
        Ok(()) => Ok(None),
        Err(Stop::Steps) => meter.tick(0).map(|()| None),
        Err(stop @ (Stop::Memory | Stop::Beyond(_))) => Ok(Some(stop)),
        Err(stop) => Err(stop),
    }
}

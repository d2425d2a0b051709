//! The progress bar, and Ctrl-C.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;

use fcd_core::Progress;
use fcd_core::words::grouped;
use indicatif::{ProgressBar, ProgressFinish, ProgressState, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};

/// A flag that Ctrl-C or SIGTERM sets.
pub(crate) fn interrupt_flag() -> Arc<AtomicBool> {
    const PATIENCE: Duration = Duration::from_millis(500);
    let [flag, impatient] = [(); 2].map(|()| Arc::new(AtomicBool::new(false)));
    // A later Ctrl-C ends the process at once. Without handlers the first one does, so a failure
    // to set them is no reason to stop.
    _ = signal_hook::flag::register_conditional_default(SIGINT, impatient.clone());
    for signal in [SIGINT, SIGTERM] {
        _ = signal_hook::flag::register(signal, flag.clone());
    }
    // `timeout` sends its signal twice in a row, which must not cost the plan.
    let interrupted = flag.clone();
    _ = std::thread::Builder::new().spawn(move || {
        while !interrupted.load(SeqCst) {
            std::thread::sleep(PATIENCE);
        }
        std::thread::sleep(PATIENCE);
        impatient.store(true, SeqCst);
    });
    flag
}

/// A bar that clears itself when dropped, if standard error is a terminal.
pub(crate) fn bar(style: impl FnOnce() -> ProgressStyle) -> Option<ProgressBar> {
    io::stderr().is_terminal().then(|| {
        let bar =
            ProgressBar::no_length().with_style(style()).with_finish(ProgressFinish::AndClear);
        bar.enable_steady_tick(Duration::from_millis(100));
        bar
    })
}

pub(crate) fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template)
        .expect("the templates are constants")
        .progress_chars("=> ")
}

pub(crate) fn time_style(limit: Option<Duration>) -> ProgressStyle {
    const WIDTH: usize = 20;
    let Some(limit) = limit else { return style("{spinner} {elapsed} {wide_msg}") };
    let draw = move |state: &ProgressState, out: &mut dyn std::fmt::Write| {
        let spent = state.elapsed().as_secs_f64();
        let limit = limit.as_secs_f64();
        let done = "=".repeat(((spent / limit * WIDTH as f64) as usize).min(WIDTH));
        _ = write!(out, "[{done:WIDTH$}] {spent:.0}/{limit:.0} s");
    };
    style("{time}  {wide_msg}").with_key("time", draw)
}

pub(crate) fn describe(progress: Progress) -> String {
    let Progress { measure, .. } = progress;
    let bound = measure.describe(measure.shown_bound(progress.bound));
    match progress.value.zip(progress.cut_edges) {
        Some((value, cut)) => format!(
            "best: {}, {} cut edges; bound: {bound}",
            measure.describe(value),
            grouped(cut as u64)
        ),
        None => format!("no plan yet; bound: {bound}"),
    }
}

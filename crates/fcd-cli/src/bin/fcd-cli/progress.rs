//! The progress bar, and Ctrl-C.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use fcd_core::{Budget, Progress};
use fcd_io::{Reader, grouped};
use indicatif::{ProgressBar, ProgressFinish, ProgressState, ProgressStyle};
use signal_hook::consts::{SIGABRT, SIGINT, SIGTERM};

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

/// Runs `read`, showing its progress if it takes a while. Ctrl-C has no handler yet, and so ends the
/// process at once: there is nothing to save.
pub(crate) fn watch_reading<T>(reader: Reader, read: impl FnOnce(&Reader) -> T) -> T {
    /// A bar that is gone before it can be read would only flicker.
    const QUIET: Duration = Duration::from_millis(500);
    // Where the reader cannot ask for its memory ahead, Rust reports a lack of it and aborts. That
    // is then a file too large to read, with the exit status of bad input.
    let is_reading = Arc::new(AtomicBool::new(true));
    let status = crate::Exit::BadInput as i32;
    _ = signal_hook::flag::register_conditional_shutdown(SIGABRT, status, is_reading.clone());
    let (started, spinner) = (Instant::now(), Arc::new(OnceLock::new()));
    let shown = Arc::downgrade(&spinner);
    let result = read(&reader.with_progress(move |what, count| {
        if let Some(shown) = shown.upgrade().filter(|_| started.elapsed() > QUIET)
            && let Some(bar) = shown.get_or_init(|| bar(|| style("{spinner} {wide_msg}")))
        {
            bar.set_message(format!("{} {what}", grouped(count as u64)));
        }
    }));
    is_reading.store(false, SeqCst);
    spinner.get().into_iter().flatten().for_each(ProgressBar::finish_and_clear);
    result
}

/// Runs `work` with Ctrl-C as a way to stop early, showing its time, best margin and bound.
pub(crate) fn watch<T>(budget: Budget, work: impl FnOnce(&Budget) -> T) -> T {
    let budget = budget.with_cancel_flag(interrupt_flag());
    let Some(bar) = bar(|| time_style(budget.time_left())) else { return work(&budget) };
    bar.set_message("working");
    let shown = bar.clone();
    let result = work(&budget.with_progress(move |progress| shown.set_message(describe(progress))));
    bar.finish_and_clear();
    result
}

fn time_style(limit: Option<Duration>) -> ProgressStyle {
    const WIDTH: usize = 20;
    let Some(limit) = limit else { return style("{spinner} {elapsed} {wide_msg}") };
    let draw = move |state: &ProgressState, out: &mut dyn std::fmt::Write| {
        let (spent, limit) = (state.elapsed().as_secs_f64(), limit.as_secs_f64());
        let done = "=".repeat(((spent / limit * WIDTH as f64) as usize).min(WIDTH));
        _ = write!(out, "[{done:WIDTH$}] {spent:.0}/{limit:.0} s");
    };
    style("{time}  {wide_msg}").with_key("time", draw)
}

fn describe(progress: Progress) -> String {
    let Progress { measure, .. } = progress;
    let bound = measure.describe(progress.bound);
    match progress.value.zip(progress.cut_edges) {
        Some((value, cut)) => format!(
            "best: {}, {} cut edges; bound: {bound}",
            measure.describe(value),
            grouped(cut as u64)
        ),
        None => format!("no plan yet; bound: {bound}"),
    }
}

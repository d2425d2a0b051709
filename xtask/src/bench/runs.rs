//! One timed run of fcd or of a peer.

use std::fs;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use tempfile::TempDir;

use super::{Args, measure};
use crate::python::Python;
use crate::shell::{command, install, succeeds};
use crate::town::build_program;

/// A run this short is repeated, and its median time taken.
const BRIEF_SECONDS: f64 = 0.1;
const REPEATS: usize = 11;

pub(super) struct Bench<'a> {
    pub(super) args: &'a Args,
    program: PathBuf,
    /// The folder of public maps. fcd runs in it, so their paths are relative.
    pub(super) data: Option<PathBuf>,
    /// Each benchmark has its own, so that two can run side by side.
    pub(super) folder: TempDir,
    pub(super) python: Python,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Run {
    /// Whether it ended `optimal` or `infeasible`.
    pub(super) proved: bool,
    /// Whether our checker refused its plan.
    pub(super) breaks_rules: bool,
    pub(super) margin: Option<u64>,
    pub(super) lower_bound: Option<u64>,
    pub(super) cut_edges: Option<u64>,
    pub(super) margin_percent: Option<f64>,
    pub(super) close: Option<u64>,
    pub(super) splits: Option<u64>,
    pub(super) moved: Option<u64>,
    pub(super) distance: Option<f64>,
    pub(super) polsby_popper: Option<f64>,
    /// On the objective, which may be a percentage.
    pub(super) bound: Option<f64>,
    pub(super) value: Option<f64>,
    /// As the solver reports it.
    pub(super) solving: f64,
    /// From the start of the process to its end.
    pub(super) whole: f64,
}

impl Run {
    /// Runs a command that prints one JSON object, and returns that too.
    pub(super) fn of(command: &mut Command) -> Result<(Run, Value)> {
        let began = Instant::now();
        let output = command.output().with_context(|| format!("cannot start {command:?}"))?;
        let whole = began.elapsed().as_secs_f64();
        let result: Value = serde_json::from_slice(&output.stdout).with_context(|| {
            format!("{command:?} failed: {}", String::from_utf8_lossy(&output.stderr))
        })?;
        let run = Run {
            proved: result["status"] == "optimal" || result["status"] == "infeasible",
            breaks_rules: result["valid"] == false,
            margin: result["margin"].as_u64(),
            lower_bound: result["lower_bound"].as_u64(),
            cut_edges: result["cut_edges"].as_u64(),
            margin_percent: result["margin_percent"].as_f64(),
            close: result["close"].as_u64(),
            splits: result["splits"].as_u64(),
            moved: result["moved"].as_u64(),
            distance: result["distance"].as_f64(),
            polsby_popper: result["polsby_popper"].as_f64(),
            bound: result["bound"].as_f64(),
            value: result["value"].as_f64(),
            solving: result["seconds"].as_f64().unwrap_or(whole),
            whole,
        };
        Ok((run, result))
    }

    pub(super) fn margin_text(&self) -> String {
        measure(self.margin)
    }

    pub(super) fn status(&self) -> String {
        let status = match (self.cut_edges.is_some(), self.proved) {
            (true, true) => "optimal",
            (true, false) => "feasible",
            (false, true) => "infeasible",
            (false, false) => "unknown",
        };
        status.to_owned()
    }

    /// The bound of an objective that counts seats or people.
    pub(super) fn whole_bound(&self) -> String {
        self.bound.map_or("–".to_owned(), |bound| fcd_core::words::grouped(bound as u64))
    }

    /// The close seats of a plan that keeps the rules.
    pub(super) fn valid_close(&self) -> Option<u64> {
        self.close.filter(|_| !self.breaks_rules)
    }

    /// Fails if the `rival` has more close seats than this run proved possible.
    pub(super) fn allows_seats_of(&self, rival: &Run) -> Result<()> {
        let is_allowed = |close| self.bound.map_or(!self.proved, |most| close as f64 <= most);
        ensure!(rival.valid_close().is_none_or(is_allowed), "a plan contradicts fcd's ceiling");
        Ok(())
    }

    /// Fails if either run's plan contradicts the other's proof.
    pub(super) fn agrees_with(&self, other: &Run) -> Result<()> {
        let holds = |proof: &Run, plan: &Run| {
            let floor = if proof.proved { proof.margin } else { proof.lower_bound.or(Some(0)) };
            plan.breaks_rules
                || plan.margin.is_none_or(|margin| floor.is_some_and(|floor| floor <= margin))
        };
        ensure!(holds(self, other) && holds(other, self), "fcd and a peer contradict each other");
        Ok(())
    }
}

impl<'a> Bench<'a> {
    pub(super) fn prepare(args: &'a Args) -> Result<Bench<'a>> {
        if !succeeds("time --version") {
            install("time")?;
        }
        let program = match &args.program {
            Some(path) => path.canonicalize().with_context(|| format!("no program {path:?}"))?,
            None => build_program("release")?,
        };
        let data = std::env::var_os("FCD_DATA").map(std::path::absolute).transpose()?;
        let folder = TempDir::new()?;
        let python = Python::with("requirements")?;
        Ok(Bench { args, program, data, folder, python })
    }

    pub(super) fn seeds(&self) -> RangeInclusive<u64> {
        1..=self.args.seeds
    }

    pub(super) fn peer_seeds(&self) -> RangeInclusive<u64> {
        1..=self.args.peer_seeds.unwrap_or(self.args.seeds)
    }

    pub(super) fn fcd(&self, subcommand: &str, input: &Path) -> Command {
        let mut fcd = Command::new(&self.program);
        fcd.arg(subcommand).arg(input);
        if let Some(data) = &self.data {
            fcd.current_dir(data);
        }
        fcd
    }

    /// Makes an instance file. `input` is a public map's path, followed by options.
    pub(super) fn convert(&self, name: &str, input: &str) -> Result<PathBuf> {
        let (map, options) = input.split_once(' ').unwrap_or((input, ""));
        let instance = self.folder.path().join(format!("{name}.json"));
        let mut convert = self.fcd("convert", Path::new(map));
        let output = convert.arg(&instance).args(options.split_whitespace()).output()?;
        ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        Ok(instance)
    }

    fn solve_command(&self, instance: &Path, seconds: f64, options: &str) -> Command {
        let mut solve = self.fcd("solve", instance);
        solve.args(format!("--json --time-limit {seconds} {options}").split_whitespace());
        solve
    }

    pub(super) fn solve_once(&self, instance: &Path, seconds: f64, options: &str) -> Result<Run> {
        Ok(Run::of(&mut self.solve_command(instance, seconds, options))?.0)
    }

    pub(super) fn solve(&self, instance: &Path, seconds: f64, options: &str) -> Result<Run> {
        let mut runs = vec![self.solve_once(instance, seconds, options)?];
        while runs[0].whole < BRIEF_SECONDS && runs.len() < REPEATS {
            runs.push(self.solve_once(instance, seconds, options)?);
        }
        runs.sort_by(|a, b| a.whole.total_cmp(&b.whole));
        Ok(runs[runs.len() / 2])
    }

    pub(super) fn solve_seeds(
        &self,
        input: &Path,
        seconds: f64,
        options: &str,
    ) -> Result<Vec<Run>> {
        let solve = |seed| self.solve(input, seconds, &format!("--seed {seed} {options}"));
        self.seeds().map(solve).collect()
    }

    /// The peak resident memory of a run, in megabytes.
    pub(super) fn memory(&self, instance: &Path, seconds: f64) -> Result<f64> {
        let solve = self.solve_command(instance, seconds, "");
        let output =
            command("time -f %M").arg(solve.get_program()).args(solve.get_args()).output()?;
        let errors = String::from_utf8_lossy(&output.stderr);
        let kibibytes: f64 = errors.lines().last().unwrap_or_default().parse()?;
        Ok(kibibytes * 1024.0 / 1e6)
    }

    /// Eight workers bring more strategies than two, even on two cores. Unless `workers` is set, both
    /// are tried, and it is set to the better.
    pub(super) fn cp_sat(
        &self,
        instance: &Path,
        seed: u64,
        workers: &mut Option<u8>,
    ) -> Result<Run> {
        let with = |workers: u8, seconds: f64| {
            self.peer(&format!("cpsat.py --workers {workers}"), instance, seed, seconds)
        };
        if let Some(workers) = *workers {
            return with(workers, self.args.peer_seconds());
        }
        let few = with(2, self.args.peer_seconds())?;
        let many = with(8, if few.proved { few.solving } else { self.args.peer_seconds() })?;
        let rank = |run: &Run| (!run.proved, run.margin.unwrap_or(u64::MAX), run.solving);
        let (better, run) = if rank(&many) < rank(&few) { (8, many) } else { (2, few) };
        *workers = Some(better);
        Ok(run)
    }

    /// A run for each seed, or `None` where it failed. A chain uses one core, so as many seeds run at
    /// once as there are cores. It only charges for rules beyond the sizes, so it may break them.
    pub(super) fn gerrychain(&self, script: &str, instance: &Path) -> Vec<Option<Run>> {
        if self.args.alone {
            return Vec::new();
        }
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let chain = |seed: u64| {
            let run = self.checked_peer(script, instance, seed, self.args.peer_seconds());
            run.inspect_err(|error| eprintln!("{error:#}")).ok()
        };
        let mut runs = Vec::new();
        for seeds in self.peer_seeds().collect::<Vec<_>>().chunks(cores) {
            std::thread::scope(|scope| {
                let threads: Vec<_> =
                    seeds.iter().map(|&seed| scope.spawn(move || chain(seed))).collect();
                runs.extend(threads.into_iter().map(|thread| thread.join().ok().flatten()));
            });
        }
        runs
    }

    /// Runs a script of `benches/peers`, whose plan has to keep the rules.
    pub(super) fn peer(
        &self,
        script: &str,
        instance: &Path,
        seed: u64,
        seconds: f64,
    ) -> Result<Run> {
        let run = self.checked_peer(script, instance, seed, seconds)?;
        ensure!(!run.breaks_rules, "{script} made an invalid plan of {instance:?}");
        Ok(run)
    }

    fn checked_peer(&self, script: &str, instance: &Path, seed: u64, seconds: f64) -> Result<Run> {
        let mut peer = self.python.command(&format!("{script} --seed {seed} --seconds {seconds}"));
        let (run, result) = Run::of(peer.arg(instance))?;
        if result["assignment"].is_null() {
            return Ok(run);
        }
        let plan = self.folder.path().join(format!("plan-{seed}.json"));
        fs::write(&plan, result.to_string())?;
        let (checked, _) = Run::of(self.fcd("check", instance).arg(plan).arg("--json"))?;
        Ok(Run { proved: run.proved, solving: run.solving, whole: run.whole, ..checked })
    }
}

//! Runs `scripts/batch.sbatch` on a real one-node Slurm, and compares it with a single run.
//!
//! That Slurm has no authentication, so it lives in a network namespace of its own.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use crate::shell::{command, install, root, run as execute, succeeds};
use crate::town;

const INSTANCES: usize = 200;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The second stage: this process is in the namespace, and tests this fcd-cli
    #[arg(long, hide = true)]
    isolated: Option<PathBuf>,
}

pub(crate) fn run(args: Args) -> Result<()> {
    if let Some(program) = args.isolated {
        return isolated(&program);
    }
    let tools = ["/usr/sbin/slurmctld -V", "/usr/sbin/slurmd -V", "which sbatch", "ip -V"];
    if !tools.into_iter().all(succeeds) {
        install("slurmctld slurmd slurm-client iproute2")?;
    }
    let program = town::build_program("dev")?;
    let unshare = if succeeds("unshare --net true") {
        "unshare --net"
    } else {
        "unshare --net --map-root-user"
    };
    execute(
        command(unshare).arg(std::env::current_exe()?).args(["slurm", "--isolated"]).arg(program),
    )
}

fn isolated(program: &Path) -> Result<()> {
    let up = command("ip -oneline link show up").output()?;
    ensure!(up.status.success() && up.stdout.is_empty(), "this is not a new network namespace");
    execute(&mut command("ip link set lo up"))?;
    // Slurm resolves no address while the loopback has only its usual one.
    execute(&mut command("ip address add 127.0.0.2/8 dev lo"))?;
    let scratch = tempfile::tempdir()?;
    let cluster = Cluster::start(scratch.path(), program)?;
    let outcome = compare_with_one_run(&cluster).and_then(|()| keep_the_best_seed(&cluster));
    outcome.inspect_err(|_| cluster.print_logs())?;
    println!("The merged output of the Slurm array equals that of one run.");
    Ok(())
}

fn compare_with_one_run(cluster: &Cluster<'_>) -> Result<()> {
    let instance = |number: usize| {
        let vertices: Vec<_> = (0..10).map(|v| ["red", "blue"][(37 * number) >> v & 1]).collect();
        let edges: Vec<_> = (1..10).map(|v| [v, v * (number % 4) / 4]).collect();
        // With k = 0 a record is malformed, and with 11 it is infeasible.
        json!({"name": format!("case-{number}"), "k": number % 12, "vertices": vertices, "edges": edges})
    };
    let lines: Vec<String> =
        (0..INSTANCES).map(|number| format!("{}\n", instance(number))).collect();
    fs::write(cluster.folder.join("cases.jsonl"), lines.concat())?;

    cluster.submit("0,2", &["out", "cases.jsonl"])?;
    let early = cluster.fcd("merge out/shard-0.jsonl out/shard-2.jsonl").output()?;
    let complaint = String::from_utf8_lossy(&early.stderr);
    ensure!(complaint.contains("missing: 1;"), "the missing shard went unreported: {complaint}");
    let torn = fs::OpenOptions::new().write(true).open(cluster.folder.join("out/shard-0.jsonl"))?;
    torn.set_len(torn.metadata()?.len() / 2)?;
    cluster.submit("0-1", &["out", "cases.jsonl"])?;

    let merged =
        results(&mut cluster.fcd("merge out/shard-0.jsonl out/shard-1.jsonl out/shard-2.jsonl"))?;
    let single = results(&mut cluster.fcd("batch cases.jsonl"))?;
    ensure!(
        merged.len() == INSTANCES && merged == single,
        "the array's results differ from one run's"
    );
    Ok(())
}

fn keep_the_best_seed(cluster: &Cluster<'_>) -> Result<()> {
    fs::write(cluster.folder.join("town.geojson"), town::geojson()?)?;
    cluster
        .submit("0-1", &[&["seeds", "town.geojson", "--seeds", "4"][..], &town::FLAGS].concat())?;
    let all = results(&mut cluster.fcd("merge seeds/shard-0.jsonl seeds/shard-1.jsonl"))?;
    let best = results(&mut cluster.fcd("merge seeds/shard-0.jsonl seeds/shard-1.jsonl --best"))?;
    let smallest = all
        .iter()
        .filter_map(|result| result["margin"].as_u64())
        .min()
        .context("no seed has a plan")?;
    ensure!(
        all.len() == 4 && best.len() == 1 && best[0]["margin"] == smallest,
        "the best seed was not kept"
    );
    Ok(())
}

/// The results that a command prints, without their timings.
fn results(command: &mut Command) -> Result<Vec<Value>> {
    let output = command.stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "{command:?} failed");
    let untimed = |result: serde_json::Result<Value>| {
        let mut result = result?;
        result["seconds"].take();
        Ok(result)
    };
    serde_json::Deserializer::from_slice(&output.stdout).into_iter().map(untimed).collect()
}

/// A controller and a node, which end when this is dropped.
struct Cluster<'a> {
    folder: &'a Path,
    program: &'a Path,
    daemons: Vec<Child>,
}

impl<'a> Cluster<'a> {
    fn start(folder: &'a Path, program: &'a Path) -> Result<Cluster<'a>> {
        let host = String::from_utf8(command("uname -n").output()?.stdout)?;
        let host = host.trim().split('.').next().unwrap_or_default();
        let place = folder.display();
        let settings = format!(
            "ClusterName=fcd\nSlurmctldHost={host}(127.0.0.1)\nSlurmUser=root\n\
             AuthType=auth/none\nCredType=cred/none\nMpiDefault=none\nTaskPlugin=task/none\n\
             ProctrackType=proctrack/linuxproc\nSelectType=select/cons_tres\n\
             StateSaveLocation={place}/state\nSlurmctldPidFile={place}/controller.pid\n\
             SlurmdSpoolDir={place}/spool\nSlurmdPidFile={place}/node.pid\n\
             SlurmdParameters=config_overrides\nSchedulerParameters=batch_sched_delay=0\n\
             NodeName=node NodeHostname={host} NodeAddr=127.0.0.1 CPUs=2\n\
             PartitionName=all Nodes=node Default=YES State=UP\n"
        );
        fs::write(folder.join("slurm.conf"), settings)?;
        for name in &["state", "spool"] {
            fs::create_dir(folder.join(name))?;
        }
        let mut cluster = Cluster { folder, program, daemons: Vec::new() };
        for (name, flags) in [("slurmctld", "-D"), ("slurmd", "-D -N node")] {
            let log = fs::File::create(folder.join(name).with_extension("out"))?;
            let mut daemon = cluster.command(&format!("/usr/sbin/{name} {flags}"));
            cluster.daemons.push(daemon.stdout(log.try_clone()?).stderr(log).spawn()?);
        }
        let started = Instant::now();
        while cluster.command("sinfo --noheader --format=%t").output()?.stdout != b"idle\n" {
            if started.elapsed() > Duration::from_secs(60) {
                cluster.print_logs();
                anyhow::bail!("Slurm did not come up within a minute");
            }
            std::thread::sleep(Duration::from_millis(200));
        }
        Ok(cluster)
    }

    fn command(&self, line: &str) -> Command {
        let mut command = command(line);
        command.current_dir(self.folder).env("SLURM_CONF", self.folder.join("slurm.conf"));
        command
    }

    fn fcd(&self, arguments: &str) -> Command {
        let mut command = Command::new(self.program);
        command.current_dir(self.folder).args(arguments.split(' '));
        command
    }

    fn submit(&self, tasks: &str, arguments: &[&str]) -> Result<()> {
        let mut sbatch = self.command(&format!("timeout 180 sbatch --wait --array={tasks}"));
        execute(
            sbatch
                .env("FCD_CLI", self.program)
                .arg(root().join("scripts/batch.sbatch"))
                .args(arguments),
        )
    }

    fn print_logs(&self) {
        let files =
            fs::read_dir(self.folder).into_iter().flatten().flatten().map(|file| file.path());
        for log in files.filter(|path| path.extension().is_some_and(|extension| extension == "out"))
        {
            println!("--- {}\n{}", log.display(), fs::read_to_string(&log).unwrap_or_default());
        }
    }
}

impl Drop for Cluster<'_> {
    fn drop(&mut self) {
        // Unlike a kill, SIGTERM lets each daemon end its own children.
        for mut daemon in self.daemons.drain(..).rev() {
            let asked = command("sh -c").arg(format!("kill {}", daemon.id())).status();
            if !asked.is_ok_and(|status| status.success()) {
                _ = daemon.kill();
            }
            _ = daemon.wait();
        }
    }
}

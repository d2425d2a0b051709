//! Packages every published crate and `pyfcd`, installs them from the packages and from git, and
//! runs the main job with each, all outside the checkout.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use crate::python::{PIP_INSTALL, Python};
use crate::shell::{command, root, run as execute};
use crate::town;

const PYTHON_JOB: &str = "import pyfcd
rules = dict(counts='blue,orange', size='population', k=5, tolerance='2%', max_margin='30%')
result = pyfcd.solve('town.geojson', **rules)
assert pyfcd.check('town.geojson', result.plan, **rules).valid
result.save('plan.html')";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Only package and install pyfcd
    #[arg(long)]
    python: bool,
}

struct Crate {
    name: String,
    version: String,
    is_published: bool,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let folder = scratch.path();
    let crates = crates()?;
    let git_url = format!("file://{}", snapshot(folder)?.display());
    if !args.python {
        install_program(folder, &crates, &git_url)?;
    }
    install_python_package(folder, &crates, &git_url)
}

fn install_program(folder: &Path, crates: &[Crate], git_url: &str) -> Result<()> {
    let mut package = cargo("package --workspace --allow-dirty", folder);
    for unpublished in crates.iter().filter(|each| !each.is_published) {
        package.args(["--exclude", &unpublished.name]);
    }
    execute(package.current_dir(root()))?;

    let mut from_packages = cargo("install --debug --root from-packages", folder);
    for Crate { name, version, .. } in crates.iter().filter(|each| each.is_published) {
        execute(
            command(&format!("tar -xzf target/package/{name}-{version}.crate")).current_dir(folder),
        )?;
        let unpacked = folder.join(format!("{name}-{version}"));
        if name == "fcd-cli" {
            from_packages.arg("--path").arg(unpacked);
        } else {
            from_packages
                .arg("--config")
                .arg(format!("patch.crates-io.{name}.path={}", json!(unpacked)));
        }
    }
    execute(&mut from_packages)?;
    run_main_job(folder.join("from-packages"))?;

    let mut from_git = cargo("install --debug --root from-git --locked fcd-cli --git", folder);
    execute(from_git.arg(git_url))?;
    run_main_job(folder.join("from-git"))?;
    println!("Every crate packages, and both installations run the main job.");
    Ok(())
}

fn install_python_package(folder: &Path, crates: &[Crate], git_url: &str) -> Result<()> {
    // The workspace's target folder has the dependencies. Our own crates compile anew for each
    // source, and soonest without optimisation.
    let unoptimised =
        |each: &Crate| format!(" --config profile.dev.package.{}.opt-level=0", each.name);
    let profile = format!("--profile dev{}", crates.iter().map(unoptimised).collect::<String>());
    let builder = Python::for_package()?;
    let packages = folder.join("dist");
    for build in [format!("build {profile}"), "sdist".into()] {
        execute(builder.command(&format!("-m maturin {build} --out")).arg(&packages))?;
    }
    let mut sources = vec![format!("git+{git_url}").into()];
    for entry in fs::read_dir(&packages)? {
        sources.push(entry?.path().into_os_string());
    }
    ensure!(sources.len() == 3, "expected one wheel and one sdist");
    fs::write(folder.join("town.geojson"), town::geojson()?)?;
    for source in sources.iter().rev() {
        let python = Python::empty(&folder.join("environment"), folder)?;
        let mut install = python.command(&format!("{PIP_INSTALL} --no-cache-dir"));
        install.env("CARGO_TARGET_DIR", root().join("target")).env("MATURIN_PEP517_ARGS", &profile);
        execute(install.arg(source))?;
        execute(python.command("-c").arg(PYTHON_JOB))?;
    }
    println!("pyfcd installs from its wheel, its sdist and git, and each runs the main job.");
    Ok(())
}

fn crates() -> Result<Vec<Crate>> {
    let output = command("cargo metadata --no-deps --format-version 1").output()?;
    let metadata: Value =
        serde_json::from_slice(&output.stdout).context("cargo metadata failed")?;
    let describe = |package: &Value| {
        let name = package["name"].as_str()?.into();
        let version = package["version"].as_str()?.into();
        Some(Crate { name, version, is_published: package["publish"].is_null() })
    };
    Ok(metadata["packages"].as_array().into_iter().flatten().filter_map(describe).collect())
}

/// All three builds share one new target folder: the dependencies compile once, and no package of
/// an earlier run, with the same version, can stand in for today's.
fn cargo(arguments: &str, folder: &Path) -> Command {
    let mut cargo = command(&format!("cargo {arguments}"));
    cargo.current_dir(folder).env("CARGO_TARGET_DIR", folder.join("target"));
    cargo.env("CARGO_PROFILE_DEV_OPT_LEVEL", "0").env("CARGO_PROFILE_DEV_DEBUG", "false");
    cargo
}

/// A repository whose one commit is the working tree, so that uncommitted changes are tested too.
fn snapshot(folder: &Path) -> Result<PathBuf> {
    let repository = folder.join("repository.git");
    execute(command("git init --quiet --bare").arg(&repository))?;
    let git = |arguments: &str| {
        let mut git =
            command(&format!("git -c user.name=xtask -c user.email=xtask@example.org {arguments}"));
        execute(git.env("GIT_DIR", &repository).env("GIT_WORK_TREE", root()))
    };
    git("add --all")?;
    git("commit --quiet --no-gpg-sign --no-verify --message snapshot")?;
    Ok(repository)
}

fn run_main_job(installation: PathBuf) -> Result<()> {
    let job = tempfile::tempdir()?;
    let mut solve = town::main_job(&installation.join("bin/fcd-cli"), job.path())?;
    execute(solve.args(["--plot", "plan.html", "--output", "plan.csv"]))?;
    let mut check = Command::new(solve.get_program());
    execute(
        check.current_dir(job.path()).args(["check", "town.geojson", "plan.csv"]).args(town::FLAGS),
    )?;
    let page = fs::read_to_string(job.path().join("plan.html"))?;
    ensure!(
        page.contains("<svg") && page.contains("pointermove"),
        "the page lacks its map or its script"
    );
    Ok(())
}

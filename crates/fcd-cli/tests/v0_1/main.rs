//! Scripts written against release 0.1.0, which use each of its commands, flags and JSON fields.
//!
//! They are frozen, as are the files beside them, of which that release wrote `batch-*` and
//! `shard-*`. If one fails, a user's script would too, so mend the program. A new release gets a
//! folder of its own. `FCD_CLI` names another program to run them with, such as the release itself.

mod batch;
mod inputs;
mod research;
#[path = "../script/mod.rs"]
mod script;
mod solving;

use script::{Script, assert_has, has, parse};
use serde_json::json;

const FOLDERS: [&str; 2] = ["tests/v0_1/files", "../../fixtures/format-1"];
/// The flags that every command with an input takes, for `map.geojson`.
const MAP: &str = "map.geojson --counts red,blue --size people --id code -k 2";
const LIMITS: &str = "--time-limit 5m --memory-limit 500MB --threads 1 --seed 7";

#[test]
fn a_lost_or_changed_field_is_noticed() {
    let found = json!({"margin": 1, "plans": [{"status": "optimal"}]});
    assert!(has(&found, &json!({"plans": {"<each>": {"status": "<text>"}}})));
    for wrong in [json!({"margin": 2}), json!({"margin": "<text>"}), json!({"gone": null})] {
        assert!(!has(&found, &wrong), "{wrong}");
    }
}

#[test]
fn help_version_and_completions() {
    let script = Script::new();
    for line in ["--help", "-h", "help", "help solve", "solve --help", "solve -h"] {
        assert!(script.run(0, line).contains("Usage"), "{line}");
    }
    for line in ["--version", "-V"] {
        assert!(script.run(0, line).starts_with("fcd-cli"), "{line}");
    }
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert!(script.run(0, &format!("completions {shell}")).contains("max-margin"));
    }
    script.run(2, "solve");
    script.run(2, "solve absent.json");
}

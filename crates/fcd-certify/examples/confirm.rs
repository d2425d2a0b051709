//! Confirms a result with no other code of fcd. Its arguments are an instance file and a result, in JSON.

use std::error::Error;
use std::io::{self, Write};
use std::{env, fs};

use fcd_certify::{Verdict, confirm};

fn main() -> Result<(), Box<dyn Error>> {
    let files = env::args_os().skip(1).map(fs::read).collect::<Result<Vec<_>, _>>()?;
    let [instance, result] = &files[..] else { return Err("name an instance and a result".into()) };
    let (instance, claim) = (serde_json::from_slice(instance)?, serde_json::from_slice(result)?);
    match confirm(&instance, &claim)? {
        Verdict::Confirmed => {
            let fields: serde_json::Value = serde_json::from_slice(result)?;
            let mut out = io::stdout();
            for name in ["objective", "status", "bound", "rules"] {
                writeln!(out, "confirmed {name}: {}", fields[name])?;
            }
            Ok(writeln!(out, "unchecked: {}", claim.unchecked(&instance).join(", "))?)
        }
        other => Err(format!("not confirmed: {other:?}").into()),
    }
}

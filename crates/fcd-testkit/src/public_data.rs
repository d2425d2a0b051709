//! Other people's files, which the repository does not hold.

use std::io::Write;
use std::path::PathBuf;

/// The file or folder `name` in the folder that `FCD_DATA` names. If that is unset, says that the
/// test is skipped and returns `None`.
pub fn public_data(name: &str) -> Option<PathBuf> {
    let Some(folder) = std::env::var_os("FCD_DATA") else {
        let thread = std::thread::current();
        let note = format!("skipped {}: FCD_DATA is not set\n", thread.name().unwrap_or("a test"));
        // The test harness would swallow `eprintln!`.
        _ = std::io::stderr().write_all(note.as_bytes());
        return None;
    };
    // Some tests run commands in another folder.
    Some(std::path::absolute(folder).expect("FCD_DATA must not be empty").join(name))
}

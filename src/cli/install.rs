//! Registers the running binary with MiniZinc, for the current user.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::{env, fs};

use include_dir::{Dir, include_dir};

static LIBRARY: Dir = include_dir!("$CARGO_MANIFEST_DIR/mznlib");

/// The checkout's configuration. Only its two paths differ once installed.
const CONFIGURATION: &str = include_str!("../../share/minizinc/solvers/rustcp.msc");

const CONFIGURATION_FILE: &str = "rustcp.msc";
const LIBRARY_FOLDER: &str = "rustcp-mznlib";

/// Returns what to tell the user, on success as on failure.
pub(super) fn install() -> Result<String, String> {
    let folder = solvers_folder()?;
    let (file, library) = (folder.join(CONFIGURATION_FILE), folder.join(LIBRARY_FOLDER));
    let executable =
        env::current_exe().map_err(|error| format!("cannot find this binary: {error}"))?;
    let configuration = configuration(&executable)
        .map_err(|error| format!("cannot register {}: {error}", executable.display()))?;

    // A file left by another version could name a predicate that this one lacks.
    was_present(fs::remove_dir_all(&library)).map_err(cannot("replace", &library))?;
    fs::create_dir_all(&library).map_err(cannot("create", &library))?;
    LIBRARY.extract(&library).map_err(cannot("write", &library))?;
    fs::write(&file, configuration).map_err(cannot("write", &file))?;
    Ok(format!(
        "Registered {} in {}.\nTry `minizinc --solver rustcp model.mzn`.",
        executable.display(),
        file.display()
    ))
}

/// Returns what to tell the user, on success as on failure.
pub(super) fn uninstall() -> Result<String, String> {
    let folder = solvers_folder()?;
    let (file, library) = (folder.join(CONFIGURATION_FILE), folder.join(LIBRARY_FOLDER));
    let had_file = was_present(fs::remove_file(&file)).map_err(cannot("remove", &file))?;
    let had_library =
        was_present(fs::remove_dir_all(&library)).map_err(cannot("remove", &library))?;
    let outcome = if had_file || had_library { "Removed rustcp from" } else { "rustcp is not in" };
    Ok(format!("{outcome} {}.", folder.display()))
}

/// Where MiniZinc looks for the user's own solvers.
fn solvers_folder() -> Result<PathBuf, String> {
    let minizinc = if cfg!(windows) {
        dirs::config_dir().map(|folder| folder.join("MiniZinc"))
    } else {
        dirs::home_dir().map(|folder| folder.join(".minizinc"))
    };
    Ok(minizinc.ok_or("cannot find the user's home folder")?.join("solvers"))
}

fn configuration(executable: &Path) -> serde_json::Result<String> {
    let mut configuration: serde_json::Value = serde_json::from_str(CONFIGURATION)?;
    configuration["executable"] = serde_json::to_value(executable)?;
    configuration["mznlib"] = format!("./{LIBRARY_FOLDER}").into();
    Ok(serde_json::to_string_pretty(&configuration)? + "\n")
}

/// Whether a removal found anything to remove.
fn was_present(removal: io::Result<()>) -> io::Result<bool> {
    match removal {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(false),
        other => other.map(|()| true),
    }
}

fn cannot(action: &str, path: &Path) -> impl FnOnce(io::Error) -> String {
    move |error| format!("cannot {action} {}: {error}", path.display())
}

//! `rustcp install` and `rustcp uninstall`, in a home folder of their own.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::minizinc::find_minizinc;
use crate::support::*;

fn in_home(home: &Path, subcommand: &str) -> Outcome {
    run(Command::new(BINARY).arg(subcommand).env("HOME", home))
}

fn file_names(folder: impl AsRef<Path>) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    sorted(entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect())
}

#[test]
fn installing_replaces_the_library_and_uninstalling_spares_other_solvers() {
    let home = tempfile::tempdir().unwrap();
    let solvers = home.path().join(".minizinc/solvers");
    in_home(home.path(), "install").quiet();
    let configuration = fs::read(solvers.join("rustcp.msc")).unwrap();
    let configuration: serde_json::Value = serde_json::from_slice(&configuration).unwrap();
    let path = |key: &str| solvers.join(configuration[key].as_str().unwrap());
    assert_eq!(configuration["version"], env!("CARGO_PKG_VERSION"));
    assert_eq!(fs::canonicalize(path("executable")).unwrap(), fs::canonicalize(BINARY).unwrap());

    fs::write(path("mznlib").join("fzn_stale.mzn"), "").unwrap();
    fs::write(solvers.join("other.msc"), "{}").unwrap();
    in_home(home.path(), "install").quiet();
    assert_eq!(file_names(path("mznlib")), file_names(format!("{ROOT}/mznlib")));

    assert!(in_home(home.path(), "uninstall").quiet().starts_with("Removed"));
    assert_eq!(file_names(&solvers), ["other.msc"]);
    assert!(in_home(home.path(), "uninstall").quiet().starts_with("rustcp is not in"));
}

#[test]
fn an_unusable_home_is_an_error() {
    let not_a_folder = tempfile::NamedTempFile::new().unwrap();
    let outcome = in_home(not_a_folder.path(), "install");
    assert!(!outcome.status.success() && outcome.stderr.contains(".minizinc"), "{outcome:#?}");
}

#[test]
fn minizinc_finds_the_installed_solver() {
    let Some(mut minizinc) = find_minizinc() else { return };
    let home = tempfile::Builder::new().prefix("José's home").tempdir().unwrap();
    in_home(home.path(), "install").quiet();
    minizinc.env("HOME", home.path()).current_dir(format!("{ROOT}/examples"));
    let stdout = run(minizinc.args(["--solver", "rustcp", "kitchen.mzn", "kitchen.dzn"])).quiet();
    assert!(stdout.ends_with("Dinner after 120 minutes\n----------\n==========\n"), "{stdout}");
}

#[test]
fn a_prefix_holds_a_package_that_can_be_moved() {
    let folder = tempfile::tempdir().unwrap();
    let [staging, target] = ["staging", "où il va"].map(|name| folder.path().join(name));
    let with_prefix = |subcommand, prefix: &Path| {
        run(Command::new(BINARY)
            .args([subcommand, "--prefix"])
            .arg(prefix)
            .env("HOME", folder.path()))
        .quiet()
    };
    with_prefix("install", &staging);
    fs::rename(staging, &target).unwrap();
    assert_eq!(file_names(folder.path()), ["où il va"]);
    if let Some(mut minizinc) = find_minizinc() {
        minizinc
            .env("HOME", folder.path())
            .env("MZN_SOLVER_PATH", target.join("share/minizinc/solvers"));
        minizinc.current_dir(format!("{ROOT}/examples"));
        let stdout =
            run(minizinc.args(["--solver", "rustcp", "kitchen.mzn", "kitchen.dzn"])).quiet();
        assert!(stdout.ends_with(COMPLETE), "{stdout}");
    }
    assert_eq!(file_names(target.join("share/man/man1")), ["rustcp.1"]);

    fs::write(target.join("bin/other"), "").unwrap();
    with_prefix("uninstall", &target);
    assert_eq!(file_names(target.join("bin")), ["other"]);
    for emptied in ["minizinc/solvers", "man/man1", "zsh/site-functions"] {
        assert!(file_names(target.join("share").join(emptied)).is_empty());
    }
}

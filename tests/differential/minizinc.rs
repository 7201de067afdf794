//! Running MiniZinc with the checkout's library and the binary under test.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs, thread};

use serde_json::Value;
use tempfile::TempDir;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Only a guard against hanging, in milliseconds.
const PATIENCE: &str = "120000";

/// The test harness hides `eprintln!`, but not a direct write.
pub fn announce(line: &str) {
    io::stderr().write_all(format!("{line}\n").as_bytes()).unwrap();
}

pub struct MiniZinc {
    binary: OsString,
    folder: TempDir,
    /// Version 2.10 or later. Earlier ones are asked for no more than 2.6.4 can do.
    pub is_recent: bool,
}

impl MiniZinc {
    /// Without MiniZinc, the calling test says that it did not run.
    pub fn find() -> Option<Self> {
        let chosen = env::var_os("RUSTCP_MINIZINC");
        let is_required = chosen.is_some() || env::var_os("RUSTCP_REQUIRE_MINIZINC").is_some();
        let binary = chosen.unwrap_or("minizinc".into());
        let Ok(banner) = Command::new(&binary).arg("--version").output() else {
            assert!(!is_required, "cannot run {}", binary.display());
            let test = thread::current().name().unwrap_or_default().to_owned();
            announce(&format!("\nSKIPPED {test}: install MiniZinc to run this test"));
            return None;
        };
        let banner = String::from_utf8(banner.stdout).unwrap();
        let numbers = banner.split_once("version ").unwrap().1.split('.').take(2);
        let is_recent = numbers.map(|number| number.parse::<u32>().unwrap()).ge([2, 10]);

        let solver = fs::read(format!("{ROOT}/share/minizinc/solvers/rustcp.msc")).unwrap();
        let mut solver: Value = serde_json::from_slice(&solver).unwrap();
        solver["executable"] = env!("CARGO_BIN_EXE_rustcp").into();
        solver["mznlib"] = format!("{ROOT}/mznlib").into();
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("rustcp.msc"), solver.to_string()).unwrap();
        Some(Self { binary, folder, is_recent })
    }

    /// Goes on with a copy of the library in which every argument that is not empty is large.
    pub fn treat_all_as_large(&self) {
        let library = self.folder.path().join("mznlib");
        fs::create_dir(&library).unwrap();
        let files = fs::read_dir(format!("{ROOT}/mznlib")).unwrap().map(|entry| entry.unwrap());
        for file in files.filter(|file| file.path().is_file()) {
            fs::copy(file.path(), library.join(file.file_name())).unwrap();
        }
        let sizes = "test rustcp_exceeds(int: size, int: limit) = size > 0;\n";
        fs::write(library.join("rustcp_sizes.mzn"), sizes).unwrap();

        let path = self.folder.path().join("rustcp.msc");
        let mut solver: Value = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
        solver["mznlib"] = library.to_str().into();
        fs::write(path, solver.to_string()).unwrap();
    }

    pub fn standard_library(&self) -> PathBuf {
        let folders = Command::new(&self.binary).arg("--config-dirs").output().unwrap();
        let folders: Value = serde_json::from_slice(&folders.stdout).unwrap();
        PathBuf::from(folders["mznStdlibDir"].as_str().unwrap()).join("std")
    }

    /// The output for each solution, repeats included. An error, a list that is not proved
    /// complete, and a warning on a model that has solutions are failures.
    pub fn solve(&self, model: &str) -> Result<Vec<String>, String> {
        fs::write(self.folder.path().join("model.mzn"), model).unwrap();
        let output = Command::new(&self.binary)
            .current_dir(&self.folder)
            .env_remove("MZN_SOLVER_PATH")
            .args(["--solver", "./rustcp.msc", "-a", "--non-unique", "--time-limit", PATIENCE])
            .arg("model.mzn")
            .output()
            .unwrap();
        let [stdout, stderr] = [&output.stdout, &output.stderr].map(|x| String::from_utf8_lossy(x));
        // A lone case on constants leaves the batch's own annotation nothing to branch on.
        let is_idle = stderr.lines().count() == 3 && stderr.contains("its variables are all fixed");
        // The standard nosets.mzn warns by itself when asked for an element that a set cannot have.
        let is_foreign =
            |text: &str| text.starts_with("undefined result") && text.contains("std/nosets.mzn");
        let is_quiet =
            is_idle || stderr.split("Warning: ").all(|text| text.is_empty() || is_foreign(text));
        let mut solutions: Vec<String> = stdout.split("----------\n").map(Into::into).collect();
        match solutions.pop().unwrap().as_str() {
            "==========\n" if is_quiet => Ok(solutions),
            "=====UNSATISFIABLE=====\n" => Ok(solutions),
            ending => Err(format!("{ending}{stderr}")),
        }
    }
}

//! Result folders: files of JSON lines that survive being killed in mid-write.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use rustix::fs::{FlockOperation, flock};
use rustix::io::Errno;
use serde::Deserialize;

use crate::record::{FORMAT_VERSION, Record};

/// Reads every `.jsonl` file in `folder`.
pub(crate) fn read_folder(folder: &Path) -> Result<Vec<Record>> {
    let mut records = Vec::new();
    for path in sorted_entries(folder)? {
        if path.extension().is_some_and(|extension| extension == "jsonl") {
            let bytes =
                fs::read(&path).with_context(|| format!("cannot read {}", path.display()))?;
            let lines = bytes[..intact_length(&bytes)].split(|&byte| byte == b'\n');
            for (number, line) in (1..).zip(lines).filter(|(_, l)| !l.trim_ascii().is_empty()) {
                records.push(parse(line).with_context(|| format!("{}:{number}", path.display()))?);
            }
        }
    }
    Ok(records)
}

pub(crate) fn sorted_entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths: Vec<PathBuf> = fs::read_dir(folder)
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect())
        .with_context(|| format!("cannot read the folder {}", folder.display()))?;
    paths.sort();
    Ok(paths)
}

fn parse(line: &[u8]) -> Result<Record> {
    // The version is read alone first: a newer record may differ in every other field.
    #[derive(Deserialize)]
    struct Versioned {
        version: u64,
    }
    let Versioned { version } = serde_json::from_slice(line).context("not a result")?;
    ensure!(
        version <= FORMAT_VERSION,
        "the result has format version {version}, but this rustcp-bench reads only up to \
         {FORMAT_VERSION}; use a newer one"
    );
    let record: Record = serde_json::from_slice(line).context("not a result")?;
    ensure!(record.setup.time_limit_s > 0.0, "the time limit is not positive");
    Ok(record)
}

/// The length of a file without its last line, if that line was cut short.
fn intact_length(bytes: &[u8]) -> usize {
    let last_line = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
    let whole = serde_json::from_slice::<serde::de::IgnoredAny>(&bytes[last_line..]).is_ok();
    if whole { bytes.len() } else { last_line }
}

/// A result file, locked against other writers.
pub(crate) struct Appender {
    file: File,
    path: PathBuf,
}

impl Appender {
    /// Opens or creates the file and drops a torn last line.
    pub(crate) fn open(path: PathBuf) -> Result<Self> {
        let file = Self::open_and_repair(&path)
            .with_context(|| format!("cannot write to {}", path.display()))?;
        Ok(Self { file, path })
    }

    fn open_and_repair(path: &Path) -> Result<File> {
        let mut file = File::options().read(true).append(true).create(true).open(path)?;
        // Some cluster file systems have no locks, so only a lock that is held stops the run.
        let lock = flock(&file, FlockOperation::NonBlockingLockExclusive);
        ensure!(lock != Err(Errno::WOULDBLOCK), "another run is writing to it");
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes)?;
        bytes.truncate(intact_length(&bytes));
        file.set_len(bytes.len() as u64)?;
        if bytes.last().is_some_and(|&byte| byte != b'\n') {
            file.write_all(b"\n")?;
        }
        Ok(file)
    }

    pub(crate) fn append(&self, record: &Record) -> Result<()> {
        let mut line = serde_json::to_vec(record)?;
        line.push(b'\n');
        (&self.file)
            .write_all(&line)
            .and_then(|()| self.file.sync_data())
            .with_context(|| format!("cannot write to {}", self.path.display()))
    }
}

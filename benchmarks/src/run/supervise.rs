//! Running a command under limits on time and memory.

use std::io::{BufRead, BufReader, Read};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use wait4::{ResUse, Wait4};

use super::family::Family;

/// Memory is sampled often at first, to see short runs, and then rarely, to disturb little.
const SHORTEST_PAUSE: Duration = Duration::from_millis(20);
const LONGEST_PAUSE: Duration = Duration::from_millis(200);
/// Once its solver is killed, MiniZinc gets this long to remove its temporary files.
const TIDYING_TIME: Duration = Duration::from_millis(200);
const STDERR_LINES_KEPT: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Limits<'a> {
    pub(super) time: Duration,
    pub(super) memory_bytes: Option<u64>,
    /// Once this is set, supervision kills the command and fails.
    pub(super) cancelled: &'a AtomicBool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    Exited(ExitStatus),
    OutOfTime,
    OutOfMemory,
}

pub(super) struct Finished {
    pub(super) end: End,
    pub(super) usage: Usage,
}

#[derive(Default)]
pub(super) struct Usage {
    pub(super) wall: Duration,
    pub(super) peak_bytes: u64,
    pub(super) followers_peak_bytes: u64,
    pub(super) stderr_tail: Vec<String>,
}

enum Event {
    Stdout(String),
    Stderr(String),
    Exited(std::io::Result<ResUse>),
}

/// Runs `command`, handing each line of its output to `on_line` with the time it arrived.
/// No process that it started outlives the call.
pub(super) fn supervise(
    command: &mut Command,
    limits: Limits,
    mut on_line: impl FnMut(Duration, &str),
) -> Result<Finished> {
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let start = Instant::now();
    let (mut family, mut child) = Family::spawn(command)
        .with_context(|| format!("cannot run {}", command.get_program().display()))?;
    let (sender, events) = mpsc::sync_channel(1024);
    forward_lines(child.stdout.take().context("no stdout")?, Event::Stdout, sender.clone());
    forward_lines(child.stderr.take().context("no stderr")?, Event::Stderr, sender.clone());
    thread::spawn(move || {
        let exit = child.wait4();
        sender.send((Instant::now(), Event::Exited(exit))).ok()
    });

    let mut usage = Usage::default();
    let mut end = None;
    let mut next_look = SHORTEST_PAUSE;
    loop {
        match events.recv_timeout(next_look.saturating_sub(start.elapsed())) {
            Ok((time, Event::Stdout(line))) => on_line(time - start, &line),
            Ok((_, Event::Stderr(line))) => usage.note_stderr(&line),
            Ok((time, Event::Exited(exit))) => {
                let exit = exit.context("cannot wait for a process")?;
                usage.wall = time - start;
                // The kernel's figure for the largest process catches peaks between samples.
                usage.peak_bytes = usage.peak_bytes.max(exit.rusage.maxrss);
                let in_time = usage.wall < limits.time;
                end.get_or_insert(if in_time { End::Exited(exit.status) } else { End::OutOfTime });
                family.kill_all();
                // Output may still be on its way, but an escaped daemon can hold a pipe for ever.
                next_look = start.elapsed() + Duration::from_secs(5);
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        let now = start.elapsed();
        if now < next_look {
            continue;
        }
        if !usage.wall.is_zero() {
            break;
        }
        next_look = now + (now / 4).clamp(SHORTEST_PAUSE, LONGEST_PAUSE);
        if end.is_some() {
            family.kill_all();
            continue;
        }
        usage.sample(&mut family);
        if limits.memory_bytes.is_some_and(|limit| usage.peak_bytes > limit) {
            end = Some(End::OutOfMemory);
        } else if now >= limits.time || limits.cancelled.load(Ordering::Relaxed) {
            end = Some(End::OutOfTime);
        }
        if end.is_some() {
            next_look = if family.kill_followers() { now + TIDYING_TIME } else { now };
        }
    }
    ensure!(!limits.cancelled.load(Ordering::Relaxed), "interrupted");
    Ok(Finished { end: end.context("lost track of a process")?, usage })
}

impl Usage {
    fn sample(&mut self, family: &mut Family) {
        let memory = family.memory();
        self.peak_bytes = self.peak_bytes.max(memory.leader + memory.followers);
        self.followers_peak_bytes = self.followers_peak_bytes.max(memory.followers);
    }

    fn note_stderr(&mut self, line: &str) {
        if self.stderr_tail.len() == STDERR_LINES_KEPT {
            self.stderr_tail.remove(0);
        }
        self.stderr_tail.push(line.trim().chars().take(200).collect());
    }
}

fn forward_lines(
    pipe: impl Read + Send + 'static,
    event: fn(String) -> Event,
    sender: SyncSender<(Instant, Event)>,
) {
    thread::spawn(move || {
        (BufReader::new(pipe).split(b'\n').map_while(Result::ok))
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
            .filter(|line| !line.trim().is_empty())
            .try_for_each(|line| sender.send((Instant::now(), event(line))).ok())
    });
}

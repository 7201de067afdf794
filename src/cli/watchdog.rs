//! Ends a run on time, whatever the main thread is busy with.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use std::{io, process, thread};

use signal_hook::consts::{SIGINT, SIGTERM};

use super::report::Reporter;
use crate::search::Completion;

/// A signal handler can do little more than set a flag, and polling one works on every platform.
const POLL: Duration = Duration::from_millis(10);

/// How long the search gets to stop by itself, which gives up-to-date statistics.
const GRACE: Duration = Duration::from_millis(60);

/// How long after a signal the output may stay blocked on a reader that does not read.
const PATIENCE: Duration = Duration::from_secs(1);

/// Starts watching for `deadline`, SIGINT and SIGTERM. Returns the flag that asks for a stop.
pub(super) fn start(
    deadline: Option<Instant>,
    reporter: Arc<Reporter>,
) -> io::Result<Arc<AtomicBool>> {
    let signalled = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, Arc::clone(&signalled))?;
    }
    let stop = Arc::new(AtomicBool::new(false));
    let request = Arc::clone(&stop);
    thread::Builder::new().name("watchdog".into()).spawn(move || {
        let is_signalled = || signalled.load(Ordering::Relaxed);
        wait_until(|| is_signalled() || deadline.is_some_and(|at| Instant::now() >= at));
        request.store(true, Ordering::Relaxed);
        thread::sleep(GRACE);
        thread::spawn(move || reporter.lock().finish(Completion::Incomplete));

        // A slow reader is worth waiting for, but not against the user's wish.
        wait_until(is_signalled);
        thread::sleep(PATIENCE);
        process::exit(1);
    })?;
    Ok(stop)
}

fn wait_until(condition: impl Fn() -> bool) {
    while !condition() {
        thread::sleep(POLL);
    }
}

//! A process with everything that it starts.
//!
//! MiniZinc moves the solver to a process group of its own, so signalling MiniZinc's group would
//! miss it. A family is therefore a whole session, plus any descendants that left the session.

use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};

use sysinfo::{Pid, Process, ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, System};

/// Dropping a family kills it.
pub(super) struct Family {
    leader: Pid,
    system: System,
}

/// Resident bytes.
pub(super) struct Memory {
    pub(super) leader: u64,
    pub(super) followers: u64,
}

impl Family {
    pub(super) fn spawn(command: &mut Command) -> io::Result<(Self, Child)> {
        let detach = || {
            rustix::process::setsid()?;
            // MiniZinc passes this on to the solver, should this program be killed outright.
            #[cfg(target_os = "linux")]
            rustix::process::set_parent_process_death_signal(Some(rustix::process::Signal::TERM))?;
            Ok(())
        };
        // SAFETY: `detach` only makes system calls, which is allowed between fork and exec.
        let child = unsafe { command.pre_exec(detach) }.spawn()?;
        Ok((Self { leader: Pid::from_u32(child.id()), system: System::new() }, child))
    }

    pub(super) fn memory(&mut self) -> Memory {
        let members: Vec<Pid> = self.members().iter().map(|process| process.pid()).collect();
        self.refresh(
            ProcessesToUpdate::Some(&members),
            ProcessRefreshKind::nothing().with_memory(),
        );
        let bytes = |pid: &Pid| self.system.process(*pid).map_or(0, Process::memory);
        let followers = members.iter().filter(|&&pid| pid != self.leader).map(bytes).sum();
        Memory { leader: bytes(&self.leader), followers }
    }

    /// Kills all but the leader, and tells whether there was anyone to kill.
    pub(super) fn kill_followers(&mut self) -> bool {
        let leader = self.leader;
        self.kill(|pid| pid != leader)
    }

    pub(super) fn kill_all(&mut self) {
        // A member may fork between being listed and being killed.
        for _ in 0..100 {
            if !self.kill(|_| true) {
                return;
            }
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
    }

    fn kill(&mut self, chosen: impl Fn(Pid) -> bool) -> bool {
        self.members().iter().filter(|process| chosen(process.pid()) && process.kill()).count() > 0
    }

    fn refresh(&mut self, which: ProcessesToUpdate, details: ProcessRefreshKind) {
        self.system.refresh_processes_specifics(which, true, details.without_tasks());
    }

    fn members(&mut self) -> Vec<&Process> {
        self.refresh(ProcessesToUpdate::All, ProcessRefreshKind::nothing());
        let (mut members, mut others): (Vec<_>, Vec<_>) = (self.system.processes().values())
            .filter(|process| process.status() != ProcessStatus::Zombie)
            .partition(|process| process.session_id() == Some(self.leader));
        let mut visited = 0;
        while let Some(parent) = members.get(visited).map(|process| process.pid()) {
            members.extend(others.extract_if(.., |process| process.parent() == Some(parent)));
            visited += 1;
        }
        members
    }
}

impl Drop for Family {
    fn drop(&mut self) {
        self.kill_all();
    }
}

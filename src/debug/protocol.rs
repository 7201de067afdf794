//! The messages of CP-Profiler, which draws search trees in the MiniZinc IDE.
//!
//! A message is its length, its type, any fixed part, and then tagged fields. The length is in the
//! machine's byte order, and every other number is big-endian.

use std::io::{self, BufWriter, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::time::Duration;

const VERSION: i32 = 3;

/// A profiler that reads nothing for this long is given up, so that it cannot hold the run.
const PATIENCE: Duration = Duration::from_secs(5);

enum Type {
    Node = 0,
    Done = 1,
    Start = 2,
    Restart = 3,
}

enum Field {
    Label = 0,
    Nogood = 1,
    Info = 2,
    Version = 3,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Solved = 0,
    Failed = 1,
    Branch = 2,
    Skipped = 3,
}

/// Where a node hangs in the tree.
#[derive(Default)]
pub(super) struct Place {
    /// A root has none.
    pub(super) parent: Option<i32>,
    pub(super) is_right: bool,
    pub(super) label: String,
}

pub(super) struct Connection(BufWriter<TcpStream>);

impl Connection {
    pub(super) fn open(port: u16, execution: i32, name: &str) -> io::Result<Self> {
        let stream = TcpStream::connect((Ipv4Addr::LOCALHOST, port))?;
        stream.set_write_timeout(Some(PATIENCE))?;
        let info =
            serde_json::json!({"name": name, "execution_id": execution, "has_restarts": true});
        let mut message = vec![Type::Start as u8, Field::Version as u8];
        message.extend(VERSION.to_be_bytes());
        add_text(&mut message, Field::Info, &info.to_string());
        let mut connection = Self(BufWriter::new(stream));
        connection.send(&message)?;
        Ok(connection)
    }

    pub(super) fn node(
        &mut self,
        id: i32,
        place: &Place,
        status: Status,
        nogood: &str,
    ) -> io::Result<()> {
        // Numbers are unique in the whole run, so the restart and the thread can be left unnamed.
        let [node, parent] = [id, place.parent.unwrap_or(-1)].map(|number| [number, -1, -1]);
        let alternative = if place.parent.is_some() { place.is_right.into() } else { -1 };
        let children = if status == Status::Branch { 2 } else { 0 };
        let mut message = vec![Type::Node as u8];
        let numbers = node.into_iter().chain(parent).chain([alternative, children]);
        message.extend(numbers.flat_map(i32::to_be_bytes));
        message.push(status as u8);
        add_text(&mut message, Field::Label, &place.label);
        add_text(&mut message, Field::Nogood, nogood);
        self.send(&message)
    }

    pub(super) fn restart(&mut self, count: i32) -> io::Result<()> {
        let mut message = vec![Type::Restart as u8];
        add_text(&mut message, Field::Info, &serde_json::json!({"restart_id": count}).to_string());
        self.send(&message)
    }

    pub(super) fn done(&mut self) -> io::Result<()> {
        self.send(&[Type::Done as u8])
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }

    /// Closes it without trying to send the rest.
    pub(super) fn abandon(self) {
        let _ = self.0.into_parts();
    }

    fn send(&mut self, message: &[u8]) -> io::Result<()> {
        self.0.write_all(&(message.len() as u32).to_ne_bytes())?;
        self.0.write_all(message)
    }
}

fn add_text(message: &mut Vec<u8>, field: Field, text: &str) {
    if !text.is_empty() {
        message.push(field as u8);
        message.extend((text.len() as i32).to_be_bytes());
        message.extend(text.as_bytes());
    }
}

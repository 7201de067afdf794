//! Cuts a stream of bytes into statements, without their comments.

use std::borrow::Cow;
use std::io::BufRead;

use super::excerpt;
use crate::flatzinc::{Checked, ReadError};

/// How deep brackets may nest. The parser recurses, so this bounds its stack.
const MAX_DEPTH: usize = 500;

pub(super) struct Splitter<R> {
    input: R,
    scanner: Scanner,
}

impl<R: BufRead> Splitter<R> {
    pub(super) fn new(input: R) -> Self {
        Self { input, scanner: Scanner { line: 1, ..Scanner::default() } }
    }

    /// The line on which the next statement starts, and its text up to and with the semicolon.
    pub(super) fn next_statement(&mut self) -> Result<Option<(u32, Cow<'_, str>)>, ReadError> {
        let scanner = &mut self.scanner;
        scanner.statement.clear();
        loop {
            let chunk = self.input.fill_buf()?;
            if chunk.is_empty() {
                return scanner.end_of_input().map(|()| None);
            }
            let end = scanner.scan(chunk).map_err(|cause| ReadError::at(scanner.line, cause))?;
            let used = end.unwrap_or(chunk.len());
            self.input.consume(used);
            if end.is_some() {
                return Ok(Some((scanner.first_line, decode(&scanner.statement))));
            }
        }
    }
}

/// Other encodings can only differ inside strings, whose content does not matter.
fn decode(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::Borrowed)
}

#[derive(Clone, Copy, Default)]
enum Context {
    #[default]
    Code,
    Comment,
    /// Inside a string or a quoted name, which this byte will close.
    Quoted(u8),
    /// The same, just after a backslash.
    Escaped(u8),
}

#[derive(Default)]
struct Scanner {
    statement: Vec<u8>,
    context: Context,
    depth: usize,
    line: u32,
    first_line: u32,
    previous: u8,
}

impl Scanner {
    /// Takes bytes until the statement ends, and then says how many it took.
    fn scan(&mut self, chunk: &[u8]) -> Checked<Option<usize>> {
        for (position, &byte) in chunk.iter().enumerate() {
            let ends_line = matches!(byte, b'\n' | b'\r');
            match self.context {
                Context::Code if byte == b';' && !self.statement.is_empty() => {
                    self.statement.push(byte);
                    (self.depth, self.previous) = (0, byte);
                    return Ok(Some(position + 1));
                }
                Context::Code => self.scan_code(byte)?,
                Context::Comment if ends_line => {
                    self.context = Context::Code;
                    self.scan_code(byte)?;
                }
                Context::Comment => {}
                _ if ends_line => return Err("a quotation is not closed on its line".into()),
                Context::Quoted(quote) => {
                    self.statement.push(byte);
                    if byte == quote {
                        self.context = Context::Code;
                    } else if byte == b'\\' {
                        self.context = Context::Escaped(quote);
                    }
                }
                Context::Escaped(quote) => {
                    self.statement.push(byte);
                    self.context = Context::Quoted(quote);
                }
            }
            if ends_line && (self.previous, byte) != (b'\r', b'\n') {
                self.line = self.line.saturating_add(1);
            }
            self.previous = byte;
        }
        Ok(None)
    }

    fn scan_code(&mut self, byte: u8) -> Checked<()> {
        match byte {
            b'%' => {
                self.context = Context::Comment;
                return Ok(());
            }
            b' ' | b'\t' | b'\n' | b'\r' | b'\x0C' | b';' if self.statement.is_empty() => {
                return Ok(());
            }
            b'"' | b'\'' => self.context = Context::Quoted(byte),
            b'(' | b'[' | b'{' if self.depth == MAX_DEPTH => {
                return Err(format!("brackets are nested more than {MAX_DEPTH} deep"));
            }
            b'(' | b'[' | b'{' => self.depth += 1,
            b')' | b']' | b'}' => self.depth = self.depth.saturating_sub(1),
            0 => return Err("the input has a zero byte, so it is not UTF-8 text".into()),
            _ => {}
        }
        if self.statement.is_empty() {
            self.first_line = self.line;
        }
        self.statement.push(byte);
        Ok(())
    }

    fn end_of_input(&self) -> Result<(), ReadError> {
        if self.statement.is_empty() {
            return Ok(());
        }
        let start = excerpt(&decode(&self.statement));
        Err(ReadError::at(self.first_line, format!("the input ends before the `;` of `{start}`")))
    }
}

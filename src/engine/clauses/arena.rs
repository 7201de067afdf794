//! Clauses laid end to end in one array.

use super::grade::Grade;
use crate::engine::atom::Lit;
use crate::engine::reason::ClauseRef;

/// The words that come before a clause's literals.
#[derive(Clone, Copy)]
pub(super) enum Field {
    Grade,
    /// The bits of an `f32`.
    Activity,
    /// Where the last search for a new watch stopped.
    Cursor,
    Length,
}

const HEADER: usize = 4;

/// The header's words are stored as literals, so that a clause is a plain slice of them.
#[derive(Debug, Default)]
pub(super) struct Arena(Vec<Lit>);

impl Arena {
    pub(super) fn push(&mut self, lits: &[Lit], grade: Grade, activity: f32) -> ClauseRef {
        // A watch keeps its top bit for a flag.
        assert!(self.0.len() + HEADER + lits.len() < 1 << 31, "too many clauses");
        let clause = self.end();
        self.0.extend([grade.to_bits(), activity.to_bits(), 2, lits.len() as u32].map(Lit));
        self.0.extend_from_slice(lits);
        clause
    }

    /// Where the next clause will go.
    pub(super) fn end(&self) -> ClauseRef {
        ClauseRef(self.0.len() as u32)
    }

    #[inline]
    pub(super) fn get(&self, clause: ClauseRef, field: Field) -> u32 {
        self.0[clause.0 as usize + field as usize].0
    }

    #[inline]
    pub(super) fn set(&mut self, clause: ClauseRef, field: Field, value: u32) {
        self.0[clause.0 as usize + field as usize] = Lit(value);
    }

    #[inline]
    pub(super) fn grade(&self, clause: ClauseRef) -> Grade {
        Grade::from_bits(self.get(clause, Field::Grade))
    }

    /// Drops the literals that `keep` turns down, but for the first two and one more.
    pub(super) fn retain_unwatched(&mut self, clause: ClauseRef, keep: impl Fn(Lit) -> bool) {
        let (lits, cursor) = self.lits_and_cursor(clause);
        let mut length = 2;
        for index in 2..lits.len() {
            if keep(lits[index]) {
                lits.swap(length, index);
                length += 1;
            }
        }
        *cursor = 2;
        self.set(clause, Field::Length, length.max(3) as u32);
    }

    pub(super) fn activity(&self, clause: ClauseRef) -> f32 {
        f32::from_bits(self.get(clause, Field::Activity))
    }

    #[inline]
    pub(super) fn lits(&self, clause: ClauseRef) -> &[Lit] {
        &self.0[clause.0 as usize + HEADER..][..self.get(clause, Field::Length) as usize]
    }

    /// A clause's literals and its [`Field::Cursor`].
    #[inline]
    pub(super) fn lits_and_cursor(&mut self, clause: ClauseRef) -> (&mut [Lit], &mut u32) {
        let (header, rest) = self.0[clause.0 as usize..].split_at_mut(HEADER);
        let length = header[Field::Length as usize].0 as usize;
        (&mut rest[..length], &mut header[Field::Cursor as usize].0)
    }

    /// The words that `clause` takes, with its header.
    pub(super) fn size(&self, clause: ClauseRef) -> u32 {
        HEADER as u32 + self.get(clause, Field::Length)
    }

    pub(super) fn move_to(&mut self, clause: ClauseRef, target: ClauseRef) {
        let words = clause.0 as usize..(clause.0 + self.size(clause)) as usize;
        self.0.copy_within(words, target.0 as usize);
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.0.shrink_to_fit();
    }

    pub(super) fn truncate(&mut self, end: ClauseRef) {
        self.0.truncate(end.0 as usize);
    }
}

//! The linear relaxation.

mod programme;

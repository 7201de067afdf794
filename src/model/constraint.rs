//! The kinds of constraint. `check` defines what the primitive ones mean. Each family of global
//! constraints has a file of its own, with its variants and their meaning.

use std::sync::Arc;

use super::vars::{HasVars, Substitution, has_vars};
use super::{
    Automata, Control, Counting, Custom, Filter, FloatConstraint, Graph, IntSet, Literal, Lookups,
    Order, Scheduling, SetConstraint, Strength, Table, Var,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Le,
    Eq,
    Ne,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Times,
    /// Truncates towards zero. The divisor is not zero.
    Div,
    /// Takes the sign of the dividend. The divisor is not zero.
    Mod,
    /// `0^0` is 1, and `x^-y` is `1 div x^y`.
    Pow,
}

/// A two-dimensional array of variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Grid {
    pub(crate) first_row: i64,
    pub(crate) first_column: i64,
    /// The length of a row. It divides the number of cells, and is zero only if there are none.
    pub(crate) columns: usize,
    /// Row by row.
    pub(crate) cells: Arc<[Var]>,
}

impl Grid {
    pub(crate) fn rows(&self) -> usize {
        self.cells.len().checked_div(self.columns).unwrap_or(0)
    }
}

impl Lookups {
    /// Each look-up by itself.
    pub(crate) fn elements(&self) -> impl Iterator<Item = Constraint> {
        self.pairs.iter().map(|&[index, result]| Constraint::Element {
            index,
            first: self.first,
            array: Arc::clone(&self.array),
            result,
        })
    }
}

/// Any array may be empty, and may repeat a variable.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Constraint {
    /// `sum(coefficient * var) relation rhs`.
    Linear {
        terms: Box<[(i64, Var)]>,
        relation: Relation,
        rhs: i128,
        control: Control,
        strength: Strength,
    },
    /// At least one literal is true.
    Clause {
        literals: Box<[Literal]>,
        control: Control,
    },
    /// No literal is false.
    Conjunction {
        literals: Box<[Literal]>,
        control: Control,
    },
    /// An odd number of literals are true.
    Xor {
        literals: Box<[Literal]>,
        control: Control,
    },
    Member {
        var: Var,
        set: IntSet,
        control: Control,
    },
    Arithmetic {
        operation: Operation,
        left: Var,
        right: Var,
        result: Var,
    },
    Abs {
        var: Var,
        result: Var,
    },
    /// Fails if `vars` is empty.
    Maximum {
        vars: Box<[Var]>,
        result: Var,
    },
    /// Fails if `vars` is empty.
    Minimum {
        vars: Box<[Var]>,
        result: Var,
    },
    /// `array[index - first] = result`, with the index in range.
    Element {
        index: Var,
        first: i64,
        array: Arc<[Var]>,
        result: Var,
    },
    /// `grid[row, column] = result`, with both indices in range.
    Element2d {
        row: Var,
        column: Var,
        grid: Box<Grid>,
        result: Var,
    },
    Lookups(Box<Lookups>),
    /// `vars` matches one of the rows. A table with wildcards is not under [`Control::Iff`].
    Table {
        vars: Box<[Var]>,
        table: Arc<Table>,
        control: Control,
        /// Whether propagation may work from the values lost, not only from those left.
        use_deltas: bool,
    },
    Counting(Counting),
    Order(Order),
    Scheduling(Scheduling),
    Graph(Graph),
    Automata(Automata),
    Set {
        constraint: Box<SetConstraint>,
        control: Control,
    },
    Float {
        constraint: Box<FloatConstraint>,
        control: Control,
    },
    Custom(Custom<dyn Filter>),
}

has_vars!(struct Grid { cells });
has_vars!(enum Constraint {
    Linear { terms, control },
    Clause { literals, control },
    Conjunction { literals, control },
    Xor { literals, control },
    Member { var, control },
    Arithmetic { left, right, result },
    Abs { var, result },
    Maximum { vars, result },
    Minimum { vars, result },
    Element { array, index, result },
    Element2d { grid, row, column, result },
    Lookups(lookups),
    Table { vars, control },
    Counting(global),
    Order(global),
    Scheduling(global),
    Graph(global),
    Automata(global),
    Set { constraint, control },
    Float { constraint, control },
    Custom(custom),
});

impl Constraint {
    pub(crate) fn equation(
        terms: impl IntoIterator<Item = (i64, Var)>,
        rhs: i64,
        control: Control,
    ) -> Self {
        let (terms, rhs) = (terms.into_iter().collect(), rhs.into());
        Self::Linear { terms, relation: Relation::Eq, rhs, control, strength: Strength::Default }
    }

    /// Calls `visit` on each mention of a variable.
    pub(crate) fn for_each_var(&self, mut visit: impl FnMut(Var)) {
        self.visit(&mut visit);
    }

    /// Replaces each variable by its image. An array that they share is copied only once.
    pub(crate) fn map_vars_of_all(constraints: &mut [Self], map: impl FnMut(Var) -> Var) {
        Substitution::apply(constraints, map);
    }

    /// If it is an `int2float`: the float, and its integer.
    pub(crate) fn as_conversion(&self) -> Option<(Var, Var)> {
        let Self::Float { constraint, .. } = self else { return None };
        let FloatConstraint::FromInt { int, result } = **constraint else { return None };
        Some((result, int))
    }

    /// It has no effect on a kind of constraint that cannot have a control.
    pub(crate) fn set_control(&mut self, new: Control) {
        if let Self::Linear { control, .. }
        | Self::Clause { control, .. }
        | Self::Conjunction { control, .. }
        | Self::Xor { control, .. }
        | Self::Member { control, .. }
        | Self::Set { control, .. }
        | Self::Float { control, .. }
        | Self::Table { control, .. } = self
        {
            *control = new;
        }
    }

    pub(crate) fn control(&self) -> Control {
        match self {
            Self::Linear { control, .. }
            | Self::Clause { control, .. }
            | Self::Conjunction { control, .. }
            | Self::Xor { control, .. }
            | Self::Member { control, .. }
            | Self::Set { control, .. }
            | Self::Float { control, .. }
            | Self::Table { control, .. } => *control,
            _ => Control::Always,
        }
    }
}

//! The text of FlatZinc's output protocol: solutions, status lines and statistics.

mod read;

use std::fmt::{self, Display};

use super::Checked;
use super::listed_sets::ListedSet;
use super::value::{Sort, Value};
use crate::model::{IntSet, SetVar, Var, float_code};

/// The line that closes a solution.
pub(crate) const SOLUTION_END: &str = "----------\n";

/// The line that says how the search ended. A search cut short after a solution has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    /// Every solution was printed, or the last one is optimal.
    Complete,
    Unsatisfiable,
    Unknown,
}

impl Status {
    pub(crate) fn line(self) -> &'static str {
        match self {
            Self::Complete => "==========\n",
            Self::Unsatisfiable => "=====UNSATISFIABLE=====\n",
            Self::Unknown => "=====UNKNOWN=====\n",
        }
    }
}

/// Named figures, which display as `%%%mzn-stat` lines.
#[derive(Default)]
pub(crate) struct StatisticsBlock {
    lines: String,
}

impl StatisticsBlock {
    pub(crate) fn add(&mut self, name: &str, value: impl Display) {
        self.lines += &format!("%%%mzn-stat: {name}={value}\n");
    }
}

impl Display for StatisticsBlock {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        writeln!(formatter, "{}%%%mzn-stat-end", self.lines)
    }
}

/// How to print a solution: text that never changes, with a slot for each variable.
#[derive(Default)]
pub(crate) struct Layout {
    text: String,
    slots: Vec<Slot>,
}

struct Slot {
    /// Where in the text the value goes.
    position: usize,
    content: Content,
}

enum Content {
    Scalar(Sort, Var),
    Set(Box<SetVar>),
    Listed(Box<ListedSet>),
}

impl Layout {
    /// Appends the assignments of a solution to `out`.
    pub(crate) fn write(&self, values: &[i64], out: &mut String) {
        let mut digits = itoa::Buffer::new();
        let mut written = 0;
        for slot in &self.slots {
            out.push_str(&self.text[written..slot.position]);
            match &slot.content {
                Content::Scalar(Sort::Bool, var) => *out += boolean(values[var.index()] == 1),
                Content::Scalar(Sort::Int, var) => *out += digits.format(values[var.index()]),
                Content::Scalar(Sort::Float, var) => {
                    *out += &float_literal(float_code::value(values[var.index()]))
                }
                Content::Set(set) => *out += &set_literal(&set.value(values)),
                Content::Listed(set) => *out += &set_literal(&set.value(values)),
            }
            written = slot.position;
        }
        out.push_str(&self.text[written..]);
    }

    /// The variables that are printed, each once.
    pub(super) fn vars(&self) -> Vec<Var> {
        let mut vars = Vec::new();
        for slot in &self.slots {
            match &slot.content {
                Content::Scalar(_, var) => vars.push(*var),
                Content::Set(set) => vars.extend(set.members.iter().map(|member| member.1)),
                Content::Listed(set) => vars.extend(set.slots.iter()),
            }
        }
        vars.sort_unstable();
        vars.dedup();
        vars
    }

    /// Adds the line `name = value;`. An array with index sets prints as a call of `arrayNd`.
    pub(super) fn add(&mut self, name: &str, value: &Value, index_sets: &[IntSet]) -> Checked<()> {
        self.text.extend([name, " = "]);
        if index_sets.is_empty() {
            self.add_value(value)?;
        } else {
            let size = index_sets.iter().map(IntSet::size).fold(1, u128::saturating_mul);
            if value.length().map(|length| length as u128) != Some(size) {
                return Err(
                    format!("`{name}` does not have the size that `output_array` gives").into()
                );
            }
            self.text += &format!("array{}d(", index_sets.len());
            for set in index_sets {
                let (min, max) = set.bounds().unwrap_or((1, 0));
                self.text += &format!("{min}..{max}, ");
            }
            self.add_value(value)?;
            self.text.push(')');
        }
        self.text.push_str(";\n");
        Ok(())
    }

    fn add_value(&mut self, value: &Value) -> Checked<()> {
        match value {
            &Value::Var(sort, var) => self
                .slots
                .push(Slot { position: self.text.len(), content: Content::Scalar(sort, var) }),
            Value::SetVar(set) => self
                .slots
                .push(Slot { position: self.text.len(), content: Content::Set(set.clone()) }),
            Value::ListedSet(set) => self
                .slots
                .push(Slot { position: self.text.len(), content: Content::Listed(set.clone()) }),
            Value::Constant(Sort::Bool, constant) => self.text += boolean(*constant == 1),
            Value::Constant(_, constant) => self.text += &constant.to_string(),
            Value::Float(constant) => self.text += &float_literal(*constant),
            Value::Set(set) => self.text += &set_literal(set),
            Value::FloatSet(_) => return Err("a set of floats cannot be printed".into()),
            Value::Constants(..) | Value::Vars(..) | Value::List(_) => {
                self.text.push('[');
                for (offset, element) in value.elements().enumerate() {
                    self.text += if offset == 0 { "" } else { ", " };
                    self.add_value(&element)?;
                }
                self.text.push(']');
            }
        }
        Ok(())
    }
}

fn boolean(value: bool) -> &'static str {
    if value { "true" } else { "false" }
}

/// The shortest text that reads back as the same float, and not as an integer.
pub(crate) fn float_literal(value: f64) -> String {
    if value.is_infinite() {
        return if value > 0.0 { "infinity" } else { "-infinity" }.into();
    }
    let text = format!("{value:?}");
    if text.contains('.') { text } else { text.replace('e', ".0e") }
}

fn set_literal(set: &IntSet) -> String {
    /// JSON can describe a vast set in a few bytes, so larger sets are not listed.
    const MAX_LISTED: u128 = 1 << 20;
    let end = |value| match value {
        i64::MIN => "-infinity".into(),
        i64::MAX => "infinity".into(),
        _ => value.to_string(),
    };
    if set.ranges().len() == 1 || set.size() > MAX_LISTED {
        let ranges: Vec<_> =
            set.ranges().iter().map(|&(min, max)| format!("{}..{}", end(min), end(max))).collect();
        return ranges.join(" union ");
    }
    let values: Vec<_> = set.values().map(|value| value.to_string()).collect();
    format!("{{{}}}", values.join(", "))
}

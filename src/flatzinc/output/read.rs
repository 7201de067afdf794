//! Reading a solution back from the text that was printed for it.

use super::{Content, Layout, SOLUTION_END, Sort};
use crate::model::{IntSet, Var};

impl Layout {
    /// The values that the last solution in `output` gives to integers, Booleans and sets.
    pub(crate) fn read(&self, output: &str) -> Result<Vec<(Var, i64)>, String> {
        let mut solutions = output.rsplit(SOLUTION_END.trim_end());
        let solution = solutions.nth(1).unwrap_or(output);
        let lines = solution.lines().filter(|line| !line.starts_with('%'));
        let text = without_spaces(&lines.collect::<String>());
        let (mut rest, mut done, mut values) = (text.as_str(), 0, Vec::new());
        for slot in &self.slots {
            let line =
                &self.text[self.text[..slot.position].rfind('\n').map_or(0, |end| end + 1)..];
            let mismatch =
                || format!("expected a value of `{}`", line.split(' ').next().unwrap_or(line));
            rest = rest
                .strip_prefix(&without_spaces(&self.text[done..slot.position]))
                .ok_or_else(mismatch)?;
            let end = match rest.find('}') {
                Some(brace) if rest.starts_with('{') => brace + 1,
                _ => rest.find([',', ']', ';']).unwrap_or(rest.len()),
            };
            read_value(&rest[..end], &slot.content, &mut values).ok_or_else(mismatch)?;
            (rest, done) = (&rest[end..], slot.position);
        }
        Ok(values)
    }
}

fn without_spaces(text: &str) -> String {
    text.split_whitespace().collect()
}

fn read_value(text: &str, content: &Content, values: &mut Vec<(Var, i64)>) -> Option<()> {
    match *content {
        Content::Scalar(Sort::Bool, var) => values.push((var, text.parse::<bool>().ok()?.into())),
        Content::Scalar(Sort::Int, var) => values.push((var, text.parse().ok()?)),
        // A printed float satisfies the constraints only within a tolerance.
        Content::Scalar(Sort::Float, _) => {}
        Content::Set(ref set) => {
            let elements = read_set(text)?;
            values.extend(
                set.members.iter().map(|&(element, var)| (var, elements.contains(element).into())),
            );
        }
        Content::Listed(ref set) => {
            let elements = read_set(text)?;
            let held = elements.values().chain(std::iter::repeat(set.vacant));
            values.extend(set.slots.iter().copied().zip(held));
        }
    }
    Some(())
}

fn read_set(text: &str) -> Option<IntSet> {
    let range = |text: &str| {
        let (min, max) = text.split_once("..").unwrap_or((text, text));
        min.parse().ok().zip(max.parse().ok())
    };
    let parts = text.trim_matches(['{', '}']).split(',').flat_map(|part| part.split("union"));
    let ranges: Option<Vec<_>> = parts.filter(|part| !part.is_empty()).map(range).collect();
    ranges.map(IntSet::from_ranges)
}

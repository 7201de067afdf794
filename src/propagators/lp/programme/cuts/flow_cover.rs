//! Lifted flow covers (Gu, Nemhauser and Savelsbergh, "Lifted flow cover inequalities for mixed 0-1 integer
//! programs", 1999). A row is read as a node with arcs in and out, each with a capacity that a 0-1 column
//! may switch off.

use super::super::exact::{Inequality, bits, product_above, product_below, real};
use super::cover::{Member, MixedLifting, minimal_cover, sort_by_cost};
use super::point::{EPSILON, Harvest, Point};

/// A row is scaled up to this length, so that rounding a bound costs nothing.
const FINE_BITS: u32 = 40;

/// The flow `size * column - base`, between zero and the capacity.
struct Arc {
    column: usize,
    size: i128,
    base: i128,
    is_inflow: bool,
    capacity: Option<i128>,
    /// The column and value without which the flow is zero.
    switch: Option<(usize, bool)>,
    flow: f64,
    openness: f64,
}

impl Arc {
    fn new(point: &Point, column: usize, a: i128) -> Option<Self> {
        let (range, size) = (point.ranges[column], a.abs());
        let base = product_below(size, range.min)?;
        let (max, switch) = match point.variable_bounds[column][1] {
            _ if range.is_binary() => (1.0, Some((column, true))),
            Some(bound) if bound.ends[0] <= range.min => {
                (bound.ends[1], Some((bound.switch, true)))
            }
            Some(bound) if bound.ends[1] <= range.min => {
                (bound.ends[0], Some((bound.switch, false)))
            }
            _ => (range.max, None),
        };
        // A closed arc carries nothing only if its base needed no rounding.
        let switch = switch.filter(|_| product_above(size, range.min) == Some(base));
        let max = if switch.is_some() { max.max(range.min) } else { range.max };
        let openness =
            switch.map_or(
                1.0,
                |(switch, on)| if on { point.values[switch] } else { 1.0 - point.values[switch] },
            );
        let capacity = product_above(size, max).map(|most| most - base);
        let flow = real(size) * (point.values[column] - range.min);
        Some(Self { column, size, base, is_inflow: a > 0, capacity, switch, flow, openness })
    }

    /// Adds `sign` times the flow to the left side.
    fn add_flow(&self, cut: &mut Inequality, sign: i128) {
        cut.terms.push((self.column, sign * self.size));
        cut.bound += sign * self.base;
    }

    /// Adds `amount` to the left side if the arc is open.
    fn add_if_open(&self, cut: &mut Inequality, amount: i128) {
        if let Some((switch, on)) = self.switch {
            cut.terms.push((switch, if on { amount } else { -amount }));
        }
        if self.switch.is_none_or(|(_, on)| !on) {
            cut.bound -= amount;
        }
    }
}

pub(super) fn separate(point: &Point, harvest: &mut Harvest) {
    for row in harvest.rotation(point.rows.len()) {
        let entry = point.rows[row].entry;
        if harvest.is_over() {
            return;
        }
        let has_flow = || entry.row.terms.iter().any(|term| !point.ranges[term.0].is_binary());
        if entry.family.is_some()
            || entry.row.terms.len() < 3
            || !point.has_fraction(harvest, row)
            || !has_flow()
        {
            continue;
        }
        for side in Inequality::sides(&entry.row) {
            harvest.spend(30 + 15 * side.terms.len());
            if let Some(cut) = flow_cover(point, &side) {
                harvest.offer(point, cut, point.max_terms);
            }
        }
    }
}

fn flow_cover(point: &Point, side: &Inequality) -> Option<Inequality> {
    let shift = FINE_BITS.saturating_sub(bits(side.largest().max(side.bound.abs())));
    let arcs: Vec<Arc> = side
        .terms
        .iter()
        .map(|&(column, a)| Arc::new(point, column, a << shift))
        .collect::<Option<_>>()?;
    let demand = (side.bound << shift)
        - arcs.iter().map(|arc| if arc.is_inflow { arc.base } else { -arc.base }).sum::<i128>();

    // The cover opens some inflows and closes some outflows. Outflows that are far from full count by their flow.
    let (mut members, mut room) = (Vec::new(), demand);
    let mut is_bounded = vec![false; arcs.len()];
    for (at, arc) in arcs.iter().enumerate() {
        let Some(weight) = arc.capacity.filter(|&capacity| capacity > 0) else { continue };
        is_bounded[at] = arc.flow >= 0.5 * real(weight) * arc.openness * (1.0 - EPSILON);
        if is_bounded[at] {
            let value = if arc.is_inflow { arc.openness } else { 1.0 - arc.openness };
            room += if arc.is_inflow { 0 } else { weight };
            members.extend((value > EPSILON).then_some(Member { at, weight, value }));
        }
    }
    sort_by_cost(&mut members);
    let (cover, excess) = minimal_cover(&members, room).filter(|_| room >= 0)?;
    let mut is_covered = vec![false; arcs.len()];
    cover.iter().for_each(|member| is_covered[member.at] = true);
    // Any other outflow can be closed as well, at no change in the excess. It pays where the flow is the larger term.
    for (at, arc) in arcs.iter().enumerate() {
        if !arc.is_inflow && (is_covered[at] || !is_bounded[at]) {
            is_covered[at] = arc.capacity.is_some_and(|capacity| capacity > excess)
                && real(excess) * arc.openness <= arc.flow + EPSILON * real(excess);
            is_bounded[at] = is_covered[at];
        }
    }
    let covered = arcs.iter().zip(&is_covered).filter(|(_, is_covered)| **is_covered);
    let lifting = MixedLifting::new(covered.filter_map(|(arc, _)| arc.capacity), excess)?;

    let mut cut = Inequality { terms: Vec::new(), bound: demand };
    for (at, arc) in arcs.iter().enumerate() {
        match (arc.is_inflow, is_covered[at], arc.capacity) {
            (true, true, Some(capacity)) => {
                arc.add_flow(&mut cut, 1);
                arc.add_if_open(&mut cut, -(capacity - excess).max(0));
                cut.bound -= (capacity - excess).max(0);
            }
            (true, false, Some(capacity)) => {
                let (lifted, rest) = (lifting.at(capacity), capacity - lifting.at(capacity));
                if lifted > 0 && arc.flow > real(rest) * arc.openness {
                    arc.add_flow(&mut cut, 1);
                    arc.add_if_open(&mut cut, -rest);
                }
            }
            (true, _, None) => {}
            (false, true, _) => arc.add_if_open(&mut cut, -excess),
            (false, false, Some(capacity)) if is_bounded[at] => {
                arc.add_if_open(&mut cut, -lifting.at(capacity));
                cut.bound += capacity - lifting.at(capacity);
            }
            (false, false, _) => arc.add_flow(&mut cut, -1),
        }
    }
    cut.merge_terms();
    let activity: f64 = cut.terms.iter().map(|&(column, a)| real(a) * point.values[column]).sum();
    (activity > real(cut.bound) + EPSILON * real(excess)).then_some(cut)
}

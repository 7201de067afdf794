//! The meaning of the global constraints on values, boxes and graphs.

use super::{Assignment, offset};
use crate::model::{Boxes, Flows, IntSet, Loads, Subgraph, Task, Var};

impl Assignment<'_> {
    pub(super) fn are_distinct(self, vars: &[Var], except: &IntSet) -> bool {
        let mut values: Vec<i64> =
            self.values(vars).filter(|&value| !except.contains(value)).collect();
        values.sort_unstable();
        values.windows(2).all(|pair| pair[0] != pair[1])
    }

    /// Whether each entry of `there` that points into `back` is pointed at in return.
    pub(super) fn points_back(self, there: (&[Var], i64), back: (&[Var], i64)) -> bool {
        self.values(there.0).enumerate().all(|(index, value)| {
            offset(value, back.1, back.0.len()).is_none_or(|place| {
                offset(self.value(back.0[place]), there.1, there.0.len()) == Some(index)
            })
        })
    }

    pub(super) fn has_loads(self, loads: &Loads) -> bool {
        let mut items: Vec<(i64, i64)> =
            self.values(&loads.vars).zip(loads.weights.iter().copied()).collect();
        items.sort_unstable();
        loads.values.iter().zip(self.values(&loads.totals)).all(|(&value, total)| {
            let later = &items[items.partition_point(|item| item.0 < value)..];
            let weights = later.iter().take_while(|item| item.0 == value);
            weights.map(|item| i128::from(item.1)).sum::<i128>() == total.into()
        })
    }

    pub(super) fn fits(self, tasks: &[Task], capacity: i64) -> bool {
        let mut changes = Vec::with_capacity(2 * tasks.len());
        for task in tasks {
            let [start, duration, demand] =
                [task.start, task.duration, task.demand].map(|var| i128::from(self.value(var)));
            if duration < 0 || demand < 0 || capacity < 0 {
                return false;
            }
            changes.extend([(start, demand), (start + duration, -demand)]);
        }
        // At equal times the ends sort first, so tasks that only touch do not overlap.
        changes.sort_unstable();
        let mut load = 0;
        changes.iter().all(|&(_, change)| {
            load += change;
            load <= i128::from(capacity)
        })
    }

    pub(super) fn are_apart(self, boxes: &Boxes) -> bool {
        let counts = |&index: &usize| {
            let has_volume = boxes.extents(index).iter().all(|extent| self.value(extent[1]) != 0);
            self.value(boxes.present[index]) == 1 && (boxes.is_strict || has_volume)
        };
        let precedes = |[start, size]: [Var; 2], other: [Var; 2]| {
            i128::from(self.value(start)) + i128::from(self.value(size))
                <= self.value(other[0]).into()
        };
        let counted: Vec<usize> = (0..boxes.present.len()).filter(counts).collect();
        counted.iter().enumerate().all(|(place, &one)| {
            counted[..place].iter().all(|&other| {
                let mut sides = boxes.extents(one).iter().zip(boxes.extents(other));
                sides.any(|(&a, &b)| precedes(a, b) || precedes(b, a))
            })
        })
    }

    pub(super) fn is_circuit(
        self,
        successors: &[Var],
        first: i64,
        is_partial: bool,
    ) -> Option<bool> {
        let next = self.values(successors).map(|value| offset(value, first, successors.len()));
        let next: Vec<usize> = next.collect::<Option<_>>()?;
        let visited: Vec<usize> = (0..next.len()).filter(|&node| next[node] != node).collect();
        let returns = visited.first().is_none_or(|&start| {
            let tour = std::iter::successors(Some(next[start]), |&node| Some(next[node]));
            tour.take(next.len()).position(|node| node == start) == Some(visited.len() - 1)
        });
        Some(returns && (is_partial || visited.len() == next.len()))
    }

    pub(super) fn is_balanced(self, flows: &Flows) -> Option<bool> {
        let mut unsent: Vec<i128> = flows.supplies.iter().map(|&supply| supply.into()).collect();
        let mut cost: i128 = 0;
        for (&(tail, head, var), &price) in flows.arcs.iter().zip(&flows.prices) {
            let flow = i128::from(self.value(var));
            unsent[tail as usize] -= flow;
            unsent[head as usize] += flow;
            cost = cost.checked_add(flow * i128::from(price))?;
        }
        Some(unsent.iter().all(|&amount| amount == 0) && cost == self.value(flows.total).into())
    }

    /// By node: the heads of its chosen arcs.
    fn successors(self, graph: &Subgraph) -> Vec<Vec<usize>> {
        let mut successors = vec![Vec::new(); graph.nodes.len()];
        for &(tail, head, _) in graph.arcs.iter().filter(|arc| self.value(arc.2) == 1) {
            successors[tail as usize].push(head as usize);
        }
        successors
    }

    pub(super) fn is_reachable(self, graph: &Subgraph, root: Var) -> Option<bool> {
        let successors = self.successors(graph);
        let mut is_reached = vec![false; graph.nodes.len()];
        let mut pending = vec![offset(self.value(root), 1, graph.nodes.len())?];
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut is_reached[node], true) {
                pending.extend(&successors[node]);
            }
        }
        let mut nodes = self.values(&graph.nodes).zip(is_reached).zip(successors);
        Some(nodes.all(|((chosen, is_reached), heads)| {
            (chosen == 1) == is_reached && (is_reached || heads.is_empty())
        }))
    }

    pub(super) fn is_acyclic(self, graph: &Subgraph) -> bool {
        let successors = self.successors(graph);
        let mut entering = vec![0; successors.len()];
        successors.iter().flatten().for_each(|&head| entering[head] += 1);
        let mut sources: Vec<usize> =
            (0..entering.len()).filter(|&node| entering[node] == 0).collect();
        while let Some(node) = sources.pop() {
            for &head in &successors[node] {
                entering[head] -= 1;
                sources.extend((entering[head] == 0).then_some(head));
            }
        }
        entering.iter().all(|&count| count == 0)
            && graph
                .arcs
                .iter()
                .all(|&(_, head, arc)| self.value(arc) <= self.value(graph.nodes[head as usize]))
    }
}

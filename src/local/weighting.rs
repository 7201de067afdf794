//! Search by constraint weights (Morris, 1993), as in Feasibility Jump (Luteberget and Sartor, 2023).
//!
//! A step compares a few moves that would mend one violated constraint. If none lowers the weighted
//! penalty, the violated constraints get heavier. A bound on the cost is one more constraint.

use super::invariants::MAX_REACH;
use super::network::Network;
use super::state::Wish;

/// At a local minimum, at most this many constraints get heavier.
const MAX_BUMPED: usize = 8;
/// The weights are scaled down once the increment has grown this large.
const MAX_INCREMENT: f32 = 1e6;

/// A demand for more than the least gain is given up after this many steps.
const STRIDE_STEPS: u32 = 30;

pub(crate) struct Weighting {
    /// The moves that a step compares.
    samples: usize,
    /// The most repairs that follow a jump.
    depth: usize,
    /// What a weight gains at a local minimum, and how that grows so that old gains fade.
    increment: f32,
    growth: f32,
    /// The chance that the best move is made even so.
    walk_chance: f32,
    best: Vec<Wish>,
}

impl Weighting {
    /// Starts with equal weights.
    pub(crate) fn new(depth: usize, network: &mut Network) -> Self {
        network.weights.iter_mut().for_each(|weight| weight.0 = 1.0);
        let rng = &mut network.state.rng;
        let samples = if depth == 0 { 12 } else { 5 };
        let growth =
            if rng.bool() { 1.0 } else { 1.0 + 0.1 / (100 + network.searched.len()) as f32 };
        let walk_chance = [0.0, 0.02, 0.2][rng.usize(..3)];
        Self { samples, depth, increment: 1.0, growth, walk_chance, best: Vec::new() }
    }

    /// Looks for a solution with a cost below `cutoff`, and then for better ones, until the network
    /// has done `work`. It says whether there can be any.
    pub(crate) fn run(&mut self, cutoff: Option<i64>, work: u64, network: &mut Network) -> bool {
        // Another subsolver may have a cost that is far beyond the network's values.
        let mut cutoff = cutoff.unwrap_or(i64::MAX).min(MAX_REACH as i64);
        if cutoff <= network.least_cost() {
            return false;
        }
        // While solutions come at once, each is asked to gain twice as much, so that none creeps.
        let (mut stride, mut steps) = (1, 0);
        network.set_target(cutoff - stride);
        while network.work() < work {
            let (violated, cost) = network.best_quality();
            if violated == 0 && (network.goals().is_empty() || cost <= network.least_cost()) {
                return false;
            }
            let Some(&node) = network.state.rng.choice(&network.violated) else {
                cutoff = network.cost();
                (stride, steps) = ((2 * stride).min((cutoff - network.least_cost()) / 2).max(1), 0);
                network.set_target(cutoff - stride);
                continue;
            };
            self.step(node as usize, network);
            steps += 1;
            if steps == STRIDE_STEPS && stride > 1 {
                (cutoff, stride) = (if violated == 0 { cutoff.min(cost) } else { cutoff }, 1);
                network.set_target(cutoff - stride);
            }
        }
        true
    }

    fn step(&mut self, node: usize, network: &mut Network) {
        let mut least = f64::INFINITY;
        self.best.clear();
        for _ in 0..self.samples {
            let start = network.begin();
            let mut wish = network.mend(node).and_then(|wish| network.trace(wish));
            if network.state.rng.u8(..8) == 0 {
                wish = wish.and_then(|wish| network.state.random_wish(wish.0));
            }
            let (mut has_moved, mut repairs) = (network.jump(wish), 0..self.depth);
            while has_moved {
                if network.totals.penalty < least {
                    least = network.totals.penalty;
                    self.best.clone_from(&network.assignments);
                }
                has_moved = repairs.next().is_some() && network.repair(1);
            }
            network.undo(start);
        }
        let is_descent = least < -1e-6 * f64::from(self.increment);
        if !is_descent {
            self.bump(node, network);
        }
        if is_descent || least <= 0.0 || network.state.rng.f32() < self.walk_chance {
            self.best.iter().for_each(|&change| network.assign(change));
            network.propagate();
            network.commit();
        }
    }

    fn bump(&mut self, node: usize, Network { weights, violated, state, .. }: &mut Network) {
        if violated.len() <= MAX_BUMPED {
            violated.iter().for_each(|&node| weights[node as usize].0 += self.increment);
        } else {
            weights[node].0 += self.increment;
        }
        self.increment *= self.growth;
        if self.increment > MAX_INCREMENT {
            weights.iter_mut().for_each(|weight| weight.0 = (weight.0 / MAX_INCREMENT).max(1e-3));
            self.increment /= MAX_INCREMENT;
            state.steps += weights.len() as u64;
        }
    }
}

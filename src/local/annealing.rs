//! Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) from one solution to another.
//!
//! The temperature follows a falling rate of accepted worsenings, so it needs no scale for the
//! cost. Where the cost is a maximum, the energy is the excess of all its parts over a threshold.

use super::network::Network;

/// The most repairs that may lead back to a solution.
const MAX_REPAIRS: usize = 12;
/// The rate at which a run ends, relative to the one that it starts with.
const COOLING: f64 = 0.01;
/// How quickly the temperature follows the rate.
const GAIN: f64 = 0.003;

pub(crate) struct Annealing {
    /// The network's work at the start and at the end.
    period: (u64, u64),
    first_rate: f64,
    /// `None` until a move has been worse.
    temperature: Option<f64>,
    /// The cost from which the goals' threshold was set, and how far below that it lies.
    reference: i64,
    depth: f64,
    repairs: usize,
}

impl Annealing {
    /// A run of so much `work`, from the solution that the network holds.
    pub(crate) fn new(work: u64, network: &mut Network) -> Self {
        network.weights.iter_mut().for_each(|weight| weight.0 = 1.0);
        let (start, rng) = (network.work(), &mut network.state.rng);
        Self {
            period: (start, start + work.max(1)),
            first_rate: 0.2 * 0.02_f64.powf(rng.f64()),
            temperature: None,
            reference: i64::MAX,
            depth: 0.3 * rng.f64().powi(3),
            repairs: [1, 3, MAX_REPAIRS][rng.usize(..3)],
        }
    }

    /// Goes on until the network has done `work`. It says whether a better solution can exist.
    pub(crate) fn run(&mut self, work: u64, network: &mut Network) -> bool {
        let elapsed =
            (network.work() - self.period.0) as f64 / (self.period.1 - self.period.0) as f64;
        let rate = self.first_rate * COOLING.powf(elapsed.min(1.0));
        let (best, least) = (network.best_quality().1, network.least_cost());
        if best <= least || network.searched.is_empty() {
            return false;
        }
        if std::mem::replace(&mut self.reference, best) != best {
            let depth = if network.goals().len() > 1 { self.depth } else { 1.0 };
            network.set_target(best - 1 - (depth * (best - 1 - least) as f64) as i64);
        }
        while network.work() < work {
            let start = network.begin();
            if self.propose(network) && self.accepts(network.totals.excess, rate, network) {
                network.commit();
            } else {
                network.undo(start);
            }
        }
        true
    }

    /// Makes a move, and says whether it has led to a solution.
    fn propose(&self, network: &mut Network) -> bool {
        let state = &mut network.state;
        let has_moved = match state.rng.u8(..8) {
            0 => network.swap(),
            1..4 => {
                let var = network.searched[state.rng.usize(..network.searched.len())];
                let wish = state.random_wish(var);
                network.jump(wish)
            }
            _ => {
                let goal = state.rng.choice(&network.violated);
                let wish = goal.copied().and_then(|goal| network.mend(goal as usize));
                network.jump(wish)
            }
        };
        let mut repairs = self.repairs;
        while (1..=2 * repairs).contains(&network.totals.violated) && network.repair(2) {
            repairs -= 1;
        }
        has_moved && network.totals.violated == 0
    }

    fn accepts(&mut self, rise: f64, rate: f64, network: &mut Network) -> bool {
        if rise <= 0.0 {
            return true;
        }
        let temperature = self.temperature.get_or_insert(rise / 100.0);
        let chance = (-rise / *temperature).exp();
        *temperature *= 1.0 + (GAIN * (rate - chance) / rate).max(-0.3);
        network.state.steps += 8;
        network.state.rng.f64() < chance
    }
}

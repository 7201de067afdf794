//! Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) from one solution to another.
//!
//! The temperature follows a falling rate of accepted worsenings, so it needs no scale for the
//! cost. Where the cost is a maximum, the energy is the excess of all its parts over a threshold.

use super::network::Network;

/// A run starts at a rate between this one and a tenth of it, and ends at the other.
const HOTTEST: f64 = 0.15;
const COLDEST: f64 = 3e-4;
/// A run with less work for each variable starts colder, since it could not rebuild what it melts.
const AMPLE_WORK: f64 = 40_000.0;
/// How quickly the temperature follows the rate.
const GAIN: f64 = 0.003;
/// The work of a kind of move that is never accepted, relative to that of the best.
const LEAST_SHARE: f64 = 0.02;
/// A kind of move is made this many times in a row.
const BATCH: usize = 8;
/// What an accepted move counts for if it leaves the energy as it is.
const SIDEWAYS_WORTH: f64 = 0.05;

#[derive(Clone, Copy)]
enum Opening {
    /// Towards a lower cost.
    Guided,
    Random,
    Swap,
}

/// A kind of move, and how it has done lately.
struct Proposal {
    opening: Opening,
    /// The most repairs that may lead back to a solution.
    repairs: usize,
    accepted: f64,
    steps: f64,
    share: f64,
    /// Its steps, each divided by its share at the time. The lowest goes next.
    clock: f64,
}

pub(crate) struct Annealing {
    /// The network's work at the start and at the end.
    period: (u64, u64),
    first_rate: f64,
    /// `None` until a move has been worse.
    temperature: Option<f64>,
    /// The cost from which the goals' threshold was set, and how far below that it lies.
    reference: i64,
    depth: f64,
    proposals: Vec<Proposal>,
}

impl Annealing {
    /// A run of so much `work` from the solution that the network holds.
    pub(crate) fn new(work: u64, network: &mut Network) -> Self {
        let heat = (work as f64 / network.searched.len().max(1) as f64 / AMPLE_WORK).min(1.0);
        let first_rate =
            (HOTTEST * heat * 0.1_f64.powf(network.state.rng.f64())).max(4.0 * COLDEST);
        network.weights.iter_mut().for_each(|weight| weight.0 = 1.0);
        let proposals = [Opening::Guided, Opening::Random, Opening::Swap].map(|opening| {
            [0, 2, 12].map(|repairs| Proposal {
                opening,
                repairs,
                accepted: 0.0,
                steps: 1.0,
                share: 1.0,
                clock: 0.0,
            })
        });
        Self {
            period: (network.work(), network.work() + work.max(1)),
            first_rate,
            temperature: None,
            reference: i64::MAX,
            depth: 0.3 * network.state.rng.f64().powi(3),
            proposals: proposals.into_iter().flatten().collect(),
        }
    }

    /// Goes on until the network has done `work`. It says whether a better solution can exist.
    pub(crate) fn run(&mut self, work: u64, network: &mut Network) -> bool {
        let (best, least) = (network.best_quality().1, network.least_cost());
        if best <= least || network.searched.is_empty() {
            return false;
        }
        if std::mem::replace(&mut self.reference, best) != best {
            let depth = if network.goals().len() > 1 { self.depth } else { 1.0 };
            network.set_target(best - 1 - (depth * (best - 1 - least) as f64) as i64);
        }
        let elapsed =
            (network.work() - self.period.0) as f64 / (self.period.1 - self.period.0) as f64;
        let rate = self.first_rate * (COLDEST / self.first_rate).powf(elapsed.min(1.0));
        while network.work() < work {
            let clock = |index: &usize| self.proposals[*index].clock.to_bits();
            let index = (0..self.proposals.len()).min_by_key(clock).expect("there are proposals");
            let steps = network.state.steps;
            let accepted: f64 = (0..BATCH).map(|_| self.step(index, rate, network)).sum();
            let (proposal, steps) =
                (&mut self.proposals[index], (network.state.steps - steps) as f64);
            (proposal.accepted, proposal.steps) =
                (proposal.accepted + accepted, proposal.steps + steps);
            proposal.clock += steps / proposal.share;
        }
        self.review();
        true
    }

    /// Shares the work among the kinds of move by what each gets accepted for its steps.
    fn review(&mut self) {
        let most = self
            .proposals
            .iter()
            .map(|it| it.accepted / it.steps)
            .fold(f64::MIN_POSITIVE, f64::max);
        for proposal in &mut self.proposals {
            proposal.share = LEAST_SHARE + proposal.accepted / proposal.steps / most;
            (proposal.accepted, proposal.steps) =
                (0.9 * proposal.accepted, 0.9 * proposal.steps + 1.0);
        }
    }

    /// Tries one move, and returns what it counts for.
    fn step(&mut self, index: usize, rate: f64, network: &mut Network) -> f64 {
        let start = network.begin();
        let is_solution = self.proposals[index].make(network);
        let rise = network.totals.excess;
        if !is_solution || !self.accepts(rise, rate, network) {
            network.undo(start);
            return 0.0;
        }
        network.commit();
        if rise == 0.0 { SIDEWAYS_WORTH } else { 1.0 }
    }

    fn accepts(&mut self, rise: f64, rate: f64, network: &mut Network) -> bool {
        if rise <= 0.0 {
            return true;
        }
        let temperature = self.temperature.get_or_insert(rise / 100.0);
        let chance = (-rise / *temperature).exp();
        *temperature *= 1.0 + (GAIN * (rate - chance) / rate).max(-0.3);
        network.state.steps += 4;
        network.state.rng.f64() < chance
    }
}

impl Proposal {
    /// Makes a move, and says whether it has led to another solution.
    fn make(&self, network: &mut Network) -> bool {
        let state = &mut network.state;
        let has_moved = match self.opening {
            Opening::Swap => network.swap(),
            Opening::Random => {
                let var = network.searched[state.rng.usize(..network.searched.len())];
                let wish = state.random_wish(var);
                network.jump(wish)
            }
            Opening::Guided => {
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
}

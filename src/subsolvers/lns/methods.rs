//! The methods for searching a neighbourhood, each with the kinds and the sizes that suit it.

use std::sync::LazyLock;

use super::kinds::Kind;
use super::variables::Variables;
use crate::local::Advice;
use crate::search::{Bandit, Params, Problem, Share};

/// Kinds and methods differ widely from one problem to the next, so gains count for much.
const KIND_SHARE: Share = Share { least: 1.0, bonus: 16.0 };
const METHOD_BONUS: f64 = 3.0;
/// An engine that takes less work to build is quick enough as it is.
const SMALL_MODEL_WORK: u64 = 20_000;
/// A model's limit grows by the first factor when it brings nothing, up to the second.
const LIMIT_GROWTH: f64 = 1.02;
const MOST_GROWTH: f64 = 40.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    /// Within the whole engine.
    Scope,
    /// As a model, by clause learning.
    Model,
    /// As a model, by branch and cut.
    Lp,
    /// As a model in which the tasks that stay keep only their order.
    Order,
}

impl Method {
    pub(super) const ALL: [Self; 4] = [Self::Scope, Self::Model, Self::Lp, Self::Order];

    /// What the log calls a neighbourhood.
    pub(super) fn label(self, kind: Kind) -> &'static str {
        static LABELS: LazyLock<[[String; Kind::ALL.len()]; 4]> = LazyLock::new(|| {
            let endings = ["", ", as a model", ", as a model with its LP", ", keeping orders"];
            endings.map(|ending| Kind::ALL.map(|kind| format!("{}{ending}", kind.name())))
        });
        &LABELS[self as usize][kind as usize]
    }
}

struct Arm {
    kind: Kind,
    /// The part of the variables to free, and how often that has been adapted.
    fraction: f64,
    trials: u32,
}

/// A method with its kinds.
pub(super) struct Track {
    pub(super) method: Method,
    pub(super) share: Share,
    /// The work that it counts as having had at the start.
    pub(super) delay: u64,
    arms: Vec<Arm>,
    bandit: Bandit,
    /// A smaller part would be less than one variable.
    least_fraction: f64,
    least_work: u64,
    growth: f64,
}

impl Track {
    /// `None` if the method is switched off, or does not suit the model.
    pub(super) fn new(
        method: Method,
        variables: &Variables,
        advice: &Advice,
        problem: &Problem<'_>,
        params: &Params,
    ) -> Option<Self> {
        let smallness = if problem.build_work() < SMALL_MODEL_WORK { 0.5 } else { 1.0 };
        let least = match method {
            Method::Scope => params.lns_scope_share,
            _ if !problem.model.floats.is_empty() || !problem.postsolve.unbounded.is_empty() => 0.0,
            Method::Model => params.lns_model_share * smallness,
            Method::Lp => params.lns_lp_share * smallness,
            Method::Order => params.lns_order_share,
        };
        let suits = |kind: &Kind| {
            let needs_model = *kind == Kind::LocalBranching;
            kind.applies(variables, advice, params)
                && (!needs_model || matches!(method, Method::Model | Method::Lp))
        };
        let arm = |kind| Arm { kind, fraction: params.lns_first_fraction, trials: 0 };
        let arms: Vec<Arm> = Kind::ALL.into_iter().filter(suits).map(arm).collect();
        let mut bandit = Bandit::default();
        arms.iter().for_each(|_| bandit.add(KIND_SHARE, 0));
        (least > 0.0 && !arms.is_empty()).then(|| Self {
            method,
            share: Share { least, bonus: METHOD_BONUS },
            delay: if method == Method::Scope { 0 } else { params.lns_work },
            arms,
            bandit,
            least_fraction: 1.0 / variables.vars.len().max(2) as f64,
            least_work: params.lns_work + problem.build_work() / 4,
            growth: 1.0,
        })
    }

    /// The arm whose turn it is, its kind, and the part of the variables to free.
    pub(super) fn next(&mut self, has_two_solutions: bool) -> (usize, Kind, f64) {
        let is_ready = |arm: usize| has_two_solutions || self.arms[arm].kind != Kind::Difference;
        let arm = self.bandit.next(is_ready).unwrap_or(0);
        (arm, self.arms[arm].kind, self.arms[arm].fraction)
    }

    pub(super) fn work_limit(&self) -> u64 {
        (self.least_work as f64 * self.growth) as u64
    }

    pub(super) fn record(&mut self, arm: usize, work: u64, gain: f64) {
        self.bandit.record_gain(arm, work, gain);
    }

    /// Aims at exhausting every second neighbourhood. A young arm takes larger steps, and the
    /// arms that are younger still follow it.
    pub(super) fn adapt(&mut self, arm: usize, is_exhausted: bool, has_won: bool, params: &Params) {
        self.arms[arm].trials += 1;
        let trials = self.arms[arm].trials;
        let step = params.lns_fraction_step.max(1.0 + 0.6 / f64::from(trials));
        let fraction = self.arms[arm].fraction * if is_exhausted { step } else { step.recip() };
        self.arms[arm].fraction = fraction.clamp(self.least_fraction, 1.0);
        let fraction = self.arms[arm].fraction;
        self.arms
            .iter_mut()
            .filter(|other| other.trials == 0)
            .for_each(|other| other.fraction = fraction);
        self.growth =
            (self.growth * if has_won { 0.7 } else { LIMIT_GROWTH }).clamp(1.0, MOST_GROWTH);
    }
}

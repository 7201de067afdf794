//! Runs of [local search](crate::local): for a first solution, and then from good ones.

use super::Progress;
use crate::local::{Advice, Annealing, Network, Weighting, mirror};
use crate::model::{Constraint, Restarts};
use crate::search::{Bandit, Cutoffs, Gains, Halt, LightWorker, NearMiss, Params, Problem, Share};

const METHOD_SHARE: Share = Share { least: 1.0, bonus: 6.0 };
/// The most repairs after a jump in a compound move.
const COMPOUND_DEPTH: usize = 5;
/// The shortest run has this much work, and this much more for each variable that is searched.
const RUN_WORK: u64 = 100_000;
const RUN_WORK_PER_VAR: u64 = 400;
/// Each mention of an open variable takes memory, though the model may share an array among many.
const MAX_MENTIONS: usize = 5_000_000;
/// A solution is mirrored this often at most, to meet the constraints that were left out.
const MAX_MIRRORINGS: usize = 30;
/// After this many solutions that could not meet them, they are all put back.
const MAX_REJECTIONS: u32 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Method {
    Jumps,
    Compound,
    Annealing,
}

impl Method {
    const ALL: [Self; 3] = [Self::Compound, Self::Jumps, Self::Annealing];

    fn name(self) -> &'static str {
        match self {
            Self::Jumps => "jumps",
            Self::Compound => "compound",
            Self::Annealing => "annealing",
        }
    }

    fn is_on(self, params: &Params) -> bool {
        match self {
            Self::Jumps => params.local_jumps,
            Self::Compound => params.local_compound,
            Self::Annealing => params.local_annealing,
        }
    }
}

enum Strategy {
    Weighting(Weighting),
    Annealing(Annealing),
}

struct Run {
    /// An index into [`Method::ALL`].
    method: usize,
    strategy: Strategy,
    /// The network's work at which it ends. Each nearer miss puts that off by half its length.
    end: u64,
    length: u64,
}

#[derive(Default)]
pub(crate) struct LocalSearch {
    /// `None` until the first step, and again when the advice has changed.
    search: Option<Search>,
    /// How many solutions have broken a constraint that was left out.
    rejections: u32,
}

struct Search {
    network: Network,
    advice: Advice,
    bandit: Bandit,
    gains: Gains,
    lengths: [Cutoffs; 3],
    run: Option<Run>,
    runs: u64,
}

impl LocalSearch {
    pub(crate) fn suits(problem: &Problem<'_>) -> bool {
        let model = &problem.model;
        let mentions = model.open_roots().map(|root| problem.degrees[root.index()] as usize);
        let shared = model.constraints.iter().map(|constraint| match constraint {
            Constraint::Lookups(all) => {
                all.pairs.len() * all.array.iter().filter_map(|&var| model.open_root(var)).count()
            }
            _ => 0,
        });
        model.floats.is_empty() && mentions.chain(shared).sum::<usize>() <= MAX_MENTIONS
    }

    pub(crate) fn step(&mut self, worker: &mut LightWorker<'_>) -> Result<Progress, Halt> {
        if self.search.is_none() {
            self.search = Search::new(self.rejections < MAX_REJECTIONS, worker);
        }
        let Some(search) = &mut self.search else { return Ok(Progress::Retired) };
        let (work, moves) = (search.network.work(), search.network.moves());
        let Some(mut run) = search.run.take().or_else(|| search.begin(worker)) else {
            return Ok(if worker.params.local_annealing {
                Progress::Unchanged
            } else {
                Progress::Retired
            });
        };
        let network = &mut search.network;
        let cutoff = worker.incumbent.as_ref().map(|best| best.cutoff);
        // A report costs a few passes over the model.
        let slice =
            if cutoff.is_some() { worker.params.turn_work } else { worker.params.exchange_work };
        let end = network.work() + slice.max(4 * worker.problem.check_work());
        let may_improve = match &mut run.strategy {
            Strategy::Weighting(weighting) => weighting.run(cutoff, end, network),
            Strategy::Annealing(annealing) => annealing.run(end, network),
        };
        let (violated, cost) = network.best_quality();
        let is_better = violated == 0 && cutoff.is_none_or(|cutoff| cost < cutoff);
        let solution = is_better.then(|| search.complete(worker)).flatten();
        let is_nearer = worker.near_miss().is_none_or(|known| violated < known.violated);
        if cutoff.is_none() && violated > 0 && is_nearer {
            worker.report_near_miss(NearMiss { values: search.network.best(), violated });
            run.end = run.end.max(end + run.length / 2);
        }
        let (has_won, spent) = (solution.is_some(), search.network.work() - work);
        worker.counts.moves += search.network.moves() - moves;
        worker.work += spent;
        let drop = cutoff.map_or(1, |cutoff| cutoff.abs_diff(cost));
        search.bandit.record_gain(
            run.method,
            spent,
            if has_won { search.gains.rate(drop) } else { 0.0 },
        );
        let name = Method::ALL[run.method].name();
        let is_rejected = is_better && !has_won;
        search.run = Some(run).filter(|run| end < run.end && may_improve && !is_rejected);
        self.rejections += u32::from(is_rejected);
        if is_rejected && self.rejections == MAX_REJECTIONS {
            self.search = None;
        }
        match solution {
            Some(values) => worker.report_solution(values, name)?,
            None => worker.exchange()?,
        }
        Ok(match has_won {
            false if !may_improve && !is_rejected => Progress::Retired,
            _ => Progress::improved_if(has_won),
        })
    }
}

impl Search {
    fn new(may_leave_out: bool, worker: &mut LightWorker<'_>) -> Option<Self> {
        let mut advice = worker.problem.advice();
        advice.left_out.retain(|_| may_leave_out && worker.params.local_leaving_out);
        let network = Network::new(&worker.problem.model, &advice, worker.rng.u64(..))?;
        log::debug!("local search has {} variables to search", network.searched_count());
        let unit = RUN_WORK + RUN_WORK_PER_VAR * network.searched_count() as u64;
        let mut bandit = Bandit::default();
        Method::ALL.iter().for_each(|_| bandit.add(METHOD_SHARE, 0));
        let growing = Restarts::Geometric { base: 1.25, scale: 2 * unit };
        let lengths = [Restarts::Luby(unit), Restarts::Luby(unit), growing].map(Cutoffs::new);
        Some(Self { network, advice, bandit, gains: Gains::default(), lengths, run: None, runs: 0 })
    }

    fn begin(&mut self, worker: &mut LightWorker<'_>) -> Option<Run> {
        let is_ready = |index: usize| {
            let method = Method::ALL[index];
            method.is_on(&worker.params)
                && (method != Method::Annealing || worker.incumbent.is_some())
        };
        let method = self.bandit.next(is_ready)?;
        self.choose_start(worker);
        let (network, length) = (&mut self.network, self.lengths[method].next());
        let strategy = match Method::ALL[method] {
            // A solution can be lost to a definition that is only a guess.
            Method::Annealing if network.best_quality().0 == 0 => {
                Strategy::Annealing(Annealing::new(length, network))
            }
            Method::Jumps => Strategy::Weighting(Weighting::new(0, network)),
            _ => Strategy::Weighting(Weighting::new(COMPOUND_DEPTH, network)),
        };
        self.runs += 1;
        Some(Run { method, strategy, end: network.work() + length, length })
    }

    fn choose_start(&mut self, worker: &mut LightWorker<'_>) {
        let (model, draw) = (&worker.problem.model, worker.rng.usize(..32));
        let other = worker.elite().get(draw);
        let known = match other.or(worker.incumbent.as_ref()) {
            Some(solution) => Some(&solution.values),
            None => worker.near_miss().map(|miss| &miss.values).filter(|_| draw % 2 == 0),
        };
        if let Some(values) = known {
            return self.network.load(|var| values.get(var.index()).copied());
        }
        let mut values = vec![None; model.domains.len()];
        if self.runs % 4 == 3 {
            let bounds = model.domains.iter().map(|domain| domain.bounds());
            values =
                bounds.map(|bounds| bounds.map(|(min, max)| worker.rng.i64(min..=max))).collect();
        }
        if self.runs.is_multiple_of(4) {
            for &(var, value) in model.plan.warm_start.iter().rev() {
                let alias = model.alias(var);
                values[alias.root.index()] =
                    value.saturating_sub(alias.offset).checked_div(alias.scale);
            }
        }
        self.network.construct(|var| values.get(var.index()).copied().flatten());
    }

    /// The network's best assignment, or an image of it, if that is a solution of the whole model.
    fn complete(&mut self, worker: &mut LightWorker<'_>) -> Option<Vec<i64>> {
        let (model, cost) = (&worker.problem.model, self.network.best_quality().1);
        for _ in 0..MAX_MIRRORINGS {
            let mut values = self.network.best();
            let mut left_out = self.advice.left_out.iter().map(|&index| &model.constraints[index]);
            let Some(broken) = left_out.find(|constraint| !constraint.holds(&values)) else {
                let is_as_good = self.network.best_quality() <= (0, cost);
                worker.work += worker.problem.check_work();
                let check = model.check(&values);
                debug_assert!(check.is_ok() || !is_as_good, "{check:?}");
                return (is_as_good && check.is_ok()).then_some(values);
            };
            let changes = Some(mirror(broken, &values)).filter(|all| !all.is_empty())?;
            for (var, value) in changes {
                let alias = model.alias(var);
                values[alias.root.index()] =
                    value.checked_sub(alias.offset)?.checked_div(alias.scale)?;
            }
            self.network.load(|var| values.get(var.index()).copied());
        }
        None
    }
}

//! Cuts for a resource, from the energy of its tasks: duration times demand.
//!
//! - The energy that must fall in a window of time fits the capacity there.
//! - So does the energy between a release time and a makespan, less the tasks' tails.
//! - Completion times (Queyranne, "Structure of a simple scheduling polyhedron", 1993): a set of tasks cannot
//!   all run early, since the mean time of their energy is least when they fill the resource from its release.

use super::super::data::{Affine, Task};
use super::super::exact::{Inequality, least_of, real, times};
use super::point::{EPSILON, Harvest, Point};
use super::prefixes::best_prefixes;
use super::tails::Makespan;

/// The most times that are tried for each end of a window.
const MAX_TIMES: usize = 12;
/// Tasks with larger numbers are left out, so that a product of two cannot overflow.
const LIMIT: i128 = 1 << 40;

/// A task with the least and greatest values of its parts.
struct Job<'a> {
    task: &'a Task,
    start: [i128; 2],
    duration: [i128; 2],
    demand: [i128; 2],
    is_optional: bool,
}

/// A lower bound on energy: a constant, and up to two multiples of expressions.
type Energy<'a> = (i128, [Option<(i128, &'a Affine)>; 2]);

fn ends(point: &Point, affine: &Affine) -> Option<[i128; 2]> {
    let ends = [least_of(1, affine, point.ranges)?, -least_of(-1, affine, point.ranges)?];
    ends.iter().all(|end| end.abs() < LIMIT).then_some(ends)
}

impl<'a> Job<'a> {
    fn new(point: &Point, task: &'a Task) -> Option<Self> {
        let size = |affine| Some(ends(point, affine)?.map(|end| end.max(0)));
        let is_optional = ends(point, &task.present)?[0] < 1;
        Some(Self {
            task,
            start: ends(point, &task.start)?,
            duration: size(&task.duration)?,
            demand: size(&task.demand)?,
            is_optional,
        })
    }

    fn least_energy(&self) -> i128 {
        self.duration[0] * self.demand[0]
    }

    /// Its energy over a stretch of `length` for which it runs if it is present.
    fn energy_over(&self, length: i128) -> Energy<'a> {
        let term = if self.is_optional {
            (length * self.demand[0], &self.task.present)
        } else {
            (length, &self.task.demand)
        };
        (0, [Some(term), None])
    }

    fn energy_between(&self, from: i128, to: i128) -> Energy<'a> {
        let ([earliest, latest], [shortest, longest]) = (self.start, self.duration);
        if !self.is_optional && from <= earliest && latest + longest <= to {
            // McCormick's bound on the product.
            let terms = [(shortest, &self.task.demand), (self.demand[0], &self.task.duration)];
            return (-shortest * self.demand[0], terms.map(Some));
        }
        self.energy_over(
            shortest.min(to - from).min(earliest + shortest - from).min(to - latest).max(0),
        )
    }
}

fn value(point: &Point, (constant, terms): Energy) -> f64 {
    real(constant)
        + terms
            .iter()
            .flatten()
            .map(|&(factor, affine)| real(factor) * affine.value(point.values))
            .sum::<f64>()
}

/// Offers `sum(energies) <= 0`.
fn offer<'a>(
    point: &Point,
    harvest: &mut Harvest,
    energies: impl Iterator<Item = Energy<'a>>,
) -> Option<()> {
    let mut cut = Inequality::default();
    for (constant, terms) in energies {
        cut.bound -= constant;
        terms.into_iter().flatten().try_for_each(|(factor, affine)| cut.add(factor, affine))?;
    }
    cut.merge_terms();
    harvest.offer(point, cut, usize::MAX).then_some(())
}

/// Some of the distinct times, evenly spread: the least, and others that vary between rounds.
fn sample(times: impl Iterator<Item = i128>, harvest: &mut Harvest) -> Vec<i128> {
    let mut times: Vec<i128> = times.collect();
    harvest.spend(5 * times.len());
    times.sort_unstable();
    times.dedup();
    let stride = times.len().div_ceil(MAX_TIMES).max(1);
    let first = 1 + harvest.random.0.u32(..stride as u32) as usize;
    times.first().into_iter().chain(times.iter().skip(first).step_by(stride)).copied().collect()
}

pub(super) fn separate(
    point: &Point,
    harvest: &mut Harvest,
    tasks: &[Task],
    capacity: &Affine,
    makespans: &[Makespan],
) {
    harvest.spend(20 * tasks.len());
    let jobs: Vec<Job> = tasks.iter().filter_map(|task| Job::new(point, task)).collect();
    let releases = sample(jobs.iter().map(|job| job.start[0]), harvest);
    if let Some([_, most]) = ends(point, capacity).filter(|ends| ends[1] > 0) {
        for makespan in makespans {
            before_makespan(point, harvest, &jobs, &releases, most, makespan);
        }
        for sign in [1, -1] {
            completion_times(point, harvest, &jobs, most, sign);
        }
    }
    windows(point, harvest, &jobs, &releases, capacity);
}

/// For each release time, the most overloaded window that starts there.
fn windows(
    point: &Point,
    harvest: &mut Harvest,
    jobs: &[Job],
    releases: &[i128],
    capacity: &Affine,
) {
    let deadlines = sample(jobs.iter().map(|job| -job.start[1] - job.duration[1]), harvest);
    for &from in releases {
        let energies = |to: i128| {
            let room = (0, [Some((from - to, capacity)), None]);
            jobs.iter().map(move |job| job.energy_between(from, to)).chain([room])
        };
        let mut best = None;
        for to in deadlines.iter().map(|negated| -negated).filter(|&to| to > from) {
            if harvest.is_over() {
                return;
            }
            harvest.spend(4 * jobs.len());
            let overload =
                energies(to).map(|energy| value(point, energy)).sum::<f64>() / real(to - from);
            if overload > best.map_or(EPSILON, |(overload, _)| overload) {
                best = Some((overload, to));
            }
        }
        if let Some((_, to)) = best {
            offer(point, harvest, energies(to));
        }
    }
}

/// For each release time, the later tasks with the longest tails that most exceed the room before the makespan.
fn before_makespan(
    point: &Point,
    harvest: &mut Harvest,
    jobs: &[Job],
    releases: &[i128],
    capacity: i128,
    makespan: &Makespan,
) {
    let tail = |job: &Job| match job.task.start.terms[..] {
        [(column, 1)] => Some(
            makespan.tails.get(&column)? - i128::from(job.task.start.constant) - job.duration[0],
        ),
        _ => None,
    };
    let mut tailed: Vec<(&Job, i128)> = jobs
        .iter()
        .filter_map(|job| Some((job, tail(job).filter(|tail| tail.abs() < LIMIT)?)))
        .collect();
    tailed.sort_by_key(|&(_, tail)| -tail);
    let end = Affine { terms: vec![(makespan.column, 1)], constant: 0 };
    for &release in releases {
        if harvest.is_over() {
            return;
        }
        harvest.spend(4 * jobs.len());
        let later = tailed.iter().filter(|(job, _)| job.start[0] >= release);
        let room = |tail: i128| (capacity * (release + tail), [Some((-capacity, &end)), None]);
        let (mut energy, mut best) = (0.0, None);
        for (count, &(job, tail)) in (1..).zip(later.clone()) {
            energy += value(point, job.energy_over(job.duration[0]));
            let overload = energy + value(point, room(tail));
            if overload > best.map_or(EPSILON, |(overload, _, _)| overload) {
                best = Some((overload, count, tail));
            }
        }
        if let Some((_, count, tail)) = best {
            offer(
                point,
                harvest,
                later
                    .take(count)
                    .map(|(job, _)| job.energy_over(job.duration[0]))
                    .chain([room(tail)]),
            );
        }
    }
}

/// With energies `e` that add up to `E`: `sum(e * (start + duration / 2)) >= E * (release + E / (2 * capacity))`.
/// A negative sign reverses time.
fn completion_times(
    point: &Point,
    harvest: &mut Harvest,
    jobs: &[Job],
    capacity: i128,
    sign: i128,
) {
    let release_of =
        |job: &Job| if sign > 0 { job.start[0] } else { -job.start[1] - job.duration[0] };
    let middle = |job: &Job| {
        sign as f64 * (job.task.start.value(point.values) + real(job.duration[0]) / 2.0)
    };
    let mut jobs: Vec<(&Job, f64)> = jobs
        .iter()
        .filter(|job| !job.is_optional && job.least_energy() > 0)
        .map(|job| (job, middle(job)))
        .collect();
    jobs.sort_by(|a, b| a.1.total_cmp(&b.1));
    for release in sample(jobs.iter().map(|(job, _)| release_of(job)), harvest) {
        if harvest.is_over() {
            return;
        }
        harvest.spend(4 * jobs.len());
        let later = jobs.iter().filter(|(job, _)| release_of(job) >= release);
        let (mut total, mut moment, mut square) = (0.0, 0.0, 0.0);
        let efficacies = later.clone().map(|&(job, middle)| {
            let energy = real(job.least_energy());
            total += energy;
            moment += energy * (middle - real(release));
            square += energy * energy;
            (total * total / real(2 * capacity) - moment) / square.sqrt()
        });
        for count in best_prefixes(efficacies) {
            let set = later.clone().take(count).map(|&(job, _)| job);
            let total: i128 = set.clone().map(Job::least_energy).sum();
            // Each task's share of the inequality, times twice the capacity.
            let shares = set.map(|job| {
                let weight = times(capacity, job.least_energy())?;
                let constant = times(job.least_energy(), total)?
                    + times(weight, 2 * release - sign * job.duration[0])?;
                Some((constant, [Some((-2 * sign * weight, &job.task.start)), None]))
            });
            if let Some(shares) = shares.collect::<Option<Vec<Energy>>>() {
                offer(point, harvest, shares.into_iter());
            }
        }
    }
}

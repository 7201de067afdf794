//! Which strategies run on which thread.

use crate::model::{Goal, Restarts};
use crate::search::problem::Problem;
use crate::search::strategies::{Role, objective_terms};
use crate::search::{Component, Learning};
use crate::tuning::search::{CORES_SHARE, LEAD_SHARE, NEIGHBOURHOODS_SHARE, SUPPORT_SHARE, Share};

#[derive(Clone, Copy, Debug)]
pub(super) struct Post {
    pub(super) role: Role,
    pub(super) share: Share,
}

/// The posts on each thread. The first of each can finish the search by itself.
pub(super) fn draw_up(problem: &Problem<'_>) -> Vec<Vec<Post>> {
    let (plan, options) = (&problem.model.plan, problem.options);
    let threads = options.threads.max(1);
    let alone = |role| vec![Post { role, share: LEAD_SHARE }];
    let learns = options.learning != Learning::Off;
    let is_scripted = plan.restarts != Restarts::Never || plan.reconstruction.is_some();
    let is_directed = !plan.search.is_empty() || !plan.symmetries.is_empty();
    let is_continuous =
        !problem.model.floats.is_empty() && problem.open_integers().next().is_none();
    match () {
        // The hooks are a part of the model's meaning, and each run depends on the last.
        () if !plan.hooks.is_empty() => vec![alone(Role::Script)],
        () if !problem.listed_floats.is_empty() => vec![alone(Role::Tree)],
        // Restarts would only throw away the boxes that have been split.
        () if is_continuous => vec![alone(Role::Tree); threads],
        () if options.free && learns && !problem.enumerates => portfolio(problem, threads),
        () if !plan.symmetries.is_empty() => vec![alone(Role::Tree)],
        () if is_scripted && !problem.enumerates => {
            let helpers = if learns { portfolio(problem, threads - 1) } else { Vec::new() };
            [alone(Role::Script)].into_iter().chain(helpers).collect()
        }
        () if is_directed || problem.enumerates || !learns => vec![alone(Role::Tree); threads],
        () => portfolio(problem, threads),
    }
}

/// Free search. Even threads go for a proof, and odd ones for better solutions.
fn portfolio(problem: &Problem<'_>, threads: usize) -> Vec<Vec<Post>> {
    let uses = |component| problem.options.uses(component);
    let has_neighbourhoods = problem.model.goal != Goal::Satisfy && uses(Component::Neighbourhoods);
    let has_cores = threads > 0 && uses(Component::Cores) && objective_terms(problem).is_some();
    let posts = |thread: usize| {
        let is_support = has_neighbourhoods && thread % 2 == 1;
        let share = if is_support { SUPPORT_SHARE } else { LEAD_SHARE };
        let mut posts = vec![Post { role: Role::Learner { variant: thread }, share }];
        if has_neighbourhoods && (is_support || threads == 1) {
            posts.push(Post { role: Role::Neighbourhoods, share: NEIGHBOURHOODS_SHARE });
        }
        if has_cores && (thread % 4 == 1 || threads == 1) {
            posts.push(Post { role: Role::Cores, share: CORES_SHARE });
        }
        posts
    };
    (0..threads).map(posts).collect()
}

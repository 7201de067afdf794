//! Forward subsumption and self-subsuming resolution among the learnt clauses, with one watch for
//! each clause (Zhang, "On Subsumption Removal and On-the-Fly CNF Simplification", SAT 2005).

use crate::engine::atom::Lit;
use crate::engine::clauses::Nogood;

/// A longer clause seldom subsumes another.
const MAX_SUBSUMING: usize = 24;

/// How a clause relates to the one whose literals are marked.
enum Overlap {
    Subsumes,
    /// It would, but that it has the negation of this literal.
    Removes(Lit),
}

/// Takes about `max_steps` at most, and returns how many it took.
pub(super) fn subsume(nogoods: &mut Vec<Nogood>, bool_count: usize, max_steps: u64) -> u64 {
    let mut order: Vec<usize> = (0..nogoods.len()).collect();
    order.sort_by_key(|&index| nogoods[index].lits.len());
    let mut is_marked = vec![false; 2 * bool_count];
    // By Boolean: the clauses that it watches.
    let mut watches: Vec<Vec<usize>> = vec![Vec::new(); bool_count];
    let mut is_subsumed = vec![false; nogoods.len()];
    let mut steps = bool_count as u64;
    for index in order {
        if steps > max_steps {
            break;
        }
        let mut lits = std::mem::take(&mut nogoods[index].lits);
        lits.iter().for_each(|lit| is_marked[lit.side()] = true);
        steps += 2 * lits.len() as u64;
        for &other in lits.iter().flat_map(|lit| &watches[lit.index()]) {
            steps += 4;
            match overlap(&nogoods[other].lits, &is_marked) {
                Some(Overlap::Removes(lit)) => is_marked[lit.side()] = false,
                Some(Overlap::Subsumes) => {
                    let (lbd, activity) = (nogoods[index].grade.lbd, nogoods[index].activity);
                    let heir = &mut nogoods[other];
                    (heir.grade.lbd, heir.activity) =
                        (heir.grade.lbd.min(lbd), heir.activity.max(activity));
                    is_subsumed[index] = true;
                    break;
                }
                None => {}
            }
        }
        lits.retain(|lit| std::mem::take(&mut is_marked[lit.side()]));
        if !is_subsumed[index]
            && lits.len() <= MAX_SUBSUMING
            && let Some(rarest) = lits.iter().min_by_key(|lit| watches[lit.index()].len())
        {
            watches[rarest.index()].push(index);
        }
        nogoods[index].lits = lits;
    }
    let mut is_subsumed = is_subsumed.into_iter();
    nogoods.retain(|_| is_subsumed.next() == Some(false));
    steps
}

#[inline]
fn overlap(lits: &[Lit], is_marked: &[bool]) -> Option<Overlap> {
    let mut unmarked = lits.iter().filter(|lit| !is_marked[lit.side()]);
    let Some(&lit) = unmarked.next() else { return Some(Overlap::Subsumes) };
    (is_marked[(!lit).side()] && unmarked.next().is_none()).then_some(Overlap::Removes(!lit))
}

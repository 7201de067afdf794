//! The variables that neighbourhoods free, and the ways in which they belong together.

use rustc_hash::FxHashMap;

use crate::model::{self, Array, Constraint, Scheduling, Var};
use crate::search::Problem;

/// Stands for the place of a variable that is not among them.
const NONE: u32 = u32::MAX;

/// A dimension that some arrays have in common, such as days or machines.
pub(super) struct Dimension {
    /// By index: the places of the variables that have it.
    pub(super) slices: Vec<Vec<u32>>,
}

/// A *place* is an index into `vars`.
pub(super) struct Variables {
    pub(super) vars: Vec<Var>,
    /// By variable of the model.
    places: Vec<u32>,
    /// The places in each array of the output, and then all of them.
    pub(super) arrays: Vec<Vec<u32>>,
    pub(super) dimensions: Vec<Dimension>,
    /// By place: the next one in a ring of those with the same indices in arrays of one shape.
    pub(super) companions: Vec<u32>,
    /// The starts of each resource's tasks.
    pub(super) resources: Vec<Vec<Var>>,
    /// The successors of each circuit, and the number of its first node.
    pub(super) circuits: Vec<(Box<[Var]>, i64)>,
}

impl Variables {
    /// `vars` are distinct open roots.
    pub(super) fn new(vars: Vec<Var>, problem: &Problem<'_>) -> Self {
        let mut places = vec![NONE; problem.model.domains.len()];
        (0..).zip(&vars).for_each(|(place, var)| places[var.index()] = place);
        let all: Vec<u32> = (0..vars.len() as u32).collect();
        let (mut resources, mut circuits) = (Vec::new(), Vec::new());
        for constraint in &problem.model.constraints {
            match constraint {
                Constraint::Graph(model::Graph::Circuit { successors, first, .. })
                    if successors.len() > 2 =>
                {
                    circuits.push((successors.clone(), *first));
                }
                Constraint::Scheduling(Scheduling::Cumulative { tasks, .. }) => {
                    resources.push(Vec::from_iter(tasks.iter().map(|task| task.start)));
                }
                Constraint::Scheduling(Scheduling::NoOverlap(boxes)) => {
                    resources.push(Vec::from_iter(boxes.extents.iter().map(|extent| extent[0])));
                }
                _ => {}
            }
        }
        let (arrays, dimensions, companions) = (Vec::new(), Vec::new(), all.clone());
        let mut variables =
            Self { vars, places, arrays, dimensions, companions, resources, circuits };
        variables.resources.retain(|starts| starts.len() > 2);
        variables.add_arrays(problem.arrays().collect());
        variables.arrays.push(all);
        variables
    }

    pub(super) fn place(&self, node: usize) -> Option<u32> {
        self.places.get(node).copied().filter(|&place| place != NONE)
    }

    /// Dimensions of the same length are taken to be the same.
    fn add_arrays(&mut self, arrays: Vec<Array>) {
        let mut by_length: FxHashMap<usize, usize> = FxHashMap::default();
        let mut rings: FxHashMap<(&[usize], usize), u32> = FxHashMap::default();
        for Array { shape, cells } in &arrays {
            let cells = cells.iter().filter_map(|&(at, var)| Some((at, self.place(var.index())?)));
            let cells: Vec<(usize, u32)> = cells.collect();
            if cells.len() < 2 {
                continue;
            }
            let mut stride = 1;
            for &length in shape.iter().rev() {
                if length > 1 {
                    let number = *by_length.entry(length).or_insert_with(|| {
                        self.dimensions.push(Dimension { slices: vec![Vec::new(); length] });
                        self.dimensions.len() - 1
                    });
                    let slices = &mut self.dimensions[number].slices;
                    cells.iter().for_each(|&(at, place)| slices[at / stride % length].push(place));
                }
                stride *= length;
            }
            for &(at, place) in &cells {
                let first = *rings.entry((shape, at)).or_insert(place);
                if self.companions[place as usize] == place {
                    self.companions.swap(place as usize, first as usize);
                }
            }
            self.arrays.push(cells.into_iter().map(|cell| cell.1).collect());
        }
    }
}

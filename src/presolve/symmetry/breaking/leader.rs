//! The order of the points, and the constraints which say that the leader is no worse than an image.

use rustc_hash::{FxHashMap, FxHashSet};

use super::exclusions::Exclusions;
use super::moves::Move;
use crate::model::{Constraint, Control, IntSet, Literal, Order, Relation, Strength, Var};
use crate::presolve::draft::{Draft, Infeasible};
use crate::presolve::symmetry::group::Node;
use crate::presolve::symmetry::points::Point;

/// A `lex` ends once its variables hold this many bits, since later ones would seldom be reached.
const MAX_LEX_BITS: u32 = 32;

pub(super) struct Leader<'a> {
    draft: &'a mut Draft,
    pub(super) points: &'a [Point],
    pub(super) exclusions: &'a Exclusions<'a>,
    positions: FxHashMap<Node, usize>,
    /// The variables that were made for atoms.
    booleans: FxHashMap<Node, Var>,
    /// The pairs of which the first is known to be at least as good.
    compared: FxHashSet<[Node; 2]>,
    pub(super) changes: usize,
}

impl<'a> Leader<'a> {
    pub(super) fn new(
        draft: &'a mut Draft,
        points: &'a [Point],
        exclusions: &'a Exclusions<'a>,
    ) -> Self {
        let (positions, booleans, compared) = Default::default();
        Self { draft, points, exclusions, positions, booleans, compared, changes: 0 }
    }

    pub(super) fn position(&self, node: Node) -> Option<usize> {
        self.positions.get(&node).copied()
    }

    /// Puts a point at the end of the order, unless it is in it.
    pub(super) fn append(&mut self, node: Node) {
        let end = self.positions.len();
        self.positions.entry(node).or_insert(end);
    }

    pub(super) fn forbid(&mut self, atom: Node) -> Result<(), Infeasible> {
        let atom = self.points[atom as usize];
        let others = IntSet::from([atom.value()]).complement();
        self.changes += usize::from(self.draft.restrict(atom.root(), &others)?);
        Ok(())
    }

    /// Makes the leader no worse than its image under a symmetry that only swaps pairs.
    pub(super) fn beat(&mut self, moves: &[(Node, Move)]) -> Result<(), Infeasible> {
        let placed = |&(node, how): &(Node, Move)| Some((self.position(node)?, node, how));
        let mut ordered: Vec<(usize, Node, Move)> = moves.iter().filter_map(placed).collect();
        ordered.sort_unstable_by_key(|entry| entry.0);
        if let Some(&(_, _, exchange @ Move::Exchange(values))) = ordered.first() {
            let wholes = ordered.iter().take_while(|entry| entry.2 == exchange);
            self.precede(
                values,
                wholes.map(|entry| self.points[entry.1 as usize].root()).collect(),
            );
            return Ok(());
        }
        let (mut pairs, mut bits) = (Vec::new(), 0);
        for (position, node, how) in ordered {
            let (Move::To(image), ..MAX_LEX_BITS) = (how, bits) else { break };
            if self.position(image).is_some_and(|earlier| earlier < position) {
                continue;
            }
            if pairs.is_empty() && self.exclusions.has(node, image) {
                self.forbid(image)?;
            }
            let [(worst, best), (image_worst, image_best)] = [node, image].map(|it| self.range(it));
            if worst > image_best {
                break;
            }
            if worst < best || (worst, best) != (image_worst, image_best) {
                pairs.push([node, image]);
                bits += (best - worst).max(1).ilog2() + 1;
            }
        }
        self.lex(pairs)
    }

    /// Makes `node` at least as good as `other`.
    pub(super) fn at_least(&mut self, node: Node, other: Node) -> Result<(), Infeasible> {
        if self.is_at_least([node, other]) || !self.compared.insert([node, other]) {
            return Ok(());
        }
        match [node, other].map(|it| self.points[it as usize]) {
            [Point::Whole { root, min }, Point::Whole { root: other, min: other_min }] => {
                self.add(Constraint::Linear {
                    terms: [(1, root), (-1, other)].into(),
                    relation: Relation::Le,
                    rhs: i128::from(min) - i128::from(other_min),
                    control: Control::Always,
                    strength: Strength::Default,
                });
            }
            _ if self.exclusions.has(node, other) => self.forbid(other)?,
            _ => {
                let literals = [self.literal(node), !self.literal(other)].into();
                self.add(Constraint::Clause { literals, control: Control::Always });
            }
        }
        Ok(())
    }

    /// The worst and the best that a point can still be. More is better.
    fn range(&self, node: Node) -> (i128, i128) {
        match self.points[node as usize] {
            Point::Whole { root, min } => {
                let (low, high) = self.draft.bounds(root);
                (i128::from(min) - i128::from(high), i128::from(min) - i128::from(low))
            }
            Point::Atom { root, value, .. } => {
                let domain = self.draft.model.domain(root);
                ((domain.fixed() == Some(value)).into(), domain.contains(value).into())
            }
        }
    }

    fn is_at_least(&self, [node, other]: [Node; 2]) -> bool {
        self.range(node).0 >= self.range(other).1
    }

    fn precede(&mut self, [before, after]: [i64; 2], mut vars: Vec<Var>) {
        let domain = |var: &Var| self.draft.model.domain(*var);
        let decided = vars.iter().position(|var| domain(var).fixed() == Some(before));
        vars.truncate(decided.unwrap_or(vars.len()));
        if vars.iter().any(|var| domain(var).contains(after)) {
            self.add(Constraint::Order(Order::ValuePrecede { before, after, vars: vars.into() }));
        }
    }

    /// At the first pair that differs, the first point is the better.
    fn lex(&mut self, mut pairs: Vec<[Node; 2]>) -> Result<(), Infeasible> {
        // `lex` has no offsets.
        let is_shifted = |pair: &[Node; 2]| match pair.map(|node| self.points[node as usize]) {
            [Point::Whole { min, .. }, other] => min != other.value(),
            _ => false,
        };
        pairs.truncate(pairs.iter().position(is_shifted).map_or(pairs.len(), |place| place.max(1)));
        while pairs.pop_if(|pair| self.is_at_least(*pair)).is_some() {}
        match pairs[..] {
            [] => {}
            [[node, other]] => self.at_least(node, other)?,
            [first, ..] => {
                self.compared.insert(first);
                let pairs = pairs.into_iter().map(|pair| self.small_and_large(pair)).collect();
                self.add(Constraint::Order(Order::Lex { pairs, is_strict: false }));
            }
        }
        Ok(())
    }

    /// Two variables, of which the first is the less when the first point is the better.
    fn small_and_large(&mut self, pair: [Node; 2]) -> [Var; 2] {
        if let Point::Whole { .. } = self.points[pair[0] as usize] {
            return pair.map(|node| self.points[node as usize].root());
        }
        let [better, worse] = pair.map(|atom| self.literal(atom));
        match (better.positive, worse.positive) {
            (false, false) => [better.var, worse.var],
            (true, true) => [worse.var, better.var],
            (true, false) => [self.boolean(pair[1]), better.var],
            (false, true) => [worse.var, self.boolean(pair[0])],
        }
    }

    fn literal(&mut self, atom: Node) -> Literal {
        match self.points[atom as usize] {
            Point::Atom { root, value: value @ 0..=1, .. }
                if matches!(self.draft.bounds(root), (0.., ..=1)) =>
            {
                Literal { var: root, positive: value == 1 }
            }
            _ => self.boolean(atom).into(),
        }
    }

    /// A variable that is one exactly when the atom is true.
    fn boolean(&mut self, atom: Node) -> Var {
        if let Some(&known) = self.booleans.get(&atom) {
            return known;
        }
        let (root, value) = (self.points[atom as usize].root(), self.points[atom as usize].value());
        let var =
            self.draft.new_var(IntSet::range(0, 1), |values| (values.get(root) == value).into());
        self.add(Constraint::equation([(1, root)], value, Control::Iff(var.into())));
        self.booleans.insert(atom, var);
        var
    }

    /// It stands for no one constraint of the model. There is a first, since points are in some.
    fn add(&mut self, constraint: Constraint) {
        self.draft.add_constraint(constraint, 0);
        self.changes += 1;
    }
}

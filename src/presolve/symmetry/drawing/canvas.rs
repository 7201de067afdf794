//! The graph while it is being drawn: the nodes of the variables, and the ways to link to them.
//!
//! A number is one node, coloured by its domain moved to zero. A Boolean is its two atoms. A name
//! has an atom for each value, between a node for itself and one for that letter of its alphabet.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::alphabets::{Alphabets, Usage, common_offset};
use crate::model::{Automaton, Control, Literal, Model, Table, Var};
use crate::presolve::symmetry::group::{Graph, Node, Steps};
use crate::presolve::symmetry::points::Point;

const STEPS_PER_STROKE: usize = 2;

/// What a node is, or what one end of an edge is to the other.
#[derive(Clone, Copy)]
#[rustfmt::skip]
pub(super) enum Tag {
    // Variables.
    Number, Name, BooleanName, Atom, BooleanAtom, Letter, Anchor, Pinned,
    // Constraints.
    Linear, Comparison, Test, Clause, Conjunction, Xor, Member, Arithmetic, Abs, Maximum, Minimum,
    Element, Element2d, Table, AllDifferent, Inverse, Loads, ValueCount, Lex, ValuePrecede, Sort,
    Cumulative, NoOverlap, Circuit, Reachable, Acyclic, Flows, Regular, CostRegular, Step, Pair,
    // Their parts and roles.
    Part, Array, Operand, Place, Key, Result, If, Iff, Negation, Arc, Tail, Head,
    /// The first number that the palette gives out.
    Count,
}

/// A colour or a label: a tag with any numbers. Equal ones, and no others, have the same number.
#[derive(Clone, Copy)]
pub(super) struct Colour(u32);

impl From<Tag> for Colour {
    fn from(tag: Tag) -> Self {
        Self(tag as u32)
    }
}

/// The letters that some variables take. Each is its root plus `offset`.
#[derive(Clone, Copy)]
pub(super) struct Alphabet {
    class: u32,
    offset: i64,
}

/// The nodes of one root.
#[derive(Clone, Default)]
struct Figure {
    node: Option<Node>,
    /// In ascending order of their values.
    atoms: Range<Node>,
    class: Option<u32>,
}

/// Data that many constraints may share.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Data<'a> {
    Table(&'a Table),
    Automaton(&'a Automaton),
}

#[derive(Default)]
struct Palette<'a> {
    colours: FxHashMap<(u32, i128), u32>,
    by_address: FxHashMap<usize, usize>,
    by_content: FxHashMap<Data<'a>, usize>,
}

pub(super) struct Canvas<'a> {
    pub(super) model: &'a Model,
    points: Vec<Point>,
    colours: Vec<u32>,
    edges: Vec<(Node, Node, u32)>,
    figures: Vec<Figure>,
    letters: FxHashMap<(u32, i128), Node>,
    /// By address: the node of an array of variables.
    arrays: FxHashMap<usize, Node>,
    palette: Palette<'a>,
    /// A constant is an edge to this node.
    anchor: Node,
    /// The nodes and edges that are paid for.
    charged: usize,
}

impl<'a> Canvas<'a> {
    pub(super) fn new(model: &'a Model, alphabets: &Alphabets, steps: &mut Steps) -> Option<Self> {
        let mut canvas = Self {
            model,
            points: Vec::new(),
            colours: Vec::new(),
            edges: Vec::new(),
            figures: vec![Figure::default(); model.domains.len()],
            letters: FxHashMap::default(),
            arrays: FxHashMap::default(),
            palette: Palette::default(),
            anchor: 0,
            charged: 0,
        };
        let usage = |root: &Var| alphabets.usages[root.index()];
        for root in model.open_roots().filter(|root| usage(root) != Usage::Unused) {
            canvas.add_root(root, usage(&root));
        }
        let names: Vec<Var> = model.vars().filter(|root| usage(root) == Usage::Name).collect();
        for &root in &names {
            if let Some(whole) = canvas.figures[root.index()].node {
                canvas.add_atoms(root, Some(whole));
                canvas.charge(steps)?;
            }
        }
        canvas.anchor = canvas.node(Tag::Anchor);
        for root in names {
            canvas.add_name(root, alphabets.classes[root.index()]);
            canvas.charge(steps)?;
        }
        Some(canvas)
    }

    fn add_root(&mut self, root: Var, usage: Usage) {
        let domain = self.model.domain(root);
        if domain.size() == 2 {
            self.add_atoms(root, None);
            let first = self.figures[root.index()].atoms.start;
            return self.edge(first, first + 1, Tag::Negation);
        }
        let (min, _) = domain.bounds().unwrap_or_default();
        let ends = domain.ranges().iter().flat_map(|&(from, to)| [from, to]);
        let colour = match usage {
            Usage::Name => Tag::Name.into(),
            _ => self.colour(Tag::Number, ends.map(|end| i128::from(end) - i128::from(min))),
        };
        self.figures[root.index()].node = Some(self.node(colour));
        self.points.push(Point::Whole { root, min });
    }

    fn add_atoms(&mut self, root: Var, whole: Option<Node>) {
        let first = self.points.len() as Node;
        for value in self.model.domain(root).values() {
            self.node(if whole.is_some() { Tag::Atom } else { Tag::BooleanAtom });
            self.points.push(Point::Atom { root, value, whole });
        }
        self.figures[root.index()].atoms = first..self.points.len() as Node;
    }

    fn add_name(&mut self, root: Var, class: u32) {
        let Figure { node, atoms, .. } = self.figures[root.index()].clone();
        let node = node.unwrap_or_else(|| self.node(Tag::BooleanName));
        for atom in atoms.clone() {
            let alphabet = Some(Alphabet { class, offset: 0 });
            self.edge(node, atom, Tag::Atom);
            self.letter(atom, Tag::Letter, alphabet, self.points[atom as usize].value().into());
        }
        self.figures[root.index()] = Figure { node: Some(node), atoms, class: Some(class) };
    }

    /// Pays for what was drawn since the last call.
    pub(super) fn charge(&mut self, steps: &mut Steps) -> Option<()> {
        let size = self.colours.len() + self.edges.len();
        steps.spend(STEPS_PER_STROKE * (size - std::mem::replace(&mut self.charged, size)))
    }

    pub(super) fn finish(self) -> (Graph, Vec<Point>) {
        (Graph::new(self.colours, &self.edges), self.points)
    }

    pub(super) fn colour<T: Into<i128>>(
        &mut self,
        base: impl Into<Colour>,
        numbers: impl IntoIterator<Item = T>,
    ) -> Colour {
        let colours = &mut self.palette.colours;
        Colour(numbers.into_iter().fold(base.into().0, |colour, number| {
            let next = Tag::Count as u32 + colours.len() as u32;
            *colours.entry((colour, number.into())).or_insert(next)
        }))
    }

    /// The same number for equal data. Each copy is read once.
    pub(super) fn identify(&mut self, data: Data<'a>) -> i64 {
        let Palette { by_address, by_content, .. } = &mut self.palette;
        let address = match data {
            Data::Table(table) => std::ptr::from_ref(table).addr(),
            Data::Automaton(automaton) => std::ptr::from_ref(automaton).addr(),
        };
        let next = by_content.len();
        *by_address.entry(address).or_insert_with(|| *by_content.entry(data).or_insert(next)) as i64
    }

    pub(super) fn node(&mut self, colour: impl Into<Colour>) -> Node {
        self.colours.push(colour.into().0);
        self.colours.len() as Node - 1
    }

    pub(super) fn edge(&mut self, one: Node, other: Node, label: impl Into<Colour>) {
        self.edges.push((one, other, label.into().0));
    }

    /// A new node that belongs to `owner`.
    pub(super) fn part(&mut self, owner: Node, colour: impl Into<Colour>) -> Node {
        let part = self.node(colour);
        self.edge(owner, part, Tag::Part);
        part
    }

    /// Lets no symmetry change `var`.
    pub(super) fn pin(&mut self, var: Var) {
        let Figure { node, atoms, .. } = self.figures[self.model.alias(var).root.index()].clone();
        for node in atoms.chain(node) {
            self.colours[node as usize] = self.colour(Tag::Pinned, [node]).0;
        }
    }

    /// The atoms of the root of `var`, each with the value that `var` has there. A number has none.
    pub(super) fn atoms(&self, var: Var) -> impl ExactSizeIterator<Item = (Node, i128)> + use<'a> {
        let alias = self.model.alias(var);
        let mut values = self.model.domain(alias.root).values();
        self.figures[alias.root.index()].atoms.clone().map(move |atom| {
            let value = i128::from(values.next().unwrap_or_default());
            (atom, i128::from(alias.scale) * value + i128::from(alias.offset))
        })
    }

    pub(super) fn atom(&self, root: Var, value: i128) -> Option<Node> {
        let Range { start, end } = self.figures[root.index()].atoms;
        let atoms = &self.points[start as usize..end as usize];
        let place = atoms.binary_search_by_key(&value, |atom| atom.value().into()).ok()?;
        Some(start + place as Node)
    }

    /// The node of a root that is a number.
    pub(super) fn number(&self, root: Var) -> Option<Node> {
        let Figure { node, atoms, .. } = &self.figures[root.index()];
        node.filter(|_| atoms.is_empty())
    }

    /// Links `from` to `var`, so that a symmetry keeps the value that `var` has.
    pub(super) fn link(&mut self, from: Node, role: impl Into<Colour>, var: Var) {
        let (role, alias) = (role.into(), self.model.alias(var));
        let (min, max) = self.model.domain(alias.root).bounds().unwrap_or_default();
        let scale = i128::from(alias.scale);
        let at_min = scale * i128::from(min) + i128::from(alias.offset);
        if min == max {
            self.letter(from, role, None, at_min);
        } else if let Some(node) = self.number(alias.root) {
            let label = self.colour(role, [scale, at_min]);
            self.edge(from, node, label);
        }
        for (atom, value) in self.atoms(var) {
            let label = self.colour(role, [value]);
            self.edge(from, atom, label);
        }
    }

    /// Links `from` to each of `vars` in a role of its own.
    pub(super) fn link_in_order(&mut self, from: Node, vars: impl IntoIterator<Item = Var>) {
        for (place, var) in (0_u32..).zip(vars) {
            let role = self.colour(Tag::Place, [place]);
            self.link(from, role, var);
        }
    }

    /// Links `from` to an array that is drawn once, however many constraints share it.
    pub(super) fn link_array(&mut self, from: Node, vars: &'a std::sync::Arc<[Var]>) {
        let address = std::sync::Arc::as_ptr(vars).addr();
        if !self.arrays.contains_key(&address) {
            let array = self.node(Tag::Array);
            self.link_in_order(array, vars.iter().copied());
            self.arrays.insert(address, array);
        }
        self.edge(from, self.arrays[&address], Tag::Array);
    }

    pub(super) fn link_literal(&mut self, from: Node, role: Tag, literal: Literal) {
        let wanted = i128::from(literal.positive);
        if let Some((atom, _)) = self.atoms(literal.var).find(|atom| atom.1 == wanted) {
            return self.edge(from, atom, role);
        }
        let is_true = self.constant(literal.var) == Some(wanted);
        self.letter(from, role, None, is_true.into());
    }

    pub(super) fn link_control(&mut self, from: Node, control: Control) {
        match control {
            Control::Always => {}
            Control::If(literal) => self.link_literal(from, Tag::If, literal),
            Control::Iff(literal) => self.link_literal(from, Tag::Iff, literal),
        }
    }

    pub(super) fn constant(&self, var: Var) -> Option<i128> {
        let alias = self.model.alias(var);
        let value = i128::from(self.model.domain(alias.root).fixed()?);
        Some(i128::from(alias.scale) * value + i128::from(alias.offset))
    }

    /// The alphabet of `vars`, if all that are open have the same.
    pub(super) fn alphabet(&self, vars: impl Iterator<Item = Var> + Clone) -> Option<Alphabet> {
        let roots = vars.clone().filter_map(|var| self.model.open_root(var));
        let mut classes = roots.map(|root| self.figures[root.index()].class);
        let class = classes.next()??;
        let offset = common_offset(self.model, vars)?;
        classes.all(|other| other == Some(class)).then_some(Alphabet { class, offset })
    }

    /// Links `from` to `var`, whose value a symmetry may rename along with all of its alphabet.
    pub(super) fn link_name(
        &mut self,
        from: Node,
        role: impl Into<Colour>,
        alphabet: Option<Alphabet>,
        var: Var,
    ) {
        let node = self.figures[self.model.alias(var).root.index()].node;
        match (self.constant(var), alphabet.and(node)) {
            (Some(value), _) => self.letter(from, role, alphabet, value),
            (None, Some(node)) => self.edge(from, node, role),
            (None, None) => self.link(from, role, var),
        }
    }

    /// Links `from` to a constant, which is a letter if there is an alphabet.
    pub(super) fn letter(
        &mut self,
        from: Node,
        role: impl Into<Colour>,
        alphabet: Option<Alphabet>,
        value: i128,
    ) {
        let Some(Alphabet { class, offset }) = alphabet else {
            let label = self.colour(role, [value]);
            return self.edge(from, self.anchor, label);
        };
        let next = self.colours.len() as Node;
        let letter = *self.letters.entry((class, value - i128::from(offset))).or_insert(next);
        if letter == next {
            self.node(Tag::Letter);
        }
        self.edge(from, letter, role);
    }
}

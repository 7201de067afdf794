mod heuristics;
mod known_solution;
mod linear;
mod lineups;
mod parts;
mod subsolvers;
mod support;
mod whole_solves;

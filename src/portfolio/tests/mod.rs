mod known_solution;
mod linear;
mod lineups;
mod subsolvers;
mod support;
mod whole_solves;

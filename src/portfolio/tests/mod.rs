mod known_solution;
mod large;
mod linear;
mod lineups;
mod parts;
mod subsolvers;
mod support;
mod whole_solves;

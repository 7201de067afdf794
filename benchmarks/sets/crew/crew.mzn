% The cheapest crews for flights. Each needs every language, and a person rests for two flights.
include "../../globals/noise.mzn";
int: people;
int: flights;

array [1..flights] of var set of 1..people: crew;
constraint forall (f in 1..flights) (card(crew[f]) = 3 + noise(f, 0, 3));
constraint forall (f in 1..flights, language in 1..4) (
  card(crew[f] intersect {p | p in 1..people where noise(p, language, 3) = 1}) >= 1
);
constraint forall (f in 3..flights) (all_disjoint(crew[f - 2..f]));
solve :: set_search(crew, first_fail, indomain_min)
  minimize sum (f in 1..flights, p in 1..people) (noise(f, p, 9) * (p in crew[f]));

% Courses spread over terms, each after those that it needs, with the lightest heaviest term.
include "../../globals/noise.mzn";
int: courses;
int: terms;

array [1..courses] of var 1..terms: term;
array [1..terms] of var set of 1..courses: taught;
array [1..terms] of var 0..9 * courses: load;
constraint int_set_channel(term, taught);
constraint forall (c in 9..courses where noise(c, 1, 2) = 1) (term[noise(c, 2, c - 1)] < term[c]);
constraint forall (t in 1..terms) (
  card(taught[t]) in courses div terms..courses div terms + 1 /\
  sum_set([c | c in 1..courses], [noise(c, 0, 9) | c in 1..courses], taught[t], load[t])
);
solve :: int_search(term, first_fail, indomain_min) minimize max(load);

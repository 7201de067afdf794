% Golfers play in groups each week, and no two meet twice.
include "globals.mzn";
int: groups;
int: size;
int: weeks;

array [1..weeks, 1..groups] of var set of 1..groups * size: group;
constraint forall (g in group) (card(g) = size);
constraint forall (w in 1..weeks) (partition_set(group[w, ..], 1..groups * size));
constraint at_most1(array1d(group));
solve :: set_search(array1d(group), input_order, indomain_min) satisfy;

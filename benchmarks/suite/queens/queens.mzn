% Place n queens so that none attacks another.
include "all_different.mzn";

int: n;
array[0..n - 1] of var 0..n - 1: column;

constraint forall(slope in -1..1)(all_different([column[row] + slope * row | row in 0..n - 1]));

solve :: int_search(column, first_fail, indomain_min) satisfy;

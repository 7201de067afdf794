% Place n queens so that none attacks another. The benchmark enumerates every way.
include "all_different.mzn";

% Gecode's name for value propagation.
annotation val;

int: n = 13;
array [1..n] of var 1..n: row;

constraint all_different(row) :: val :: value_propagation;
constraint forall (i, j in 1..n where i < j) (row[i] + i != row[j] + j /\ row[i] - i != row[j] - j);

solve :: int_search(row, first_fail, indomain_min, complete) satisfy;

% Find the shortest ruler whose marks are all at different distances from each other.
include "all_different.mzn";

% Gecode's name for value propagation.
annotation val;

int: n = 10;
array [1..n] of var 0..n * n: mark;
array [int] of var 1..n * n: distance = [mark[j] - mark[i] | i, j in 1..n where i < j];

constraint mark[1] = 0;
constraint all_different(distance) :: val :: value_propagation;
constraint mark[2] - mark[1] < mark[n] - mark[n - 1];

solve :: int_search(mark, input_order, indomain_min, complete) minimize mark[n];

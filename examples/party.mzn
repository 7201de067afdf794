% A seating plan without a solution, for `--explain-unsat`.
include "globals.mzn";
array [1..4] of var 1..4: seat;
constraint :: "one seat each" all_different(seat);
constraint :: "hosts apart" abs(seat[1] - seat[2]) >= 3;
constraint forall (g in 3..4) (seat[g] < seat[g - 2]);
constraint :: "window" seat[4] != 2;
solve satisfy;

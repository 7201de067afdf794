% Get a dinner on the table as early as possible, with few cooks and one oven.
% Run it with `minizinc --solver rustcp examples/kitchen.mzn examples/kitchen.dzn`.

include "cumulative.mzn";

enum Step;
int: cooks;
array [Step] of int: minutes;
array [Step] of int: cooks_needed;
array [Step] of int: ovens_needed;
array [int, 1..2] of Step: before;  % The first step of each row ends before the second starts.

int: horizon = sum(minutes);
array [Step] of var 0..horizon: start;
var 0..horizon: dinner;

constraint forall (row in index_set_1of2(before)) (
  start[before[row, 1]] + minutes[before[row, 1]] <= start[before[row, 2]]
);
constraint cumulative(start, minutes, cooks_needed, cooks);
constraint cumulative(start, minutes, ovens_needed, 1);
constraint dinner = max (step in Step) (start[step] + minutes[step]);

solve :: int_search(start, smallest, indomain_min) minimize dinner;

output ["\(step) at minute \(start[step])\n" | step in Step] ++ ["Dinner after \(dinner) minutes\n"];

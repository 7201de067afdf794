% A job shop whose durations are floats.
include "../../globals/noise.mzn";

function float: length(int: job, int: step) = 1 + noise(job, step, 900) / 100;
function int: machine(int: job, int: step) = (job + step * (1 + 2 * (job mod 2))) mod 4;

array [1..5, 1..4] of var 0.0..150.0: start;
var 0.0..150.0: finish;
constraint forall (j in 1..5, s in 1..4) (
  start[j, s] + length(j, s) <= if s < 4 then start[j, s + 1] else finish endif
);
constraint forall (j, k in 1..5, s, t in 1..4 where j < k /\ machine(j, s) = machine(k, t)) (
  start[j, s] + length(j, s) <= start[k, t] \/ start[k, t] + length(k, t) <= start[j, s]
);
solve minimize finish;

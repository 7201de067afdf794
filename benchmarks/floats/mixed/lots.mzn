% When to set up a machine, and how much to make, against the cost of stock.
include "../../globals/noise.mzn";

array [1..12] of var 0..1: runs;
array [1..12] of var 0.0..120.0: made;
array [0..12] of var 0.0..500.0: stock;
constraint stock[0] = 0.0;
constraint forall (t in 1..12) (
  made[t] <= 120.0 * runs[t] /\ stock[t] = stock[t - 1] + made[t] - noise(t, 0, 700) / 10
);
solve minimize sum (t in 1..12) (54.5 * runs[t] + 0.4 * stock[t] + noise(t, 1, 50) / 100 * made[t]);

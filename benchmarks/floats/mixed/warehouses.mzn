% Which warehouses to open, and what part of each shop's demand each one meets.
include "../../globals/noise.mzn";

array [1..10] of var 0..1: open;
array [1..10, 1..20] of var 0.0..1.0: part;
constraint forall (s in 1..20) (sum(part[.., s]) = 1.0);
constraint forall (w in 1..10) (sum (s in 1..20) (noise(0, s, 30) * part[w, s]) <= 95.5 * open[w]);
solve minimize sum (w in 1..10) (
  (150.5 + noise(w, 0, 99)) * open[w] + sum (s in 1..20) (noise(w, s, 700) / 10 * part[w, s])
);

% The cheapest mix of foods that has enough of each nutrient.
include "../../globals/noise.mzn";

array [1..30] of var 0.0..20.0: amount;
constraint forall (n in 1..15) (sum (f in 1..30) (noise(n, f, 90) / 10 * amount[f]) >= 150 + noise(n, 0, 99));
solve minimize sum (f in 1..30) ((1 + noise(0, f, 300) / 100) * amount[f]);

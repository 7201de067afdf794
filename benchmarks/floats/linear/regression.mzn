% The plane with the least absolute error. Its coefficients have no bounds.
include "../../globals/noise.mzn";

array [1..6] of var float: weight;
array [1..60] of var float: error;
constraint forall (p in 1..60) (
  let { var float: miss = sum (k in 1..6) (noise(p, k, 200) / 17 * weight[k]) - noise(p, 0, 999) / 7 } in
  error[p] >= miss /\ error[p] >= -miss
);
solve minimize sum(error);

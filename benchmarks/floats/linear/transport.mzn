% The cheapest way to ship from depots to shops. No variable has an upper bound.
include "../../globals/noise.mzn";

array [1..20, 1..30] of var float: shipped;
constraint forall (amount in shipped) (amount >= 0);
constraint forall (d in 1..20) (sum(shipped[d, ..]) <= 60.5 + noise(d, 0, 40));
constraint forall (s in 1..30) (sum(shipped[.., s]) = 20.25 + noise(0, s, 45));
solve minimize sum (d in 1..20, s in 1..30) (noise(d, s, 900) / 100 * shipped[d, s]);

% Haverly's pooling problem: two crudes meet in a pool, whose sulphur content is unknown.
array [1..2] of var 0.0..300.0: crude;
array [1..2] of var 0.0..200.0: pooled;
array [1..2] of var 0.0..200.0: direct;
var 1.0..3.0: sulphur;
constraint sum(crude) = sum(pooled) /\ 3 * crude[1] + crude[2] = sulphur * sum(pooled);
constraint forall (p in 1..2) (
  pooled[p] + direct[p] <= 100 * p /\
  sulphur * pooled[p] + 2 * direct[p] <= (3.5 - p) * (pooled[p] + direct[p])
);
solve maximize 9 * pooled[1] + 15 * pooled[2] - direct[1] + 5 * direct[2] - 6 * crude[1] - 16 * crude[2];

% A Steiner triple system, with its triples in order.
int: points;

int: count = points * (points - 1) div 6;
array [1..count] of var set of 1..points: triple;
constraint forall (t in triple) (card(t) = 3);
constraint forall (i, j in 1..count where i < j) (card(triple[i] intersect triple[j]) <= 1);
constraint forall (i in 2..count) (triple[i - 1] < triple[i]);
solve :: set_search(triple, input_order, indomain_min) satisfy;

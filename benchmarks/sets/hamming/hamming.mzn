% A binary code whose words differ in at least `distance` places.
int: bits;
int: words;
int: distance;

array [1..words] of var set of 1..bits: word;
constraint forall (i, j in 1..words where i < j) (card(word[i] symdiff word[j]) >= distance);
solve :: set_search(word, input_order, indomain_min) satisfy;

predicate fzn_int_set_channel(array [int] of var int: ints, array [int] of var set of int: sets) =
  forall (x in ints) (x in index_set(sets)) /\
  forall (s in sets) (s subset index_set(ints)) /\
  forall (i in index_set(ints), j in index_set(sets)) (ints[i] = j <-> i in sets[j]) /\
  % Implied, but the clauses above cannot count.
  sum (s in sets) (card(s)) = length(ints);

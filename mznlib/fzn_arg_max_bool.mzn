predicate fzn_maximum_arg_bool(array [int] of var bool: xs, var int: idx) =
  let {
    int: first = min(index_set(xs));
    var bool: is_found = exists (x in xs) (x);
  } in idx in index_set(xs) /\ (idx > first -> is_found) /\
    forall (i in index_set(xs)) ((idx = i /\ is_found -> xs[i]) /\ (xs[i] -> idx <= i));

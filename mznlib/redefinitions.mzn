predicate set_in_imp(var int: x, set of int: s, var bool: b);

predicate rustcp_symdiff(var set of int: x, var set of int: y, var set of int: r);

% MiniZinc 2.6.4 gives the result no bounds. The equation makes it one with a set that has them.
predicate set_symdiff(var set of int: s, var set of int: t, var set of int: r) =
  let { var set of ub(s) union ub(t): bounded } in rustcp_symdiff(s, t, bounded) /\ r = bounded;

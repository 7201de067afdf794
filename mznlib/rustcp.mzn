% What rustcp offers beyond the standard library. docs/annotations.md and docs/extensional.md explain it.

include "rustcp_priority_search.mzn";
include "rustcp_redundant.mzn";

/** Choose a variable by the failures of its constraints; with `size`, divided by its size. */
annotation rustcp_afc_min;
annotation rustcp_afc_max;
annotation rustcp_afc_size_min;
annotation rustcp_afc_size_max;

/** Choose a variable by how often it has been narrowed; with `size`, divided by its size. */
annotation rustcp_action_min;
annotation rustcp_action_max;
annotation rustcp_action_size_min;
annotation rustcp_action_size_max;

/** Choose a variable by its conflict history; with `size`, divided by its size. */
annotation rustcp_chb_min;
annotation rustcp_chb_max;
annotation rustcp_chb_size_min;
annotation rustcp_chb_size_max;

/** Choose a variable by the first selection, and break its ties by the next. */
annotation rustcp_tie_break(array [int] of ann: select);

/** Swapping any two of `x` turns a solution into another, so only one of the two is needed. */
annotation rustcp_interchangeable_variables(array [int] of var int: x);

/** The same for swapping any two of `values` throughout `x`. */
annotation rustcp_interchangeable_values(array [int] of var int: x, set of int: values);

/** As with two arguments, but `initial` stands in for the best solution until there is one. */
annotation relax_and_reconstruct(array [int] of var int: x, int: p, array [int] of int: initial);

/** On an automaton or a decision diagram: filter by paths through the whole word. */
annotation rustcp_paths;

/** On the same, or on `rustcp_pair`: keep each pair as a set of pairs. */
annotation rustcp_exact_pairs;

/** On the same: keep an interval of second parts for each first part. */
annotation rustcp_approximate_pairs;

/** On the same: keep the two parts of each pair as integers that know nothing of each other. */
annotation rustcp_separate_integers;

/** On `table`: always update from the values that are left, never from those that were lost. */
annotation rustcp_no_deltas;

/** Branch on the pairs `(firsts[i], seconds[i])`, whose values are in lexicographic order. */
annotation rustcp_pair_search(
  array [int] of var int: firsts, array [int] of var int: seconds, ann: select, ann: choice
);

/** Tie two integers into a pair variable. It changes no solution, only what steps can infer. */
predicate rustcp_pair(var int: first, var int: second);

predicate rustcp_pair_reif(var int: first, var int: second, var bool: b) = b;

/**
  One step of an automaton with costs: `next_state = d[state, symbol]`, which is not zero, and
  `next_cost = cost + c[state, symbol]`. States count from one.
*/
predicate rustcp_step(
  var int: state, var int: cost, var int: symbol, var int: next_state, var int: next_cost,
  array [int, int] of int: d, array [int, int] of int: c
) =
  assert(
    index_set_1of2(d) = 1..card(index_set_1of2(d)) /\ index_sets_agree(d, c),
    "rustcp_step: d and c must have the same index sets, with states from 1",
    rustcp_flat_step(
      state, cost, symbol, next_state, next_cost, card(index_set_1of2(d)), index_set_2of2(d),
      array1d(d), array1d(c)
    )
  );

predicate rustcp_step_reif(
  var int: state, var int: cost, var int: symbol, var int: next_state, var int: next_cost,
  array [int, int] of int: d, array [int, int] of int: c, var bool: b
) = b <-> next_state = d[state, symbol] /\ next_state > 0 /\ next_cost = cost + c[state, symbol];

predicate rustcp_flat_step(
  var int: state, var int: cost, var int: symbol, var int: next_state, var int: next_cost,
  int: Q, set of int: S, array [int] of int: d, array [int] of int: c
);

/** `s` has no gap: it is empty or a range. */
predicate rustcp_convex(var set of int: s) = rustcp_convex_hull(s, s);

/** `hull` is the least range that holds `s`. */
predicate rustcp_convex_hull(var set of int: s, var set of int: hull) =
  if card(ub(s)) = 0 then hull = {} else
    let {
      set of int: span = min(ub(s))..max(ub(s));
      var int: first = min(e in ub(s)) (if e in s then e else max(span) + 1 endif);
      var int: last = max(e in ub(s)) (if e in s then e else min(span) - 1 endif);
    } in
    card(hull) = max(0, last - first + 1) /\
    forall (e in ub(hull)) (e in hull <-> first <= e /\ e <= last)
  endif;

/** Each element of a set is less than all those of the later sets. Any set may be empty. */
predicate rustcp_sequence(array [int] of var set of int: xs) =
  let { array [int] of var set of int: sets = array1d(xs) } in
  if length(sets) < 2 \/ card(ub_array(sets)) = 0 then true else
    let {
      int: below = min(ub_array(sets)) - 1;
      array [int] of var int: last =
        [max([below] ++ [if e in s then e else below endif | e in ub(s)]) | s in sets];
    } in
    forall (i in 2..length(sets)) (
      let { var int: earlier = max(last[1..i - 1]) } in
      forall (e in ub(sets[i])) (e in sets[i] -> earlier < e)
    )
  endif;

/** The same, and `all` is their union. */
predicate rustcp_sequence(array [int] of var set of int: xs, var set of int: all) =
  if length(xs) = 0 then all = {} else
    rustcp_sequence(xs) /\ all = array_union(xs) /\ card(all) = sum (s in xs) (card(s))
  endif;

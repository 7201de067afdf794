include "fzn_all_different_int.mzn";

% Counting the variables up to each value needs no permutation, which repeats would leave open.
predicate fzn_sort(array [int] of var int: xs, array [int] of var int: ys) =
  let {
    array [int] of var int: sorted = array1d(ys);
    array [int] of var int: unsorted = array1d(xs);
    set of int: places = index_set(sorted);
  } in forall (i in places where i > 1) (sorted[i - 1] <= sorted[i]) /\
  if length(xs) = 0 then
    true
  elseif forall (x in xs) (has_bounds(x)) /\ card(dom_array(xs)) <= 4 * length(xs) then
    forall (y in ys) (y in dom_array(xs)) /\
    forall (value in dom_array(xs)) (
      let {
        var 0..length(xs): up_to = sum (x in xs) (x <= value);
      } in forall (i in places) (sorted[i] <= value <-> up_to >= i)
    )
  else
    let {
      array [places] of var places: place;
    } in fzn_all_different_int(place) /\ forall (i in places) (sorted[place[i]] = unsorted[i])
  endif;

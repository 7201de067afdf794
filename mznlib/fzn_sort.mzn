include "fzn_all_different_int.mzn";
include "rustcp_sizes.mzn";

predicate rustcp_sort(array [int] of var int: xs, array [int] of var int: ys);

% A short array is decomposed, which gives learning more to speak of. Counting the variables up to
% each value needs no permutation, which repeats would leave open.
predicate fzn_sort(array [int] of var int: xs, array [int] of var int: ys) =
  let {
    array [int] of var int: sorted = array1d(ys);
    array [int] of var int: unsorted = array1d(xs);
    set of int: places = index_set(sorted);
    bool: is_bounded = forall (x in xs) (has_bounds(x));
  } in if length(xs) = 0 then
    true
  elseif is_bounded /\ rustcp_exceeds(length(xs), 64) then
    let {
      set of int: values = lb_array(xs)..ub_array(xs);
    } in forall (y in ys) (y in values) /\ rustcp_sort(unsorted, sorted)
  else
    forall (i in places where i > 1) (sorted[i - 1] <= sorted[i]) /\
    if is_bounded /\ card(dom_array(xs)) <= 4 * length(xs) then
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
    endif
  endif;

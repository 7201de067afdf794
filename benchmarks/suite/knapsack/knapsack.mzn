% Pack the most valuable set of items. Weights and values come from a formula.
int: n;
set of int: Item = 1..n;
array[Item] of int: weight = [20 + (i * i * 37) mod 61 | i in Item];
array[Item] of int: value = [weight[i] + (i * 53) mod 17 | i in Item];

array[Item] of var bool: packed;
constraint sum(i in Item)(weight[i] * packed[i]) <= sum(weight) div 3;

solve :: bool_search(packed, input_order, indomain_max)
  maximize sum(i in Item)(value[i] * packed[i]);

//! Which warehouses to open, and which one supplies each shop. It shows conditions as numbers, and
//! look-ups in an array.

use rustcp::{Error, IntExpr, Model, Solver, globals};

const RENTS: [i64; 3] = [40, 25, 55];
const CAPACITIES: [i64; 3] = [3, 2, 5];
/// By shop and warehouse.
const FREIGHT: [[i64; 3]; 5] = [[12, 30, 18], [25, 9, 21], [8, 27, 33], [31, 14, 10], [16, 22, 29]];

/// The least cost, and each shop's supplier.
fn plan() -> Result<(i64, Vec<i64>), Error> {
    let mut model = Model::new();
    let suppliers = model.int_vars(FREIGHT.len(), 0..RENTS.len() as i64);
    let shops = FREIGHT.iter().zip(&suppliers);
    let mut costs: IntExpr =
        shops.map(|(prices, supplier)| globals::element(prices, supplier)).sum();
    for (warehouse, (rent, capacity)) in (0..).zip(RENTS.into_iter().zip(CAPACITIES)) {
        let customers = globals::count(&suppliers, warehouse);
        model.post(customers.clone().at_most(capacity));
        costs = costs + rent * customers.at_least(1);
    }
    let total = model.int_var(0..);
    model.post(total.equals(costs));
    model.minimize(total);

    let best = Solver::new().solve(&model)?.solution.expect("there is room for every shop");
    Ok((best.value(total), best.values(&suppliers)))
}

fn main() -> Result<(), Error> {
    let (cost, suppliers) = plan()?;
    println!("The suppliers {suppliers:?} cost {cost}.");
    Ok(())
}

#[test]
fn two_small_warehouses_beat_the_large_one() {
    assert_eq!(plan().unwrap(), (124, vec![0, 1, 0, 1, 0]));
}

//! Real numbers as integers, so that the engine can bound them and learn about them.
//!
//! The codes cut the real line into classes, in order. An even code is one double. An odd code is
//! all that lies strictly between two of those, or beyond the last. So `x >= c` and its negation
//! are both exact, and no real number falls between them. Negating a code negates its class.

/// Every double from 2^-500 to 2^500 in magnitude has a code of its own, and so has zero.
const DENSE: f64 = f64::from_bits((1023 - 500) << 52);
pub(crate) const GREATEST: f64 = f64::from_bits((1023 + 500) << 52);
/// An objective beyond this is taken to have no limit, unless one is known.
pub(crate) const VAST: f64 = 1e100;
/// Below [`DENSE`], the codes suffice for one double in 32, which keeps 14 digits. What lies between
/// zero and the least normal double has underflowed, and is one class.
const SPARSE_STEP: u64 = 32;
const LEAST: f64 = f64::MIN_POSITIVE;

const DENSE_CODE: i64 = 2 * ((DENSE.to_bits() - LEAST.to_bits()) / SPARSE_STEP) as i64 + 2;
/// The code of all that is above [`GREATEST`].
pub(crate) const BEYOND: i64 = DENSE_CODE + 2 * (GREATEST.to_bits() - DENSE.to_bits()) as i64 + 1;

/// The code of the class that holds `value`, which may be infinite.
pub(crate) fn of(value: f64) -> i64 {
    let code = match value.abs() {
        0.0 => 0,
        ..LEAST => 1,
        magnitude @ ..DENSE => {
            let doubles = magnitude.to_bits() - LEAST.to_bits();
            (doubles / SPARSE_STEP + doubles.div_ceil(SPARSE_STEP)) as i64 + 2
        }
        magnitude @ ..=GREATEST => DENSE_CODE + 2 * (magnitude.to_bits() - DENSE.to_bits()) as i64,
        _ => BEYOND,
    };
    if value < 0.0 { -code } else { code }
}

/// Whether the class is a single double.
pub(crate) fn is_point(code: i64) -> bool {
    code % 2 == 0
}

/// Whether a solution can take the class: it holds a double, and is not too large.
pub(crate) fn has_value(code: i64) -> bool {
    is_point(code) || code.abs() < DENSE_CODE
}

/// The double that stands for a class in a solution. Of several, it has the fewest digits.
pub(crate) fn value(code: i64) -> f64 {
    if is_point(code) || !has_value(code) {
        return floor(code);
    }
    let middle = floor(code).midpoint(floor(code + 1));
    let mut roundings = (0..16).filter_map(|digits| format!("{middle:.digits$e}").parse().ok());
    roundings.find(|&rounded| of(rounded) == code).unwrap_or(middle)
}

/// The greatest lower bound of a class, which for a point is its value.
#[inline]
pub(crate) fn floor(code: i64) -> f64 {
    let point = code & !1;
    let bits = match point.abs() {
        0 => return 0.0,
        code @ ..DENSE_CODE => LEAST.to_bits() + (code as u64 / 2 - 1) * SPARSE_STEP,
        code @ ..BEYOND => DENSE.to_bits() + (code - DENSE_CODE) as u64 / 2,
        _ => f64::INFINITY.to_bits(),
    };
    f64::from_bits(bits).copysign(point as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_keep_order_and_leave_a_class_between_neighbours() {
        let values = [-GREATEST, -1.0, -LEAST, 0.0, LEAST, DENSE, 0.1, 0.1_f64.next_up(), GREATEST];
        assert!(values.map(of).is_sorted_by(|low, high| high >= &(low + 2)));
        for value in values {
            assert_eq!([floor(of(value)), floor(of(value) + 1)], [value; 2]);
        }
        assert_eq!([of(1e-310), of(-0.0), of(-1e200)], [1, 0, -BEYOND]);
        assert_eq!(of(DENSE.next_down()), DENSE_CODE - 1);
        assert_eq!(floor(-BEYOND), f64::NEG_INFINITY);
    }

    #[test]
    fn a_tiny_literal_lies_in_its_class_and_stands_for_it() {
        for exponent in 140..=307 {
            for digits in ["1", "-2.5", "3.1415926535897"] {
                let literal: f64 = format!("{digits}e-{exponent}").parse().unwrap();
                let code = of(literal);
                assert!((floor(code)..=floor(code + 1)).contains(&literal));
                assert_eq!(value(code), literal);
            }
        }
        assert_eq!([value(1), value(-1)], [1e-308, -1e-308]);
    }
}

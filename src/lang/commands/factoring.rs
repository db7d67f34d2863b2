//! The command that factors polynomials.

use super::prelude::*;
use super::rings::{MODULUS, Operand, in_one_ring};
use crate::expr::shape;
use crate::factoring::Factoring;
use crate::term::Term;

pub const COMMANDS: &[Command] = &[Command {
    name: "factor",
    parameters: &[one("f", Kind::Expression)],
    options: &[MODULUS, LIMIT],
    help: "the constant and the irreducible factors of a polynomial in one variable, with their powers",
    example: "factor(3*x^7 + 3*x^6 - 12*x^3 - 12*x^2)",
    run: factor,
}];

fn factor(call: &mut Call) -> Parsed<Task> {
    let operand = Operand::polynomial(call, call.arguments[0])?;
    let (ring, [mut f]) = in_one_ring(call, [operand])?;
    let factoring = Factoring::new(ring.clone(), f.pop().unwrap_or_default());
    call.derive(factoring, DEFAULT_LIMIT, move |(constant, factors)| {
        let constant = (!constant.is_one() || factors.is_empty()).then(|| Value::Expression(Term::number(constant)));
        let powers = factors.into_iter().map(|(g, multiplicity)| match multiplicity {
            1 => Value::Polynomial(ring.clone(), g),
            n => Value::Expression(shape::power(&ring.to_term(&g), shape::integer(n as i64))),
        });
        Value::list(constant.into_iter().chain(powers))
    })
}

#[cfg(test)]
mod tests {
    use crate::testing::{outcome, seeded};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(60))]
        /// By Eisenstein's criterion at 2, each polynomial drawn is irreducible.
        #[test]
        fn finds_every_factor(drawn in prop::collection::btree_set((2..7, -4..5, -4..5), 1..5)) {
            let factors: Vec<_> = drawn.iter().map(|(n, a, b)| format!("(x^{n} + 2*({a})*x + 4*({b}) + 2)")).collect();
            let product = factors.join("*");
            prop_assert_eq!(outcome(&format!("factor({product})")).value.count(), Some(drawn.len()));
            for p in [2u64, 3, 9223372036854775783] {
                let script = format!("factor({product} + 1, modulus={p})");
                prop_assert_eq!(outcome(&script).verdict, None);
            }
        }
    }
}

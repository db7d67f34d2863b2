//! The rules of differentiation. Each moves `diff` one level inwards.

use super::law::{Attempt, gives, gives_if, poles};
use super::shape::{Shape, call, half, integer, power, product, shape, sum};
use crate::term::Term;

pub fn differentiate(term: &Term) -> Attempt {
    let Shape::Derivative(u, x) = shape(term) else { return Ok(None) };
    let d = |inner: &Term| call("diff", [inner.clone(), Term::variable(x)]);
    if !u.contains_variable(x) {
        return gives_if(
            integer(0),
            "Constant rule: what does not contain the variable has the derivative 0.",
            poles(u),
        );
    }
    match shape(u) {
        Shape::Symbol(_) => gives(integer(1), "Variable rule: x' = 1."),
        Shape::Sum(summands) => gives(sum(summands.iter().map(d)), "Sum rule: (u + v)' = u' + v'."),
        Shape::Product(factors) => {
            let varying: Vec<_> = (0..factors.len()).filter(|index| factors[*index].contains_variable(x)).collect();
            let with_derivative =
                |at: &usize| product(factors.iter().enumerate().map(|(i, v)| if i == *at { d(v) } else { v.clone() }));
            let why =
                if varying.len() == 1 { "Factor rule: (c*u)' = c*u'." } else { "Product rule: (u*v)' = u'*v + u*v'." };
            gives(sum(varying.iter().map(with_derivative)), why)
        }
        Shape::Power(base, n) if !n.contains_variable(x) => {
            let lower = n.as_number().map_or_else(|| sum([integer(-1), n.clone()]), |n| Term::number(n - &1.into()));
            gives(product([n.clone(), power(base, lower), d(base)]), "Power rule: (u^n)' = n*u^(n - 1)*u'.")
        }
        Shape::Power(base, _) if super::shape::is_zero(base) => Ok(None),
        Shape::Power(base, v) => {
            let logarithm = product([v.clone(), call("log", [base.clone()])]);
            gives(product([u.clone(), d(&logarithm)]), "Exponential rule: (u^v)' = u^v*(v*log(u))'.")
        }
        Shape::Call(name @ ("min" | "max"), [first, rest @ ..]) if !rest.is_empty() => {
            let other = call(name, rest);
            let distance = call("abs", [call("-", [first.clone(), other.clone()])]);
            let twice = sum([first.clone(), other, product([integer(if name == "max" { 1 } else { -1 }), distance])]);
            gives(d(&product([Term::number(half()), twice])), "max(u, v) and min(u, v) are (u + v ± abs(u - v))/2.")
        }
        Shape::Call(name, [inner]) => match outer_derivative(name, inner) {
            Some((outer, why)) => gives(product([outer, d(inner)]), why),
            None => Ok(None),
        },
        _ => Ok(None),
    }
}

fn outer_derivative(name: &str, u: &Term) -> Option<(Term, &'static str)> {
    let of = |name| call(name, [u.clone()]);
    let inverse = |v: Term| power(&v, integer(-1));
    Some(match name {
        "exp" => (of("exp"), "Chain rule: exp(u)' = exp(u)*u'."),
        "log" => (inverse(u.clone()), "Chain rule: log(u)' = u'/u."),
        "sin" => (of("cos"), "Chain rule: sin(u)' = cos(u)*u'."),
        "cos" => (product([integer(-1), of("sin")]), "Chain rule: cos(u)' = -sin(u)*u'."),
        "tan" => (power(&of("cos"), integer(-2)), "Chain rule: tan(u)' = u'/cos(u)^2."),
        "atan" => (inverse(sum([integer(1), power(u, integer(2))])), "Chain rule: atan(u)' = u'/(1 + u^2)."),
        "abs" => (product([u.clone(), inverse(of("abs"))]), "Chain rule: abs(u)' = u*u'/abs(u)."),
        _ => return None,
    })
}

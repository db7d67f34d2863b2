//! Reading a parse tree as a term: nothing is looked up and nothing is simplified.

use super::diagnostic::{Diagnostic, Parsed};
use super::syntax::{Node, Operator, Syntax};
use crate::stack::deep;
use crate::term::{Dialect, Equation, Symbol, Term};

pub struct TermReader<'a> {
    pub dialect: &'a Dialect,
    /// What the spans of the nodes refer to.
    pub text: &'a str,
}

impl TermReader<'_> {
    pub fn term(&self, node: &Node) -> Parsed<Term> {
        if let Some(letters) = &self.dialect.letters {
            return super::words::read(self.text, &node.span, letters);
        }
        let apply = |name: Symbol, arguments: &[Node]| {
            Ok(Term::apply(
                name,
                deep(|| arguments.iter().map(|argument| self.term(argument)).collect::<Parsed<Vec<_>>>())?,
            ))
        };
        match &node.syntax {
            Syntax::Name(name) if self.dialect.is_variable(*name) => Ok(Term::variable(*name)),
            Syntax::Name(name) if name.is_plain() => apply(*name, &[]),
            Syntax::Quoted(name) => apply(*name, &[]),
            Syntax::Number(digits) => apply(Symbol::new(digits), &[]),
            Syntax::Call(name, arguments) => apply(*name, arguments),
            Syntax::Negation(operand) => apply(Symbol::new("-"), std::slice::from_ref(operand)),
            Syntax::Power(operands) => apply(Symbol::new("^"), &operands[..]),
            Syntax::Chain(first, rest) => deep(|| {
                rest.iter().try_fold(self.term(first)?, |left, (operator, right)| match operator {
                    Operator::Beside => {
                        Err(Diagnostic::new(&right.span, "expected an operator or a separator before this"))
                    }
                    _ => Ok(Term::apply(Symbol::new(operator.sign()), [left, self.term(right)?])),
                })
            }),
            _ => Err(Diagnostic::new(&node.span, "expected a term")),
        }
    }

    /// Two terms with the given sign between them.
    pub fn pair(&self, node: &Node, sign: &str) -> Parsed<Equation> {
        match node.relation() {
            Some((found, left, right)) if found == sign => Ok(Equation::new(self.term(left)?, self.term(right)?)),
            _ => Err(Diagnostic::new(&node.span, format!("expected two terms with {sign} between them"))),
        }
    }
}

//! Evaluating a parse tree, up to the derivation that the statement asks for.

use std::sync::Arc;

use super::call::{Call, as_natural};
use super::diagnostic::{At, Diagnostic, Parsed, suggestion};
use super::parser::BLOCKS;
use super::syntax::{Node, Operator, Syntax};
use super::value::{Function, Value};
use super::{LAST, Span, Statement, blocks, lexer, modules, registry};
use crate::derivation::{Budget, Derivation, Error, Outcome, Reach, Report, Result, Stop, Verdict};
use crate::expr::shape::{call, power, product, sum};
use crate::expr::{FUNCTIONS, Simplification};
use crate::geometry::VOCABULARY;
use crate::number::Rational;
use crate::stack::deep;
use crate::term::{Symbol, Term};

/// What a statement can see outside itself.
pub trait Scope {
    /// `None` if the name is not defined; an error if its definition has no value.
    fn outcome(&self, name: Symbol) -> Option<Result<Outcome<Value>>>;
    fn names(&self) -> Vec<Symbol>;
    fn file(&self, path: &str) -> Result<Arc<str>>;
}

pub enum Task {
    Done(Outcome<Value>),
    /// A derivation at step 0, and the most steps that one run may add.
    Derive(Box<dyn Derivation<Value>>, u64),
}

impl From<Value> for Task {
    fn from(value: Value) -> Self {
        Self::Done(Outcome::plain(value))
    }
}

/// What a result takes over from the names it uses and the computations inside its arguments.
#[derive(Clone, Default)]
pub struct Inherited {
    pub conditions: Vec<String>,
    pub remarks: Vec<String>,
}

pub struct Prepared {
    pub task: Task,
    pub inherited: Inherited,
    /// What the checker made of them, if it was asked.
    pub report: Report,
}

pub struct Evaluator<'a> {
    scope: &'a dyn Scope,
    pub budget: &'a Budget,
    /// Whether the command at hand is the one that the user wants to step through.
    pub stepping: bool,
    /// The statement or definition that the spans refer to.
    pub text: Arc<str>,
    checks: bool,
    /// The functions being unfolded, each with its arguments.
    calls: Vec<(Symbol, Vec<(Symbol, Value)>)>,
    inherited: Inherited,
    report: Report,
}

/// Evaluates the arguments of a statement. With `checks`, the derivations inside them pass the checker.
pub fn prepare(statement: &Statement, scope: &dyn Scope, checks: bool, budget: &Budget) -> Parsed<Prepared> {
    let (text, stepping, report) = (statement.text.clone(), statement.paused, Report::default());
    let mut evaluator =
        Evaluator { scope, budget, stepping, text, checks, calls: Vec::new(), inherited: Inherited::default(), report };
    let task = match statement.parameters.clone() {
        Some(parameters) => Value::Function(Arc::new(Function {
            parameters,
            text: statement.text.clone(),
            body: statement.body.clone(),
        }))
        .into(),
        None => evaluator.task(&statement.body)?,
    };
    Ok(Prepared { task, inherited: evaluator.inherited, report: evaluator.report })
}

/// The value of an input that needs no names, files or steps.
pub fn constant(text: &str) -> Option<Value> {
    struct Nothing;
    impl Scope for Nothing {
        fn outcome(&self, _: Symbol) -> Option<Result<Outcome<Value>>> {
            None
        }

        fn names(&self) -> Vec<Symbol> {
            Vec::new()
        }

        fn file(&self, _: &str) -> Result<Arc<str>> {
            Err(Error::invalid("no file can be read here"))
        }
    }
    match prepare(&Statement::parse(text).ok()?, &Nothing, false, &Budget::of(1_000_000)).ok()?.task {
        Task::Done(outcome) => Some(outcome.value),
        Task::Derive(..) => None,
    }
}

pub fn simplification(simplification: Result<Simplification>, budget: &Budget) -> Result<Task> {
    Ok(Task::Derive(<dyn Derivation<Value>>::begin(simplification?, Value::Expression, budget)?, u64::MAX))
}

impl Evaluator<'_> {
    /// The value of a name, if it has one that passes the test.
    pub fn lookup(&mut self, name: Symbol, span: &Span, wanted: fn(&Value) -> bool) -> Parsed<Option<Value>> {
        let argument = self.calls.last().and_then(|(_, arguments)| arguments.iter().find(|(bound, _)| *bound == name));
        let found = argument.map(|(_, value)| Ok(Outcome::plain(value.clone()))).or_else(|| self.scope.outcome(name));
        if found.is_none() && name.name() == LAST {
            return Err(Diagnostic::new(span, "there is no earlier result for % to stand for"));
        }
        let Some(outcome) = found.transpose().at(span)?.filter(|outcome| wanted(&outcome.value)) else {
            return Ok(None);
        };
        self.inherited.conditions.extend(outcome.conditions);
        if outcome.verdict == Some(Verdict::Maybe) && !matches!(outcome.value, Value::Module(_)) {
            self.inherited.remarks.push(format!("{} is unfinished; this uses what it has so far", name.name()));
        }
        Ok(Some(outcome.value))
    }

    /// Notes expressions that reading an argument took not to be zero.
    pub fn assume(&mut self, conditions: Vec<String>) {
        self.inherited.conditions.extend(conditions);
    }

    pub fn file(&self, path: &str) -> Result<Arc<str>> {
        self.scope.file(path)
    }

    /// "; did you mean …?" among the session's names.
    pub fn near_name(&self, name: Symbol) -> String {
        suggestion(name.name(), self.scope.names().into_iter().map(Symbol::name))
    }

    fn task(&mut self, node: &Node) -> Parsed<Task> {
        let expression = match self.other_than_arithmetic(node)? {
            Some(Task::Done(Outcome { value: Value::Expression(term), verdict: None, .. })) => term,
            Some(task) => return Ok(task),
            None => self.arithmetic(node)?,
        };
        simplification(Simplification::new(expression, None, false), self.budget).at(&node.span)
    }

    /// The value of an argument; an expression is not simplified.
    pub fn raw(&mut self, node: &Node) -> Parsed<Value> {
        self.budget.tick().at(&node.span)?;
        let stepping = std::mem::take(&mut self.stepping);
        let value = deep(|| match self.other_than_arithmetic(node)? {
            Some(task) => self.finish(task).at(&node.span),
            None => self.arithmetic(node).map(Value::Expression),
        });
        self.stepping = stepping;
        value
    }

    pub fn value(&mut self, node: &Node) -> Parsed<Value> {
        match self.raw(node)? {
            Value::Expression(term) if !term.args().is_empty() => {
                simplification(Simplification::new(term, None, false), self.budget)
                    .and_then(|task| self.finish(task))
                    .at(&node.span)
            }
            value => Ok(value),
        }
    }

    pub fn expression(&mut self, node: &Node) -> Parsed<Term> {
        as_expression(&self.raw(node)?, &node.span)
    }

    /// Runs a computation inside an argument to its end.
    fn finish(&mut self, task: Task) -> Result<Value> {
        let outcome = match task {
            Task::Done(outcome) => outcome,
            Task::Derive(mut derivation, limit) => {
                derivation.run(0, Reach::Limit(limit), self.budget, &mut |_| {})?;
                if derivation.stop(0) == Stop::Interrupted {
                    return Err(Error::Stopped);
                }
                if self.checks {
                    self.report.merge(derivation.check(self.budget)?);
                }
                derivation.outcome(0)
            }
        };
        // A module with holes is as good an argument as any.
        if outcome.verdict == Some(Verdict::Maybe) && !matches!(outcome.value, Value::Module(_)) {
            return Err(Error::invalid(
                "this part ends with MAYBE; make it a statement of its own to see how far it gets",
            ));
        }
        self.inherited.conditions.extend(outcome.conditions);
        Ok(outcome.value)
    }

    /// Names, lists, blocks, commands and the user's functions.
    fn other_than_arithmetic(&mut self, node: &Node) -> Parsed<Option<Task>> {
        Ok(Some(match &node.syntax {
            Syntax::Name(name) => return Ok(self.lookup(*name, &node.span, |_| true)?.map(Task::from)),
            Syntax::Index(operands) => self.part(&operands[0], &operands[1])?.into(),
            Syntax::String(text) => Value::Text(text[..].into()).into(),
            Syntax::List(items) => {
                Value::list(items.iter().map(|item| self.value(item)).collect::<Parsed<Vec<_>>>()?).into()
            }
            Syntax::Block(keyword, lines) if keyword.name() == "figure" => {
                super::figures::read(node, lines, &self.text)?.into()
            }
            Syntax::Block(keyword, lines) if keyword.name() == lexer::AGDA => {
                modules::block(&self.text, &lines.first().unwrap_or(node).span, self.budget)?
            }
            Syntax::Block(keyword, lines) => blocks::read(*keyword, lines, &self.text)?.into(),
            // The user's functions go first, so that a new command never changes what an old script means.
            Syntax::Call(name, arguments) => match (
                self.lookup(*name, &node.span, |value| matches!(value, Value::Function(_))),
                registry::find(name.name()),
            ) {
                (Ok(Some(Value::Function(function))), _) => {
                    self.unfold(*name, &function, arguments, &node.span)?.into()
                }
                (_, Some(command)) => (command.run)(&mut Call::bind(self, command, arguments, &node.span)?)?,
                (found, None) => return found.map(|_| None),
            },
            _ => return Ok(None),
        }))
    }

    fn part(&mut self, whole: &Node, number: &Node) -> Parsed<Value> {
        let value = self.raw(whole)?;
        let Some(count) = value.count().filter(|count| *count == 0 || value.part(0).is_some()) else {
            return Err(mismatch("a list, an ideal, rules or equations", &value, &whole.span));
        };
        let index = as_natural(&self.value(number)?).and_then(|k| usize::try_from(k).ok()?.checked_sub(1));
        index.and_then(|index| value.part(index)).ok_or_else(|| match count {
            0 => Diagnostic::new(&whole.span, "this is empty"),
            _ => Diagnostic::new(&number.span, format!("expected a number from 1 to {count}")),
        })
    }

    fn unfold(&mut self, name: Symbol, function: &Function, arguments: &[Node], span: &Span) -> Parsed<Value> {
        if arguments.len() != function.parameters.len() {
            let expected = function.parameters.len();
            return Err(Diagnostic::new(
                span,
                format!("{name} has {expected} parameter(s) but gets {} argument(s)", arguments.len()),
            ));
        }
        // The language has no conditional, so a function that calls itself never returns.
        if self.calls.iter().any(|(caller, _)| *caller == name) {
            return Err(Error::Limit(format!("{name} unfolds without end, which is past any limit"))).at(span);
        }
        let values = arguments.iter().map(|argument| self.raw(argument)).collect::<Parsed<Vec<_>>>()?;
        self.calls.push((name, function.parameters.iter().copied().zip(values).collect()));
        let text = std::mem::replace(&mut self.text, function.text.clone());
        let value = self.raw(&function.body).map_err(|inner| Diagnostic { span: span.clone(), ..inner });
        self.text = text;
        self.calls.pop();
        match value? {
            Value::Expression(term) => crate::expr::within_limit(&term).map(|()| Value::Expression(term)).at(span),
            value => Ok(value),
        }
    }

    fn arithmetic(&mut self, node: &Node) -> Parsed<Term> {
        let fail = |message: &str| Err(Diagnostic::new(&node.span, message));
        match &node.syntax {
            Syntax::Number(digits) => Rational::from_decimal(digits).map(Term::number).at(&node.span),
            Syntax::Name(name) if name.is_operator() => fail("expected an expression"),
            Syntax::Name(name) if ["pi", "undefined"].contains(&name.name()) => Ok(Term::apply(*name, [])),
            Syntax::Name(name) | Syntax::Quoted(name) => Ok(Term::variable(*name)),
            Syntax::Negation(operand) => Ok(call("-", [self.expression(operand)?])),
            Syntax::Power(operands) => Ok(power(&self.expression(&operands[0])?, self.expression(&operands[1])?)),
            Syntax::Chain(first, rest) => self.chain(first, rest),
            Syntax::Call(name, arguments) => self.known_function(*name, arguments, &node.span),
            Syntax::Relation("=", _) => fail("expected an expression, not an equation; a name is defined with :="),
            Syntax::Relation("<" | "<=" | ">=", _) => fail("expected an expression; an inequality belongs in satisfy"),
            Syntax::Relation(..) => fail("expected an expression; a rule belongs in rules { … }"),
            _ => fail("expected an expression"),
        }
    }

    fn chain(&mut self, first: &Node, rest: &[(Operator, Node)]) -> Parsed<Term> {
        let mut operands = vec![self.expression(first)?];
        for (operator, operand) in rest {
            let operand = self.expression(operand)?;
            let is_inverse = matches!(operator, Operator::Minus | Operator::Over) && rest.len() > 1;
            operands.push(if is_inverse { call(operator.sign(), [operand]) } else { operand });
        }
        Ok(match rest {
            [(operator, _)] => call(operator.sign(), operands),
            [(Operator::Plus | Operator::Minus, _), ..] => sum(operands),
            _ => product(operands),
        })
    }

    fn known_function(&mut self, name: Symbol, arguments: &[Node], span: &Span) -> Parsed<Term> {
        let Some((_, arity, _)) = FUNCTIONS.iter().find(|(known, ..)| *known == name.name()) else {
            let own = self.scope.names().into_iter().map(Symbol::name);
            let mut hint = suggestion(name.name(), registry::callable_names().chain(own));
            if VOCABULARY.iter().any(|word| word.name == name.name()) {
                hint = " outside of figure { … }".into();
            } else if BLOCKS.contains(&name.name()) {
                hint = format!("; write {name} {{ … }}, with braces");
            } else if hint.is_empty() {
                hint = format!("; define it with {name}(x) := …, or write term(…) for a term, or * for a product");
            }
            let span = span.start..(span.start + name.name().len()).min(span.end);
            return Err(Diagnostic::new(&span, format!("there is no function or command {name}{hint}")));
        };
        if !arity.contains(&arguments.len()) {
            let more = if arity.end() > arity.start() { " or more" } else { "" };
            return Err(Diagnostic::new(span, format!("{name} takes one argument{more}")));
        }
        Ok(Term::apply(name, arguments.iter().map(|argument| self.expression(argument)).collect::<Parsed<Vec<_>>>()?))
    }
}

pub fn mismatch(expected: &str, found: &Value, span: &Span) -> Diagnostic {
    Diagnostic::new(span, format!("expected {expected}, but this is {}", found.kind()))
}

pub fn decimal(digits: &str) -> Result<Term> {
    let size = Rational::from_decimal(digits.trim_start_matches('-'))?;
    Ok(Term::number(if digits.starts_with('-') { -&size } else { size }))
}

pub fn as_expression(value: &Value, span: &Span) -> Parsed<Term> {
    match value {
        Value::Expression(term) => Ok(term.clone()),
        Value::Polynomial(ring, f) => Ok(ring.to_term(f)),
        Value::Decimal(digits) => decimal(digits).at(span),
        other => Err(mismatch("an expression", other, span)),
    }
}

//! Commands that rewrite, match and unify.

use super::prelude::*;
use crate::lang::call::as_position;
use crate::rewrite::unification::Unification;
use crate::rewrite::{Rewriting, Strategy, contract_all};
use crate::term::{Dialect, Equation, Notation, Rewrite, Signature, System, Term, matching};

const STRATEGY: CommandOption = CommandOption {
    name: "strategy",
    help: "leftmost, rightmost or parallel, and innermost or outermost",
    choices: &["li", "lo", "ri", "ro", "pi", "po", "needed"],
};

pub const COMMANDS: &[Command] = &[
    Command {
        name: "rewrite",
        parameters: &[one("t", Kind::Term), one("R", Kind::System)],
        options: &[STRATEGY, LIMIT, VARS],
        help: "the normal form of t",
        example: "rewrite(s(s(0)) + s(0), rules { 0 + y -> y; s(x) + y -> s(x + y) })",
        run: rewrite,
    },
    Command {
        name: "redexes",
        parameters: &[one("t", Kind::Term), one("R", Kind::System)],
        options: &[VARS],
        help: "the positions at which a rule applies",
        example: "redexes(f(a, g(a)), rules { a -> b; g(x) -> x })",
        run: redexes,
    },
    Command {
        name: "rewrite_at",
        parameters: &[one("t", Kind::Term), one("R", Kind::System), any("p", Kind::Position)],
        options: &[VARS],
        help: "t after one step, by the first rule that matches, at each position in turn",
        example: "rewrite_at(f(a, g(a)), rules { a -> b; g(x) -> x }, [1], [2])",
        run: rewrite_at,
    },
    Command {
        name: "join",
        parameters: &[one("R", Kind::System), any("S", Kind::System)],
        options: &[],
        help: "the union of sets of rules or equations",
        example: "join(rules { a -> b }, rules { b -> c })",
        run: join,
    },
    Command {
        name: "match",
        parameters: &[one("p", Kind::Term), one("t", Kind::Term)],
        options: &[LIMIT, VARS],
        help: "the substitution that turns p into t, or why there is none",
        example: "match(f(x, g(y)), f(g(a), g(b)))",
        run: |call| solve(call, true),
    },
    Command {
        name: "unify",
        parameters: &[one("s", Kind::List), optional("t", Kind::Term)],
        options: &[LIMIT, VARS],
        help: "a most general unifier of two terms or of a list of equations, or why there is none",
        example: "unify(f(x, g(y)), f(g(z), x))",
        run: |call| solve(call, false),
    },
];

pub(super) fn term_and_rules(call: &mut Call) -> Parsed<(Term, System)> {
    let system = call.system(1)?;
    system.ensure_rules().at(&call.arguments[1].span)?;
    Ok((call.term_beside(call.arguments[0], &system)?, system))
}

fn rewrite(call: &mut Call) -> Parsed<Task> {
    if let Value::Curry(program) = call.evaluator.raw(call.arguments[1])? {
        return super::curry::rewrite(call, program);
    }
    let (term, system) = term_and_rules(call)?;
    if call.choice("strategy")? == Some("needed") {
        return super::narrowing::needed(call, term, system);
    }
    let strategy = call.choice("strategy")?.and_then(Strategy::named).unwrap_or_default();
    let dialect = call.dialect(Some(&system))?;
    call.derive(Rewriting::new(term, system, strategy), DEFAULT_LIMIT, move |term| Value::Term(term, dialect.clone()))
}

fn first_rule(term: &Term, system: &System) -> Option<usize> {
    system.pairs.iter().position(|rule| matching(&rule.left, term).is_some())
}

fn redexes(call: &mut Call) -> Parsed<Task> {
    let (term, system) = term_and_rules(call)?;
    super::terms::positions_where(&term, |subterm| first_rule(subterm, &system).is_some()).map(Task::from).at(call.span)
}

fn rewrite_at(call: &mut Call) -> Parsed<Task> {
    let (mut term, system) = term_and_rules(call)?;
    for node in call.arguments.split_off(2) {
        let positions = match call.evaluator.value(node)? {
            Value::List(items) if items.first().is_some_and(|first| as_position(first).is_some()) => {
                items.iter().map(as_position).collect()
            }
            single => as_position(&single).map(|position| vec![position]),
        };
        for position in positions
            .ok_or_else(|| Diagnostic::new(&node.span, "expected a position like [2, 1], or a list of them"))?
        {
            let missing = Diagnostic::new(&node.span, format!("there is no redex at {}", position.brief()));
            let rule = term.at(&position.0).and_then(|subterm| first_rule(subterm, &system));
            term = rule
                .and_then(|rule| contract_all(&term, &[Rewrite { position, rule }], &system.pairs, 0))
                .ok_or(missing)?;
        }
    }
    Ok(Value::Term(term, call.dialect(Some(&system))?).into())
}

fn join(call: &mut Call) -> Parsed<Task> {
    let (mut pairs, mut signature, mut dialects, mut all_rules) =
        (Vec::<Equation>::new(), Signature::default(), Vec::new(), true);
    for node in call.arguments.clone() {
        let value = call.evaluator.raw(node)?;
        let (Value::Rules(system) | Value::Equations(system)) = &value else {
            return Err(call.wrong_kind(Kind::System, &value, node));
        };
        system.terms().try_for_each(|term| signature.add(term)).at(&node.span)?;
        let is_new = |new: &&Equation| !pairs.iter().any(|old| old.generalizes(new) && new.generalizes(old));
        pairs.extend(system.pairs.iter().filter(is_new).cloned().collect::<Vec<_>>());
        dialects.push(system.dialect.clone());
        all_rules &= matches!(value, Value::Rules(_));
    }
    dialects.dedup();
    let system = match &dialects[..] {
        [shared] => System::new(pairs, shared),
        _ => System::new(pairs.iter().map(|pair| System::default().tidy(pair, &signature)), &Dialect::default()),
    };
    Ok(if all_rules { Value::Rules(system) } else { Value::Equations(system) }.into())
}

fn solve(call: &mut Call, one_sided: bool) -> Parsed<Task> {
    let mut dialect = call.dialect(None)?;
    let equations = match call.arguments[..] {
        [s, t] => vec![Equation::new(call.term(s, &dialect)?, call.term(t, &dialect)?)],
        [only] if only.list().is_some() || only.relation().is_some() => {
            let items = only.list().unwrap_or(std::slice::from_ref(only));
            items.iter().map(|item| call.equation(item, &dialect)).collect::<Parsed<_>>()?
        }
        [only, ..] if only.name().is_some() || matches!(only.syntax, Syntax::Block(..)) => {
            let system = call.system(0)?;
            dialect = system.dialect;
            system.pairs.to_vec()
        }
        _ => return Err(Diagnostic::new(call.span, "unify takes two terms, or a list of equations")),
    };
    let unification = Unification { equations, one_sided, notation: Notation::Free(dialect.clone()) };
    call.derive(Ok(unification), DEFAULT_LIMIT, move |answer| match answer {
        Ok(substitution) => Value::Substitution(substitution, dialect.clone()),
        Err(reason) => Value::Text(reason.into()),
    })
}

//! What statements evaluate to, and how each kind of value is printed and shown.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::syntax::Node;
use crate::curry;
use crate::derivation::{Item, Position, Row, SHOWN, Section, Text, TreeView, View};
use crate::expr::presentable;
use crate::geometry::{Figure, Sketch};
use crate::graph::Graph;
use crate::model::Algebra;
use crate::poly::{Ideal, Poly, Ring};
use crate::rewrite::rule_label;
use crate::term::order::Order;
use crate::term::{ConditionalSystem, Dialect, Equation, Notation, RelativeSystem, Substitution, Symbol, System, Term};
use crate::types::assistant::Draft;
use crate::types::syntax::block_end;

pub struct Function {
    pub parameters: Vec<Symbol>,
    pub text: Arc<str>,
    pub body: Arc<Node>,
}

#[derive(Clone)]
pub enum Value {
    Expression(Term),
    /// An expression that prints with its leading term first.
    Polynomial(Ring, Poly),
    Term(Term, Dialect),
    /// A term of a Curry program, with integers, lists and strings.
    CurryTerm(Term),
    Position(Position),
    List(Arc<[Value]>),
    Substitution(Substitution, Dialect),
    Rules(System),
    Conditional(ConditionalSystem),
    Relative(RelativeSystem),
    Curry(curry::Program),
    Module(Draft),
    Equations(System),
    Ideal(Ideal),
    Order(Order),
    Function(Arc<Function>),
    Algebra(Algebra),
    Graph(Graph),
    Figure(Arc<Figure>),
    /// The lines that it prints as, and the drawing for the Inspector.
    Picture(Arc<[String]>, Arc<dyn crate::derivation::Drawing>),
    /// Words, such as the reason for a NO.
    Text(Arc<str>),
}

impl From<ConditionalSystem> for Value {
    fn from(rules: ConditionalSystem) -> Self {
        if rules.has_conditions() { Self::Conditional(rules) } else { Self::Rules(rules.system) }
    }
}

impl From<RelativeSystem> for Value {
    fn from(rules: RelativeSystem) -> Self {
        if rules.is_relative.contains(&true) { Self::Relative(rules) } else { Self::Rules(rules.system) }
    }
}

/// A value in input syntax.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Printed {
    One(String),
    List(Vec<String>),
}

impl Printed {
    pub fn lines(&self) -> &[String] {
        match self {
            Self::One(line) => std::slice::from_ref(line),
            Self::List(lines) => lines,
        }
    }

    /// In one line.
    pub fn joined(&self) -> String {
        if let Self::One(line) = self { line.clone() } else { format!("[{}]", self.lines().join(", ")) }
    }
}

fn names(symbols: &[Symbol], separator: &str) -> String {
    symbols.iter().map(Symbol::to_string).collect::<Vec<_>>().join(separator)
}

/// Like `names`, with backquotes around operators and numbers too.
fn quoted(symbols: &[Symbol], separator: &str) -> String {
    let is_name = |s: &Symbol| s.is_plain() && s.name().starts_with(crate::term::is_name_start);
    let write = |s: &Symbol| if is_name(s) { s.to_string() } else { format!("`{}`", s.name()) };
    symbols.iter().map(write).collect::<Vec<_>>().join(separator)
}

/// The terms that a program file asks to evaluate, under the names that `rewrite` knows them by.
fn queries(system: &System) -> Option<Section> {
    let (queries, notation) = (system.queries.clone(), system.notation());
    (!queries.is_empty()).then(|| {
        Section::indexed("To evaluate", queries.len(), move |index| {
            Row::new(format!("query({})  {}", index + 1, notation.brief(&queries[index])))
        })
    })
}

impl Value {
    pub fn list(items: impl IntoIterator<Item = Value>) -> Self {
        Self::List(items.into_iter().collect())
    }

    pub fn integer(n: impl Into<num_bigint::BigInt>) -> Self {
        Self::Expression(Term::number(n.into()))
    }

    pub fn kind(&self) -> &'static str {
        match self {
            Self::Expression(_) => "an expression",
            Self::Polynomial(..) => "a polynomial",
            Self::Term(..) => "a term",
            Self::CurryTerm(_) => "a term of a Curry program",
            Self::Position(_) => "a position",
            Self::List(_) => "a list",
            Self::Substitution(..) => "a substitution",
            Self::Rules(_) => "a set of rules",
            Self::Conditional(_) => "a set of rules with conditions",
            Self::Relative(_) => "a set of rules with relative ones",
            Self::Curry(_) => "a Curry program",
            Self::Module(_) => "an Agda module",
            Self::Equations(_) => "a set of equations",
            Self::Ideal(_) => "an ideal",
            Self::Order(order) if order.interpretation().is_some() => "an interpretation",
            Self::Order(_) => "a term order",
            Self::Function(_) => "a function",
            Self::Algebra(_) => "an algebra",
            Self::Graph(_) => "a graph",
            Self::Figure(_) => "a figure",
            Self::Picture(..) => "a picture",
            Self::Text(_) => "a text",
        }
    }

    /// How many items a value has that prints as a list.
    pub fn count(&self) -> Option<usize> {
        match self {
            Self::List(items) => Some(items.len()),
            Self::Substitution(substitution, _) => Some(substitution.len()),
            Self::Rules(system) | Self::Equations(system) => Some(system.pairs.len()),
            Self::Relative(rules) => Some(rules.is_relative.len()),
            Self::Conditional(rules) => Some(rules.conditions.len()),
            Self::Picture(lines, _) => Some(lines.len()),
            Self::Graph(graph) => Some(graph.line_count()),
            Self::Module(draft) => Some(draft.summary.len()),
            Self::Curry(program) => Some(program.own_rules),
            Self::Ideal(ideal) => Some(ideal.generators.len()),
            _ => None,
        }
    }

    /// One item of a list, or the value itself if it is none, cut off after about `max` characters.
    pub fn line(&self, index: usize, max: usize) -> String {
        let pair = |system: &System, sign| {
            system.pairs[index].sides().map(|side| system.notation().source(side, max)).join(sign)
        };
        match self {
            Self::Expression(term) => Notation::Arithmetic.source(&presentable(term, max), max),
            Self::Polynomial(ring, f) => ring.source(f, max),
            Self::Term(term, dialect) => Notation::Free(dialect.clone()).source(term, max),
            Self::CurryTerm(term) => curry::print::source(term, max),
            Self::Position(position) => format!("{:?}", position.0.iter().map(|i| i + 1).collect::<Vec<_>>()),
            Self::List(items) => crate::stack::deep(|| items[index].print(max).joined()),
            Self::Substitution(substitution, dialect) => {
                let binding = |(name, term)| format!("{name} -> {}", Notation::Free(dialect.clone()).source(term, max));
                substitution.iter().nth(index).map(binding).unwrap_or_default()
            }
            Self::Rules(system) => pair(system, " -> "),
            Self::Relative(rules) => pair(&rules.system, if rules.is_relative[index] { " ->= " } else { " -> " }),
            Self::Conditional(rules) => rules.rule(index, "->", max),
            Self::Curry(program) => pair(&program.system, " -> "),
            Self::Equations(system) => pair(system, " = "),
            Self::Ideal(ideal) => ideal.ring.source(&ideal.generators[index], max),
            Self::Module(draft) => draft.summary[index].clone(),
            Self::Order(order) => order.to_string(),
            Self::Function(function) => function.text[function.body.span.clone()].into(),
            Self::Algebra(algebra) => algebra.to_string(),
            Self::Graph(graph) => graph.line(index),
            Self::Figure(figure) => figure.source.clone(),
            Self::Picture(lines, _) => lines[index].clone(),
            Self::Text(text) => text.to_string(),
        }
    }

    /// In input syntax. After about `max` characters it ends with `…`.
    pub fn print(&self, max: usize) -> Printed {
        let Some(count) = self.count() else { return Printed::One(self.line(0, max)) };
        let (mut lines, mut room) = (Vec::new(), max);
        for index in 0..count {
            lines.push(if room == 0 { "…".into() } else { self.line(index, room) });
            if room == 0 {
                break;
            }
            room = room.saturating_sub(lines[index].len() + 2);
        }
        Printed::List(lines)
    }

    /// Like `line`, typeset for the screen.
    pub fn shown(&self, index: usize) -> String {
        match self {
            Self::Polynomial(ring, f) => ring.shown(f),
            Self::CurryTerm(term) => curry::print::shown(term, SHOWN),
            Self::Ideal(ideal) => ideal.ring.shown(&ideal.generators[index]),
            Self::List(items) if items[index].count().is_none() => items[index].shown(0),
            Self::Rules(system) => system.notation().pair(&system.pairs[index], "→"),
            Self::Curry(program) => curry::print::rule(&program.system.pairs[index]),
            Self::Substitution(..) | Self::Conditional(_) | Self::Relative(_) => {
                self.line(index, SHOWN).replacen(" ->", " →", 1)
            }
            _ => self.line(index, SHOWN),
        }
    }

    /// An input that evaluates to this very value, if there is one of at most `max` characters.
    pub fn literal(&self, max: usize) -> Option<String> {
        if let Self::Module(Draft { text, .. }) = self {
            let inside = format!("\n{}\n}}", text.trim_start_matches('\n').trim_end());
            return (text.len() <= max && block_end(&inside) == Some(inside.len() - 1))
                .then(|| format!("agda {{{inside}"));
        }
        let lines = Some(self.print(max)).filter(|printed| !printed.lines().iter().any(|line| line.contains('…')))?;
        let block = |keyword, system: &System| {
            let declared = system.dialect.declared.as_ref().map(|declared| format!("vars {}; ", names(declared, " ")));
            let letters = system.dialect.letters.as_ref().map(|letters| format!("letters {}; ", quoted(letters, " ")));
            format!("{keyword} {{ {}{} }}", letters.or(declared).unwrap_or_default(), lines.lines().join("; "))
        };
        Some(match self {
            Self::Expression(_) => lines.joined(),
            Self::Algebra(_) => Some(lines.joined()).filter(|text| text.len() <= max)?,
            Self::Term(_, Dialect { letters: Some(all), .. }) => {
                format!("term({}, letters=[{}])", lines.joined(), quoted(all, ", "))
            }
            Self::Term(_, Dialect { declared: None, .. }) => format!("term({})", lines.joined()),
            Self::Term(_, Dialect { declared: Some(all), .. }) => {
                format!("term({}, vars=[{}])", lines.joined(), names(all, ", "))
            }
            Self::Figure(_) => lines.joined(),
            Self::Graph(_) => format!("graph {{ {} }}", lines.lines().join("; ")),
            Self::Rules(system) => block("rules", system),
            Self::Relative(rules) => block("rules", &rules.system),
            Self::Conditional(rules) => block("rules", &rules.system),
            Self::Equations(system) => block("equations", system),
            Self::Ideal(ideal) => format!("ideal({}, {})", lines.joined(), super::commands::ring_options(&ideal.ring)),
            _ => return None,
        })
    }

    fn item(&self, index: usize) -> Item {
        match self {
            Self::Rules(_) | Self::Conditional(_) | Self::Relative(_) | Self::Curry(_) => rule_label(index),
            Self::Equations(_) => Item::new('e', index),
            Self::Ideal(_) => Item::new('g', index),
            _ => Item::new('#', index),
        }
    }

    pub fn tree(&self, index: usize) -> Option<TreeView> {
        let title = self.item(index).to_string();
        let pair = |system: &System, sign| {
            system.pairs.get(index).map(|e: &Equation| system.notation().pair_tree(&title, e, sign))
        };
        match self {
            Self::Expression(term) => Some(Notation::Arithmetic.tree("value", term, Vec::new())),
            Self::Polynomial(ring, f) => Some(ring.tree("value", f, 0, "leading")),
            Self::Term(term, dialect) => Some(Notation::Free(dialect.clone()).tree("term", term, Vec::new())),
            Self::CurryTerm(term) => Some(Notation::default().tree("term", term, Vec::new())),
            Self::List(items) => crate::stack::deep(|| items.get(index)?.tree(0)),
            Self::Rules(system) => pair(system, "→"),
            Self::Relative(rules) => pair(&rules.system, "→"),
            Self::Conditional(rules) => pair(&rules.system, "→"),
            Self::Curry(program) => pair(&program.system, "→"),
            Self::Equations(system) => pair(system, "="),
            Self::Ideal(ideal) => ideal.generators.get(index).map(|f| ideal.ring.tree(title, f, 0, "leading")),
            Self::Function(function) => {
                Some(Notation::default().tree("definition", &function.body.outline(), Vec::new()))
            }
            _ => None,
        }
    }

    /// The Tree and the Inspector for a statement without steps.
    pub fn view(&self, selected: Option<Item>) -> View {
        let (heading, title) = match self {
            Self::Rules(_) | Self::Conditional(_) | Self::Relative(_) | Self::Curry(_) => ("Rules", "rules".into()),
            Self::Equations(_) => ("Equations", "equations".into()),
            Self::Ideal(ideal) => ("Generators", ideal.ring.to_string()),
            _ => ("Value", self.kind().into()),
        };
        let value = self.clone();
        let section = Section::indexed(heading, self.count().unwrap_or(1), move |index| match value.count() {
            Some(_) => Row::labelled(value.item(index), value.shown(index)),
            None => Row::new(value.shown(0)),
        });
        let commands: Vec<_> = super::registry::accepting(self).map(|command| command.name).collect();
        let next =
            (!commands.is_empty()).then(|| Section::new("Works with", [Row::new(Text::faint(commands.join(", ")))]));
        View {
            title,
            tree: self.tree(selected.map_or(0, |item| item.index)),
            sections: match self {
                Self::Algebra(algebra) => algebra.sections(),
                Self::Order(order) => order.interpretation().map_or(vec![section], |found| found.sections()),
                Self::Module(draft) => vec![section, draft.text_section(0)],
                Self::Graph(graph) => vec![graph.section()],
                Self::Figure(figure) => {
                    vec![Section::new("Figure", figure.lines().map(Row::new)), Sketch::new(figure, None).section()]
                }
                Self::Picture(_, drawing) => vec![Section::picture(drawing.clone())],
                Self::Rules(system) | Self::Conditional(ConditionalSystem { system, .. }) => {
                    queries(system).into_iter().chain([section]).collect()
                }
                _ => vec![section],
            },
            details: next.into_iter().collect(),
        }
    }
}

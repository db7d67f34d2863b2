//! The command registry. Binding of arguments, completion, the palette, help and the reference page all come from it.

use super::call::Call;
use super::commands::TOPICS;
use super::diagnostic::Parsed;
use super::{Task, Value, parser};
use crate::expr::FUNCTIONS;

/// What a parameter takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Expression,
    Variable,
    Integer,
    Term,
    Position,
    List,
    Substitution,
    System,
    /// Rules that may have conditions.
    Program,
    /// Rules of which some may be relative.
    Relative,
    /// Rules, equations or a figure.
    Premises,
    Figure,
    Point,
    Ideal,
    Algebra,
    GraphOrRules,
    Formula,
    Precedence,
    File,
    Module,
    /// An expression or a name of a module.
    Agda,
    /// A move on a hole.
    Move,
}

impl Kind {
    pub fn description(self) -> &'static str {
        match self {
            Self::Expression => "an expression",
            Self::Variable => "a variable",
            Self::Integer => "an integer",
            Self::Term => "a term",
            Self::Position => "a position like [2, 1]",
            Self::List => "a list",
            Self::Substitution => "a substitution like [x=a]",
            Self::System => "rules or equations",
            Self::Program | Self::Relative => "rules",
            Self::Premises => "equations or a figure",
            Self::Figure => "a figure",
            Self::Point => "the name of a point",
            Self::Ideal => "an ideal",
            Self::Algebra => "an algebra",
            Self::GraphOrRules => "a graph or rules",
            Self::Formula => "a formula like SN and not CR",
            Self::Precedence => "a chain like f > g",
            Self::File => "a file name in quotes",
            Self::Module => "an Agda module",
            Self::Agda => "Agda text in quotes",
            Self::Move => "a move in quotes, like \"split ?1 n\"",
        }
    }

    fn accepts(self, value: &Value) -> bool {
        match value {
            Value::Graph(_) | Value::Rules(_) if self == Self::GraphOrRules => true,
            Value::Term(..) => self == Self::Term,
            Value::Rules(_) | Value::Equations(_) => {
                matches!(self, Self::System | Self::Program | Self::Relative | Self::Premises)
            }
            Value::Figure(_) => matches!(self, Self::Figure | Self::Premises),
            Value::Relative(_) => matches!(self, Self::Program | Self::Relative),
            Value::Conditional(_) => self == Self::Program,
            Value::Module(_) => self == Self::Module,
            Value::Ideal(_) => self == Self::Ideal,
            Value::Algebra(_) => self == Self::Algebra,
            Value::Substitution(..) => self == Self::Substitution,
            _ => false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    One,
    Optional,
    Any,
}

pub struct Parameter {
    pub name: &'static str,
    pub kind: Kind,
    pub count: Count,
}

pub const fn one(name: &'static str, kind: Kind) -> Parameter {
    Parameter { name, kind, count: Count::One }
}

pub const fn optional(name: &'static str, kind: Kind) -> Parameter {
    Parameter { name, kind, count: Count::Optional }
}

pub const fn any(name: &'static str, kind: Kind) -> Parameter {
    Parameter { name, kind, count: Count::Any }
}

pub struct CommandOption {
    pub name: &'static str,
    pub help: &'static str,
    /// The words that completion offers after the `=`.
    pub choices: &'static [&'static str],
}

pub const fn option(name: &'static str, help: &'static str) -> CommandOption {
    CommandOption { name, help, choices: &[] }
}

pub const LIMIT: CommandOption = option("limit", "the most steps that one run makes");
pub const VARS: CommandOption = option("vars", "the variables, in place of the default rule");

pub struct Command {
    pub name: &'static str,
    pub parameters: &'static [Parameter],
    pub options: &'static [CommandOption],
    pub help: &'static str,
    pub example: &'static str,
    pub(super) run: fn(&mut Call) -> Parsed<Task>,
}

impl Command {
    pub fn signature(&self) -> String {
        let parameters = self.parameters.iter().map(|parameter| match parameter.count {
            Count::One => parameter.name.into(),
            Count::Optional => format!("{}?", parameter.name),
            Count::Any => format!("{}, …", parameter.name),
        });
        let options = self.options.iter().map(|option| format!("{}=", option.name));
        format!("{}({})", self.name, parameters.chain(options).collect::<Vec<_>>().join(", "))
    }
}

pub fn topics() -> impl Iterator<Item = (&'static str, &'static [Command])> {
    TOPICS.iter().copied()
}

pub fn commands() -> impl Iterator<Item = &'static Command> {
    topics().flat_map(|(_, commands)| commands)
}

pub fn find(name: &str) -> Option<&'static Command> {
    commands().find(|command| command.name == name)
}

pub fn accepting(value: &Value) -> impl Iterator<Item = &'static Command> {
    commands().filter(|command| command.parameters.iter().any(|parameter| parameter.kind.accepts(value)))
}

pub fn callable_names() -> impl Iterator<Item = &'static str> {
    commands().map(|command| command.name).chain(FUNCTIONS.iter().map(|(name, ..)| *name))
}

pub fn keywords() -> impl Iterator<Item = &'static str> {
    ["step"].iter().chain(parser::BLOCKS).chain(parser::DECLARATIONS).copied()
}

/// The signature and the line of help for a command or a known function.
pub fn hint(name: &str) -> Option<(String, &'static str)> {
    let function =
        || FUNCTIONS.iter().find(|(known, ..)| *known == name).map(|(_, _, help)| (format!("{name}(x)"), *help));
    find(name).map(|command| (command.signature(), command.help)).or_else(function)
}

/// The reference page, in Markdown.
pub fn reference() -> String {
    let mut page = String::from(
        "# Commands\n\nThis page is the output of `termwerk commands`. A parameter with `?` may be left out. \
         [The language](language.md) explains the kinds of argument.\n",
    );
    for (topic, commands) in topics() {
        page += &format!("\n## {topic}\n");
        for command in commands {
            page += &format!("\n### `{}`\n\nGives {}.\n\n", command.signature(), command.help);
            for parameter in command.parameters {
                page += &format!("- `{}`: {}\n", parameter.name, parameter.kind.description());
            }
            for option in command.options {
                let choices =
                    if option.choices.is_empty() { String::new() } else { format!(": {}", option.choices.join(", ")) };
                page += &format!("- `{}=` {}{choices}\n", option.name, option.help);
            }
            page += &format!("\n```\n{}\n```\n", command.example);
        }
    }
    page
}

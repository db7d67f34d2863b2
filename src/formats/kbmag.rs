//! KBMAG's `.rws` files: a GAP record with the generators, their inverses and the equations of a monoid.

use super::Located;
use crate::derivation::Error;
use crate::term::{Dialect, Equation, MAX_WORD, Symbol, System, word_too_long};

const MAX_NESTING: usize = 200;

type Word = Vec<Symbol>;

struct Reader<'a> {
    text: &'a str,
    offset: usize,
    generators: Vec<Symbol>,
    inverses: Vec<Option<Symbol>>,
}

impl<'a> Reader<'a> {
    /// The next token, or nothing at the end. Blanks and comments before it are skipped.
    fn peek(&mut self) -> &'a str {
        let mut rest = self.text[self.offset..].trim_start();
        while rest.starts_with('#') {
            rest = rest.split_once('\n').map_or("", |(_, after)| after).trim_start();
        }
        self.offset = self.text.len() - rest.len();
        let is_name_part = |c: char| c.is_alphanumeric() || "_.".contains(c);
        let length = match rest.chars().next() {
            Some('"') => rest[1..].find('"').map_or(rest.len(), |end| end + 2),
            Some(first) if is_name_part(first) => rest.find(|c| !is_name_part(c)).unwrap_or(rest.len()),
            _ if rest.starts_with(":=") => 2,
            first => first.map_or(0, char::len_utf8),
        };
        &rest[..length]
    }

    fn take(&mut self) -> &'a str {
        let token = self.peek();
        self.offset += token.len();
        token
    }

    fn eat(&mut self, token: &str) -> bool {
        self.peek() == token && self.take() == token
    }

    fn error(&self, message: impl Into<String>) -> Located {
        (self.offset, Error::invalid(message))
    }

    fn expect(&mut self, token: &str) -> Result<(), Located> {
        if self.eat(token) { Ok(()) } else { Err(self.error(format!("expected {token}"))) }
    }

    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T, Located>) -> Result<Vec<T>, Located> {
        self.expect("[")?;
        let mut items = Vec::new();
        while !self.eat("]") {
            items.push(item(self)?);
            if self.peek() != "]" {
                self.expect(",")?;
            }
        }
        Ok(items)
    }

    fn name(&mut self) -> Result<Symbol, Located> {
        match self.peek().starts_with(|c: char| c.is_alphabetic() || c == '_') {
            true => Ok(Symbol::new(self.take())),
            false => Err(self.error("expected the name of a generator")),
        }
    }

    fn generator(&mut self) -> Result<Symbol, Located> {
        let name = self.name()?;
        match self.generators.contains(&name) {
            true => Ok(name),
            false => Err(self.error(format!("{} is not in generatorOrder", name.name()))),
        }
    }

    fn inverse(&self, word: &[Symbol]) -> Result<Word, Located> {
        let invert = |name: &Symbol| {
            let known = self.generators.iter().zip(&self.inverses).find(|(generator, _)| *generator == name);
            known.and_then(|(_, inverse)| *inverse).ok_or_else(|| self.error(format!("{} has no inverse", name.name())))
        };
        word.iter().rev().map(invert).collect()
    }

    fn word(&mut self, depth: usize) -> Result<Word, Located> {
        if depth > MAX_NESTING {
            return Err((self.offset, Error::Limit("this word is nested past the limit of 200 levels".into())));
        }
        let mut word = Vec::new();
        loop {
            let mut factor = if self.eat("(") {
                self.word(depth + 1).and_then(|inner| self.expect(")").map(|()| inner))?
            } else if self.eat("IdWord") {
                Vec::new()
            } else {
                vec![self.generator()?]
            };
            let mut exponent = 1_usize;
            if self.eat("^") {
                if self.eat("-") {
                    factor = self.inverse(&factor)?;
                }
                exponent = self.take().parse().map_err(|_| self.error("expected an exponent"))?;
            }
            if factor.len().saturating_mul(exponent).saturating_add(word.len()) > MAX_WORD {
                return Err((self.offset, word_too_long()));
            }
            word.extend(factor.repeat(exponent));
            if !self.eat("*") {
                return Ok(word);
            }
        }
    }

    fn equation(&mut self) -> Result<Equation, Located> {
        let sides = self.list(|reader| reader.word(0))?;
        let [left, right] = <[Word; 2]>::try_from(sides).map_err(|_| self.error("an equation has two sides"))?;
        Ok(Equation::new(Dialect::word(left), Dialect::word(right)))
    }

    /// Passes over the value of a field that only tunes KBMAG.
    fn skip_value(&mut self) {
        let mut depth = 0_usize;
        while !self.peek().is_empty() && (depth > 0 || ![",", ")"].contains(&self.peek())) {
            match self.take() {
                "[" | "(" => depth += 1,
                "]" | ")" => depth = depth.saturating_sub(1),
                _ => {}
            }
        }
    }

    fn field(&mut self, equations: &mut Vec<Equation>) -> Result<(), Located> {
        let name = self.take();
        self.expect(":=")?;
        match name {
            "ordering" => match self.take().trim_matches('"') {
                "shortlex" => {}
                other => return Err(self.error(format!("the ordering {other} is not supported, only shortlex"))),
            },
            "generatorOrder" => self.generators = self.list(Self::name)?,
            "inverses" => self.inverses = self.list(|r| (r.peek() != ",").then(|| r.generator()).transpose())?,
            "equations" => equations.extend(self.list(Self::equation)?),
            _ => self.skip_value(),
        }
        Ok(())
    }

    /// For each generator with an inverse, the equation that their product is the empty word.
    fn cancellations(&self) -> Result<Vec<Equation>, Located> {
        if self.inverses.len() > self.generators.len() {
            return Err(self.error("there are more inverses than generators"));
        }
        let pairs = self.generators.iter().zip(&self.inverses).filter_map(|(g, inverse)| Some((*g, (*inverse)?)));
        let cancel = |(g, inverse): (Symbol, Symbol)| match self.inverse(&[inverse]) {
            Ok(back) if back == [g] => Ok(Equation::new(Dialect::word([g, inverse]), Dialect::word([]))),
            _ => Err(self.error(format!("the inverse of the inverse of {0} must be {0}", g.name()))),
        };
        pairs.map(cancel).collect()
    }
}

/// The letters are declared in the order of the generators, so the default shortlex order is that of the file.
pub fn read(text: &str) -> Result<System, Located> {
    let mut reader = Reader { text, offset: 0, generators: Vec::new(), inverses: Vec::new() };
    if reader.peek() != "rec" {
        reader.take();
        reader.expect(":=")?;
    }
    reader.expect("rec")?;
    reader.expect("(")?;
    let mut equations = Vec::new();
    while !reader.eat(")") {
        reader.field(&mut equations)?;
        if reader.peek() != ")" {
            reader.expect(",")?;
        }
    }
    reader.eat(";");
    if !reader.peek().is_empty() {
        return Err(reader.error("expected the end of the file"));
    }
    let dialect = Dialect::of_letters(reader.generators.clone()).map_err(|error| (0, error))?;
    Ok(System::new(reader.cancellations()?.into_iter().chain(equations), &dialect))
}

#[cfg(test)]
mod tests {
    use super::read;

    #[test]
    fn inverses_give_equations() {
        let text = "_RWS := rec(generatorOrder := [c,s,S], inverses := [,S,s], equations := [[(c*s^-1)^2,IdWord]]);";
        let system = read(text).unwrap();
        let lines: Vec<_> = system.pairs.iter().map(|pair| system.notation().pair(pair, "=")).collect();
        assert_eq!(lines, ["sS = 1", "Ss = 1", "cScS = 1"]);
    }

    #[test]
    fn other_orderings_are_refused_by_name() {
        assert!(read("_RWS := rec(ordering := \"wtlex\");").unwrap_err().1.to_string().contains("wtlex"));
    }
}

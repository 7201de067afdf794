//! The few shapes of statement that fill a large file: integers, Booleans, arrays of them, and
//! constraints on those. This reads them several times faster than the `flatzinc` crate, which gets
//! whatever it turns down, and so every statement with an error.

use crate::flatzinc::syntax::{Call, Declaration, Expr, Item, Kind};
use crate::model::IntSet;

pub(super) fn item(statement: &str) -> Option<Item> {
    let mut reader = Reader { text: statement, at: 0 };
    let item = match reader.word() {
        "constraint" => {
            Item::Constraint { call: reader.call()?, annotations: reader.annotations()? }
        }
        "var" => Item::Declaration(reader.declaration(None)?),
        "array" => {
            let length = reader.index_set()?;
            (reader.word() == "of" && reader.word() == "var").then_some(())?;
            Item::Declaration(reader.declaration(Some(length))?)
        }
        _ => return None,
    };
    reader.takes(";").then_some(item)
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Reader<'a> {
    /// Skips spaces, and gives the bytes after them.
    #[inline]
    fn rest(&mut self) -> &'a [u8] {
        let rest = self.text.as_bytes()[self.at..].trim_ascii_start();
        self.at = self.text.len() - rest.len();
        rest
    }

    #[inline]
    fn takes(&mut self, symbol: &str) -> bool {
        let is_next = self.rest().starts_with(symbol.as_bytes());
        self.at += if is_next { symbol.len() } else { 0 };
        is_next
    }

    #[inline]
    fn expect(&mut self, symbol: &str) -> Option<()> {
        self.takes(symbol).then_some(())
    }

    /// A run of letters, digits and underscores, which may be empty.
    #[inline]
    fn word(&mut self) -> &'a str {
        let is_in_word = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
        let length = self.rest().iter().take_while(is_in_word).count();
        self.at += length;
        &self.text[self.at - length..self.at]
    }

    fn name(&mut self) -> Option<String> {
        as_name(self.word())
    }

    fn integer(&mut self) -> Option<i64> {
        let sign = if self.takes("-") { -1 } else { 1 };
        self.text.as_bytes().get(self.at).filter(|byte| byte.is_ascii_digit())?;
        let digits =
            Some(self.word()).filter(|digits| digits.len() == 1 || !digits.starts_with('0'));
        digits?.parse::<i64>().ok().map(|magnitude| sign * magnitude)
    }

    fn range_from(&mut self, min: i64) -> Option<IntSet> {
        self.expect("..")?;
        Some(IntSet::range(min, self.integer()?))
    }

    fn index_set(&mut self) -> Option<usize> {
        (self.takes("[") && self.integer()? == 1 && self.takes("..")).then_some(())?;
        let length = self.integer()?.try_into().ok();
        self.expect("]").and(length)
    }

    /// What follows `var`.
    fn declaration(&mut self, length: Option<usize>) -> Option<Declaration> {
        let kind = if self.rest().first()?.is_ascii_alphabetic() {
            match self.word() {
                "bool" => Kind::Bool,
                "int" => Kind::Int(IntSet::unbounded()),
                _ => return None,
            }
        } else {
            let min = self.integer()?;
            Kind::Int(self.range_from(min)?)
        };
        self.expect(":")?;
        let (name, annotations) = (self.name()?, self.annotations()?);
        let value = if self.takes("=") { Some(self.argument()?) } else { None };
        Some(Declaration { name, kind, length, value, annotations })
    }

    fn call(&mut self) -> Option<Call> {
        let name = self.name()?;
        self.expect("(")?;
        Some(Call { name, arguments: self.list(Self::argument, ")")? })
    }

    fn annotations(&mut self) -> Option<Vec<Expr>> {
        let mut annotations = Vec::new();
        while self.takes("::") {
            let name = self.name()?;
            annotations.push(if self.takes("(") {
                Expr::Call(Box::new(Call { name, arguments: self.list(Self::argument, ")")? }))
            } else {
                Expr::Name(name)
            });
        }
        Some(annotations)
    }

    /// One or more parts between commas, and then `end`.
    #[inline]
    fn list(&mut self, part: impl Fn(&mut Self) -> Option<Expr>, end: &str) -> Option<Vec<Expr>> {
        let mut parts = vec![part(self)?];
        while self.takes(",") {
            parts.push(part(self)?);
        }
        self.takes(end).then_some(parts)
    }

    fn argument(&mut self) -> Option<Expr> {
        if !self.takes("[") {
            self.scalar()
        } else if self.takes("]") {
            Some(Expr::Array(Vec::new()))
        } else {
            let elements = self.list(Self::scalar, "]")?;
            let literals = elements.iter().filter(|element| !matches!(element, Expr::Name(_)));
            let mut types = literals.map(std::mem::discriminant);
            let first = types.next();
            types.all(|other| Some(other) == first).then_some(Expr::Array(elements))
        }
    }

    fn scalar(&mut self) -> Option<Expr> {
        if self.rest().first()?.is_ascii_alphabetic() {
            return match self.word() {
                "true" => Some(Expr::Bool(true)),
                "false" => Some(Expr::Bool(false)),
                word => as_name(word).map(Expr::Name),
            };
        }
        let value = self.integer()?;
        match self.rest().first() {
            Some(b'.') => self.range_from(value).map(Expr::Set),
            _ => Some(Expr::Int(value.into())),
        }
    }
}

/// Every keyword is two or more small letters, so only such words need the crate's judgement.
fn as_name(word: &str) -> Option<String> {
    let may_be_keyword = word.bytes().all(|byte| byte.is_ascii_lowercase());
    let is_name = word.as_bytes().first()?.is_ascii_alphabetic()
        && (!may_be_keyword
            || word != "infinity"
                && flatzinc::primitive_literals::identifier::<()>(&mut { word }).is_ok());
    is_name.then(|| word.into())
}

#[cfg(test)]
mod tests {
    use super::super::read_any_item;
    use super::*;

    const STATEMENTS: [&str; 7] = [
        "var -5..17: X_1_ ::var_is_introduced :: is_defined_var;",
        "var bool: b:: output_var = true;",
        "var int: x = y;",
        "array [1..3] of var int: xs:: output_array([1..3]) = [x,-2,X_1_];",
        "constraint int_lin_le([1,-1],[x,y],-500):: defines_var(y):: domain;",
        "constraint bool_clause([b, false],[]);",
        "constraint set_in(x,3..1);",
    ];
    const PIECES: [&str; 20] = [
        "",
        " ",
        ",",
        "(",
        ")",
        "[",
        "]",
        ":",
        "::",
        "=",
        "-",
        ".",
        "..",
        "0",
        "0x1",
        "e5",
        "in",
        "infinity",
        "é",
        "99999999999999999999",
    ];

    #[test]
    fn it_agrees_with_the_general_reader_on_whatever_it_accepts() {
        assert!(STATEMENTS.iter().all(|statement| item(statement).is_some()));
        let mut rng = fastrand::Rng::with_seed(0);
        for _ in 0..20_000 {
            let mut statement = rng.choice(STATEMENTS).unwrap().to_owned();
            let start = rng.usize(1..statement.len());
            let end = (start + rng.usize(..4)).min(statement.len() - 1);
            statement.replace_range(start..end, rng.choice(PIECES).unwrap());
            if let Some(plain) = item(&statement) {
                let general = read_any_item(&statement).ok();
                assert_eq!(format!("{:?}", Some(plain)), format!("{general:?}"), "{statement}");
            }
        }
    }
}

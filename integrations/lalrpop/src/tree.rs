//! The syntax tree. Its names are slices of the input.

use std::fmt;

pub enum Expression<'i> {
    Name(&'i str),
    Number(i64),
    Binary(Box<Expression<'i>>, char, Box<Expression<'i>>),
}

impl fmt::Display for Expression<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Expression::Name(name) => f.write_str(name),
            Expression::Number(number) => write!(f, "{number}"),
            Expression::Binary(left, operator, right) => write!(f, "({left} {operator} {right})"),
        }
    }
}

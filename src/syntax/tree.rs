//! The syntax tree.

use std::sync::Arc;

use num_rational::BigRational;

use super::Span;

/// A name as it is looked up: `x₁`, `x_{1}` and `x_1` are all `x_1`, and `\alpha` is `α`.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: Arc<str>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Statement {
    pub kind: StatementKind,
    /// Without the `stops`.
    pub span: Span,
    /// After `@` in a saved session: the work after which the statement's nth search was cut short.
    pub stops: Vec<(u64, u64)>,
    /// The offset after the `stops`.
    pub end: usize,
}

#[derive(Debug)]
pub enum StatementKind {
    Expression(Expr),
    /// `generators` are those of Sage's `F.<a, b> = …` and Magma's `G<a, b> := …`.
    Bind {
        name: Name,
        generators: Option<Vec<Name>>,
        value: Expr,
    },
    Use(Expr),
    Assert(Expr),
    Help(String),
    Save(Expr),
    Load(Expr),
    Undo,
    Vars,
    Quit,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Debug)]
pub enum Kind {
    Number(Numeral),
    Text(Arc<str>),
    Name(Arc<str>),
    /// Operators of one level, applied from the left. Flat, so that a long word is not a deep tree.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Power(Box<Expr>, Box<Expr>),
    Range(Box<Expr>, Option<Box<Expr>>),
    If(Box<[Expr; 3]>),
    Lambda(Arc<Lambda>),
    Parentheses(Box<Expr>),
    /// `(x, y)`: a list, or in a relator Magma's commutator.
    Tuple(Vec<Expr>),
    /// `[x, y]`: a commutator of words, else a list.
    Brackets(Vec<Expr>),
    Matrix(Vec<Vec<Expr>>),
    Set(Vec<Expr>),
    Weights(Vec<(Expr, Expr)>),
    Record(Vec<(Name, Expr)>),
    Comprehension(Box<Comprehension>),
    /// `f(x)`: a call, or a product if `f` is a word.
    Call(Box<Expr>, Box<Arguments>),
    /// `x[i]`: a member, a generator, or a product with a commutator if `x` is a word.
    Index(Box<Expr>, Vec<Expr>),
    Field(Box<Expr>, Name),
    Presentation(Box<PresentationSyntax>),
}

/// Most numbers are small, and a long script has millions of them.
#[derive(Debug)]
pub enum Numeral {
    Small(i64),
    Other(Box<BigRational>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
    In,
    NotIn,
    Through,
    Plus,
    Minus,
    Union,
    Difference,
    Times,
    /// Two operands side by side.
    Beside,
    Divide,
    Modulo,
    Intersection,
}

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Or,
    And,
    Comparison,
    Range,
    Sum,
    Product,
    Operand,
}

impl Operator {
    pub fn level(self) -> Level {
        use Operator::*;
        match self {
            Or => Level::Or,
            And => Level::And,
            Equal | NotEqual | Less | AtMost | Greater | AtLeast | In | NotIn => Level::Comparison,
            Through => Level::Range,
            Plus | Minus | Union | Difference => Level::Sum,
            Times | Beside | Divide | Modulo | Intersection => Level::Product,
        }
    }
}

#[derive(Debug)]
pub struct Lambda {
    pub parameters: Vec<Name>,
    pub body: Expr,
}

#[derive(Debug)]
pub struct Arguments {
    pub positional: Vec<Expr>,
    pub named: Vec<(Name, Expr)>,
    /// Where a further argument would be inserted.
    pub end: usize,
}

#[derive(Debug)]
pub enum Clause {
    For(Name, Expr),
    If(Expr),
}

#[derive(Debug)]
pub struct Comprehension {
    pub item: Collected,
    pub clauses: Vec<Clause>,
}

/// What a comprehension collects.
#[derive(Debug)]
pub enum Collected {
    List(Expr),
    Set(Expr),
    Weights(Expr, Expr),
}

#[derive(Debug)]
pub struct PresentationSyntax {
    /// The F of Magma's `quo<F | …>`, which brings its own generators.
    pub quotient_of: Option<Name>,
    pub generators: Vec<Arc<GeneratorSyntax>>,
    pub relations: Vec<Arc<Relation>>,
}

/// `a`, `x[1]`, or `x[i] for i in 0..`
#[derive(Debug)]
pub struct GeneratorSyntax {
    pub name: Name,
    pub indices: Vec<Expr>,
    pub clauses: Vec<Clause>,
    pub span: Span,
}

/// `u`, or `u = v = …`, perhaps for each value of some indices.
#[derive(Debug)]
pub struct Relation {
    pub sides: Vec<Expr>,
    pub clauses: Vec<Clause>,
    pub span: Span,
}

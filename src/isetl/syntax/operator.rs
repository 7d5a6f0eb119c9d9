//! The operators, which the tree, the bytecode and the operations all name.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    At,
    Otherwise,
    Power,
    Multiply,
    Divide,
    Quotient,
    Modulo,
    Add,
    Subtract,
    With,
    Less,
    In,
    NotIn,
    Subset,
    Below,
    AtMost,
    Equal,
    Unequal,
    Above,
    AtLeast,
    And,
    Or,
    Impl,
    Iff,
}

impl Binary {
    pub fn text(self) -> &'static str {
        match self {
            Self::At => "@",
            Self::Otherwise => "?",
            Self::Power => "**",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Quotient => "div",
            Self::Modulo => "mod",
            Self::Add => "+",
            Self::Subtract => "-",
            Self::With => "with",
            Self::Less => "less",
            Self::In => "in",
            Self::NotIn => "notin",
            Self::Subset => "subset",
            Self::Below => "<",
            Self::AtMost => "<=",
            Self::Equal => "=",
            Self::Unequal => "/=",
            Self::Above => ">",
            Self::AtLeast => ">=",
            Self::And => "and",
            Self::Or => "or",
            Self::Impl => "impl",
            Self::Iff => "iff",
        }
    }

    /// Whether the operator can change a collection in place.
    pub fn updates(self) -> bool {
        matches!(self, Self::Add | Self::Subtract | Self::With | Self::Less)
    }

    /// Whether, under the extensions, a bracket as an operand stands for each of its elements.
    pub fn spreads(self) -> bool {
        self.updates()
            || matches!(
                self,
                Self::Power | Self::Multiply | Self::Divide | Self::Quotient | Self::Modulo
            )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Plus,
    Minus,
    Size,
    Not,
}

impl Unary {
    pub fn text(self) -> &'static str {
        match self {
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Size => "#",
            Self::Not => "not",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Tuple,
    Set,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Exists,
    Forall,
    Choose,
}

/// Where `take` takes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Any,
    First,
    Last,
}

impl End {
    pub fn text(self) -> &'static str {
        match self {
            Self::Any => "from",
            Self::First => "fromb",
            Self::Last => "frome",
        }
    }
}

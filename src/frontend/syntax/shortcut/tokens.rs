//! The tokens of everyday code, and how the keywords and punctuators among them are spelled.

use swc_ecma_ast::{AssignOp, BinaryOp, UnaryOp, UpdateOp, VarDeclKind};

#[derive(Clone, Copy, PartialEq)]
pub enum Token {
    Name,
    // Names that mean more in some places.
    Async,
    Get,
    Of,
    Set,
    Static,

    Await,
    Bool(bool),
    Break,
    Case,
    Catch,
    Class,
    Continue,
    Debugger,
    Declare(VarDeclKind),
    Default,
    Do,
    Else,
    Extends,
    Finally,
    For,
    Function,
    If,
    New,
    Null,
    Return,
    Super,
    Switch,
    This,
    Throw,
    Try,
    While,
    Yield,

    Assign(AssignOp),
    Binary(BinaryOp),
    Unary(UnaryOp),
    Update(UpdateOp),
    Arrow,
    Colon,
    Comma,
    Dot,
    Ellipsis,
    Hash,
    Question,
    QuestionDot,
    Semicolon,
    LeftBrace,
    LeftBracket,
    LeftParen,
    RightBrace,
    RightBracket,
    RightParen,

    // Only the first character of a literal. The parser reads the rest.
    Backtick,
    Digit,
    Quote,

    End,
    /// No rule accepts it.
    Unknown,
}

use Token::*;

impl Token {
    pub const EQUALS: Self = Assign(AssignOp::Assign);
    pub const IN: Self = Binary(BinaryOp::In);
    pub const STAR: Self = Binary(BinaryOp::Mul);

    pub fn is_name(self) -> bool {
        matches!(self, Name | Async | Get | Of | Set | Static)
    }

    pub fn ends_expression(self) -> bool {
        matches!(self, Colon | Comma | Semicolon | RightBrace | RightBracket | RightParen | End)
    }

    pub fn of_word(word: &str) -> Self {
        match word {
            "async" => Async,
            "await" => Await,
            "break" => Break,
            "case" => Case,
            "catch" => Catch,
            "class" => Class,
            "const" => Declare(VarDeclKind::Const),
            "continue" => Continue,
            "debugger" => Debugger,
            "default" => Default,
            "delete" => Unary(UnaryOp::Delete),
            "do" => Do,
            "else" => Else,
            "extends" => Extends,
            "false" => Bool(false),
            "finally" => Finally,
            "for" => For,
            "function" => Function,
            "get" => Get,
            "if" => If,
            "in" => Self::IN,
            "instanceof" => Binary(BinaryOp::InstanceOf),
            "let" => Declare(VarDeclKind::Let),
            "new" => New,
            "null" => Null,
            "of" => Of,
            "return" => Return,
            "set" => Set,
            "static" => Static,
            "super" => Super,
            "switch" => Switch,
            "this" => This,
            "throw" => Throw,
            "true" => Bool(true),
            "try" => Try,
            "typeof" => Unary(UnaryOp::TypeOf),
            "var" => Declare(VarDeclKind::Var),
            "void" => Unary(UnaryOp::Void),
            "while" => While,
            "yield" => Yield,
            "enum" | "export" | "import" | "with" => Unknown,
            _ => Name,
        }
    }

    /// The token that these bytes start with, unless that is a word, and its length.
    #[inline(always)]
    pub const fn of_symbols(bytes: [u8; 4]) -> (Self, usize) {
        use {AssignOp::*, BinaryOp::*};
        match bytes {
            [b'(', ..] => (LeftParen, 1),
            [b')', ..] => (RightParen, 1),
            [b'[', ..] => (LeftBracket, 1),
            [b']', ..] => (RightBracket, 1),
            [b'{', ..] => (LeftBrace, 1),
            [b'}', ..] => (RightBrace, 1),
            [b',', ..] => (Comma, 1),
            [b';', ..] => (Semicolon, 1),
            [b':', ..] => (Colon, 1),
            [b'#', ..] => (Hash, 1),
            [b'`', ..] => (Backtick, 1),
            [b'"' | b'\'', ..] => (Quote, 1),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Digit, 1),
            [b'.', b'.', b'.', _] => (Ellipsis, 3),
            [b'.', ..] => (Dot, 1),
            [b'?', b'?', b'=', _] => (Token::Assign(NullishAssign), 3),
            [b'?', b'?', ..] => (Binary(NullishCoalescing), 2),
            [b'?', b'.', next, _] if !next.is_ascii_digit() => (QuestionDot, 2),
            [b'?', ..] => (Question, 1),
            [b'=', b'=', b'=', _] => (Binary(EqEqEq), 3),
            [b'=', b'=', ..] => (Binary(EqEq), 2),
            [b'=', b'>', ..] => (Arrow, 2),
            [b'=', ..] => (Self::EQUALS, 1),
            [b'!', b'=', b'=', _] => (Binary(NotEqEq), 3),
            [b'!', b'=', ..] => (Binary(NotEq), 2),
            [b'!', ..] => (Unary(UnaryOp::Bang), 1),
            [b'~', ..] => (Unary(UnaryOp::Tilde), 1),
            [b'+', b'+', ..] => (Update(UpdateOp::PlusPlus), 2),
            [b'+', b'=', ..] => (Token::Assign(AddAssign), 2),
            [b'+', ..] => (Binary(Add), 1),
            [b'-', b'-', ..] => (Update(UpdateOp::MinusMinus), 2),
            [b'-', b'=', ..] => (Token::Assign(SubAssign), 2),
            [b'-', ..] => (Binary(Sub), 1),
            [b'*', b'*', b'=', _] => (Token::Assign(ExpAssign), 3),
            [b'*', b'*', ..] => (Binary(Exp), 2),
            [b'*', b'=', ..] => (Token::Assign(MulAssign), 2),
            [b'*', ..] => (Binary(Mul), 1),
            [b'/', b'/' | b'*', ..] => (Unknown, 0),
            [b'/', b'=', ..] => (Token::Assign(DivAssign), 2),
            [b'/', ..] => (Binary(Div), 1),
            [b'%', b'=', ..] => (Token::Assign(ModAssign), 2),
            [b'%', ..] => (Binary(Mod), 1),
            [b'&', b'&', b'=', _] => (Token::Assign(AndAssign), 3),
            [b'&', b'&', ..] => (Binary(LogicalAnd), 2),
            [b'&', b'=', ..] => (Token::Assign(BitAndAssign), 2),
            [b'&', ..] => (Binary(BitAnd), 1),
            [b'|', b'|', b'=', _] => (Token::Assign(OrAssign), 3),
            [b'|', b'|', ..] => (Binary(LogicalOr), 2),
            [b'|', b'=', ..] => (Token::Assign(BitOrAssign), 2),
            [b'|', ..] => (Binary(BitOr), 1),
            [b'^', b'=', ..] => (Token::Assign(BitXorAssign), 2),
            [b'^', ..] => (Binary(BitXor), 1),
            // In a script, this opens a comment.
            [b'<', b'!', b'-', b'-'] => (Unknown, 0),
            [b'<', b'<', b'=', _] => (Token::Assign(LShiftAssign), 3),
            [b'<', b'<', ..] => (Binary(LShift), 2),
            [b'<', b'=', ..] => (Binary(LtEq), 2),
            [b'<', ..] => (Binary(Lt), 1),
            [b'>', b'>', b'>', b'='] => (Token::Assign(ZeroFillRShiftAssign), 4),
            [b'>', b'>', b'>', _] => (Binary(ZeroFillRShift), 3),
            [b'>', b'>', b'=', _] => (Token::Assign(RShiftAssign), 3),
            [b'>', b'>', ..] => (Binary(RShift), 2),
            [b'>', b'=', ..] => (Binary(GtEq), 2),
            [b'>', ..] => (Binary(Gt), 1),
            _ => (Unknown, 0),
        }
    }
}

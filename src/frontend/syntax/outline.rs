//! Tokens → how deep the tree will be, known before swc recurses to build it.
//! Follows just enough of the grammar to see where brackets, expressions and statements end.

use std::mem;

use swc_ecma_parser::unstable::{Token, TokenAndSpan};

use super::{
    limits::{MAX_CHAIN, MAX_NESTING},
    offset,
};

/// Why the token just read cannot be accepted.
#[derive(Clone, Copy, Debug)]
pub enum Fault {
    TooDeep,
    TooLong,
    TooManyJumps,
    /// `for (a; b)`, which swc accepts.
    MissingSemicolon,
}

/// What the previous token ended.
#[derive(Clone, Copy, Default, PartialEq)]
enum After {
    /// `{`, `if (a)`, `else`, `label:`. A statement follows.
    #[default]
    Head,
    Semicolon,
    Operand,
    Operator,
}

/// A statement that waits for the end of its body.
#[derive(Clone, Copy, PartialEq)]
enum Head {
    If,
    Do,
    Label,
    Other,
}

#[derive(Clone, Copy)]
struct OpenHead {
    head: Head,
    /// The labels among the heads up to this one.
    labels: u16,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Bracket {
    #[default]
    Plain,
    /// The parentheses of `if (a)` and the like.
    Head,
    For {
        semicolons: u8,
    },
    /// The parentheses of `async (a)`: a call's, or an arrow's.
    AfterAsync,
    /// Braces that surely hold properties. Where that is hard to tell, they are `Plain`.
    Object,
    /// Braces that surely hold the body of a function or a method.
    FunctionBody,
    ArrowBody,
}

/// What a `{` after `)` would open.
#[derive(Clone, Copy, Default, PartialEq)]
enum NextBrace {
    #[default]
    Unknown,
    /// After `function`.
    Body,
    /// After the `while` of a `do`, and in `class extends f() {}`.
    Block,
}

/// The inside of one pair of brackets.
#[derive(Clone, Copy, Default)]
struct Level {
    bracket: Bracket,
    /// The offset just past the bracket.
    start: u32,
    /// It opens like `for (var a = `.
    has_loop_value: bool,
    /// Known once someone has asked.
    strict: Option<bool>,
    /// How many of [`Outline::heads`] belong to outer levels.
    outer_heads: u32,
    /// Nesting outside of this level, without heads.
    outer_nesting: u32,
    /// The longest chain in a finished expression.
    longest_chain: u32,
    expression: Expression,
}

/// The unfinished expression of a level.
#[derive(Clone, Copy, Default)]
struct Expression {
    /// `a = b => c ? d : …`, open until the expression ends.
    right_nested: u32,
    /// `!-typeof …`, open until the operand ends.
    prefixes: u32,
    /// Each `?` that still lacks its `:`.
    conditionals: u32,
    /// Links up to the last binary operator.
    left_chain: u32,
    /// Links in the operand after it.
    operand_chain: u32,
    next_brace: NextBrace,
}

#[derive(Clone)]
pub struct Outline {
    level: Level,
    outer_levels: Vec<Level>,
    heads: Vec<OpenHead>,
    previous: Token,
    last_closed: Bracket,
    after: After,
    /// Whether the previous token began a statement, so that a `:` makes it a label.
    may_be_label: bool,
}

impl Outline {
    pub fn new(strict: bool) -> Self {
        Self {
            level: Level { strict: Some(strict), ..Level::default() },
            outer_levels: Vec::new(),
            heads: Vec::new(),
            previous: Token::Semi,
            last_closed: Bracket::Plain,
            after: After::Head,
            may_be_label: false,
        }
    }

    pub fn previous(&self) -> Token {
        self.previous
    }

    /// The innermost bracket that is open.
    pub fn bracket(&self) -> Bracket {
        self.level.bracket
    }

    /// The offset just past that bracket.
    pub fn bracket_start(&self) -> u32 {
        self.level.start
    }

    pub fn note_loop_value(&mut self) {
        self.level.has_loop_value = true;
    }

    /// Counts the semicolon that is put in after that value.
    pub fn end_loop_value(&mut self) {
        self.semicolon();
    }

    /// Whether an `in` would be no operator, as in `for (var a = b in c)`.
    pub fn is_in_loop_value(&self) -> bool {
        self.level.has_loop_value
            && self.level.bracket == Bracket::For { semicolons: 0 }
            && self.level.expression.conditionals == 0
    }

    pub fn last_closed(&self) -> Bracket {
        self.last_closed
    }

    /// Whether a `:` would make the last token a label.
    pub fn may_be_label(&self) -> bool {
        self.may_be_label
    }

    pub fn open_labels(&self) -> u16 {
        self.heads.last().map_or(0, |it| it.labels)
    }

    /// Each arm of an `else if` chain adds one.
    pub fn open_heads(&self) -> usize {
        self.heads.len()
    }

    /// Whether a function around the last token is strict.
    /// `opens_strict` is asked at most once about the start of each body.
    pub fn is_strict(&mut self, opens_strict: impl Fn(u32) -> bool) -> bool {
        self.outer_levels.push(self.level);
        let known = self.outer_levels.iter().rposition(|level| level.strict.is_some());
        let mut strict = false;
        for level in &mut self.outer_levels[known.unwrap_or(0)..] {
            let is_body = matches!(level.bracket, Bracket::FunctionBody | Bracket::ArrowBody);
            strict = match level.strict {
                Some(known) => known,
                None => strict || (is_body && opens_strict(level.start)),
            };
            level.strict = Some(strict);
        }
        self.level = self.outer_levels.pop().unwrap_or_default();
        strict
    }

    #[inline(always)]
    pub fn step(&mut self, next: &TokenAndSpan) -> Result<(), Fault> {
        let mut token = next.token;
        // The commonest case: a name that continues an expression.
        if self.after == After::Operator && !next.had_line_break && token == Token::Ident {
            self.previous = token;
            self.after = After::Operand;
            self.may_be_label = false;
            return Ok(());
        }
        let mut starts_statement = self.after == After::Head;
        if self.previous == Token::Dot && token.is_word() {
            token = Token::Ident; // `promise.catch`
        } else if self.ends_statement(token, next.had_line_break) {
            starts_statement = true;
            token = self.end_statement(token);
        }
        self.after = self.apply(token, next)?;
        self.may_be_label = starts_statement && token.is_word() && token != Token::Default;
        // In `for await (`, it is `for` that says what the bracket is.
        if (self.previous, token) != (Token::For, Token::Await) {
            self.previous = token;
        }
        Ok(())
    }

    #[inline(always)]
    fn apply(&mut self, token: Token, next: &TokenAndSpan) -> Result<After, Fault> {
        use Token::*;
        let after_operand = self.after == After::Operand;
        match token {
            Ident | Str | Num | BigInt | Regex | TemplateTail => Ok(After::Operand),
            This | Super | Null | True | False => Ok(After::Operand),
            LParen | LBracket | LBrace | TemplateHead | TemplateMiddle => self.open(token, next),
            RParen | RBracket | RBrace => self.close(),
            Comma => Ok(self.end_expression()),
            Semi => Ok(self.semicolon()),
            Colon => self.colon(),
            Dot => self.dot(),
            NoSubstitutionTemplateLiteral => {
                self.link()?;
                Ok(After::Operand)
            }
            QuestionMark => self.question_mark(),
            Arrow | Yield => self.nest_right(),
            PlusPlus | MinusMinus if after_operand => Ok(After::Operand),
            Plus | Minus if !after_operand => self.prefix(),
            PlusPlus | MinusMinus | Bang | Tilde | TypeOf | Void | Delete => self.prefix(),
            Await | New | Exp | At => self.prefix(),
            Extends => {
                self.level.expression.next_brace = NextBrace::Block;
                self.prefix()
            }
            If => self.open_head(Head::If, After::Operator),
            For | While | With => self.open_head(Head::Other, After::Operator),
            Do => self.open_head(Head::Do, After::Head),
            Else => self.open_head(Head::Other, After::Head),
            Function => {
                self.level.expression.next_brace = NextBrace::Body;
                Ok(After::Operator)
            }
            In | InstanceOf => self.binary(),
            Slash | DivEq if !after_operand => Ok(After::Operator), // It opens a regex.
            _ if token.is_bin_op() => self.binary(),
            _ if token.is_assign_op() => self.nest_right(),
            _ if token.is_known_ident() || token == Let => Ok(After::Operand),
            _ => Ok(After::Operator),
        }
    }

    /// Whether a statement ends before `token`, with a semicolon or without.
    #[inline(always)]
    fn ends_statement(&self, token: Token, on_new_line: bool) -> bool {
        use Token::*;
        match self.after {
            After::Head => return false,
            After::Semicolon => return true,
            After::Operand | After::Operator => {}
        }
        if !on_new_line && self.previous != RBrace {
            return token == Else || token == If;
        }
        match token {
            If | Else | For | While | Do | With | Case | Default => true,
            In | InstanceOf | Extends | Catch | Finally => false,
            _ if self.after == After::Operator && self.previous != Yield => false,
            Bang | Tilde | PlusPlus | MinusMinus | Hash | Str | Num => true,
            _ => token.is_word(),
        }
    }

    /// Closes the heads whose body has ended, and returns the role of the token that follows.
    #[inline(never)]
    fn end_statement(&mut self, next: Token) -> Token {
        self.end_expression();
        self.after = After::Head;
        while self.heads.len() > self.level.outer_heads as usize {
            let closed = self.heads.pop();
            match (closed.map(|it| it.head), next) {
                (Some(Head::If), Token::Else) => break,
                // The end of `do … while (a)` has no body, and so reads like a call.
                (Some(Head::Do), Token::While) => {
                    self.level.expression.next_brace = NextBrace::Block;
                    return Token::Ident;
                }
                _ => {}
            }
        }
        next
    }

    #[inline(never)]
    fn open_head(&mut self, head: Head, after: After) -> Result<After, Fault> {
        let labels = self.open_labels().saturating_add(u16::from(head == Head::Label));
        self.heads.push(OpenHead { head, labels });
        self.check_nesting()?;
        Ok(after)
    }

    #[inline(always)]
    fn open(&mut self, token: Token, next: &TokenAndSpan) -> Result<After, Fault> {
        use Token::*;
        let bracket = match (self.previous, token) {
            (If | While | With | Switch | Catch, LParen) => Bracket::Head,
            (For, LParen) => Bracket::For { semicolons: 0 },
            (Async, LParen) => Bracket::AfterAsync,
            (_, LBrace) => self.open_brace(next.had_line_break),
            _ => Bracket::Plain,
        };
        if token != LBrace && token != TemplateMiddle {
            self.link()?;
        }
        let inner = Level {
            bracket,
            start: offset(next.span.hi),
            outer_heads: self.heads.len() as u32,
            outer_nesting: self.nesting_without_heads() + 1,
            ..Level::default()
        };
        self.outer_levels.push(mem::replace(&mut self.level, inner));
        self.check_nesting()?;
        Ok(if token == LBrace { After::Head } else { After::Operator })
    }

    fn open_brace(&mut self, on_new_line: bool) -> Bracket {
        let in_object = self.level.bracket == Bracket::Object;
        match self.previous {
            Token::Arrow => Bracket::ArrowBody,
            Token::RParen if self.after == After::Operand => {
                match mem::take(&mut self.level.expression.next_brace) {
                    NextBrace::Body => Bracket::FunctionBody,
                    // `f() ⏎ {}` is a method in an object, and elsewhere a call and a block.
                    NextBrace::Unknown if in_object || !on_new_line => Bracket::FunctionBody,
                    NextBrace::Unknown | NextBrace::Block => Bracket::Plain,
                }
            }
            Token::Colon if in_object => Bracket::Object,
            Token::Return if !on_new_line => Bracket::Object,
            other if self.after == After::Operator && !other.is_word() => Bracket::Object,
            _ => Bracket::Plain,
        }
    }

    #[inline(always)]
    fn close(&mut self) -> Result<After, Fault> {
        self.end_expression();
        let Some(outer) = self.outer_levels.pop() else {
            return Ok(After::Operand);
        };
        let inner = mem::replace(&mut self.level, outer);
        self.last_closed = inner.bracket;
        self.heads.truncate(inner.outer_heads as usize);
        // A chain goes on through brackets: `(a + b) + c`.
        let chain = &mut self.level.expression.operand_chain;
        *chain = inner.longest_chain.max(*chain);
        match inner.bracket {
            Bracket::For { semicolons: 1 } => Err(Fault::MissingSemicolon),
            Bracket::For { .. } | Bracket::Head => Ok(After::Head),
            _ => Ok(After::Operand),
        }
    }

    #[inline(always)]
    fn end_expression(&mut self) -> After {
        self.end_chain();
        self.level.expression = Expression::default();
        After::Operator
    }

    #[inline(always)]
    fn end_chain(&mut self) {
        let Level { expression, longest_chain, .. } = &mut self.level;
        *longest_chain = expression.left_chain.max(expression.operand_chain).max(*longest_chain);
        expression.left_chain = 0;
        expression.operand_chain = 0;
    }

    fn semicolon(&mut self) -> After {
        if let Bracket::For { semicolons } = &mut self.level.bracket {
            *semicolons = semicolons.saturating_add(1);
        }
        After::Semicolon
    }

    #[inline(always)]
    fn colon(&mut self) -> Result<After, Fault> {
        if self.level.expression.conditionals > 0 {
            self.level.expression.conditionals -= 1;
            self.level.expression.prefixes = 0;
            self.end_chain();
            Ok(After::Operator)
        } else if self.may_be_label {
            self.open_head(Head::Label, After::Head)
        } else {
            self.end_expression();
            Ok(After::Head)
        }
    }

    fn question_mark(&mut self) -> Result<After, Fault> {
        self.level.expression.conditionals += 1;
        self.level.expression.right_nested += 1;
        self.check_nesting()
    }

    #[inline(always)]
    fn dot(&mut self) -> Result<After, Fault> {
        // swc reads `?.` as two tokens.
        if self.previous == Token::QuestionMark {
            self.level.expression.conditionals -= 1;
            self.level.expression.right_nested -= 1;
            self.after = After::Operand;
        }
        self.link()?;
        Ok(After::Operator)
    }

    /// Counts a member access, a call or a template that continues an operand.
    #[inline(always)]
    fn link(&mut self) -> Result<(), Fault> {
        self.level.expression.operand_chain += u32::from(self.after == After::Operand);
        check_chain(self.level.expression.operand_chain)
    }

    fn binary(&mut self) -> Result<After, Fault> {
        let expression = &mut self.level.expression;
        expression.prefixes = 0;
        let operand = mem::take(&mut expression.operand_chain);
        expression.left_chain = expression.left_chain.max(operand) + 1;
        check_chain(expression.left_chain)?;
        Ok(After::Operator)
    }

    fn prefix(&mut self) -> Result<After, Fault> {
        self.level.expression.prefixes += 1;
        self.check_nesting()
    }

    fn nest_right(&mut self) -> Result<After, Fault> {
        self.end_chain();
        self.level.expression.right_nested += 1;
        self.check_nesting()
    }

    fn nesting_without_heads(&self) -> u32 {
        let Level { outer_nesting, expression, .. } = &self.level;
        outer_nesting + expression.right_nested + expression.prefixes
    }

    /// How many constructs are open.
    pub fn nesting(&self) -> u32 {
        self.nesting_without_heads() + self.heads.len() as u32
    }

    fn check_nesting(&self) -> Result<After, Fault> {
        if self.nesting() > MAX_NESTING { Err(Fault::TooDeep) } else { Ok(After::Operator) }
    }
}

fn check_chain(links: u32) -> Result<(), Fault> {
    if links > MAX_CHAIN { Err(Fault::TooLong) } else { Ok(()) }
}

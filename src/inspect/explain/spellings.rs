//! A script and the IR's uses of strings in; the places where the script spells them out.
//! The IR keeps only an offset near each use, so the exact places come from swc's tokens.

use std::{borrow::Cow, ops::Range};

use rustc_hash::FxHashMap;
use swc_common::BytePos;
use swc_ecma_ast::{EsVersion, Expr, Lit};
use swc_ecma_parser::unstable::{Capturing, Token, TokenAndSpan};
use swc_ecma_parser::{Lexer, Parser, StringInput, Syntax};

use super::ir_lines::Use;
use crate::ir::{NO_LOCATION, Op, StringSite};
use crate::{frontend::syntax, pipeline::Snapshot};

/// How many bytes a bare word may be from a use, and still be taken for it.
const REACH: usize = 100;

pub struct Spelling {
    pub range: Range<usize>,
    pub id: u32,
    /// A literal or a property name. Any other word may be a local variable, which has no string.
    is_certain: bool,
}

/// In the order of the source.
pub fn find(snapshot: &Snapshot, uses: &[Use]) -> Vec<Spelling> {
    let mut candidates = candidates(snapshot);
    candidates.sort_by_key(|it| it.id);
    for usage in uses {
        let Some((at, reach)) = origin(snapshot, usage) else { continue };
        let after = candidates.partition_point(|it| (it.id, it.range.end) <= (usage.id, at));
        let distance = |it: &Spelling| {
            it.range.start.saturating_sub(at).max((at + 1).saturating_sub(it.range.end))
        };
        // In `a.a` the offset is that of the dot, so a tie goes to the later word.
        let neighbours = candidates.iter_mut().skip(after.saturating_sub(1)).take(2).rev();
        let near = neighbours.filter(|it| it.id == usage.id && distance(it) <= reach);
        if let Some(nearest) = near.min_by_key(|it| distance(it)) {
            nearest.is_certain = true;
        }
    }
    candidates.retain(|it| it.is_certain);
    candidates.sort_by_key(|it| it.range.start);
    candidates
}

/// The offset to search from, and how far. Nothing, if the compiler made the string up.
fn origin(snapshot: &Snapshot, usage: &Use) -> Option<(usize, usize)> {
    let function = &snapshot.functions[usage.function];
    let is_from_script = function.code.iter().take(1).all(|inst| inst.at != NO_LOCATION);
    let at = match usage.operand.instruction {
        Some(index) => function.code[index].at,
        None if usage.function > 0 && is_from_script => function.signature.at,
        None => NO_LOCATION,
    };
    let reach = match usage.operand.site {
        // These have the offset of the whole script or literal.
        StringSite::Immediate(Op::DeclareGlobal(_)) | StringSite::BufferKey => usize::MAX,
        _ => REACH,
    };
    (at != NO_LOCATION).then_some((at as usize, reach))
}

/// Every token whose text is in the table.
fn candidates(snapshot: &Snapshot) -> Vec<Spelling> {
    let ids: FxHashMap<_, _> = snapshot.table.entries().map(|it| (it.text, it.id.0)).collect();
    let (text, tokens) = (snapshot.text, tokens(snapshot.text));
    let mut found = Vec::new();
    for (index, (token, range)) in tokens.iter().enumerate() {
        let mut add = |range: Range<usize>, value: &[u8], is_certain| {
            if let Some(&id) = ids.get(value) {
                found.push(Spelling { range, id, is_certain });
            }
        };
        let Some(raw) = text.get(range.clone()) else { continue };
        let kind_at = |index: usize| tokens.get(index).map(|(token, _)| *token);
        let around = (kind_at(index.wrapping_sub(1)), kind_at(index + 1));
        match token {
            Token::Str
            | Token::NoSubstitutionTemplateLiteral
            | Token::TemplateHead
            | Token::TemplateMiddle
            | Token::TemplateTail => {
                if let Some(value) = literal_value(raw)
                    && (*token == Token::Str || !value.is_empty())
                {
                    add(range.clone(), &value, true);
                }
            }
            Token::Regex => {
                let slash = range.start + raw.rfind('/').unwrap_or(0);
                for part in [range.start + 1..slash, slash + 1..range.end] {
                    if let Some(value) = text.get(part.clone()).filter(|value| !value.is_empty()) {
                        add(part, value.as_bytes(), true);
                    }
                }
            }
            _ if token.is_word() && around.0 == Some(Token::Hash) => {
                add(range.start - 1..range.end, format!("#{raw}").as_bytes(), true)
            }
            _ if token.is_word() => add(range.clone(), raw.as_bytes(), is_property(around)),
            _ => {}
        }
    }
    found
}

fn is_property(around: (Option<Token>, Option<Token>)) -> bool {
    matches!(
        around,
        (Some(Token::Dot), _) | (Some(Token::LBrace | Token::Comma), Some(Token::Colon))
    )
}

/// Only the parser can tell a regex from a division, so the tokens are caught as it reads them.
fn tokens(text: &str) -> Vec<(Token, Range<usize>)> {
    syntax::with_parser_stack(|| {
        let mut parser = Parser::new_from(Capturing::new(lexer(text)));
        // The script has compiled. If swc on its own objects, the tokens so far still serve.
        let _script_or_error = parser.parse_script();
        let offset = |position| syntax::offset(position) as usize;
        let with_range = |&TokenAndSpan { token, span, .. }| {
            // swc leaves out the `}` with which a template goes on.
            let brace = matches!(token, Token::TemplateMiddle | Token::TemplateTail);
            (token, offset(span.lo) - usize::from(brace)..offset(span.hi))
        };
        parser.input().iter().tokens().iter().map(with_range).collect()
    })
}

/// The WTF-8 of a string literal, or of a piece of a template with its delimiters.
fn literal_value(raw: &str) -> Option<Cow<'_, [u8]>> {
    let inside = raw.get(1..raw.len().checked_sub(if raw.ends_with("${") { 2 } else { 1 })?)?;
    if !inside.contains('\\') {
        return Some(inside.as_bytes().into());
    }
    let expression = if raw.starts_with(['"', '\'']) { raw.into() } else { format!("`{inside}`") };
    let value = match *Parser::new_from(lexer(&expression)).parse_expr().ok()? {
        Expr::Lit(Lit::Str(string)) => string.value,
        Expr::Tpl(mut template) => template.quasis.pop()?.cooked?,
        _ => return None,
    };
    Some(value.as_bytes().to_vec().into())
}

fn lexer(text: &str) -> Lexer<'_> {
    let input = StringInput::new(text, BytePos(1), BytePos(1 + text.len() as u32));
    Lexer::new(Syntax::Es(Default::default()), EsVersion::latest(), input, None)
}

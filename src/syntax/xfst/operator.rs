//! What each operator means, and how tightly it binds.

use super::token::{Arrow, Bracket, Infix, Level, Token};
use super::{Binary, Chain, Unary, excerpt};
use crate::fst::replace::{Direction, Strategy};
use crate::fst::{Side, Weight};
use crate::source::{Diagnostic, Span};

pub(super) fn arrow(text: &str) -> Arrow {
    let shaft = text.trim_matches(['(', ')']);
    let direction = match shaft {
        "<->" => Direction::Both,
        _ if shaft.contains('<') => Direction::Up,
        _ => Direction::Down,
    };
    let strategy = match shaft {
        "@->" | "<-@" => Strategy::LeftLongest,
        "@>" | "<@" => Strategy::LeftShortest,
        "->@" | "@<-" => Strategy::RightLongest,
        ">@" | "@<" => Strategy::RightShortest,
        _ => Strategy::Every,
    };
    Arrow { direction, strategy, optional: shaft != text }
}

pub(super) fn operator(text: &str, span: Span) -> Result<Token, Diagnostic> {
    use Side::{Lower, Upper};
    let chain = |level, chain| Token::Infix(level, Infix::Chain(chain));
    let binary = |level, binary| Token::Infix(level, Infix::Binary(binary));
    Ok(match text {
        ".o." | "∘" => chain(Level::Compose, Chain::Compose),
        ".O." => binary(Level::Compose, Binary::LenientCompose),
        ".x." | "×" => binary(Level::Compose, Binary::Cross),
        ".m>." => binary(Level::Compose, Binary::MergeRight),
        ".<m." => binary(Level::Compose, Binary::MergeLeft),
        "<>" | "∥" => binary(Level::Order, Binary::Shuffle),
        "<" | "≺" => binary(Level::Order, Binary::Precedes),
        ">" | "≻" => binary(Level::Order, Binary::Follows),
        "|" | "∪" | "∨" => chain(Level::Union, Chain::Union),
        "&" | "∩" | "∧" => chain(Level::Union, Chain::Intersect),
        "-" => chain(Level::Union, Chain::Subtract),
        ".P." => binary(Level::Union, Binary::PriorityUnion(Upper)),
        ".p." => binary(Level::Union, Binary::PriorityUnion(Lower)),
        ".-u." => binary(Level::Union, Binary::SubtractSide(Upper)),
        ".-l." => binary(Level::Union, Binary::SubtractSide(Lower)),
        "→" => binary(Level::Union, Binary::Implies),
        "↔" => binary(Level::Union, Binary::Equivalent),
        "/" => binary(Level::Ignore, Binary::Ignore),
        "./." => binary(Level::Ignore, Binary::IgnoreInside),
        "///" => binary(Level::Ignore, Binary::RightQuotient),
        r"\\\" => binary(Level::Ignore, Binary::LeftQuotient),
        r"/\/" => binary(Level::Ignore, Binary::InterleavingQuotient),
        "~" | "¬" => Token::Prefix(Unary::Complement),
        "$" => Token::Prefix(Unary::Contains),
        "$." => Token::Prefix(Unary::ContainsOne),
        "$?" => Token::Prefix(Unary::ContainsAtMostOne),
        "*" => Token::Postfix(Unary::Repeat(0, None)),
        "+" => Token::Postfix(Unary::Repeat(1, None)),
        ".u" | ".1" | "₁" => Token::Postfix(Unary::Project(Upper)),
        ".l" | ".2" | "₂" => Token::Postfix(Unary::Project(Lower)),
        ".i" | "⁻¹" => Token::Postfix(Unary::Invert),
        ".r" => Token::Postfix(Unary::Reverse),
        ".f" => Token::Postfix(Unary::EliminateFlags),
        "||" => Token::Contexts(Upper, Upper),
        "//" => Token::Contexts(Lower, Upper),
        r"\\" => Token::Contexts(Upper, Lower),
        r"\/" => Token::Contexts(Lower, Lower),
        r"\" => Token::Backslash,
        "`" => Token::Backquote,
        ":" => Token::Colon,
        "=>" => Token::Restricts,
        _ if text.starts_with('_') => Token::Slot,
        "..." => Token::Ellipsis,
        ".]" => Token::Close(Bracket::Dotted),
        "," => Token::Comma,
        ",," => Token::DoubleComma,
        "∈" => Token::In,
        "≠" => Token::Differs,
        _ => match text.split_once("::") {
            Some(("$", number)) => Token::Prefix(Unary::ContainsWeighted(weight(number, span)?)),
            Some((_, number)) => Token::Postfix(Unary::Weigh(weight(number, span)?)),
            None => Token::Postfix(power(text, span)?),
        },
    })
}

fn weight(number: &str, span: Span) -> Result<Weight, Diagnostic> {
    let weight = number.parse().ok().filter(|weight: &Weight| weight.is_finite());
    weight.ok_or_else(|| {
        Diagnostic::error(span, format!("the weight `{}` is too large", excerpt(number)))
    })
}

fn power(text: &str, span: Span) -> Result<Unary, Diagnostic> {
    let numbers = text.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty());
    let too_large = || Diagnostic::error(span, format!("`{}` repeats too often", excerpt(text)));
    let numbers: Vec<u64> =
        numbers.map(str::parse).collect::<Result<_, _>>().or(Err(too_large()))?;
    Ok(match numbers[..] {
        [0] if text.contains('<') => Unary::Never,
        [count] if text.contains('<') => Unary::Repeat(0, Some(count - 1)),
        [count] if text.contains('>') => Unary::Repeat(count.saturating_add(1), None),
        [count] => Unary::Repeat(count, Some(count)),
        [min, max] if min <= max => Unary::Repeat(min, Some(max)),
        _ => {
            let error = Diagnostic::error(span, format!("the range `{text}` runs backwards"));
            return Err(error.help("put the smaller number first"));
        }
    })
}

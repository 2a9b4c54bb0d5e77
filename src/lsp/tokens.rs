//! Semantic tokens. They have the protocol's standard types, which every theme has colours for.

use lsp_types::{
    SemanticToken, SemanticTokenModifier, SemanticTokenType as Type, SemanticTokens,
    SemanticTokensLegend,
};
use morfa::editor::{Highlight, Kind};

use super::positions::Lines;

const TYPES: [(Type, &[Kind]); 12] = [
    (Type::CLASS, &[Kind::Lexicon, Kind::Pattern]),
    (Type::FUNCTION, &[Kind::Definition]),
    (Type::ENUM, &[Kind::Set]),
    (Type::PARAMETER, &[Kind::Variable]),
    (Type::ENUM_MEMBER, &[Kind::Symbol]),
    (Type::MACRO, &[Kind::Flag, Kind::Feature]),
    (Type::PROPERTY, &[Kind::FilterTag]),
    (Type::NUMBER, &[Kind::Epsilon]),
    (Type::REGEXP, &[Kind::Escape]),
    (Type::STRING, &[Kind::Rule, Kind::File, Kind::Text]),
    (Type::KEYWORD, &[Kind::Keyword]),
    (Type::COMMENT, &[Kind::Comment]),
];

pub(super) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(|(name, _)| name).into(),
        token_modifiers: vec![SemanticTokenModifier::DECLARATION],
    }
}

/// Linear in the text, however long its lines.
pub(super) fn encode(highlights: &[Highlight], lines: &Lines) -> SemanticTokens {
    let (types, mut data) = (TYPES, Vec::new());
    // The line of the last token, and the bytes before it there.
    let (mut line, mut passed) = (1, 0);
    for each in highlights {
        let Some(token_type) = types.iter().position(|(_, kinds)| kinds.contains(&each.kind))
        else {
            continue;
        };
        let [before, through] =
            [each.range.start, each.range.end].map(|offset| lines.before(each.line, offset));
        data.push(SemanticToken {
            delta_line: (each.line - line) as u32,
            delta_start: lines.unit().count(&before[if each.line == line { passed } else { 0 }..]),
            length: lines.unit().count(&through[before.len()..]),
            token_type: token_type as u32,
            token_modifiers_bitset: each.defines.into(),
        });
        (line, passed) = (each.line, before.len());
    }
    SemanticTokens { result_id: None, data }
}

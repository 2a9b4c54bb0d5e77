//! The marks of a twolc file.

use hashbrown::HashMap;

use super::{Kind, Marks};
use crate::source::FileId;
use crate::syntax::ParseOptions;
use crate::syntax::twolc::{self, Centre, Expression, Pair, Word};

struct Reader<'a> {
    marks: Marks,
    /// The sets and definitions, and within a rule its variables.
    names: HashMap<&'a str, Kind>,
}

pub(super) fn read(text: &str, file: FileId, options: ParseOptions) -> Marks {
    let tree = match twolc::parse(text, file, options) {
        Ok(tree) => tree,
        Err(errors) => {
            return Marks {
                errors: errors.iter().filter_map(|error| error.span).collect(),
                ..Marks::default()
            };
        }
    };
    let mut reader = Reader { marks: Marks::default(), names: HashMap::new() };
    let declared = tree.alphabet.iter().flatten().flat_map(|(lexical, surface)| [lexical, surface]);
    for word in declared.chain(&tree.diacritics) {
        reader.marks.add_symbol(word.span, word.written, &word.symbol(), true);
    }
    reader.names.extend(tree.definitions.iter().map(|(name, _)| (name.written, Kind::Definition)));
    reader.names.extend(tree.sets.iter().map(|(name, _)| (name.written, Kind::Set)));
    for (name, members) in &tree.sets {
        reader.marks.add_section(name.span, name.span, Kind::Set, name.written);
        members.iter().for_each(|member| reader.word(member));
    }
    for (name, body) in &tree.definitions {
        reader.marks.add_section(name.span, name.span, Kind::Definition, name.written);
        reader.expression(body);
    }
    tree.rules.iter().for_each(|rule| reader.rule(rule));
    let mut marks = reader.marks;
    for section in &mut marks.sections {
        let rest = text[section.extent.end as usize..].split(['\n', '!']).next().unwrap_or("");
        section.extent.end += rest.find(';').map_or(0, |at| at as u32 + 1);
    }
    marks.sections.sort_by_key(|section| section.extent);
    marks
}

impl<'a> Reader<'a> {
    fn rule(&mut self, rule: &twolc::Rule<'a>) {
        self.marks.add_section(rule.span, rule.span, Kind::Rule, rule.name);
        let variables = || rule.blocks.iter().flat_map(|block| &block.variables);
        for (name, values) in variables() {
            self.marks.add_name(name.span, Kind::Variable, name.written, true);
            values.iter().for_each(|value| self.word(value));
        }
        let outside = self.names.clone();
        self.names.extend(variables().map(|(name, _)| (name.written, Kind::Variable)));
        match &rule.centre {
            Centre::Pairs(pairs) => pairs.iter().for_each(|pair| self.pair(pair)),
            Centre::Strings(strings) => self.expression(strings),
        }
        for context in rule.contexts.iter().chain(&rule.exceptions) {
            self.expression(&context.left);
            self.expression(&context.right);
        }
        self.names = outside;
    }

    fn expression(&mut self, expression: &Expression<'a>) {
        match expression {
            Expression::Pair(pair) => self.pair(pair),
            Expression::Sequence(parts) => parts.iter().for_each(|part| self.expression(part)),
            Expression::Chain(first, rest) => {
                self.expression(first);
                rest.iter().for_each(|(_, operand)| self.expression(operand));
            }
            Expression::Unary(_, operand) => self.expression(operand),
        }
    }

    fn pair(&mut self, pair: &Pair<'a>) {
        pair.lexical
            .iter()
            .chain(pair.surface.iter().filter(|_| !pair.bare))
            .for_each(|word| self.word(word));
    }

    fn word(&mut self, word: &Word<'a>) {
        match self.names.get(word.written) {
            Some(&kind) => _ = self.marks.add_name(word.span, kind, word.written, false),
            None if word.written == ".#." => self.marks.add(word.span, Kind::Keyword),
            None => self.marks.add_symbol(word.span, word.written, &word.symbol(), false),
        }
        self.marks.extend_section(word.span);
    }
}

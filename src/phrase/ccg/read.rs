//! Reads NLTK's notation for lexicons: `:- S, NP`, `TV :: (S\NP)/NP` and `eats => TV`.

use std::sync::Arc;

use hashbrown::HashMap;
use pest::Parser as _;

use super::Lexicon;
use super::category::{Category, Functor, Slash};
use crate::source::{Diagnostic, FileId, Span, nearest_name};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/ccg.pest"]
struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// Bounds the recursion over categories, and families that double in size at each line.
const MAX_PARTS: usize = 200;

struct Reader<'a> {
    file: FileId,
    /// Where none is declared, any name is a primitive.
    primitives: Vec<&'a str>,
    families: HashMap<&'a str, Category>,
}

impl Lexicon {
    /// `starts`, if there are any, replace the first primitive as what a sentence must be. The
    /// lexicon is of use only if no error was added to `diagnostics`.
    pub(crate) fn read(
        file: FileId,
        text: &str,
        starts: &[String],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let lines = Grammar::parse(Rule::file, text).expect("`stray` takes any line");
        let declarations = lines.clone().filter(|line| line.as_rule() == Rule::primitives);
        let primitives = declarations.flat_map(Pair::into_inner).map(|name| name.as_str());
        let mut reader =
            Reader { file, primitives: primitives.collect(), families: HashMap::new() };
        let mut lexicon = Self::default();
        diagnostics.extend(lines.filter_map(|line| reader.line(line, &mut lexicon).err()));
        if lexicon.entries.is_empty() && diagnostics.is_empty() {
            diagnostics.push(Diagnostic::error(Span::new(file, 0, 0), "the lexicon has no words"));
        }
        for start in starts {
            let pair =
                Grammar::parse(Rule::lone_category, start).ok().and_then(|mut all| all.next());
            match pair.and_then(|pair| reader.category(pair).ok()) {
                Some(goal) => lexicon.goals.push(goal),
                None => diagnostics
                    .push(Diagnostic::unplaced(format!("`{start}` is no category of the lexicon"))),
            }
        }
        if starts.is_empty() {
            lexicon.goals.push(Category::atom(reader.primitives.first().unwrap_or(&"S")));
        }
        lexicon
    }
}

/// What stands so far inside one pair of brackets.
#[derive(Default)]
struct Group<'a> {
    category: Option<Category>,
    slash: Option<&'a str>,
}

impl Group<'_> {
    /// Slashes group to the left. None if a slash is missing.
    fn push(&mut self, argument: Category) -> Option<&Category> {
        let category = match self.category.take() {
            None => argument,
            Some(result) => {
                let written = self.slash.take()?;
                let slash = if written.starts_with('/') { Slash::Forward } else { Slash::Backward };
                let composes = !written.contains('.');
                Category::Functor(Arc::new(Functor { result, slash, argument, composes }))
            }
        };
        Some(self.category.insert(category))
    }

    fn finish(self) -> Option<Category> {
        self.category.filter(|_| self.slash.is_none())
    }
}

impl<'a> Reader<'a> {
    fn error(&self, pair: &Pair<'_>, problem: &str) -> Diagnostic {
        let (start, text) = (pair.as_span().start(), pair.as_str().trim_end());
        let text = &text[..text.floor_char_boundary(60)];
        Diagnostic::error(
            Span::new(self.file, start, start + text.len()),
            format!("`{text}` {problem}"),
        )
    }

    fn line(&mut self, line: Pair<'a>, lexicon: &mut Lexicon) -> Result<(), Diagnostic> {
        let mut parts = line.clone().into_inner();
        match (line.as_rule(), parts.next(), parts.next()) {
            (Rule::family, Some(name), Some(category)) => {
                let category = self.category(category)?;
                if self.families.insert(name.as_str(), category).is_some() {
                    return Err(self.error(&name, "is defined twice"));
                }
            }
            (Rule::entry, Some(word), Some(category)) => {
                let category = self.category(category)?;
                let terminal = lexicon.terminals.intern(word.as_str()) as usize;
                lexicon.entries.resize(lexicon.terminals.names.len(), Vec::new());
                if !lexicon.entries[terminal].contains(&category) {
                    lexicon.entries[terminal].push(category);
                }
            }
            (Rule::stray, ..) => {
                let help = "a line is `:- S, NP`, `Family :: category` or `word => category`";
                return Err(self.error(&line, "cannot be read").help(help));
            }
            _ => {}
        }
        Ok(())
    }

    fn category(&self, whole: Pair<'_>) -> Result<Category, Diagnostic> {
        if whole.as_str().trim_end() == "conj" && !self.families.contains_key("conj") {
            return Ok(Category::coordinator());
        }
        let unpaired = || self.error(&whole, "has a bracket with no partner");
        let lacking = || self.error(&whole, "lacks a category beside a slash or in brackets");
        let (mut group, mut outer) = (Group::default(), Vec::new());
        for token in whole.clone().into_inner() {
            let operand = match token.as_rule() {
                Rule::open => {
                    outer.push(std::mem::take(&mut group));
                    continue;
                }
                Rule::slash if group.category.is_none() || group.slash.is_some() => {
                    return Err(lacking());
                }
                Rule::slash => {
                    group.slash = Some(token.as_str());
                    continue;
                }
                Rule::close => {
                    let enclosing = outer.pop().ok_or_else(unpaired)?;
                    std::mem::replace(&mut group, enclosing).finish().ok_or_else(lacking)?
                }
                _ => self.atom(token)?,
            };
            let category =
                group.push(operand).ok_or_else(|| self.error(&whole, "lacks a slash"))?;
            if category.parts().len() > MAX_PARTS {
                return Err(self.error(&whole, &format!("has over {MAX_PARTS} parts")));
            }
        }
        if !outer.is_empty() {
            return Err(unpaired());
        }
        let category = group.finish().ok_or_else(lacking)?;
        if category.parts().contains(&&Category::Variable) && !category.is_coordinator() {
            let help = "a variable serves only in `(X\\X)/X` and `(X/X)\\X`; \
                        a primitive `X` must be declared after `:-`";
            return Err(self.error(&whole, "has a variable but is no coordinator").help(help));
        }
        Ok(category)
    }

    fn atom(&self, atom: Pair<'_>) -> Result<Category, Diagnostic> {
        let mut names = atom.clone().into_inner().map(|name| name.as_str());
        let name = names.next().unwrap_or("");
        let declared = self.primitives.contains(&name);
        let variable = (!declared && ["X", "var"].contains(&name)).then_some(Category::Variable);
        match self.families.get(name).cloned().or(variable) {
            Some(category) if names.len() == 0 => Ok(category),
            Some(_) => Err(self.error(&atom, "has features, which only a primitive may have")),
            None if declared || self.primitives.is_empty() => {
                Ok(Category::Atom { name: name.into(), features: names.map(Arc::from).collect() })
            }
            None => {
                let known = self.primitives.iter().chain(self.families.keys()).copied();
                let help = match nearest_name(name, known) {
                    Some(near) => format!("did you mean `{near}`?"),
                    None => "declare it after `:-`".to_owned(),
                };
                Err(self.error(&atom, "is no primitive, and no family defined above").help(help))
            }
        }
    }
}

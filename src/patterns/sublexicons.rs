//! From the automaton of `PATTERNS` to sub-lexicons of entries.

use hashbrown::HashMap;

use super::expansion::{Agreement, Call, Expander, too_large};
use super::letters::{Letters, Morph};
use super::{Filter, Grammar};
use crate::fst::{StateId, Sym};
use crate::lexicon::{Continuation, Entry, Lexicon, Stored, Sublexicon};
use crate::source::{Diagnostic, Span};

/// A sub-lexicon that is not one of the automaton's states.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Further {
    /// The entries of a letter, under their own lexicon's name.
    Letter(Sym, StateId),
    /// A regex, which cannot be in one entry with the flags before it.
    Regex(u32, Span, StateId),
}

struct Writer<'a> {
    letters: &'a Letters,
    lexicon: Lexicon,
    state_count: usize,
    further: Vec<Further>,
    numbers: HashMap<Further, usize>,
}

impl Expander<'_> {
    /// Each state is a sub-lexicon, with the entries of its arcs' letters. Linear in those.
    pub(crate) fn lexicon(&mut self, agreement: Agreement) -> Result<Lexicon, Diagnostic> {
        let call = Call {
            pattern: Grammar::ROOT,
            filter: Filter::default(),
            kept_sides: [true; 2],
            agreement,
        };
        let (root, span) = (self.expand(call)?, self.grammar.patterns[Grammar::ROOT].span);
        self.budget
            .check(root.size.saturating_mul(size_of::<Entry>()))
            .map_err(|cause| too_large(cause, span))?;
        let (letters, net) = (&self.letters, &root.net);
        let (lexicon, further, numbers) = Default::default();
        let mut writer =
            Writer { letters, lexicon, state_count: net.state_count(), further, numbers };
        let unwritten = Span::before;
        for state in net.states() {
            for arc in net.arcs(state) {
                let letter = letters.get(arc.upper);
                let Some(origin) = &letter.origin else {
                    letter.morphs.iter().for_each(|morph| writer.add_morph(morph, arc.target));
                    continue;
                };
                let next = writer.continuation(Further::Letter(arc.upper, arc.target));
                writer.add_link(unwritten(origin.mention), next);
            }
            if net.is_final(state) {
                writer.add_link(unwritten(span), Continuation::End);
            }
            writer.end_sublexicon(String::new(), span);
        }
        while let Some(&further) =
            writer.further.get(writer.lexicon.sublexicons.len() - net.state_count())
        {
            match further {
                Further::Letter(label, target) => {
                    let letter = letters.get(label);
                    letter.morphs.iter().for_each(|morph| writer.add_morph(morph, target));
                    let origin = letter.origin.as_ref();
                    let (name, header) = origin.map_or((String::new(), span), |origin| {
                        (origin.name.clone(), origin.header)
                    });
                    writer.end_sublexicon(name, header);
                }
                Further::Regex(regex, span, target) => {
                    let (next, stored) = (Continuation::To(target.bits()), Stored::Regex(regex));
                    writer.lexicon.entries.push(Entry {
                        span: unwritten(span),
                        weight: 0.0,
                        next,
                        stored,
                    });
                    writer.end_sublexicon(String::new(), span);
                }
            }
        }
        let mut lexicon = writer.lexicon;
        lexicon.pools = vec![self.letters.strings.pool().to_vec()];
        lexicon.patterns = Some(std::mem::take(&mut self.flag_meanings));
        lexicon.note_first_uses(self.symbols.len());
        let is_multichar = |symbol: &&Sym| self.symbols.name(**symbol).starts_with(['<', '{']);
        let first_use = |&symbol: &Sym| {
            Some((
                symbol,
                lexicon.entries
                    [lexicon.first_uses[symbol.index()].into_iter().flatten().min()? as usize]
                    .span,
            ))
        };
        lexicon.declared = lexicon.used.iter().filter(is_multichar).filter_map(first_use).collect();
        Ok(lexicon)
    }
}

impl Writer<'_> {
    fn continuation(&mut self, further: Further) -> Continuation {
        let number = *self.numbers.entry(further).or_insert_with(|| {
            self.further.push(further);
            self.further.len() - 1
        });
        Continuation::To((self.state_count + number) as u32)
    }

    fn add_link(&mut self, span: Span, next: Continuation) {
        let stored = Stored::Pairs { pool: 0, start: 0, end: 0 };
        self.lexicon.entries.push(Entry { span, weight: 0.0, next, stored });
    }

    fn add_morph(&mut self, morph: &Morph, target: StateId) {
        let pairs = self.letters.strings.range(morph.pairs);
        let mut stored =
            Stored::Pairs { pool: 0, start: pairs.start as u32, end: pairs.end as u32 };
        let mut next = Continuation::To(target.bits());
        match morph.regex {
            Some(regex) if pairs.is_empty() => stored = Stored::Regex(regex),
            Some(regex) => next = self.continuation(Further::Regex(regex, morph.span, target)),
            None => {}
        }
        self.lexicon.entries.push(Entry { span: morph.span, weight: morph.weight, next, stored });
    }

    fn end_sublexicon(&mut self, name: String, span: Span) {
        let Lexicon { sublexicons, entries, .. } = &mut self.lexicon;
        let start = sublexicons.last().map_or(0, |last| last.sections[0].end);
        sublexicons.push(Sublexicon {
            name,
            span,
            sections: std::iter::once(start..entries.len()).collect(),
        });
    }
}

//! Two-level rules between the steps of a build.

use std::path::Path;
use std::sync::Arc;

use super::{Text, adopt, only, step, unwritten};
use crate::api::{Compiler, Loaded, Transducer};
use crate::compile::Context;
use crate::compile::graph::Op;
use crate::compile::twolc::{self, Carried};
use crate::fst::Net;
use crate::report::Error;
use crate::twolevel;

/// The checked rules of one twolc text, or some of them. As a file they stand alone, have a version,
/// and may be a stage of a cascade. They are read as HFST reads them.
#[derive(Clone, Debug)]
pub struct TwoLevelRules(Carried);

/// Why rules do not accept a string of pairs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rejection {
    /// The rule's name, or `None` if no rule knows the pair.
    pub rule: Option<String>,
    /// How many pairs come before the place at which it is broken.
    pub position: usize,
}

impl TwoLevelRules {
    /// Checks a twolc text.
    pub fn compile(compiler: &Compiler, text: Text) -> Result<Loaded<Self>, Error> {
        let mut cx = compiler.context()?;
        cx.options.budget.clone().run(|| {
            let name = text.name.display().to_string();
            let carried = text.add(&mut cx).and_then(|file| {
                Ok(Carried {
                    file: name,
                    resolve_left_conflicts: cx.options.resolve_left_conflicts,
                    reversed: false,
                    rules: (0..twolc::compile(&mut cx, file)?.rules.len()).collect(),
                    source: cx.sources.text(file).to_string(),
                })
            });
            let (carried, warnings) = cx.conclude(carried)?;
            Ok(Loaded { value: Self(carried), warnings, files: Vec::new() })
        })
    }

    /// Reads what [`Self::to_bytes`] wrote, or gives `None` for any other kind of content. Messages call the file `name`.
    pub fn from_bytes(name: &Path, bytes: &[u8]) -> Result<Option<Self>, Error> {
        Carried::recognises(bytes).then(|| Carried::from_bytes(name, bytes).map(Self)).transpose()
    }

    /// The content of their file.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.0.to_bytes()
    }

    /// The same rules for words that are spelt backwards.
    #[must_use]
    pub fn reverse(&self) -> Self {
        Self(Carried { reversed: !self.0.reversed, ..self.0.clone() })
    }

    /// Each rule on its own.
    pub fn split(&self) -> Vec<Self> {
        self.0
            .rules
            .iter()
            .map(|&number| Self(Carried { rules: vec![number], ..self.0.clone() }))
            .collect()
    }

    /// The intersecting composition of `lexicon` with the rules. The warnings are about the two together.
    pub fn apply(
        &self,
        compiler: &Compiler,
        lexicon: Transducer,
    ) -> Result<Loaded<Transducer>, Error> {
        let made = step(compiler, |cx| {
            let (fst, span) = (adopt(cx, vec![lexicon]).remove(0), unwritten(cx));
            let lexicon = cx.graph.add(Op::Constant(Arc::new(fst)), Vec::new(), span);
            // A reversed result is left as the mirror image of a minimal one.
            Ok(vec![self.0.apply(cx, Some(lexicon))?])
        });
        only(made)
    }

    /// A net for each rule, with its name, as hfst-twolc makes them. That can take long.
    pub fn transducers(&self, compiler: &Compiler) -> Result<Vec<(String, Transducer)>, Error> {
        let mut cx = compiler.context()?;
        let budget = cx.options.budget.clone();
        let (nets, _) = budget.run(|| {
            let nets = self.0.nets(&mut cx);
            cx.conclude(nets)
        })?;
        let named = |(name, fst)| {
            (
                name,
                Transducer {
                    net: Net { fst, symbols: cx.symbols.clone() },
                    budget: budget.clone(),
                },
            )
        };
        Ok(nets.into_iter().map(named).collect())
    }

    /// The names of the symbols that the rules know.
    pub fn symbols(&self, compiler: &Compiler) -> Result<Vec<String>, Error> {
        let mut cx = compiler.context()?;
        let rules = self.compiled(&mut cx)?;
        let known = rules.symbols().into_iter().filter(|symbol| symbol.is_ordinary());
        Ok(known.map(|symbol| cx.symbols.name(symbol).to_owned()).collect())
    }

    /// For each string of lexical and surface symbols, what rejects it. The empty name is a zero.
    pub fn judge(
        &self,
        compiler: &Compiler,
        strings: &[Vec<(String, String)>],
    ) -> Result<Vec<Vec<Rejection>>, Error> {
        let mut cx = compiler.context()?;
        let rules = self.compiled(&mut cx)?;
        let judge = |string: &Vec<(String, String)>| {
            let mut pairs = Vec::from_iter(string.iter().map(|(lexical, surface)| {
                (cx.symbols.intern(lexical), cx.symbols.intern(surface))
            }));
            let last = pairs.len().saturating_sub(1);
            if self.0.reversed {
                pairs.reverse();
            }
            let rejection = |found: twolevel::Rejection<'_>| Rejection {
                rule: found.rule.map(|(rule, _)| rule.name.clone()),
                position: if self.0.reversed {
                    last.saturating_sub(found.position)
                } else {
                    found.position
                },
            };
            rules.judge(&pairs).into_iter().map(rejection).collect()
        };
        Ok(strings.iter().map(judge).collect())
    }

    fn compiled(&self, cx: &mut Context) -> Result<Arc<twolevel::Rules>, Error> {
        cx.options.budget.clone().run(|| {
            let compiled = self.0.compile(cx);
            Ok(cx.conclude(compiled)?.0.0)
        })
    }
}

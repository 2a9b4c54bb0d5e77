//! A compiled net, ready for lookup.

use std::fmt;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use super::image::{Fault, Image, Storage, VERSION};
use super::search::{Spares, Tables};
use super::{Direction, LookupOptions, Results, Searcher};
use crate::report::Error;
use crate::symbols::{Side, TagSet};

/// A compiled morphology that analyzes and generates. Threads can share one.
///
/// ```no_run
/// use morfa::{Analyzer, Direction, LookupOptions};
///
/// let spanish = Analyzer::load("spanish.morfa")?;
/// for reading in spanish.analyze("canto").iter() {
///     println!("{}\t{}", reading.output, reading.weight);
/// }
/// let mut best = spanish.searcher(Direction::Generate, LookupOptions::default().limit(1));
/// assert!(best.look_up("canto+Noun+Masc+Sing").outputs().eq(["canto"]));
/// # Ok::<(), morfa::Error>(())
/// ```
pub struct Analyzer {
    pub(crate) image: Arc<Image>,
    /// By direction, and made on first use.
    tables: [OnceLock<Tables>; 2],
    /// By direction: the memory of searchers that have ended.
    spares: [Spares; 2],
    tags: OnceLock<TagSet>,
}

impl Analyzer {
    /// Reads a `.morfa` file into memory. What later happens to the file changes no answer.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is of another kind or a later version, or is damaged. It is
    /// checked here, in linear time, so that no lookup can fail.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let bytes = std::fs::read(path).map_err(|cause| Error::io("read", path, &cause))?;
        Self::open(Storage::Owned(bytes), &format!("`{}`", path.display()))
    }

    /// Copies the content of a `.morfa` file, and checks it as [`Self::load`] does.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::open(Storage::Owned(bytes.to_vec()), "the net")
    }

    /// As [`Self::from_bytes`] with no copy, for a net built in with [`include_bytes!`].
    pub fn from_static(bytes: &'static [u8]) -> Result<Self, Error> {
        Self::open(Storage::Borrowed(bytes), "the net")
    }

    /// The content of the `.morfa` file.
    pub fn as_bytes(&self) -> &[u8] {
        self.image.bytes()
    }

    /// The analyses of a written word, with the default options.
    pub fn analyze(&self, word: &str) -> Results {
        self.searcher(Direction::Analyze, LookupOptions::default()).look_up(word).clone()
    }

    /// The written words for an analysis, with the default options.
    pub fn generate(&self, analysis: &str) -> Results {
        self.searcher(Direction::Generate, LookupOptions::default()).look_up(analysis).clone()
    }

    /// For lookups with options, or many of them: a searcher reuses its memory.
    pub fn searcher(&self, direction: Direction, options: LookupOptions) -> Searcher<'_> {
        let tables =
            self.tables[direction as usize].get_or_init(|| Tables::new(&self.image, direction));
        Searcher::new(&self.image, direction, tables, &self.spares[direction as usize], options)
    }

    /// The names of the symbols that the net knows, on either side, in byte order.
    pub fn alphabet(&self) -> impl Iterator<Item = &str> {
        self.image.alphabet.named().map(|symbol| self.image.alphabet.name(symbol))
    }

    /// What tells the lemma of an analysis from its tags.
    pub fn tags(&self) -> &TagSet {
        self.tags.get_or_init(|| TagSet::new(self.symbols_on(Side::Upper)))
    }

    /// The names of the letters and multichar symbols that some arc has on `side`, in byte order.
    pub(crate) fn symbols_on(&self, side: Side) -> Vec<&str> {
        let alphabet = &self.image.alphabet;
        let mut symbols =
            Vec::from_iter(self.image.plain().pairs().map(|pair| pair[side as usize]));
        symbols.sort_unstable();
        symbols.dedup();
        symbols.retain(|&symbol| {
            alphabet.named().contains(&symbol) && alphabet.flag(symbol).is_none()
        });
        symbols.into_iter().map(|symbol| alphabet.name(symbol)).collect()
    }

    pub(crate) fn new(image: impl Into<Arc<Image>>) -> Self {
        let image = image.into();
        Self {
            image,
            tables: Default::default(),
            spares: Default::default(),
            tags: OnceLock::new(),
        }
    }

    /// `name` is what messages call the net.
    pub(crate) fn open(bytes: Storage, name: &str) -> Result<Self, Error> {
        Image::open(bytes).map(Self::new).map_err(|fault| match fault {
            Fault::Foreign => Error::new(format!("{name} is not a .morfa file")),
            Fault::Version(version) => Error::other_version(name, version, VERSION),
            Fault::Damaged(how) => damaged(name, how),
        })
    }
}

pub(crate) fn damaged(name: &str, how: &str) -> Error {
    Error::new(format!("{name} is damaged: {how}"))
        .with_help("compile it again, or fetch a fresh copy")
}

/// Cheap: the two share the net.
impl Clone for Analyzer {
    fn clone(&self) -> Self {
        Self::new(self.image.clone())
    }
}

impl fmt::Debug for Analyzer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Analyzer").field("bytes", &self.as_bytes().len()).finish_non_exhaustive()
    }
}

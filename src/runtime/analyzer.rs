//! A compiled net, ready for lookup.

use std::fmt;
use std::fs::File;
use std::path::Path;
use std::sync::OnceLock;

use memmap2::MmapOptions;

use super::image::{Fault, Image, MAGIC, Storage, VERSION};
use super::search::Tables;
use super::{Direction, LookupOptions, Results, Searcher};
use crate::fst::{Fst, Symbols};
use crate::source::{Error, write_atomically};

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
    image: Image,
    /// By direction, and made on first use.
    tables: [OnceLock<Tables>; 2],
}

impl Analyzer {
    /// Reads a `.morfa` file.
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

    /// As [`Self::load`] without the copy, which for a large net takes longer than the checks.
    ///
    /// Another program that overwrites the file in place can then crash this one, so it is for
    /// the command line alone. Morfa replaces files by renaming, which does no harm.
    pub(crate) fn map(path: &Path) -> Result<Self, Error> {
        const LEAST_MAPPED: u64 = 4 << 20;
        let is_large = |file: &File| file.metadata().is_ok_and(|about| about.len() >= LEAST_MAPPED);
        let file = path.is_file().then(|| File::open(path).ok()).flatten().filter(is_large);
        // SAFETY: the map is only read, and the file is taken to stay as it is: see above.
        match file.and_then(|file| unsafe { MmapOptions::new().populate().map(&file) }.ok()) {
            Some(map) => Self::open(Storage::Mapped(map), &format!("`{}`", path.display())),
            None => Self::load(path),
        }
    }

    /// Copies the content of a `.morfa` file, and checks it as [`Self::load`] does.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::open(Storage::Owned(bytes.to_vec()), "the net")
    }

    /// As [`Self::from_bytes`] with no copy, for a net built in with [`include_bytes!`].
    pub fn from_static(bytes: &'static [u8]) -> Result<Self, Error> {
        Self::open(Storage::Static(bytes), "the net")
    }

    /// Writes a `.morfa` file, whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        write_atomically(path.as_ref(), self.as_bytes())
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
        Searcher::new(&self.image, direction, tables, options)
    }

    /// Whether a file that begins with `head` claims to be a `.morfa` file.
    pub(crate) fn recognises(head: &[u8]) -> bool {
        head.starts_with(MAGIC)
    }

    /// `fst` is trimmed, and as a rule minimal.
    pub(crate) fn from_fst(fst: &Fst, symbols: &Symbols) -> Result<Self, Error> {
        Image::build(fst, symbols).map(Self::new)
    }

    /// The net that this was made from, with its alignment, flags, weights and alphabet.
    pub(crate) fn to_fst(&self, symbols: &mut Symbols) -> Result<Fst, Error> {
        let fst = self.image.plain().restore(&self.image.alphabet, symbols);
        fst.ok_or_else(|| damaged("the net", "its arcs are malformed"))
    }

    /// The names in the alphabet, in byte order.
    pub(crate) fn symbol_names(&self) -> impl Iterator<Item = &str> {
        self.image.alphabet.named().map(|symbol| self.image.alphabet.name(symbol))
    }

    fn new(image: Image) -> Self {
        Self { image, tables: Default::default() }
    }

    fn open(bytes: Storage, name: &str) -> Result<Self, Error> {
        Image::open(bytes).map(Self::new).map_err(|fault| match fault {
            Fault::Foreign => Error::new(format!("{name} is not a .morfa file")),
            Fault::Version(version) => Error::new(format!(
                "{name} has format version {version}, and this morfa reads version {VERSION}"
            ))
            .with_help("compile it again, or upgrade morfa"),
            Fault::Damaged(how) => damaged(name, how),
        })
    }
}

fn damaged(name: &str, how: &str) -> Error {
    Error::new(format!("{name} is damaged: {how}"))
        .with_help("compile it again, or fetch a fresh copy")
}

impl fmt::Debug for Analyzer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Analyzer").field("bytes", &self.as_bytes().len()).finish_non_exhaustive()
    }
}

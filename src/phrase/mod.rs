//! Phrase structure: context-free and categorial grammars. Nothing in the core depends on it.

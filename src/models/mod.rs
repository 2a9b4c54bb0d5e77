//! Weighted models: scores, suggestions, learned weights, n-grams and tagging.

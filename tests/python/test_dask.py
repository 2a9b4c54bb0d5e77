import random
from pathlib import Path


def test_a_cluster_counts_as_one_process_does(repository, python):
    rng, words = random.Random(1), ["cat", "Cats", "foxes", "New York", "ёж", "zzz", ".", "\n"]
    texts = [rng.choices(words, k=100 * number) for number in range(20)]
    for number, text in enumerate(texts):
        Path(f"corpus/{number % 3}").mkdir(parents=True, exist_ok=True)
        Path(f"corpus/{number % 3}/{number}.txt").write_text(" ".join(text), "utf-8")

    example = [repository / "examples/dask_lemmas.py", ".", "corpus"]
    printed = python(*example)
    assert printed == python(*example, "--one-process")

    def count(*forms):
        return sum(text.count(form) for text in texts for form in forms)

    assert printed.startswith(f"{count('cat', 'Cats')}\tcat\n")
    assert printed.endswith(f"{count('zzz')}\t*zzz\n")

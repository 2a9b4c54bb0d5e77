"""Threads, signals and forks. Their time-outs only turn a hang into a failure."""

import os
import random
from concurrent.futures import ThreadPoolExecutor

import pytest

import morfa


def test_threads_share_an_analyzer():
    def work(net, seed):
        words = random.Random(seed).choices(["cat", "foxes", "ёж", "zzz", "Fox"], k=5000)
        return (
            net.analyze_many(words),
            [net.analyze(word, ignore_case=bool(seed % 2)) for word in words],
            net.analyze_text(" ".join(words)),
            net.suggest("cot", distance=seed % 3),
            net.paradigm("fox"),
            list(net.invert().pairs()),
        )

    shared = morfa.open(".")
    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(work, [shared] * 16, range(16)))
    assert together == [work(morfa.open("."), seed) for seed in range(16)]


# Each would take very long. The signal is sent by a thread that can only run if the GIL is free.
LONG_CALLS = [
    "morfa.regex('[a|b]* a [a|b]^40')",
    "morfa.compile({'slow.regex': '[a|b]* a [a|b]^40'})",
    "morfa.regex('[a|b]^40 a [a|b]*').reverse()",
    "morfa.open('pipe.lexc')",
    "net.analyze('x' * 60, limit=10**9, max_steps=10**12)",
    "net.analyze_many('x' * (60 + n % 5000) for n in range(5000))",
    "net.analyze_many(itertools.repeat('x'))",
    "net.analyze_text(' '.join('x' * n for n in range(60, 2000)))",
    "net.coverage(' '.join('x' * n for n in range(60, 2000)))",
    "collections.deque(net.pairs(), 0)",
]


@pytest.mark.skipif(os.name != "posix", reason="needs signals and named pipes")
@pytest.mark.parametrize("call", LONG_CALLS)
def test_a_long_call_frees_the_gil_and_stops_on_ctrl_c(python, call):
    os.mkfifo("pipe.lexc")
    script = f"""
import collections, itertools, morfa, os, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
net = morfa.regex("[a:x | b:x]*")
threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    {call}
except KeyboardInterrupt:
    print("stopped", len(net.analyze("xx")), (net @ net.invert()).is_empty)
"""
    assert python("-c", script) == "stopped 4 False\n"


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_child_can_use_an_analyzer_that_other_threads_were_using_at_the_fork(python):
    script = """
import morfa, os, signal, threading
net = morfa.open(".")
words = ["cats", *map(str, range(5000))]
def use():
    return (net.analyze("cats"), net.analyze_many(words)[0], net.analyze_text("cats " * 1000)[0],
            net.suggest("cot"), net.paradigm("cat"), list((net @ morfa.regex("a -> u")).forms()))
expected = use()
def keep_busy():
    while True:
        use()
for _ in range(3):
    threading.Thread(target=keep_busy, daemon=True).start()
for _ in range(25):
    if (child := os.fork()) == 0:
        signal.alarm(60)
        os._exit(use() != expected)
    assert os.waitpid(child, 0)[1] == 0
print("done")
"""
    assert python("-c", script) == "done\n"

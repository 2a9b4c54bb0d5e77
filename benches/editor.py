"""Times `morfa lsp` on a project, beside a whole compile, and watches its memory over many edits.

    python3 benches/editor.py target/release/morfa PROJECT SOURCE.lexc

SOURCE is a file of stems in the project. Nothing is written. The memory figures need Linux.
"""

import json
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

REPEATS = 21
EDITS = 1000
EDITS_PER_HOVER = 20


class Editor:
    """A client with one open file."""

    def __init__(self, morfa: str, project: Path, source: Path) -> None:
        self.server = subprocess.Popen(
            [morfa, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        self.uri, self.version, self.last_id = source.as_uri(), 1, 0
        self.request("initialize", {"rootUri": project.as_uri(), "capabilities": {}})
        self.send("initialized", {})
        text = source.read_text(encoding="utf-8")
        self.send(
            "textDocument/didOpen", {"textDocument": {"uri": self.uri, "version": 1, "text": text}}
        )
        self.diagnostics()

    def send(self, method: str, params: dict[str, Any], **fields: int) -> None:
        assert self.server.stdin
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **fields}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def receive(self, is_wanted: Callable[[Any], bool]) -> Any:
        assert self.server.stdout
        while True:
            length = int(self.server.stdout.readline().split(b":")[1])
            message = json.loads(self.server.stdout.read(2 + length))
            if is_wanted(message):
                return message

    def request(self, method: str, params: dict[str, Any]) -> Any:
        self.last_id += 1
        self.send(method, params, id=self.last_id)
        return self.receive(lambda message: message.get("id") == self.last_id)["result"]

    def ask(self, method: str, line: int, character: int) -> None:
        place = {
            "textDocument": {"uri": self.uri},
            "position": {"line": line, "character": character},
        }
        assert self.request(f"textDocument/{method}", place), f"{method} found nothing"

    def diagnostics(self) -> Any:
        def is_current(message: Any) -> bool:
            params = message.get("params", {})
            return (params.get("uri"), params.get("version")) == (self.uri, self.version)

        return self.receive(is_current)["params"]["diagnostics"]

    def replace_line(self, line: int, text: str) -> bool:
        """Says whether the line then has a mistake."""
        self.version += 1
        whole = {"start": {"line": line, "character": 0}, "end": {"line": line + 1, "character": 0}}
        changes = [{"range": whole, "text": text + "\n"}]
        document = {"uri": self.uri, "version": self.version}
        self.send("textDocument/didChange", {"textDocument": document, "contentChanges": changes})
        return any(each["range"]["start"]["line"] == line for each in self.diagnostics())

    def megabytes(self) -> int:
        status = Path(f"/proc/{self.server.pid}/status").read_text()
        return int(status.split("VmRSS:")[1].split()[0]) // 1024


def report(
    name: str, work: Callable[[], object], before: Callable[[], object] = lambda: None
) -> None:
    times = []
    for _ in range(REPEATS):
        before()
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    print(f"{name:32}{1000 * statistics.median(times):7.0f} ms")


def main(morfa: str, project: Path, source: Path) -> None:
    lines = source.read_text(encoding="utf-8").split("\n")
    entries = [
        number
        for number, line in enumerate(lines)
        if line[:1].isalpha() and line.split()[2:] == [";"]
    ]
    line = entries[len(entries) // 2]
    form, continuation, _ = lines[line].split()
    command = [morfa, "compile", str(project), "-o", "/dev/null"]
    report("a whole compile", lambda: subprocess.run(command, capture_output=True, check=True))
    editor = Editor(morfa, project, source)

    def mistake(text: str) -> None:
        assert editor.replace_line(line, text), "the mistake was not reported"

    def mend() -> None:
        editor.replace_line(line, f"{form} {continuation} ; ! {editor.version}")

    report("a misspelt continuation shows", lambda: mistake(f"{form} {continuation}Q ;"), mend)
    report("a half-typed line shows", lambda: mistake(f"{form} {continuation}"), mend)
    report(
        "a definition, after an edit", lambda: editor.ask("definition", line, len(form) + 1), mend
    )
    report("a paradigm, after an edit", lambda: editor.ask("hover", line, 0), mend)
    report("a paradigm, with no edit", lambda: editor.ask("hover", line, 0))
    for edit in range(1, EDITS + 1):
        mend()
        if edit % EDITS_PER_HOVER == 0:
            editor.ask("hover", line, 0)
        if edit % (EDITS // 5) == 0:
            print(f"{f'memory after {edit} edits':32}{editor.megabytes():7} MB")
    editor.server.kill()


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]).resolve(), Path(sys.argv[3]).resolve())

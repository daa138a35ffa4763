"""Times the language server on a large grammar, as an editor sees it.

usage: python3 editors/test/latency.py LRBUILD GRAMMAR RULE

RULE names a rule of the grammar that is in use. Each edit puts one more alternative into it.
"""

import json
import re
import statistics
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

Json = dict[str, Any]
ROUNDS = 5


class Server:
    def __init__(self, command: str, grammar: Path) -> None:
        self.process = subprocess.Popen([command, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.uri = grammar.resolve().as_uri()
        self.count = 0
        self.diagnostics: list[Json] | None = None
        self.request("initialize", {"capabilities": {}})
        document = {"uri": self.uri, "languageId": "lr", "version": 0, "text": grammar.read_text()}
        self.version = 0
        self.send({"method": "textDocument/didOpen", "params": {"textDocument": document}})

    def send(self, message: Json) -> None:
        assert self.process.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def receive(self) -> Json:
        assert self.process.stdout
        length = int(self.process.stdout.readline().split(b":")[1])
        message: Json = json.loads(self.process.stdout.read(length + 2))
        if message.get("params", {}).get("version") == getattr(self, "version", -1):
            self.diagnostics = message["params"]["diagnostics"]
        return message

    def request(self, method: str, params: Json) -> None:
        self.count += 1
        self.send({"id": self.count, "method": method, "params": params})
        while self.receive().get("id") != self.count:
            pass

    def replace_line(self, line: int, text: str) -> None:
        self.version += 1
        self.diagnostics = None
        whole = {"start": {"line": line, "character": 0}, "end": {"line": line + 1, "character": 0}}
        document = {"uri": self.uri, "version": self.version}
        params = {"textDocument": document, "contentChanges": [{"range": whole, "text": text + "\n"}]}
        self.send({"method": "textDocument/didChange", "params": params})

    def wait_for(self, words: str) -> None:
        while not any(words in it["message"] for it in self.diagnostics or []):
            self.receive()


def main() -> None:
    command, grammar, rule = sys.argv[1], Path(sys.argv[2]), sys.argv[3]
    lines = grammar.read_text().split("\n")
    line = next(at for at, text in enumerate(lines) if re.match(rf"{rule}\b.*{{$", text))
    server = Server(command, grammar)
    times: dict[str, list[float]] = defaultdict(list)

    def timed(name: str, start: float, work: Callable[[], None]) -> None:
        work()
        times[name].append((time.perf_counter() - start) * 1000)

    for _ in range(ROUNDS):
        for name, alternative, words in [
            ("a mistake of syntax", "= ,", "expected"),
            ("an unknown name", "Unknown,", "Unknown"),
            ("a conflict", f'{rule} "?!" {rule},', "conflict"),
        ]:
            start = time.perf_counter()
            server.replace_line(line, f"{lines[line]} {alternative}")
            timed(name, start, lambda: server.wait_for(words))
        params = {"textDocument": {"uri": server.uri}, "position": {"line": line, "character": len(lines[line]) + 2}}
        for method in ["definition", "completion", "hover", "semanticTokens/full"]:
            timed(f"{method}, meanwhile", time.perf_counter(), lambda: server.request(f"textDocument/{method}", params))
        timed("the conflict's examples and fixes", start, lambda: server.wait_for("help:"))
    for name, values in times.items():
        print(f"{name}: median {statistics.median(values):.0f} ms, most {max(values):.0f} ms")
    server.send({"method": "exit"})


if __name__ == "__main__":
    main()

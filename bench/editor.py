"""An editor with one open file, reduced to what the measures need."""

import json
import re
import subprocess
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from programs import Failed, Programs

Json = dict[str, Any]


class Editor:
    def __init__(self, pid: int, to_server: IO[bytes], from_server: IO[bytes], file: Path) -> None:
        self.text = file.read_text(encoding="utf-8")
        self.state = ""
        self._pid, self._to_server, self._from_server = pid, to_server, from_server
        self._document = {"uri": file.as_uri()}
        self._end = {"line": self.text.count("\n"), "character": 0}
        self._version = self._last_id = 0
        self._ask("initialize", {"processId": None, "rootUri": None, "capabilities": {}})
        self._send({"method": "initialized", "params": {}})

    def open(self) -> None:
        """Returns at the first sign of the reasoner, which may still be busy."""
        document = self._document | {"languageId": "dl", "version": self._version, "text": self.text}
        self._send({"method": "textDocument/didOpen", "params": {"textDocument": document}})
        self._receive_until(lambda _: self.state != "")

    def settle(self) -> None:
        if self.state != "ready":
            self._receive_until(lambda _: self.state in ("ready", "undecided"))
        if self.state != "ready":
            raise Failed("the server's budget ran out")

    def add_and_remove(self, statement: str) -> list[float]:
        """The seconds from each of the two changes to its final diagnostics."""
        after = self._end | {"line": self._end["line"] + 1}
        return [self._change(self._end, statement + "\n"), self._change(after, "")]

    def hover(self, line: int, character: int) -> float:
        start = time.perf_counter()
        position = {"line": line, "character": character}
        if not self._ask("textDocument/hover", {"textDocument": self._document, "position": position}):
            raise Failed(f"there is no hover on line {line + 1}")
        return time.perf_counter() - start

    def resident_mebibytes(self) -> float:
        return int(re.findall(r"VmRSS:\s*(\d+)", Path(f"/proc/{self._pid}/status").read_text())[0]) / 1024

    def _change(self, end: dict[str, int], text: str) -> float:
        self._version, self.state = self._version + 1, ""
        change = {"range": {"start": self._end, "end": end}, "text": text}
        params = {"textDocument": self._document | {"version": self._version}, "contentChanges": [change]}
        start = time.perf_counter()
        self._send({"method": "textDocument/didChange", "params": params})
        self.settle()
        return time.perf_counter() - start

    def _ask(self, method: str, params: Json) -> Any:
        self._last_id += 1
        self._send({"id": self._last_id, "method": method, "params": params})
        return self._receive_until(lambda it: "method" not in it and it["id"] == self._last_id).get("result")

    def _send(self, message: Json) -> None:
        content = json.dumps(message | {"jsonrpc": "2.0"}).encode()
        self._to_server.write(f"Content-Length: {len(content)}\r\n\r\n".encode() + content)
        self._to_server.flush()

    def _receive_until(self, is_awaited: Callable[[Json], bool]) -> Json:
        while True:
            headers = b"".join(iter(lambda: self._from_server.readline().strip(), b""))
            length = re.search(rb"Content-Length: (\d+)", headers)
            if not length:
                raise Failed("the server ended, or ran out of time")
            message: Json = json.loads(self._from_server.read(int(length[1])))
            if message.get("method") == "dlsp/status" and message["params"]["version"] == self._version:
                self.state = message["params"]["state"]
            if is_awaited(message):
                return message


@contextmanager
def editing(file: Path, programs: Programs) -> Iterator[Editor]:
    """Starts a server for the file, which lives no longer than the timeout."""
    pipe = subprocess.PIPE
    server = subprocess.Popen([programs.dlsp, "lsp"], stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)
    assert server.stdin and server.stdout
    watchdog = threading.Timer(programs.timeout, server.kill)
    watchdog.start()
    try:
        yield Editor(server.pid, server.stdin, server.stdout, file)
    except BrokenPipeError:
        raise Failed("the server ended, or ran out of time") from None
    finally:
        watchdog.cancel()
        server.kill()
        server.wait()

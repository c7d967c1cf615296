"""A bare LSP client, which adds next to nothing to the times that it measures. Its text must be ASCII."""

import json
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from queue import SimpleQueue
from typing import IO, Any

import psutil

Json = dict[str, Any]

PATIENCE_SECONDS = 180
_WARNING = 2
_CAPABILITIES = {
    "textDocument": {
        "hover": {"contentFormat": ["markdown"]},
        "completion": {"completionItem": {"snippetSupport": True}},
        "publishDiagnostics": {"relatedInformation": True, "versionSupport": True},
    }
}


class Client:
    def __init__(self, server: subprocess.Popen[bytes]) -> None:
        assert server.stdin and server.stdout
        self.process = psutil.Process(server.pid)
        self.text = ""
        self.diagnostics: list[Json] = []
        self.is_checking = False
        """Whether a check was running when the last message was read."""
        self._document = {"uri": ""}
        self._version = 1
        self._log = ""
        self._stdin = server.stdin
        self._ids = count()
        self._inbox: SimpleQueue[Json | None] = SimpleQueue()
        threading.Thread(target=self._read, args=(server.stdout,), daemon=True).start()
        self.request("initialize", {"processId": None, "capabilities": _CAPABILITIES})
        self.notify("initialized", {})

    def open(self, name: str, text: str) -> None:
        """Every other method is about the document that was opened last. The earlier ones stay open."""
        self._document, self.text, self._version = {"uri": f"file:///benchmark/{name}"}, text, 1
        self.diagnostics = []
        item = {**self._document, "languageId": "", "version": self._version, "text": text}
        self.notify("textDocument/didOpen", {"textDocument": item})

    def edit(self, start: int, end: int, new: str) -> None:
        change = {"range": {"start": self._position(start), "end": self._position(end)}, "text": new}
        self.text = self.text[:start] + new + self.text[end:]
        self._version += 1
        self.diagnostics = []
        document = {**self._document, "version": self._version}
        self.notify("textDocument/didChange", {"textDocument": document, "contentChanges": [change]})

    def save(self) -> None:
        self.notify("textDocument/didSave", {"textDocument": self._document})

    def ask(self, feature: str, offset: int) -> Any:
        params = {"textDocument": self._document, "position": self._position(offset)}
        return self.request(f"textDocument/{feature}", params)

    def menu(self, offset: int) -> Any:
        at = self._position(offset)
        params = {"range": {"start": at, "end": at}, "context": {"diagnostics": []}}
        return self.request("textDocument/codeAction", {"textDocument": self._document, **params})

    def await_preferred_fix(self, offset: int) -> None:
        while actions := self.menu(offset):
            if any(action.get("isPreferred") for action in actions):
                return
            if not actions[0]["title"].startswith("Verifying"):
                break
            time.sleep(0.01)
        raise RuntimeError("No fix was offered.")

    def await_problem(self) -> int:
        """The offset of an error or a warning in the current version."""
        while not (problems := [each for each in self.diagnostics if each["severity"] <= _WARNING]):
            self._next()
        at = problems[0]["range"]["start"]
        return sum(map(len, self.text.splitlines(keepends=True)[: at["line"]])) + int(at["character"])

    def await_start_of_check(self) -> None:
        self._await_log(f"Checking {self._document['uri']} (version {self._version})")

    def await_end_of_check(self) -> None:
        """A reused verdict does not count."""
        self._await_log(f"Checked {self._document['uri']} (version {self._version}) in ")

    def request(self, method: str, params: Json | None) -> Any:
        number = next(self._ids)
        self._send({"id": number, "method": method, "params": params})
        while "method" in (message := self._next()) or message["id"] != number:
            pass
        if "error" in message:
            raise RuntimeError(f"{method} failed: {message['error']}")
        return message.get("result")

    def notify(self, method: str, params: Json | None) -> None:
        self._send({"method": method, "params": params})

    def _await_log(self, start: str) -> None:
        while not self._log.startswith(start):
            self._next()

    def _next(self) -> Json:
        message = self._inbox.get(timeout=PATIENCE_SECONDS)
        if message is None:
            raise RuntimeError("The server ended.")
        if message.get("method") == "window/logMessage":
            self._log = message["params"]["message"]
            if self._log.startswith(("Checking ", "Checked ", "Cancelled ")):
                self.is_checking = self._log.startswith("Checking ")
        elif message.get("method") == "textDocument/publishDiagnostics":
            params = message["params"]
            if (params["uri"], params.get("version")) == (self._document["uri"], self._version):
                self.diagnostics = params["diagnostics"]
        elif "method" in message and "id" in message:
            self._send({"id": message["id"], "result": None})
        return message

    def _position(self, offset: int) -> Json:
        start = self.text.rfind("\n", 0, offset) + 1
        return {"line": self.text.count("\n", 0, offset), "character": offset - start}

    def _send(self, message: Json) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self._stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self._stdin.flush()

    def _read(self, stream: IO[bytes]) -> None:
        length = 0
        for line in stream:
            if line.lower().startswith(b"content-length:"):
                length = int(line.partition(b":")[2])
            elif not line.strip():
                self._inbox.put(json.loads(stream.read(length)))
        self._inbox.put(None)


@contextmanager
def editing(text: str, name: str = "robot.rl") -> Iterator[Client]:
    """A new server, with the text open."""
    command = [sys.executable, "-m", "skillset_ls", "serve"]
    server = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    try:
        client = Client(server)
        client.open(name, text)
        yield client
        client.request("shutdown", None)
        client.notify("exit", None)
        server.wait(PATIENCE_SECONDS)
    finally:
        server.kill()
        server.wait()

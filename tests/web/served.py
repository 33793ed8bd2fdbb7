"""`kupon serve` as a process of its own, on a folder of the test's."""

import http.client
import json
import signal
import subprocess
import sys
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit


class Reply(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    data: bytes

    @property
    def json(self):
        return json.loads(self.data)


class Served:
    def __init__(self, folder, port=0):
        self.folder = folder
        options = ["--no-browser", *(["--port", str(port)] if port is not None else [])]
        self.process = subprocess.Popen(
            [sys.executable, "-m", "kupon", "serve", folder, *options],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )
        self.address = self.process.stdout.readline().strip()
        assert self.address, self.process.stderr.read()
        parts = urlsplit(self.address)
        self.port, self.token = parts.port, parts.query.removeprefix("token=")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.process.returncode is None:
            self.stop()

    def stop(self):
        """By Ctrl-C. Gives the exit status, and what was printed on standard error."""
        self.process.send_signal(signal.SIGINT)
        errors = self.process.communicate(timeout=30)[1]
        return self.process.returncode, errors

    def send(self, path, body=None, headers=(), **query):
        """With the token, unless that is given as None."""
        query = {k: v for k, v in ({"token": self.token} | query).items() if v is not None}
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        try:
            method = "GET" if body is None else "POST"
            connection.request(method, f"{path}?{urlencode(query)}", body, dict(headers))
            response = connection.getresponse()
            return Reply(response.status, response.headers, response.read())
        finally:
            connection.close()

    def post(self, path, lang="en", **fields):
        headers = {"Content-Type": "application/json"}
        return self.send(f"/api/{path}", json.dumps(fields), headers, lang=lang)

    def edit(self, text, **fields):
        return self.post("edit", **{"name": "bond.terms", "text": text, **fields}).json

"""A package index on loopback that can misbehave, and made-up wheels to fill it."""

import hashlib
import importlib.metadata
import io
import os
import threading
import zipfile
from collections import Counter
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from packaging.utils import canonicalize_name


def wheel(name, version, files, tag="py3-none-any"):
    """A wheel's file name and content."""
    info, content = f"{name}-{version}.dist-info", io.BytesIO()
    files = files | {
        f"{info}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n",
        f"{info}/WHEEL": f"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: {tag}\n",
    }
    with zipfile.ZipFile(content, "w") as archive:
        for path, text in files.items():
            archive.writestr(path, text)
        archive.writestr(f"{info}/RECORD", "".join(f"{p},,\n" for p in [*files, f"{info}/RECORD"]))
    return {f"{name}-{version}-{tag}.whl": content.getvalue()}


def own_pip(version):
    """The pip of this environment, as a wheel with another version number."""
    paths = [p for p in importlib.metadata.files("pip") if p.parts[0] == "pip"]
    return wheel("pip", version, {str(p): p.read_binary() for p in paths if p.suffix != ".pyc"})


def project(file):
    return canonicalize_name(file.partition("-")[0])


class Index(ThreadingHTTPServer):
    """Serves `files` within a `with` block, and lists each download with its first byte."""

    def __init__(self, files):
        super().__init__(("127.0.0.1", 0), Handler)
        self.files = dict(files)
        self.drops = Counter()  # how many downloads of a project are still to be cut off half way
        self.down = False
        self.requests, self.downloads = [], []
        self.asked, self.gate = threading.Event(), threading.Event()
        self.held = None  # a project whose download sets `asked`, and waits for `gate`

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=[0.05], daemon=True).start()
        return self

    def __exit__(self, *error):
        self.gate.set()
        self.shutdown()
        self.server_close()

    def handle_error(self, request, address):
        """A client that is killed in the middle of a download is no fault of the index."""

    def environment(self):
        """This process's variables, with pip sent here alone and nothing left of start.py."""
        theirs = ("PIP_", "LINEFISH_", "PYTHON", "PYTEST", "JUPYTER", "VIRTUAL_ENV")
        return {k: v for k, v in os.environ.items() if not k.startswith(theirs)} | {
            "PIP_CONFIG_FILE": os.devnull,
            "PIP_INDEX_URL": f"http://127.0.0.1:{self.server_port}/simple/",
            "PIP_NO_CACHE_DIR": "1",
            "PIP_RETRIES": "0",
            "no_proxy": "127.0.0.1",
        }


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        index, name = self.server, self.path.strip("/").rpartition("/")[2]
        index.requests.append(self.path)
        if index.down:
            return
        if self.path.startswith("/simple/"):
            links = [
                f'<a href="/{file}#sha256={hashlib.sha256(content).hexdigest()}">{file}</a>'
                for file, content in index.files.items()
                if project(file) == name
            ]
            self.answer(200 if links else 404, "".join(links).encode(), "text/html")
            return
        content = index.files[name]
        first = int(self.headers.get("Range", "bytes=0-").removeprefix("bytes=").rstrip("-"))
        index.downloads.append((project(name), first))
        if project(name) == index.held:
            index.asked.set()
            index.gate.wait(300)
        dropped = index.drops[project(name)] > 0
        index.drops[project(name)] -= dropped
        span = f"bytes {first}-{len(content) - 1}/{len(content)}" if first else None
        self.answer(206 if first else 200, content[first:], "application/zip", span, dropped)

    def answer(self, status, body, kind, span=None, dropped=False):
        self.send_response(status)
        self.send_header("Content-Type", kind)
        self.send_header("Content-Length", str(len(body)))
        if span:
            self.send_header("Content-Range", span)
        self.end_headers()
        self.wfile.write(body[: len(body) // 2] if dropped else body)

    def log_message(self, *arguments):
        """Keep quiet."""

"""Runs mood or its peer on loopback in a scratch folder, and talks to it."""

import os
import pathlib
import re
import shutil
import socket
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass

HERE = pathlib.Path(__file__).resolve().parent
ROOT = HERE.parent.parent
BARE_WORLD = HERE / "world.db"
OLD_BARE_WORLD = HERE / "old_world.db"  # The same in format 4, which LambdaMOO and Stunt load.
HOST = "127.0.0.1"
PATIENCE_SECONDS = 120
POLL_SECONDS = 0.002
TELNET_OFFER = re.compile(rb"\xff[\xfb-\xfe].")


class Lost(Exception):
    """The server went away, or did not do what was asked."""


def literal(value: str | Sequence[str]) -> str:
    """A string or a list of strings as MOO source."""
    if isinstance(value, str):
        return '"' + value.replace("\\", "\\\\").replace('"', '\\"') + '"'
    return "{" + ", ".join(map(literal, value)) + "}"


class Client:
    def __init__(self, port: int) -> None:
        self.socket = socket.create_connection((HOST, port), PATIENCE_SECONDS)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._reader = self.socket.makefile("rb")

    def send(self, line: str) -> None:
        self.socket.sendall(line.encode("latin-1") + b"\r\n")

    def read_line(self) -> str:
        # A server that writes twice for one answer would otherwise wait for a delayed ACK.
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, 1)
        try:
            line = self._reader.readline()
        except OSError as error:
            raise Lost(str(error)) from error
        if not line:
            raise Lost("the server closed the connection")
        return TELNET_OFFER.sub(b"", line).rstrip(b"\r\n").decode("latin-1")

    def read_through(self, *starts: str) -> list[str]:
        """The lines up to and including the first that begins with one of `starts`."""
        lines = [self.read_line()]
        while not lines[-1].startswith(starts):
            lines.append(self.read_line())
        return lines

    def eval(self, code: str) -> str:
        """In the bare world: runs statements, and gives the literal of what they return."""
        self.send(";" + code)
        lines = self.read_through("=> ", "!! ", "(End of traceback)")
        if not lines[-1].startswith("=> "):
            raise Lost("\n".join([code[:200], *lines]))
        return lines[-1].removeprefix("=> ")

    def set_options(self, **options: int) -> None:
        for name, value in options.items():
            self.eval(f'add_property($server_options, "{name}", {value}, {{player, "r"}});')
        self.eval("load_server_options();")

    def close(self) -> None:
        self._reader.close()
        self.socket.close()


@dataclass(frozen=True)
class Contender:
    """A server's binary. mood runs from its store; a peer takes the classic command line."""

    binary: pathlib.Path
    is_mood: bool
    import_flags: tuple[str, ...] = ()
    dialect: str = "toaststunt"  # Which server a peer is, or which one mood is to follow.

    def bare_world(self) -> pathlib.Path:
        return BARE_WORLD if self.dialect == "toaststunt" else OLD_BARE_WORLD

    def classic_arguments(self, port: int) -> list[str]:
        if self.dialect == "toaststunt":
            return ["-O", "--no-ipv6", "--ipv4", HOST, "in.db", "out.db", str(port)]
        return ["in.db", "out.db", "-O", "-a", HOST, "-p", str(port)]


class Server:
    def __init__(self, contender: Contender, dump: pathlib.Path | None = None,
                 mood_flags: Sequence[str] = ()) -> None:
        self.contender = contender
        dump = dump or contender.bare_world()
        self.folder = pathlib.Path(tempfile.mkdtemp(prefix="mood-measure-"))
        with socket.socket() as probe:
            probe.bind((HOST, 0))
            self.port = int(probe.getsockname()[1])
        if contender.is_mood:
            subprocess.run([contender.binary, "import", dump.resolve(), "--world", "world.sqlite",
                            "--dialect", contender.dialect, *contender.import_flags],
                           cwd=self.folder, check=True, capture_output=True)
            self._arguments = ["serve", "--world", "world.sqlite", "--port", str(self.port),
                               *mood_flags]
        else:
            shutil.copyfile(dump, self.folder / "in.db")
            self._arguments = contender.classic_arguments(self.port)
        self._clients: list[Client] = []
        self._start()

    def __enter__(self) -> "Server":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _start(self) -> None:
        with (self.folder / "log").open("ab") as log:
            self.process = subprocess.Popen([self.contender.binary, *self._arguments],
                                            cwd=self.folder, stdin=subprocess.DEVNULL,
                                            stdout=log, stderr=log)

    def on_one_core(self) -> "Server":
        """Keeps its main thread on the last core, since cores need not be equally fast."""
        self.connect().close()  # By then its other threads have begun, and they stay free.
        os.sched_setaffinity(self.process.pid, {max(os.sched_getaffinity(0))})
        return self

    def connect(self) -> Client:
        while self.process.poll() is None:
            try:
                self._clients.append(Client(self.port))
                return self._clients[-1]
            except ConnectionRefusedError:
                time.sleep(POLL_SECONDS)
        raise Lost((self.folder / "log").read_text(errors="replace")[-1000:])

    def log_in(self, line: str = "connect Wizard") -> Client:
        client = self.connect()
        client.send(line)
        client.read_through("*** ")
        return client

    def restart(self) -> tuple[Client, float]:
        """Stops cleanly and starts again. Gives the wizard, and the seconds from start to login."""
        self.process.terminate()
        self.process.wait(PATIENCE_SECONDS)
        if not self.contender.is_mood:
            (self.folder / "out.db").replace(self.folder / "in.db")
        began = time.perf_counter()
        self._start()
        return self.log_in(), time.perf_counter() - began

    def run_beside(self, *arguments: str) -> "subprocess.Popen[bytes]":
        """Starts one of mood's other subcommands in the server's folder."""
        return subprocess.Popen([self.contender.binary, *arguments], cwd=self.folder,
                                stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

    def resident_bytes(self) -> int:
        pages = pathlib.Path(f"/proc/{self.process.pid}/statm").read_text().split()[1]
        return int(pages) * os.sysconf("SC_PAGE_SIZE")

    def processor_seconds(self) -> float:
        """Over all of the server's threads."""
        threads = pathlib.Path(f"/proc/{self.process.pid}/task").iterdir()
        return sum(int((thread / "schedstat").read_text().split()[0]) for thread in threads) / 1e9

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        for client in self._clients:
            client.close()
        # A child that a peer forked for a checkpoint may still be adding its file.
        deadline = time.monotonic() + PATIENCE_SECONDS
        while self.folder.exists() and time.monotonic() < deadline:
            shutil.rmtree(self.folder, ignore_errors=True)

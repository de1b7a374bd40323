"""Drives the real binary, named by $MOOD, in a scratch folder and on loopback.

    class Greeting(harness.Case):
        def test_the_wizard_can_add(self):
            server = self.serve()                  # `mood serve` on a copy of the tiny world
            wizard = server.login("Wizard")
            self.assertEqual(wizard.eval("return 1 + 1;"), "2")
            server.kill()
            server.start()

The tiny world (tiny_world.db) has #0 the system object, #1 a fertile root, #2 a room, #3 Wizard,
#4 Programmer, #5 $server_options and #6 Guest. `connect NAME` logs in, `say TEXT` talks, and
`;STATEMENTS` prints `=> literal` or `!! error`.
"""

import contextlib
import os
import pathlib
import resource
import shutil
import signal
import socket
import ssl
import subprocess
import tempfile
import time
import unittest
import unittest.mock

HERE = pathlib.Path(__file__).resolve().parent
ROOT = HERE.parent.parent
MOOD = str(pathlib.Path(os.environ.get("MOOD", ROOT / "build" / "mood")).resolve())
with open(MOOD, "rb") as binary:
    BINARY_HEAD = binary.read(2**20)  # The names of its dynamic symbols lie here.
TINY_WORLD = HERE / "tiny_world.db"
HOST = "127.0.0.1"
SANITIZED = b"__asan_init" in BINARY_HEAD or b"__tsan_init" in BINARY_HEAD
# Only a failing test waits this long.
PATIENCE_SECONDS = 120 if SANITIZED else 30
POLL_SECONDS = 0.01


class MooError(Exception):
    """Evaluated code raised an error or did not compile."""


def wait_until(condition, what):
    """Polls until `condition()` is true, and returns its value."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what}")
        time.sleep(POLL_SECONDS)
    return result


def sanitizer_options(*options):
    """The environment's settings for each sanitizer, with more added."""
    return {name: ":".join([os.environ.get(name, ""), *options])
            for name in ("ASAN_OPTIONS", "UBSAN_OPTIONS", "TSAN_OPTIONS")}


def literal(value):
    """A Python string, number or list as MOO source."""
    if isinstance(value, str):
        return '"' + value.replace("\\", "\\\\").replace('"', '\\"') + '"'
    if isinstance(value, (list, tuple)):
        return "{" + ", ".join(literal(item) for item in value) + "}"
    return str(value)


class Client:
    """One connection."""

    def __init__(self, connected):
        self.socket = connected
        self.socket.settimeout(PATIENCE_SECONDS)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.unread = b""
        self.lines = []  # Every line read so far.

    def send(self, line):
        self.socket.sendall(line.encode(errors="surrogateescape") + b"\r\n")

    def read_line(self):
        """The next line, or None once the server has hung up."""
        while b"\n" not in self.unread:
            try:
                received = self.socket.recv(65536)
            except ConnectionResetError:
                return None
            except TimeoutError:
                raise AssertionError(f"no answer; last lines: {self.lines[-10:]}") from None
            if not received:
                return None
            self.unread += received
        line, self.unread = self.unread.split(b"\n", 1)
        self.lines.append(line.removesuffix(b"\r").decode(errors="surrogateescape"))
        return self.lines[-1]

    def read_until(self, matches, what):
        while (line := self.read_line()) is not None:
            if matches(line):
                return line
        raise ConnectionError(f"closed before {what}; last lines: {self.lines[-10:]}")

    def expect(self, text):
        """Reads on to the first line that holds `text`, and returns that line."""
        return self.read_until(lambda line: text in line, repr(text))

    def expect_close(self):
        """Reads until the server hangs up, and returns the lines that came."""
        return list(iter(self.read_line, None))

    def eval(self, code):
        """In the tiny world: runs statements, and returns the literal of what they return."""
        self.send(";" + " ".join(code.split("\n")))
        answer = self.read_until(lambda line: line.startswith(("=> ", "!! ")), "an answer")
        if answer.startswith("!! "):
            raise MooError(answer[3:])
        return answer[3:]

    def add_verb(self, where, name, code, args=("this", "none", "this")):
        errors = self.eval(
            f'add_verb({where}, {{player, "rxd", {literal(name)}}}, {literal(args)});'
            f"return set_verb_code({where}, length(verbs({where})), {literal(code.splitlines())});"
        )
        if errors != "{}":
            raise MooError(errors)

    def add_property(self, name, value_code, where="#0"):
        self.eval(f'add_property({where}, {literal(name)}, {value_code}, {{player, "rw"}});')

    def close(self):
        self.socket.close()


class Server:
    """One `mood` process that listens, which may be stopped and started again."""

    def __init__(self, folder, arguments, port, environment=None):
        self.folder = folder
        self.program = MOOD
        self.arguments = [str(argument) for argument in arguments]
        self.port = port
        self.environment = environment or {}
        self.log_path = folder / f"server-{port}.log"
        self.process = None
        self.clients = []

    def launch(self, launcher=()):
        """Starts the process, through a command such as strace, and does not wait for it."""
        with self.log_path.open("wb") as log:
            self.process = subprocess.Popen(
                [*launcher, self.program, *self.arguments],
                cwd=self.folder,
                env={**os.environ, **self.environment},
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )
        return self

    def start(self, launcher=()):
        """Starts the process, and waits until its port is open."""
        self.launch(launcher)
        wait_until(self.is_listening, f"port {self.port}")
        return self

    def is_listening(self):
        # Connecting to find out would run the world's login verb.
        if self.process.poll() is not None:
            raise AssertionError(f"exited with {self.process.returncode}:\n{self.log()}")
        listening_state = "0A"
        for table in pathlib.Path("/proc/net").glob("tcp*"):
            for row in map(str.split, table.read_text().splitlines()[1:]):
                if row[1].endswith(f":{self.port:04X}") and row[3] == listening_state:
                    return True
        return False

    def connect(self, port=None):
        client = Client(socket.create_connection((HOST, port or self.port), PATIENCE_SECONDS))
        self.clients.append(client)
        return client

    def login(self, name="Wizard"):
        client = self.connect()
        client.send(f"connect {name}")
        client.expect("*** ")
        return client

    def log(self):
        """What this run has written to standard output and error."""
        return self.log_path.read_text(errors="replace")

    def expect_log(self, text, count=1):
        wait_until(lambda: self.log().count(text) >= count, f"{text!r} in {self.log_path.name}")

    def signal(self, number):
        self.process.send_signal(number)

    def limit_file_size(self, size):
        """Makes writes fail past this many bytes of a file, or with None lifts that limit."""
        hard = resource.getrlimit(resource.RLIMIT_FSIZE)[1]
        resource.prlimit(self.process.pid, resource.RLIMIT_FSIZE, (size or hard, hard))

    def wait(self):
        """The exit status, or minus the fatal signal."""
        return self.process.wait(PATIENCE_SECONDS)

    def stop(self):
        self.signal(signal.SIGTERM)
        return self.wait()

    def kill(self):
        self.process.kill()
        self.wait()

    def discard(self):
        for client in self.clients:
            client.close()
        if self.process is None:
            return
        if SANITIZED:  # Leaks are looked for only at an orderly exit.
            with contextlib.suppress(subprocess.TimeoutExpired):
                self.stop()
        self.kill()


class Case(unittest.TestCase):
    """A test with its own folder, `self.folder`, in which every command runs."""

    def setUp(self):
        self.folder = pathlib.Path(tempfile.mkdtemp(prefix="mood-test-"))
        self.addCleanup(shutil.rmtree, self.folder)
        # A report from any process fails the test, whatever became of its output and its status.
        reports = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory(prefix="mood-test-")))
        options = sanitizer_options(f"log_path='{reports}/report'")
        self.enterContext(unittest.mock.patch.dict(os.environ, options))
        self.addCleanup(self.assert_no_reports, reports)

    def assert_no_reports(self, folder):
        for report in folder.iterdir():
            self.fail(f"a sanitizer reports:\n{report.read_text(errors='replace')[:12000]}")

    def free_port(self):
        """A port held for this test: a server can bind it, but chance cannot."""
        holder = socket.socket()
        self.addCleanup(holder.close)
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind((HOST, 0))
        return holder.getsockname()[1]

    def run_mood(self, *arguments, stdin=""):
        return subprocess.run(
            [MOOD, *map(str, arguments)],
            cwd=self.folder,
            input=stdin,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=PATIENCE_SECONDS,
            check=False,
        )

    def mood(self, *arguments, stdin=""):
        """Runs a command that must succeed, and returns its output."""
        result = self.run_mood(*arguments, stdin=stdin)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout

    def mood_fails(self, *arguments, stdin=""):
        """Runs a command that must be refused, not crash, and returns its message."""
        result = self.run_mood(*arguments, stdin=stdin)
        self.assertGreater(result.returncode, 0, result.stdout + result.stderr)
        return result.stderr

    def files(self):
        return sorted(path.name for path in self.folder.iterdir())

    def certificate(self, name):
        subprocess.run(
            ["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
             "-nodes", "-subj", f"/CN={name}", "-keyout", "key.pem", "-out", "cert.pem"],
            cwd=self.folder, check=True, capture_output=True,
        )
        return ["--tls-cert", "cert.pem", "--tls-key", "key.pem"]

    def secure_client(self, port, source=HOST):
        context = ssl.create_default_context(cafile=self.folder / "cert.pem")
        address = (HOST, port)
        plain = socket.create_connection(address, PATIENCE_SECONDS, (source, 0))
        client = Client(context.wrap_socket(plain, server_hostname="localhost"))
        self.addCleanup(client.close)
        return client

    def tiny_world(self, name="world.sqlite"):
        """Imports the tiny world, unless it is there already."""
        if not (self.folder / name).exists():
            self.mood("import", TINY_WORLD, "--world", name)
        return name

    def server(self, arguments, port, environment=None):
        """A server that is not yet started, and will not outlive the test."""
        server = Server(self.folder, arguments, port, environment)
        self.addCleanup(server.discard)
        return server

    def serve(self, *flags, world=None, environment=None):
        """Starts `mood serve`, by default on the tiny world."""
        port = self.free_port()
        arguments = ["serve", "--world", world or self.tiny_world(), "--port", port, *flags]
        return self.server(arguments, port, environment).start()

    def classic_arguments(self, port, *flags):
        """The classic form on in.db, by default the tiny world, and out.db."""
        if not (self.folder / "in.db").exists():
            shutil.copyfile(TINY_WORLD, self.folder / "in.db")
        return ["-O", "--no-ipv6", "--ipv4", HOST, *flags, "in.db", "out.db", port]

    def classic(self, *flags):
        port = self.free_port()
        return self.server(self.classic_arguments(port, *flags), port).start()

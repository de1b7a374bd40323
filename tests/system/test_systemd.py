"""The units, and the server under systemd's own tools."""

import http.server
import os
import re
import shutil
import signal
import socket
import ssl
import threading
import unittest
import urllib.request

import harness
import installed

ANALYZE = shutil.which("systemd-analyze")
ACTIVATE = shutil.which("systemd-socket-activate")
# systemd-analyze counts exposure in tenths.
WORST_EXPOSURE = 25


def system_calls(name):
    """A call, or all the calls of a group such as @system-service."""
    if not name.startswith("@"):
        return {name}
    lines = installed.output_of(ANALYZE, "syscall-filter", name).splitlines()[1:]
    members = [line.strip() for line in lines if line.strip() and "#" not in line]
    return set().union(*map(system_calls, members))


class Notifying(harness.Case):
    def test_it_reports_readiness_life_and_stopping(self):
        manager = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.addCleanup(manager.close)
        manager.bind(str(self.folder / "notify"))
        manager.settimeout(harness.PATIENCE_SECONDS)
        environment = {"NOTIFY_SOCKET": manager.getsockname(), "WATCHDOG_USEC": "200000"}
        server = self.serve(environment=environment)

        def expect(text):
            harness.wait_until(lambda: text in manager.recv(4096).decode(), text)

        expect("READY=1\nSTATUS=Serving world.sqlite")
        server.login()
        expect("WATCHDOG=1\nSTATUS=Serving world.sqlite; players: 1")
        server.signal(signal.SIGTERM)
        expect("STOPPING=1")
        self.assertEqual(server.wait(), 0)


@unittest.skipUnless(ACTIVATE, "needs systemd-socket-activate")
class Activation(harness.Case):
    def activate(self, names, *flags):
        """Listens on a port for each name. The server starts with the first client."""
        self.tiny_world()
        ports = [self.free_port() for _ in names]
        listens = [f"--listen={harness.HOST}:{port}" for port in ports]
        launcher = [ACTIVATE, *listens, "--fdname=" + ":".join(names)]
        return self.server(["serve", *flags], ports[-1]).start(launcher), ports

    def test_the_first_client_starts_the_server_which_opens_no_other_port(self):
        server, _ = self.activate(["mood.socket"])
        self.assertNotIn("STARTING", server.log())
        self.assertEqual(server.login().eval("return length(listeners());"), "1")
        self.assertEqual(server.stop(), 0)

    def test_a_sockets_name_says_what_it_speaks(self):
        flags = [*self.certificate("localhost"), "--trusted-proxy", harness.HOST]
        server, (secure, proxied, _) = self.activate(["tls", "proxy", "plain"], *flags)
        server.login().add_property("no_name_lookup", "1", "#5")

        client = self.secure_client(secure)
        client.send("connect Guest")
        client.expect("*** Connected ***")

        client = server.connect(proxied)
        client.send(f"PROXY TCP4 127.0.0.9 {harness.HOST} 1234 {proxied}")
        client.send("connect Programmer")
        self.assertEqual(client.eval("return connection_name(player);"), '"127.0.0.9"')

    def test_a_program_inherits_neither_the_sockets_nor_their_variables(self):
        installed.write_program(self.folder, "inherited", "env; ls -l /proc/self/fd")
        server, _ = self.activate(["mood.socket"], "--exec")
        inherited = server.login().eval('return exec({"inherited"})[2];')
        self.assertIn("PATH=", inherited)
        self.assertNotRegex(inherited, r"LISTEN_|[3-9] -> socket")


class Site(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.end_headers()
        self.wfile.write(b"hello")

    def log_message(self, *_):
        pass


@unittest.skipUnless(ANALYZE, "needs systemd-analyze")
class Units(installed.Case):
    def setUp(self):
        super().setUp()
        self.prefix = self.install()
        self.service = self.prefix / installed.UNITS / "mood.service"

    def test_systemd_finds_no_fault(self):
        units = [self.service, *self.service.parent.glob("*.socket")]
        self.assertEqual(installed.output_of(ANALYZE, "verify", "--man=no", *units), "")

    @unittest.skipUnless(ACTIVATE, "needs systemd-socket-activate")
    def test_each_socket_unit_gives_the_service_its_own_kind_of_port(self):
        ports, names, addresses = {}, [], []
        for unit in self.service.parent.glob("*.socket"):
            # Where a unit is silent, systemd goes by the unit's name.
            [service] = installed.unit_values(unit, "Service") or [f"{unit.stem}.service"]
            self.assertEqual(service, self.service.name)
            names += installed.unit_values(unit, "FileDescriptorName") or [unit.name]
            addresses += installed.unit_values(unit, "ListenStream")
            ports[unit.stem] = self.free_port()
        self.assertEqual(len(set(addresses)), len(ports))
        self.tiny_world()
        listens = [f"--listen={harness.HOST}:{port}" for port in ports.values()]
        flags = [*self.certificate("localhost"), "--trusted-proxy", harness.HOST]
        server = self.server(["serve", *flags], ports["mood"])
        server.start([ACTIVATE, *listens, "--fdname=" + ":".join(names)])
        server.login().add_property("no_name_lookup", "1", "#5")

        context = ssl.create_default_context(cafile=self.folder / "cert.pem")
        for unit, expected in {
            "mood": '{"127.0.0.1", 0}',
            "mood-tls": '{"127.0.0.1", 1}',
            "mood-proxy": '{"127.0.0.9", 0}',
            "mood-proxy-tls": '{"127.0.0.9", 1}',
        }.items():
            client = server.connect(ports[unit])
            if "proxy" in unit:
                client.send(f"PROXY TCP4 127.0.0.9 {harness.HOST} 1234 {ports[unit]}")
            if "tls" in unit:
                client.socket = context.wrap_socket(client.socket, server_hostname="localhost")
            client.send("connect Programmer")
            code = 'return {connection_name(#4, 1), connection_info(#4)["TLS"]["active"]};'
            self.assertEqual(client.eval(code), expected)

    def test_the_sandbox_is_rated_well(self):
        threshold = f"--threshold={WORST_EXPOSURE}"
        report = installed.output_of(ANALYZE, "security", "--offline=true", threshold, self.service)
        self.assertRegex(report, r"Overall exposure level for mood.service: [0-2]\.\d")

    def allowed_calls(self):
        allowed = set()
        for value in installed.unit_values(self.service, "SystemCallFilter"):
            calls = set().union(*map(system_calls, value.lstrip("~").split()))
            allowed = allowed - calls if value.startswith("~") else allowed | calls
        return allowed

    def start_site(self):
        site = http.server.ThreadingHTTPServer((harness.HOST, 0), Site)
        threading.Thread(target=site.serve_forever, args=(harness.POLL_SECONDS,)).start()
        self.addCleanup(site.server_close)
        self.addCleanup(site.shutdown)
        return site.server_port

    def use_each_feature(self, server, secure_port, metrics_port):
        wizard = self.secure_client(secure_port)
        wizard.send("connect Wizard")
        site = self.start_site()
        answers = {
            'exec({"greet"})[2]': '"hello~0A"',
            f'curl("http://localhost:{site}/")': '"hello"',
            f'typeof(open_network_connection("localhost", {site})) == OBJ': "1",
            'pcre_match("abc", "b+")[1]["0"]["match"]': '"b"',
            'file_mkdir("a") + file_close(file_open("a/b", "w-tf")) + file_remove("a/b")': "0",
            'sqlite_query(sqlite_open("a.db"), "CREATE TABLE t (x)")': "{}",
            'argon2_verify(argon2("word", "saltsalt"), "word")': "1",
            "memory_usage()[2] > 0.0": "1",
        }
        for code, answer in answers.items():
            self.assertEqual(wizard.eval(f"return {code};"), answer, code)
        wizard.eval("for link in (connected_players(1)) link < #0 && boot_player(link); endfor")
        wizard.eval('spellcheck("wurd"); usage(); dump_database();')
        harness.wait_until(lambda: list(self.folder.glob("backups/*.sqlite")), "a backup")
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(f"http://{harness.HOST}:{metrics_port}/metrics") as page:
            self.assertIn(b"mood_healthy 1", page.read())
        process = int(re.search(r"process (\d+)", self.mood("status"))[1])
        os.kill(process, signal.SIGHUP)
        server.expect_log("RELOAD")
        wizard.eval("shutdown();")
        self.assertEqual(server.wait(), 0)

    @unittest.skipUnless(shutil.which("strace"), "needs strace")
    def test_the_features_use_only_the_calls_and_address_families_that_it_allows(self):
        (self.folder / "files").mkdir()
        installed.write_program(self.folder, "greet", "echo hello")
        port, secure_port, metrics_port = self.free_port(), self.free_port(), self.free_port()
        flags = ["--port", port, "--tls-port", secure_port, "--metrics-port", metrics_port]
        self.tiny_world()
        # LeakSanitizer cannot work under a tracer.
        environment = {"no_proxy": "*", **harness.sanitizer_options("detect_leaks=0")}
        arguments = ["serve", "--exec", "--outbound", *flags, *self.certificate("localhost")]
        server = self.server(arguments, secure_port, environment)
        # -D leaves the server as our child, so that a failing test ends it.
        server.start(["strace", "-D", "-f", "-qq", "-o", "trace"])
        self.use_each_feature(server, secure_port, metrics_port)

        trace = (self.folder / "trace").read_text(errors="replace")
        used = set(re.findall(r"^\d+ +(\w+)\(", trace, re.MULTILINE))
        if os.geteuid() == 0:
            used.discard("fchown")  # SQLite calls it only as root, which the service is not.
        self.assertLessEqual({"accept4", "execve", "fsync"}, used)
        self.assertEqual(used - self.allowed_calls(), set())
        families = set(re.findall(r"^\d+ +socket(?:pair)?\((\w+)", trace, re.MULTILINE))
        allowed = installed.unit_values(self.service, "RestrictAddressFamilies")[0].split()
        self.assertEqual(families - set(allowed), set())

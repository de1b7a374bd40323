"""Listening, dialing, TLS, proxies and limits, over real sockets on loopback."""

import contextlib
import os
import resource
import shutil
import signal
import socket
import ssl
import subprocess
import unittest

import harness

HAPROXY = shutil.which("haproxy", path=os.environ.get("PATH", "") + ":/usr/sbin")


class Network(harness.Case):
    def serve(self, *flags, **options):
        """Ports open one by one, so this waits for the last."""
        world = super().serve(*flags, **options)
        world.expect_log("now listening", 1 + flags.count("--tls-port"))
        return world


class Listening(Network):
    def test_a_listener_has_its_own_hooks_and_serves_http(self):
        world = self.serve()
        wizard = world.login()
        port = self.free_port()
        wizard.add_verb(
            "#1",
            "do_login_command",
            'set_connection_option(player, "hold-input", 1);'
            'set_connection_option(player, "binary", 1);'
            'for i in [1..2] notify(player, read_http("request")["uri"] + "~0A"); endfor '
            "boot_player(player);",
        )
        self.assertEqual(wizard.eval(f"return listen(#1, {port});"), str(port))
        client = world.connect(port)
        client.socket.sendall(b"GET /one HTTP/1.1\r\n\r\nGET /two HTTP/1.1\r\n\r\n")
        self.assertEqual(client.expect_close(), ["/one", "/two"])
        self.assertEqual(wizard.eval(f"unlisten({port}); return listeners(#1);"), "{}")
        self.assertRaises(ConnectionRefusedError, world.connect, port)

    def test_ipv6_listens_beside_ipv4_on_the_same_port(self):
        try:
            socket.create_server(("::1", 0), family=socket.AF_INET6).close()
        except OSError:
            self.skipTest("needs IPv6 on loopback")
        world = self.serve()
        world.login().eval(f'listen(#0, {world.port}, ["ipv6" -> 1]);')
        client = harness.Client(socket.create_connection(("::1", world.port)))
        self.addCleanup(client.close)
        client.send("connect Programmer")
        self.assertEqual(
            client.eval('return {connection_info(#4)["protocol"], connection_name(#4, 1)};'),
            '{"IPv6", "::1"}',
        )

    def test_a_refused_outbound_connection_names_the_setting(self):
        world = self.serve()
        with self.assertRaisesRegex(harness.MooError, r"E_PERM: .*policy\.outbound"):
            world.login().eval(f'open_network_connection("127.0.0.1", {world.port});')

    def test_an_outbound_connection_can_be_read_after_its_peer_has_gone(self):
        wizard = self.serve("--outbound").login()
        with socket.create_server((harness.HOST, 0)) as peer:
            wizard.send(
                f';c = open_network_connection("127.0.0.1", {peer.getsockname()[1]});'
                'set_connection_option(c, "hold-input", 1);'
                "while (c in connected_players(1)) suspend(0.01); endwhile "
                "return {read(c), read(c), `read(c) ! ANY'};"
            )
            with peer.accept()[0] as accepted:
                accepted.sendall(b"one\r\ntwo\r\n")
        wizard.expect('=> {"one", "two", E_INVARG}')


class Tls(Network):
    def play_with_openssl(self, port):
        return subprocess.run(
            ["openssl", "s_client", "-connect", f"{harness.HOST}:{port}", "-ign_eof"],
            input='connect Wizard\n;return connection_info(#3)["TLS"];\n;boot_player(#3);\n',
            capture_output=True, text=True, timeout=harness.PATIENCE_SECONDS, check=True,
        ).stdout

    def test_openssl_plays_and_sees_a_certificate_renewed_by_sighup(self):
        port = self.free_port()
        world = self.serve("--tls-port", port, *self.certificate("first"))
        output = self.play_with_openssl(port)
        self.assertRegex(output, r"subject=CN ?= ?first")
        self.assertRegex(output, r'"active" -> 1, "cyphersuite" -> "\w+", "version" -> "TLSv1.3"')
        self.certificate("second")
        world.signal(signal.SIGHUP)
        harness.wait_until(lambda: "second" in self.play_with_openssl(port), "the new certificate")

    def test_the_systems_stricter_least_version_holds(self):
        (self.folder / "openssl.cnf").write_text(
            "openssl_conf = start\n[start]\nssl_conf = ssl\n[ssl]\nsystem_default = strict\n"
            "[strict]\nMinProtocol = TLSv1.3\n"
        )
        for environment, status in (({}, 0), ({"OPENSSL_CONF": "openssl.cnf"}, 1)):
            port = self.free_port()
            flags = ["--tls-port", port, *self.certificate("localhost")]
            world = self.serve(*flags, environment=environment)
            client = subprocess.run(
                ["openssl", "s_client", "-connect", f"{harness.HOST}:{port}", "-tls1_2"],
                input=b"", capture_output=True, timeout=harness.PATIENCE_SECONDS, check=False,
            )
            self.assertEqual(client.returncode, status, client.stderr)
            world.stop()

    def test_plain_text_on_a_tls_port_never_reaches_the_world(self):
        port = self.free_port()
        world = self.serve("--tls-port", port, *self.certificate("localhost"))
        client = world.connect(port)
        client.send("connect Wizard")
        client.expect_close()
        world.expect_log("TLS handshake failed")
        self.assertNotIn("ACCEPT", world.log())

    def test_an_outbound_connection_checks_the_certificate_and_its_name(self):
        port = self.free_port()
        flags = ["--outbound", "--tls-port", port, *self.certificate("localhost")]
        wizard = self.serve(*flags, environment={"SSL_CERT_FILE": "cert.pem"}).login()
        dial = 'return read(open_network_connection("%s", %d, ["TLS" -> 1, "tls_verify" -> %d]));'
        self.assertIn("Welcome", wizard.eval(dial % ("localhost", port, 1)))
        self.assertIn("Welcome", wizard.eval(dial % ("127.0.0.1", port, 0)))
        with self.assertRaisesRegex(harness.MooError, "E_INVARG: TLS connection failed"):
            wizard.eval(dial % ("127.0.0.1", port, 1))


@unittest.skipUnless(HAPROXY, "needs haproxy")
class Proxy(Network):
    CLIENT = "127.0.0.9"

    def start_haproxy(self, port, keyword):
        """Hands it a socket that is listening already, and returns that socket's port."""
        with socket.create_server((harness.HOST, 0)) as front:
            (self.folder / "haproxy.cfg").write_text(
                f"global\n maxconn 10\nlisten moo\n mode tcp\n bind fd@{front.fileno()}\n"
                " timeout connect 30s\n timeout client 30s\n timeout server 30s\n"
                f" server mood {harness.HOST}:{port} {keyword}\n"
            )
            process = subprocess.Popen(
                [HAPROXY, "-db", "-f", "haproxy.cfg"], cwd=self.folder, pass_fds=[front.fileno()]
            )
            self.addCleanup(process.wait)
            self.addCleanup(process.kill)
            return front.getsockname()[1]

    def test_haproxy_names_its_client_in_either_version_ahead_of_tls(self):
        port = self.free_port()
        flags = ["--tls-port", port, "--proxy-port", port, "--trusted-proxy", harness.HOST]
        wizard = self.serve(*flags, *self.certificate("localhost")).login()
        wizard.add_property("no_name_lookup", "1", "#5")
        for keyword in ("send-proxy", "send-proxy-v2"):
            client = self.secure_client(self.start_haproxy(port, keyword), self.CLIENT)
            client.send("connect Programmer")
            self.assertEqual(client.eval("return connection_name(player);"), f'"{self.CLIENT}"')


class HangingUp(Network):
    TRIES = 200
    HEADER = b"PROXY TCP4 127.0.0.1 127.0.0.1 4000 23\r\n"

    def assert_the_live_connection_wins(self, world, connect, login="return #4;"):
        wizard = world.login()
        wizard.eval(f'set_verb_code(#0, "do_login_command", {{"{login}"}});')
        for _ in range(self.TRIES):
            connect().close()
            live = connect()
            self.assertEqual(live.read_line(), "*** Connected ***")
            self.assertEqual([live.eval("return 1;"), live.eval("return 2;")], ["1", "2"])
            live.close()

    def test_a_dead_connection_never_throws_off_the_next(self):
        for start in (self.serve, self.classic):
            for login in ("return #4;", "switch_player(player, #4);"):
                for path in self.folder.glob("world.sqlite*"):
                    path.unlink()
                world = start()
                self.assert_the_live_connection_wins(world, world.connect, login)
                world.stop()

    def test_nor_does_it_over_tls(self):
        port = self.free_port()
        world = self.serve("--tls-port", port, *self.certificate("localhost"))
        self.assert_the_live_connection_wins(world, lambda: self.secure_client(port))

    def test_nor_does_it_behind_a_proxy(self):
        port = self.free_port()
        world = self.serve("--port", port, "--proxy-port", port, "--trusted-proxy", harness.HOST)
        world.expect_log("now listening", 2)

        def connect():
            client = world.connect(port)
            client.socket.sendall(self.HEADER)
            return client

        self.assert_the_live_connection_wins(world, connect)

    def test_a_goodbye_that_comes_with_the_tls_handshake_is_heard_after_its_lines(self):
        port = self.free_port()
        world = self.serve("--tls-port", port, *self.certificate("localhost"))
        plain = world.connect(port).socket
        incoming, outgoing = ssl.MemoryBIO(), ssl.MemoryBIO()
        context = ssl.create_default_context(cafile=self.folder / "cert.pem")
        tls = context.wrap_bio(incoming, outgoing, server_hostname="localhost")
        while tls.version() is None:
            try:
                tls.do_handshake()
            except ssl.SSLWantReadError:
                plain.sendall(outgoing.read())
                incoming.write(plain.recv(65536))
        tls.write(b"connect Programmer\n;suspend(0.1); return 42;\n")
        self.assertRaises(ssl.SSLWantReadError, tls.unwrap)
        plain.sendall(outgoing.read())
        while received := plain.recv(65536):
            incoming.write(received)
        heard = b""
        with contextlib.suppress(ssl.SSLZeroReturnError):
            while record := tls.read():
                heard += record
        self.assertTrue(heard.endswith(b"=> 42\r\n"), heard)


class Http(Network):
    def setUp(self):
        super().setUp()
        world = self.serve()
        wizard = world.login()
        port = self.free_port()
        wizard.add_verb(
            "#1",
            "do_login_command",
            'set_connection_option(player, "hold-input", 1);'
            'set_connection_option(player, "binary", 1);'
            """while (typeof(r = `read_http("request") ! E_INVARG') == MAP) suspend(0);"""
            """notify(player, `r["uri"] ! E_RANGE => r["error"][1]' + "~0A"); endwhile""",
        )
        wizard.eval(f"listen(#1, {port});")
        self.client = world.connect(port)

    def test_every_request_before_a_half_close_is_answered(self):
        uris = [f"/{number}" for number in range(300)]
        self.client.socket.sendall("".join(f"GET {uri} HTTP/1.1\r\n\r\n" for uri in uris).encode())
        self.client.socket.shutdown(socket.SHUT_WR)
        self.assertEqual(self.client.expect_close(), uris)

    def test_what_follows_a_refused_request_is_no_request(self):
        body = b"GET /body HTTP/1.1\r\n\r\n"
        self.client.socket.sendall(b"PUT / HTTP/1.1\r\nTransfer-Encoding: gzip\r\n\r\n" + body)
        self.assertEqual(self.client.read_line(), "INVALID_TRANSFER_ENCODING")
        self.client.socket.sendall(body)
        self.client.socket.shutdown(socket.SHUT_WR)
        self.assertEqual(self.client.expect_close(), ["INVALID_TRANSFER_ENCODING"])


class Limits(Network):
    def test_a_client_past_the_limit_is_told_that_the_server_is_full(self):
        world = self.serve("--max-connections", 1)
        wizard = world.login()
        self.assertIn("cannot accept any more", world.connect().expect_close()[0])
        self.assertEqual(wizard.eval("return connected_players(1);"), "{#3}")

    def test_running_out_of_descriptors_is_survived(self):
        world = self.serve()
        wizard = world.login()
        resource.prlimit(world.process.pid, resource.RLIMIT_NOFILE, (40, 40))
        crowd = [world.connect() for _ in range(50)]
        world.expect_log("Too many open files")
        self.assertEqual(wizard.eval("return 1;"), "1")
        for client in crowd:
            client.close()
        world.login("Guest")

    def test_an_endless_line_closes_its_connection(self):
        world = self.serve("--max-line-bytes", 100)
        client = world.login("Guest")
        client.socket.sendall(b"x" * 101)
        self.assertEqual(client.expect_close(), ["*** Line too long ***"])

    def test_a_flood_waits_in_the_kernel_and_not_in_the_server(self):
        world = self.serve()
        wizard, guest = world.login(), world.login("Guest")
        wizard.eval('set_connection_option(#6, "hold-input", 1);')
        guest.socket.setblocking(False)
        with contextlib.suppress(BlockingIOError):
            while True:
                guest.socket.send(b"flood\n" * 10_000)
        harness.wait_until(
            lambda: wizard.eval('return queue_info(#6)["input_suspended"];') in ("1", "true"),
            "input to be suspended",
        )
        self.assertLess(int(wizard.eval('return queue_info(#6)["total_input_length"];')), 100_000)

    def test_a_client_that_never_reads_loses_old_lines_and_holds_up_nobody(self):
        world = self.serve()
        wizard, guest = world.login(), world.login("Guest")
        burst = 'for i in [1..1000] notify(#6, "%s"); endfor' % ("x" * 1000)
        for _ in range(40):
            wizard.eval(burst)
        self.assertEqual(wizard.eval('return notify(#6, "refused", 1);'), "0")
        wizard.eval('notify(#6, "the end");')
        self.assertLess(int(wizard.eval("return buffered_output_length(#6);")), 200_000)
        guest.expect("Network buffer overflow")
        guest.expect("the end")

    def test_a_long_answer_that_waits_for_its_commit_arrives_whole(self):
        wizard = self.serve().login()
        wizard.eval(
            '#1.name = "dirty"; for i in [1..5000] notify(player, tostr(i, "%s"), 1); endfor'
            % ("." * 50)
        )
        numbers = [int(line.rstrip(".")) for line in wizard.lines[-5001:-1]]
        self.assertEqual(numbers, list(range(1, 5001)))

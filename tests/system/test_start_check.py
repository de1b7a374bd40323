"""`mood config` refuses what `mood serve` would, in the same words, and neither makes a file."""

import os
import shutil
import socket
import subprocess
import unittest

import harness


class CheckCase(harness.Case):
    def setUp(self):
        super().setUp()
        self.port = self.free_port()
        (self.folder / "m.toml").write_text(f"listen.ports = [{self.port}]")

    def assert_refused(self, expected, *flags):
        before = self.files()
        message = self.mood_fails("config", "--config", "m.toml", *flags)
        self.assertIn(expected, message)
        self.assertEqual(self.mood_fails("serve", "--config", "m.toml", *flags), message)
        self.assertEqual(self.files(), before)

    def passes(self, *flags):
        """Returns the warnings."""
        before = self.files()
        result = self.run_mood("config", "--config", "m.toml", *flags)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertEqual(self.files(), before)
        return result.stderr


class Files(CheckCase):
    def test_a_log_that_cannot_be_opened_or_would_spoil_a_world(self):
        self.tiny_world("other")
        self.assert_refused("cannot open the log no/log: No such file", "--log", "no/log")
        self.assert_refused("cannot open the log .: Is a directory", "--log", ".")
        self.assert_refused("Not a directory", "--log", "m.toml/log")
        for name in ("other", "./world.sqlite"):
            self.assert_refused("would be written into a world", "--log", name)
        self.assert_refused("belongs to the world other", "--log", "other-wal")
        self.assertEqual(self.passes("--world", "other", "--log", "new.log"), "")

    def test_a_world_that_cannot_be_opened_or_made(self):
        shutil.copyfile(harness.TINY_WORLD, self.folder / "a.db")
        (self.folder / "dangling").symlink_to("nowhere")
        self.assert_refused("cannot write beside no/w: No such file", "--world", "no/w")
        self.assert_refused("m.toml is not a mood world", "--world", "m.toml")
        self.assert_refused("but a textdump", "--world", "a.db")
        self.assert_refused("dangling: No such file", "--world", "dangling")
        self.assert_refused("File name too long", "--world", "w" * 253)

    def test_a_near_name_is_only_a_warning(self):
        self.tiny_world("w.sqlite")
        self.assertIn("did you mean w.sqlite?", self.passes("--world", "w.sqlit"))
        self.assertEqual(self.passes("--world", "w.sqlite"), "")

    def test_a_control_socket_that_cannot_be_opened(self):
        for path, cause in (("no/socket", "No such file"), ("s" * 120, "File name too long"),
                            ("m.toml", "Address already"), ("world.sqlite", "Address already")):
            self.assert_refused(f"control socket {path}: {cause}", "--control-socket", path)
            self.passes("--no-control", "--control-socket", path)
        with socket.socket(socket.AF_UNIX) as holder:
            holder.bind(str(self.folder / "held"))
            holder.listen()
            self.assert_refused("Address already in use", "--control-socket", "held")
        self.passes("--control-socket", "held")


class Ports(CheckCase):
    def test_two_listeners_on_one_port(self):
        shared = f"two listeners cannot share port {self.port}: "
        metrics = ("--metrics-port", self.port)
        self.assert_refused(f"{shared}`listen.ports` (127.0.0.1:{self.port}) and `metrics.port`",
                            *metrics)
        for flags in (("--bind", "0.0.0.0", *metrics), ("--metrics-bind", "0.0.0.0", *metrics),
                      ("--bind", "127.0.0.1", "--bind", "0.0.0.0"),
                      ("--bind", "::1", "--bind", "::"), ("--bind", "::1", "--bind", "0::1")):
            self.assert_refused(shared, *flags)
        self.passes("--metrics-bind", "127.0.0.2", *metrics)

    def test_a_port_that_another_program_has(self):
        with socket.create_server((harness.HOST, 0)) as taken:
            for flag in ("--port", "--metrics-port"):
                self.assert_refused("Address already in use", flag, taken.getsockname()[1])

    def test_an_address_that_cannot_be_bound(self):
        self.assert_refused("cannot listen on ::ffff:127.0.0.1", "--bind", "::ffff:127.0.0.1")

    def test_no_port_is_excused_only_while_systemd_may_have_given_one(self):
        (self.folder / "m.toml").write_text("listen.ports = []")
        self.assert_refused("there is no port to listen on")
        self.serve().login()
        self.assertIn("warning: there is no port", self.passes())


@unittest.skipUnless(shutil.which("openssl"), "needs openssl")
class Secrets(CheckCase):
    def setUp(self):
        super().setUp()
        self.tls = self.certificate("localhost")
        (self.folder / "token").write_text("a-token-of-ample-length\n")
        self.secure = ("--tls-port", self.free_port())
        self.control = ("--control-port", self.free_port(), "--control-token-file", "token")

    def test_a_missing_certificate_or_key(self):
        for port in (self.secure, self.control):
            self.assert_refused("certificate in absent: No such", *port, "--tls-cert", "absent")
        self.assert_refused("key in absent: No such", *self.secure, *self.tls, "--tls-key=absent")
        self.assert_refused("private key in cert.pem", *self.secure, "--tls-cert", "cert.pem")

    def test_a_key_that_does_not_match(self):
        for kind in (["EC", "-pkeyopt", "ec_paramgen_curve:P-256"], ["ED25519"]):
            subprocess.run(["openssl", "genpkey", "-out", "key.pem", "-algorithm", *kind],
                           cwd=self.folder, check=True, capture_output=True)
            self.assert_refused("key in key.pem does not match the certificate in cert.pem",
                                *self.secure, *self.tls)

    def test_a_weak_or_missing_token(self):
        (self.folder / "token").write_text("short")
        self.assert_refused("control token in token: a token is", *self.tls, *self.control)
        (self.folder / "token").unlink()
        self.assert_refused("control token in token: cannot open", *self.tls, *self.control)

    def test_a_token_in_a_pipe_is_left_for_the_server(self):
        (self.folder / "token").unlink()
        os.mkfifo(self.folder / "token")
        self.passes(*self.tls, *self.control)

    def test_what_no_port_needs_is_only_a_warning(self):
        flags = ("--tls-cert", "absent", "--control-token-file", "absent")
        self.assertEqual(self.passes(*flags).count("no configured port needs it"), 2)
        self.assertEqual(self.serve(*flags).log().count("no configured port needs it"), 2)

    def test_the_control_port_collides_like_any_other(self):
        self.assert_refused("and `metrics.port`", *self.tls, *self.control,
                            "--metrics-port", self.control[1])
        self.assert_refused("`listen.tls_ports`", *self.tls, *self.control,
                            "--tls-port", self.control[1])

    def test_the_config_of_a_running_server_passes(self):
        flags = (*self.tls, *self.secure, *self.control, "--metrics-port", self.free_port(),
                 "--control-socket", "socket", "--log", "moo.log")
        server = self.serve(*flags)
        wizard = server.login()
        self.assertEqual(self.passes(*flags, "--port", server.port), "")
        self.assertEqual(wizard.eval("return 1;"), "1")

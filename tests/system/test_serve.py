"""`mood serve` as players and operators meet it: play, restarts, signals, logs and systemd."""

import contextlib
import json
import shutil
import signal
import socket
import sqlite3
import ssl
import subprocess
import time
import unittest

import harness


class Starting(harness.Case):
    def test_with_no_file_it_makes_the_starter_world(self):
        server = self.serve(world="new.sqlite")
        self.assertIsNotNone(server.connect().read_line())
        self.assertEqual(server.stop(), 0)
        self.assertEqual(self.mood("eval", "--world", "new.sqlite", 'length("é")'), "1\n")
        self.assertIn("is sound", self.mood("check", "--world", "new.sqlite"))

    def test_a_port_in_use_is_refused_before_anything_is_made(self):
        with socket.create_server((harness.HOST, 0)) as taken:
            port = taken.getsockname()[1]
            message = self.mood_fails("serve", "--port", port)
        expected = f"mood: cannot listen on 127.0.0.1 port {port}: Address already in use\n"
        self.assertEqual(message, expected)
        self.assertEqual(self.files(), [])

    def test_a_second_server_is_refused_and_the_first_goes_on(self):
        server = self.serve()
        message = self.mood_fails("serve", "--port", self.free_port())
        self.assertEqual(message, "mood: world.sqlite is in use by another server\n")
        self.assertEqual(server.login().eval("return 1;"), "1")

    def test_by_default_nothing_leads_out(self):
        server = self.serve()
        wizard = server.login()
        for code in (f'open_network_connection("127.0.0.1", {server.port});', 'exec({"a"});'):
            with self.assertRaisesRegex(harness.MooError, "E_PERM"):
                wizard.eval(code)
        self.assertNotIn("beyond loopback", server.log())

    def log_of_start_beyond_loopback(self, world):
        """The port never opens: the control socket's path is taken while the world loads."""
        port = self.free_port()
        server = self.server(["serve", "--world", world, "--bind", "0.0.0.0", "--port", port,
                              "--control-socket", world + ".taken"], port)
        with contextlib.closing(sqlite3.connect(self.folder / world)) as obstacle:
            obstacle.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE")
            server.launch()
            harness.wait_until((self.folder / f"{world}-lock").exists, "the start")
            (self.folder / f"{world}.taken").touch()
        self.assertEqual(server.wait(), 1)
        self.assertIn("cannot open the control socket", server.log())
        return server.log()

    def test_an_imported_world_beyond_loopback_gets_a_warning(self):
        imported = self.log_of_start_beyond_loopback(self.tiny_world())
        self.assertIn("wizard with no password", imported)
        starter = self.serve(world="starter")
        starter.connect().read_line()
        self.assertEqual(starter.stop(), 0)
        self.assertNotIn("no password", self.log_of_start_beyond_loopback("starter"))

    def test_a_new_world_beside_one_with_a_near_name_gets_a_warning(self):
        self.tiny_world("w.sqlite")
        warning = "w.sqlit does not exist, so a new world is being made; did you mean w.sqlite?"
        self.assertIn(warning, self.serve("--log", "moo.log", world="w.sqlit").log())
        self.assertIn(warning, (self.folder / "moo.log").read_text())
        self.assertNotIn("did you mean", self.serve(world="garden.sqlite").log())
        self.assertEqual(self.serve(world="world.sqlite").log().count("did you mean"), 1)

    def test_it_listens_on_each_port(self):
        second = self.free_port()
        server = self.serve("--port", second)
        server.login()
        server.connect(second).expect("Welcome")

    def test_an_idle_server_sleeps(self):
        server = self.serve()
        server.login().eval("fork (3600) endfork")

        def wakings():
            with open(f"/proc/{server.process.pid}/status") as status:
                return [line for line in status if "ctxt_switches" in line]

        def slept():
            before = wakings()
            time.sleep(1.1)
            return wakings() == before

        harness.wait_until(slept, "a second with no waking")


class Playing(harness.Case):
    def test_two_players_talk_build_and_program(self):
        server = self.serve()
        wizard, programmer = server.login("Wizard"), server.login("Programmer")
        programmer.send("say hello")
        wizard.expect("Programmer says: hello")
        programmer.eval('o = create(#1); o.name = "bell";')
        wizard.eval("move(#7, #2);")
        programmer.add_verb("#7", "ring", "", ("this", "none", "none"))
        for line in (".program #7:ring", 'notify(player, this.name + " rings");', ".", "ring bell"):
            programmer.send(line)
        programmer.expect("bell rings")
        self.assertEqual(wizard.eval("return {#7.owner, verbs(#7)};"), '{#4, {"ring"}}')

    def test_tasks_are_managed_and_outlive_a_kill(self):
        server = self.serve()
        wizard = server.login()
        wizard.add_property("seen", "{}")
        sleeper = wizard.eval("fork t (0) x = suspend(); $seen = {@$seen, x}; endfork return t;")
        doomed = wizard.eval('fork t (3600) $seen = "never"; endfork return t;')
        wizard.send(';notify(player, "Name?"); return read();')
        wizard.expect("Name?")
        wizard.send("Merlin")
        wizard.expect('=> "Merlin"')
        self.assertEqual(wizard.eval("return length(queued_tasks());"), "2")
        wizard.eval(f"kill_task({doomed});")
        wizard.add_property("restarted", "0")
        wizard.add_verb("#0", "server_started", "$restarted = 1;")
        wizard.eval('fork (0) while (!$restarted) suspend(0.05); endwhile $seen = {"a"}; endfork')
        server.kill()

        wizard = server.start().login()
        harness.wait_until(lambda: wizard.eval("return $seen;") == '{"a"}', "the waiting task")
        self.assertEqual(wizard.eval("return slice(queued_tasks());"), f"{{{sleeper}}}")
        wizard.eval(f'resume({sleeper}, "b"); suspend(0.01);')
        self.assertEqual(wizard.eval("return $seen;"), '{"a", "b"}')

    def test_work_that_nobody_watches_is_stored_too(self):
        server = self.serve()
        server.login().eval('fork (0.1) #2.name = "Quiet"; endfork')

        def is_stored():
            self.mood("export", "seen.db")
            return "\nQuiet\n" in (self.folder / "seen.db").read_text()

        harness.wait_until(is_stored, "the fork's change")

    def test_a_busy_task_does_not_shut_players_out(self):
        server = self.serve()
        server.login().eval("fork (0) while (1) #2.name = tostr(random()); suspend(0); endwhile "
                            "endfork")
        self.assertEqual(server.login("Programmer").eval("return 1;"), "1")
        self.assertEqual(server.stop(), 0)


class Stopping(harness.Case):
    def test_sigterm_tells_the_players_and_exits_cleanly(self):
        server = self.serve()
        wizard = server.login()
        self.assertEqual(server.stop(), 0)
        self.assertEqual(wizard.expect_close(), ["*** Shutting down: shutdown signal received ***"])

    def test_shutdown_lets_its_task_finish(self):
        server = self.serve()
        wizard = server.login()
        wizard.eval('shutdown("lunch"); #2.name = "After";')
        wizard.expect("*** Shutting down: shutdown() called by Wizard (#3): lunch ***")
        self.assertEqual(server.wait(), 0)
        self.assertEqual(self.mood("eval", "#2.name"), '"After"\n')

    def test_the_next_start_reports_who_was_connected_once(self):
        server = self.serve()
        wizard = server.login()
        wizard.add_property("events", "{}")
        wizard.add_verb("#0", "user_disconnected server_started", "$events = {@$events, args};")
        for end in (server.kill, server.stop):
            wizard.eval("$events = {};")
            end()
            self.mood("eval", "1")
            wizard = server.start().login()
            self.assertEqual(wizard.eval("return $events;"), "{{#3}, {}}")


class Backups(harness.Case):
    def backups(self):
        return sorted(path.name for path in self.folder.glob("backups/*.sqlite"))

    def test_scheduled_backups_keep_the_latest(self):
        server = self.serve("--backup-interval", 1, "--backup-keep", 2)
        server.expect_log("finished", count=3)
        self.assertEqual(server.stop(), 0)
        self.assertEqual(len(self.backups()), 2)
        self.assertIn("is sound", self.mood("check", "--world", "backups/" + self.backups()[-1]))

    def test_the_world_hears_whether_a_backup_worked(self):
        (self.folder / "backups").write_text("a file in the folder's place")
        server = self.serve()
        wizard = server.login()
        wizard.add_verb("#0", "checkpoint_finished", 'notify(#3, tostr("done ", args[1]));')
        wizard.eval("dump_database();")
        self.assertEqual(wizard.expect("done"), "done 0")
        server.expect_log("CHECKPOINT FAILED")
        (self.folder / "backups").unlink()
        for count in (1, 2):
            wizard.eval("dump_database();")
            self.assertEqual(wizard.expect("done"), "done 1")
            self.assertEqual(len(self.backups()), count)


class Logging(harness.Case):
    AWKWARD = r'server_log("a" + chr(10) + "b" + chr(27) + "[2J\"", 7);'

    def test_a_players_text_stays_on_one_harmless_line(self):
        server = self.serve()
        server.login().eval(self.AWKWARD)
        self.assertRegex(server.log(), r'\n\w{3} \d\d [\d:]{8}: \*\*\* > a\\x0Ab\\x1B\[2J"\n')

    def test_json_is_an_object_a_line(self):
        server = self.serve("--log-format", "json")
        server.login().eval(self.AWKWARD)
        last = [json.loads(line) for line in server.log().splitlines()][-1]
        self.assertEqual((last["level"], last["message"]), ("error", r'> a\x0Ab\x1B[2J"'))

    def test_the_journal_gets_priorities_and_no_times(self):
        server = self.serve("--log-format", "journal", "--log-level", "warning")
        server.login().eval('server_log("low"); server_log("middle", 6); server_log("high", 7);')
        self.assertEqual(server.log(), "<4>> middle\n<3>> high\n")


class Reloading(harness.Case):
    def configure(self, text):
        (self.folder / "m.toml").write_text(text)

    def make_certificate(self, name):
        command = "openssl req -x509 -newkey ed25519 -nodes -keyout key.pem -out cert.pem -subj"
        subprocess.run(
            [*command.split(), f"/CN={name}"], cwd=self.folder, capture_output=True, check=True
        )
        return (self.folder / "cert.pem").read_text()

    def test_sighup_takes_what_it_can_and_names_the_rest(self):
        self.configure("")
        server = self.serve("--config", "m.toml")
        wizard = server.login()
        self.configure("durability = 'process'\nlimits.connections = 1\npolicy.files = false")
        server.signal(signal.SIGHUP)
        server.expect_log("RELOAD: done")
        self.assertIn("`durability` changes only at a restart", server.log())
        self.assertNotIn("Welcome", "".join(server.connect().expect_close()))
        with self.assertRaisesRegex(harness.MooError, "E_PERM.*policy.files"):
            wizard.eval('file_list(".");')

    def test_signals_that_come_during_the_start_wait_for_it(self):
        port = self.free_port()
        server = self.server(["serve", "--world", self.tiny_world(), "--port", port], port)
        with contextlib.closing(sqlite3.connect(self.folder / "world.sqlite")) as obstacle:
            obstacle.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE")
            server.launch()
            harness.wait_until((self.folder / "world.sqlite-lock").exists, "the start")
            for number in (signal.SIGHUP, signal.SIGUSR1, signal.SIGUSR2):
                server.signal(number)
        for text in ("RELOAD: done", "LOGFILE: Reopening", "CHECKPOINTING due to"):
            server.expect_log(text)

    def test_sighup_reopens_the_log_even_if_the_config_is_bad(self):
        self.configure("log.file = 'moo.log'")
        server = self.serve("--config", "m.toml")
        wizard = server.login()
        server.log_path = self.folder / "moo.log"
        server.log_path.rename(self.folder / "moo.log.1")
        self.configure("nonsense")
        server.signal(signal.SIGHUP)
        harness.wait_until(server.log_path.exists, "a new log")
        server.expect_log("m.toml:1:")
        self.assertEqual(wizard.eval("return 1;"), "1")

    @unittest.skipUnless(shutil.which("openssl"), "needs openssl")
    def test_sighup_takes_a_renewed_certificate_but_not_a_broken_one(self):
        port = self.free_port()
        first = self.make_certificate("first")
        server = self.serve("--tls-port", port, "--tls-cert", "cert.pem", "--tls-key", "key.pem")
        server.login()
        self.assertEqual(ssl.get_server_certificate((harness.HOST, port)), first)
        second = self.make_certificate("second")
        for count in (1, 2):
            server.signal(signal.SIGHUP)
            server.expect_log("RELOAD: done", count)
            self.assertEqual(ssl.get_server_certificate((harness.HOST, port)), second)
            (self.folder / "cert.pem").write_text("broken")


class ProcessBuiltins(harness.Case):
    def test_they_describe_this_process(self):
        server = self.serve(environment={"MOOD_TEST": "a~\n"})
        wizard = server.login()
        version = self.mood("--version").split()[1]
        for code, expected in {
            "server_version()": f'"{version}"',
            'server_version("major")': version.split(".")[0],
            'server_version("options/OUTBOUND_NETWORK")': '"OFF"',
            '`server_version("major/x") ! ANY\'': "E_INVARG",
            '{getenv("MOOD_TEST"), getenv("MOOD_UNSET")}': '{"a~7E~0A", 0}',
            "{length(usage()), length(memory_usage()), memory_usage()[2] > 0.0}": "{10, 5, 1}",
            "db_disk_size() > 0": "1",
        }.items():
            self.assertEqual(wizard.eval(f"return {code};"), expected, code)

    def test_only_wizards_act_on_the_process(self):
        programmer = self.serve().login("Programmer")
        for code in ("shutdown()", "dump_database()", 'server_log("")', "usage()", 'getenv("A")'):
            self.assertEqual(programmer.eval(f"return `{code} ! ANY';"), "E_PERM")

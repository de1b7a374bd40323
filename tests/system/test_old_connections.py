"""Connections, listeners and the process in the dialects of LambdaMOO and Stunt."""

import shutil
import signal
import socket

import harness

OLD_WORLD = harness.ROOT / "scripts" / "measure" / "old_world.db"
RECORD = "$calls = {@$calls, {verb, @args}};"


class OldCase(harness.Case):
    dialect = "lambdamoo"

    def start(self, *flags):
        self.mood("import", OLD_WORLD, "--world", "world.sqlite", "--dialect", self.dialect)
        self.running = self.serve(*flags)
        self.wizard = self.running.login()
        self.wizard.add_property("calls", "{}")

    def start_classic(self):
        shutil.copyfile(OLD_WORLD, self.folder / "in.db")
        self.running = self.classic("--dialect", self.dialect)
        self.wizard = self.running.login()
        self.wizard.add_property("calls", "{}")

    def restart(self):
        self.assertEqual(self.running.stop(), 0)
        self.wizard = self.running.start().login()

    def value(self, expression):
        return self.wizard.eval(f"return {expression};")

    def error(self, expression):
        return self.wizard.eval(f"try {expression}; except e (ANY) return e[1..3]; endtry")

    def option(self, name, value):
        self.wizard.add_property(name, value, "$server_options")


class LambdaMoo(OldCase):
    input_option_when_set = 1
    huh_answers = "#2"
    log_mark_of_level_one = "*** "
    calls_after_interrupted_read = "{}"

    def test_a_connection_is_named_by_both_ports(self):
        self.start()
        port = self.wizard.socket.getsockname()[1]
        self.assertRegex(self.value("connection_name(player)"),
                         rf'^"port {self.running.port} from [^ ]+, port {port}"$')
        self.assertEqual(self.value("connection_name(player, 1)"), f'"{harness.HOST}"')

    def test_a_listener_is_a_list_with_its_real_port(self):
        self.start()
        quiet = self.value("listen(#1, 0)")
        loud = self.value('listen(#0, 0, "any true value")')
        self.assertEqual(self.value("listeners()"),
                         f"{{{{#0, {loud}, 1}}, {{#1, {quiet}, 0}}, "
                         f"{{#0, {self.running.port}, 1}}}}")
        guest = self.running.connect(int(loud))
        guest.send("connect Guest")
        guest.expect("*** Connected ***")
        self.assertEqual(self.value(f"{{unlisten({quiet}), listeners(#1)}}"), "{0, {}}")

    def test_listen_still_takes_a_map_of_options(self):
        self.start()
        port = self.value(f'listen(#1, 0, ["interface" -> "{harness.HOST}"])')
        self.assertEqual(self.value("listeners(#1)"), f"{{{{#1, {port}, 0}}}}")

    def test_a_port_on_two_addresses_is_one_listener(self):
        self.start("--bind", harness.HOST, "--bind", "127.0.0.2")
        self.running.expect_log("now listening", 2)
        self.assertEqual(self.value("listeners()"), f"{{{{#0, {self.running.port}, 1}}}}")
        self.assertEqual(self.value("{unlisten(listeners()[1][2]), listeners()}"), "{0, {}}")

    def test_failures_to_listen_or_dial_have_plain_messages(self):
        self.start()
        taken = self.enterContext(socket.create_server((harness.HOST, 0))).getsockname()[1]
        self.assertEqual(self.error(f"listen(#1, {taken})"),
                         '{E_QUOTA, "Resource limit exceeded", 0}')
        self.assertEqual(self.error(f'open_network_connection("localhost", {taken})'),
                         '{E_PERM, "Permission denied", 0}')

    def test_an_outbound_connection_has_a_handler_and_the_name_that_was_dialed(self):
        self.start("--outbound")
        peer = self.enterContext(socket.create_server((harness.HOST, 0)))
        port = peer.getsockname()[1]
        self.wizard.add_verb("#1", "do_login_command", 'notify(player, "greetings");')
        name = self.value(f'connection_name(open_network_connection("{harness.HOST}", {port}, #1))')
        accepted, (_, source) = peer.accept()
        self.addCleanup(accepted.close)
        self.assertEqual(name, f'"port {source} to {harness.HOST}, port {port}"')
        harness.Client(accepted).expect("greetings")
        for arguments, code in (("", "E_ARGS"), ("1, 2", "E_TYPE"),
                                (f'"{harness.HOST}", {port}, 1', "E_TYPE")):
            self.assertIn(code, self.error(f"open_network_connection({arguments})"))
        self.assertEqual(
            self.error(f'open_network_connection("{harness.HOST}", {self.free_port()})'),
            '{E_INVARG, "Invalid argument", 0}')

    def test_keep_alive_is_an_option_only_in_the_newer_forms(self):
        self.start()
        self.assertNotIn("keep-alive", self.value("connection_options(player)"))
        self.assertIn("E_INVARG", self.error('connection_option(player, "keep-alive")'))
        self.assertIn("E_INVARG", self.error('set_connection_option(player, "keep-alive", 1)'))
        self.value('set_connection_option(player, "keep-alive", ["idle" -> 77])')
        self.assertEqual(self.value('connection_options(player, "keep-alive")["idle"]'), "77")

    def test_an_input_option_reads_back_as_on_its_server(self):
        self.start()
        self.value('set_connection_option(player, "disable-oob", 5)')
        self.assertEqual(self.value('connection_option(player, "disable-oob")'),
                         str(self.input_option_when_set))

    def test_telnet_means_nothing_until_the_world_negotiates(self):
        self.start()
        self.wizard.add_verb("#0", "do_out_of_band_command", RECORD)
        self.wizard.socket.sendall(b"\xff\xfb\x1fsay a\xffb\xe9c\xff\xfad\r\n")
        self.assertEqual(self.wizard.read_line(), "Wizard says: abcd")
        self.assertEqual(self.value("$calls"), "{}")
        self.option("telnet_negotiation", "1")
        self.running.connect().socket.sendall(b"\xff\xfb\x1f")
        harness.wait_until(lambda: "~FF~FB~1F" in self.value("$calls"), "the telnet command")

    def test_player_huh_counts_only_where_it_did(self):
        self.start()
        self.wizard.add_verb("#1", "huh", "notify(player, tostr(this));")
        self.option("player_huh", "1")
        self.wizard.send("xyzzy")
        self.assertEqual(self.wizard.read_line(), self.huh_answers)

    def test_the_process_is_described_as_old_cores_expect(self):
        self.start()
        self.assertEqual(self.value("memory_usage()"), "{}")
        own = self.value('server_version("source/version")').strip('"')
        self.assertIn(own, self.mood("version"))
        self.assertEqual(self.value("server_version()"), f'"1.8.3+mood-{own}"')
        self.assertEqual(self.value('{server_version("minor"), server_version("source/name")}'),
                         '{8, "mood"}')
        self.value('server_log("noted", 1)')
        self.running.expect_log(f": {self.log_mark_of_level_one}> noted")

    def test_the_integer_bounds_are_set_only_if_they_do_not_fit(self):
        self.start()
        self.wizard.add_property("maxint", "1000")
        self.wizard.add_property("minint", '"none"')
        self.restart()
        self.assertEqual(self.value("{$maxint, $minint}"), '{1000, "none"}')

        self.mood("import", OLD_WORLD, "--world", "wide.sqlite", "--dialect", "toaststunt")
        self.mood("eval", "--world", "wide.sqlite", "-", stdin=(
            'add_property(#0, "maxint", 2 ^ 62, {#3, "r"});'
            'add_property(#0, "minint", -(2 ^ 62), {#3, "r"});'))
        self.mood("export", "--world", "wide.sqlite", "wide.db")
        self.mood("import", "wide.db", "--world", "narrow.sqlite", "--dialect", self.dialect)
        self.assertEqual(self.serve(world="narrow.sqlite").login().eval(
            "return {$maxint, $minint};"), "{2147483647, -2147483648}")

    def test_a_restart_treats_a_reading_task_as_its_server_did(self):
        self.start()
        self.wizard.add_verb("#0", "ask", "try read(#4); except e (ANY) $calls = {e[1]}; endtry")
        self.running.login("Programmer")
        self.wizard.eval("fork (0) $ask(); endfork while (queued_tasks()[1][2] != -1) suspend(0);"
                         "endwhile")
        self.restart()
        harness.wait_until(lambda: self.value("queued_tasks()") == "{}", "no tasks")
        self.assertEqual(self.value("$calls"), self.calls_after_interrupted_read)

    def test_the_classic_form_takes_user_signals_without_asking_the_world(self):
        self.start_classic()
        self.wizard.add_verb("#0", "handle_signal", "return 1;")
        self.wizard.add_verb("#0", "checkpoint_finished", 'notify(#3, "checkpointed");')
        self.running.signal(signal.SIGUSR2)
        self.wizard.expect("checkpointed")
        self.running.signal(signal.SIGUSR1)
        self.wizard.expect("*** Shutting down: shutdown signal received ***")
        self.assertEqual(self.running.wait(), 0)

    def test_under_serve_sigusr1_reopens_the_log(self):
        self.start()
        self.running.signal(signal.SIGUSR1)
        self.running.expect_log("LOGFILE: Reopening")
        self.assertEqual(self.value("1"), "1")


class Stunt(LambdaMoo):
    dialect = "stunt"
    input_option_when_set = -1
    huh_answers = "#3"
    log_mark_of_level_one = ""
    calls_after_interrupted_read = "{E_INTRPT}"

    def test_process_id_is_the_servers(self):
        self.start()
        self.assertEqual(self.value("process_id()"), str(self.running.process.pid))

    def test_switch_player_prints_nothing_and_calls_no_hook(self):
        self.start()
        former = self.running.login("Programmer")
        guest = self.running.login("Guest")
        self.wizard.add_verb("#0", "user_*", RECORD)
        self.value('switch_player(#6, #4, "any value")')
        self.assertEqual(former.expect_close(), [])
        guest.send("say hello")
        self.assertEqual(guest.read_line(), "Programmer says: hello")
        self.assertEqual(self.value("$calls"), "{}")

    def test_a_web_request_with_only_an_upgrade_header_becomes_a_players_connection(self):
        self.start()
        self.wizard.add_verb("#1", "do_login_command", """
            set_connection_option(player, "hold-input", 1);
            set_connection_option(player, "binary", 1);
            if (read_http("request")["upgrade"])
              set_connection_option(player, "hold-input", 0);
              set_connection_option(player, "binary", 0);
              switch_player(player, #4);
              notify(#4, "upgraded");
            endif""")
        browser = self.running.connect(int(self.value("listen(#1, 0, 0)")))
        browser.socket.sendall(b"GET / HTTP/1.1\nUpgrade: moo\n\n\n")
        self.assertEqual(browser.read_line(), "upgraded")
        browser.send("say hello")
        self.assertEqual(browser.read_line(), "Programmer says: hello")

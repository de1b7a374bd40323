"""What the store promises, as a player and an operator see it."""

import select
import shutil

import bank
import harness
import make_stored_world
import waits

STORED_WORLDS = harness.HERE / "stored_worlds"
SILENCE_SECONDS = 0.3


class StoredTasks(harness.Case):
    def test_tasks_go_on_from_wherever_they_wait_across_kills(self):
        server = self.serve()
        waits.begin(server.login())
        resumed = []
        while not resumed or resumed[-1] > 0:
            server.kill()
            self.mood("check", "--world", self.tiny_world())
            wizard = server.start().login()
            resumed.append(waits.resume_all(wizard))
        self.assertEqual(resumed[0], len(waits.WAITS))
        self.assertEqual(waits.wrong_results(wizard), "[]")

    def test_a_killed_task_stays_dead_and_a_resumed_one_runs_once(self):
        server = self.serve()
        wizard = server.login()
        wizard.add_property("runs", "{}")
        victim = wizard.eval("fork t (1000) endfork return t;")
        sleeper = wizard.eval("fork t (0) x = suspend(); $runs = {@$runs, x}; endfork return t;")
        wizard.eval(f'suspend(0); kill_task({victim}); resume({sleeper}, "woken");')
        for _ in range(2):
            server.kill()
            state = server.start().login().eval("suspend(0); return {queued_tasks(), $runs};")
            self.assertEqual(state, '{{}, {"woken"}}')

    def test_what_was_rolled_back_is_never_stored(self):
        server = self.serve()
        wizard = server.login()
        wizard.send(';#2.name = "Kept"; commit(); #2.name = "Undone"; create(#1); rollback();')
        wizard.eval("suspend(0);")
        server.kill()
        state = server.start().login().eval("return {#2.name, max_object()};")
        self.assertEqual(state, '{"Kept", #6}')


class WriteFailures(harness.Case):
    def fail_a_write(self, durability):
        server = self.serve("--durability", durability)
        wizard = server.login()
        wizard.add_property("text", '"small"')
        server.limit_file_size(200_000)
        wizard.send(';for i in [1..16] $text = $text + $text; endfor return "stored";')
        server.expect_log("Cannot store the world")
        return server, wizard

    def test_nothing_is_confirmed_until_the_fault_clears(self):
        for durability in ("full", "process"):
            with self.subTest(durability):
                server, wizard = self.fail_a_write(durability)
                self.assertIn("File too large", server.log())
                wizard.send(";return length($text);")
                self.assertEqual(select.select([wizard.socket], [], [], SILENCE_SECONDS)[0], [])
                server.limit_file_size(None)
                self.assertEqual([wizard.read_line(), wizard.read_line()],
                                 ['=> "stored"', "=> 327680"])
                server.expect_log("being stored again")
                server.kill()
                wizard = server.start().login()
                self.assertEqual(wizard.eval("return length($text);"), "327680")
                wizard.eval('delete_property(#0, "text");')
                self.assertEqual(server.stop(), 0)

    def test_a_stop_during_the_fault_fails_and_confirms_nothing(self):
        server, wizard = self.fail_a_write("full")
        self.assertGreater(server.stop(), 0)
        self.assertNotIn('=> "stored"', wizard.expect_close())
        self.mood("check", "--world", self.tiny_world())
        self.assertEqual(server.start().login().eval("return $text;"), '"small"')


class RunningWorld(harness.Case):
    def test_a_backup_and_an_export_amid_transfers_are_worlds_that_carry_on(self):
        server = self.serve()
        wizard = server.login()
        bank.install(wizard)
        wizard.send(";boot_player(player);")
        wizard.expect_close()
        accounts = bank.Bank(self)
        accounts.open(server)
        while accounts.steps < 20:
            accounts.trade(0.02)
        # These keep the server writing for a second or two while the commands run.
        next(iter(accounts.clients)).send(
            ';for i in [1..200] fork (tofloat(i) / 100.0) force_input(player, "transfer"); '
            "endfork endfor"
        )
        self.mood("backup", "--world", self.tiny_world(), "copy.sqlite")
        self.mood("export", "--world", self.tiny_world(), "copy.db")
        self.mood("check", "--world", self.tiny_world())
        server.kill()
        self.mood("import", "copy.db", "--world", "imported.sqlite")
        for world in ("copy.sqlite", "imported.sqlite"):
            accounts.audit_file(self.folder / world, accounts.steps)
            accounts.audit_world(self.serve(world=world))


class StoredWorlds(harness.Case):
    def test_a_world_of_each_version_opens_with_its_values_and_tasks(self):
        for name in ("v1.sqlite", "v2.sqlite", "v3.sqlite"):
            with self.subTest(name):
                shutil.copyfile(STORED_WORLDS / name, self.folder / name)
                self.check_stored_world(name)

    def test_a_world_of_this_release_does_too(self):
        make_stored_world.make(self.folder / "new.sqlite")
        self.check_stored_world("new.sqlite")

    def check_stored_world(self, world):
        server = self.serve(world=world)
        self.mood("check", "--world", world)
        wizard = server.login()
        for code, expected in {
            "{$scalars.int, $mixed.int, $mixed.float}": "{-9223372036854775807, 7, 0.1}",
            "{$mixed.obj, $mixed.err, $mixed.bool}": "{#-3, E_QUOTA, true}",
            "$mixed.str": r'"quote \" and \\"',
            "{$mixed.list, $mixed.map}": '{{1, {2.5, {}}, "x"}, [1 -> [], "Key" -> {false}]}',
            "parents($mixed) == {$scalars, $parent}": "1",
            '{$mixed.name, property_info($mixed, "obj")}': '{"Two parents", {#4, "rc"}}',
            "{$mixed in #2.contents, valid(max_object())}": "{1, 0}",
            "{$entities[1].seen == $entities[2], $entities[2].held == $entities[1]}": "{1, 1}",
            "$doubled[1][2][1][2][1][2][1][2][1][2]": '{"seed"}',
            "{length($large), $large[4321], $large[$]}": "{8000, 4321, 8000}",
            "{$read_error, kill_task($late)}": "{E_INTRPT, 0}",
        }.items():
            self.assertEqual(wizard.eval(f"return {code};"), expected, code)
        while waits.resume_all(wizard) > 0:
            pass
        self.assertGreater(int(wizard.eval("return length($results);")), 20)
        self.assertEqual(waits.wrong_results(wizard), "[]")
        self.assertEqual(server.stop(), 0)
        self.mood("check", "--world", world)

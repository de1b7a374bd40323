"""A stock core goes through `mood import` and `mood serve`, where one is at hand."""

import json
import os
import pathlib
import unittest

import harness

# `scripts/test --worlds DIR` sets this.
CORE = pathlib.Path(os.environ.get("MOOD_TOASTCORE", ""))
LAMBDACORE = CORE.parent / "lambdacore.db"


class StockCore(harness.Case):
    def assert_passwd_works(self, core):
        self.mood("import", core.resolve(), "--world", "world.sqlite")
        self.mood("passwd", stdin="long-enough-1\n")
        server = self.serve()
        client = server.connect()
        client.send("connect wizard long-enough-2")
        client.expect("has a different password")
        server.login("wizard long-enough-1")
        password = self.mood("passwd", "--random", "wizard").strip()
        wizard = server.login(f"wizard {password}")
        wizard.send(f"@password {password} chosen-inside-3")
        wizard.expect("New password set.")
        self.assertIn("only ASCII", self.mood_fails("passwd", stdin="contraseña\n"))


@unittest.skipUnless(CORE.is_file() and LAMBDACORE.is_file(), "needs lambdacore.db in --worlds")
class LambdaCore(StockCore):
    def test_passwd_sets_a_password_that_it_accepts(self):
        self.assert_passwd_works(LAMBDACORE)


@unittest.skipUnless(CORE.is_file(), "needs toastcore.db in --worlds")
class ToastCore(StockCore):
    def test_passwd_sets_a_password_that_it_accepts(self):
        self.assert_passwd_works(CORE)

    def test_toaststunt_commits_reads_the_source_details(self):
        self.mood("import", CORE.resolve(), "--world", "core.sqlite")
        wizard = self.serve("--no-outbound", world="core.sqlite").login("wizard")
        # A verb stands in for curl(), so that the command asks no host for its list.
        commits = [{"sha": "0123456789", "commit": {
            "author": {"name": "Ada", "email": "ada", "date": "1843"}, "message": "Add notes"}}]
        answer = harness.literal([f"return {harness.literal(json.dumps(commits))};"])
        wizard.send(';;add_verb(#0, {player, "rxd", "bf_curl"}, {"this", "none", "this"}); '
                    f'set_verb_code(#0, "bf_curl", {answer}); '
                    '`add_property($server_options, "protect_curl", 1, {player, "r"}) ! ANY\'; '
                    '$server_options.protect_curl = 1; load_server_options(); '
                    'return length(call_function("curl", ""));')
        wizard.expect(f"=> {len(json.dumps(commits))}")
        wizard.send("@toaststunt-commits")
        wizard.expect("Add notes")
        wizard.expect("compiled from this commit")

    def test_two_players_talk_build_and_program_and_a_kill_loses_nothing(self):
        self.mood("import", CORE.resolve(), "--world", "core.sqlite")
        self.assertIn("is sound", self.mood("check", "--world", "core.sqlite"))
        server = self.serve(world="core.sqlite")
        wizard, ada = server.login("wizard"), server.connect()
        ada.send("create Ada lovelace")
        ada.expect("The First Room")
        wizard.send("@programmer Ada")
        ada.expect("You are now a programmer")
        ada.send("say hello")
        wizard.expect('Ada says, "hello"')
        wizard.send("@dig north to Garden")
        wizard.expect("Garden")
        for line in ("@create $thing named bell", "@verb bell:ring this none none",
                     "@program bell:ring", 'player.location:announce_all("Ding.");', ".",
                     "ring bell"):
            ada.send(line)
        wizard.expect("Ding.")
        server.kill()

        ada = server.start().login("Ada lovelace")
        ada.send("north")
        ada.expect("Garden")
        ada.send("ring bell")
        ada.expect("Ding.")

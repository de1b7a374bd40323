"""The whole world at an earlier time: `mood eval --at`, and `mood restore --at --to` across kills.

MOOD_SEED chooses the kills and the times.
"""

import os
import random
import shutil
import time

import bank
import harness

SEED = int(os.environ.get("MOOD_SEED", "1"))
STORED_WORLDS = harness.HERE / "stored_worlds"


def quiet_time():
    """A time that is well apart from any change before the call and after it."""
    time.sleep(1.05 - time.time() % 1)
    now = time.time()
    time.sleep(0.02)
    return f"{now:.3f}"


class EvalAt(harness.Case):
    def eval_at(self, when, code):
        return self.run_mood("eval", "--world", self.tiny_world(), "--at", when, code)

    def test_it_reads_the_past_with_its_tasks_and_keeps_nothing(self):
        server = self.serve()
        wizard = server.login()
        wizard.add_property("note", '"before"')
        task = wizard.eval('fork t (1000) $note = "woken"; endfork return t;')
        then = quiet_time()
        wizard.eval(f'$note = "after"; kill_task({task});')

        result = self.eval_at(then, f"suspend(2000); return {{$note, queued_tasks()[1][1], "
                                    f"time() - {int(float(then))}}};")
        self.assertEqual(result.stdout, f'{{"before", {task}, 2000}}\n')
        self.assertRegex(result.stderr, r"^As of \d{4}-\d\d-\d\d [\d:.]+ (UTC|[-+]\d\d:\d\d):\n$")

        result = self.eval_at(then, '$note = "spoilt"; shutdown(); return $note;')
        self.assertEqual(result.stdout, '"spoilt"\n')
        self.assertIn("is not kept", result.stderr)
        self.assertEqual(wizard.eval("return $note;"), '"after"')
        self.assertEqual(self.eval_at("now", "$note").stdout, '"after"\n')
        self.assertEqual(server.stop(), 0)
        self.assertEqual(self.eval_at(then, "$note").stdout, '"before"\n')

    def test_it_cannot_reach_outside(self):
        self.tiny_world()
        before = self.files()
        for code in ('file_open("x", "w-tn")', 'sqlite_open("x.db")', 'exec({"x"})'):
            with self.subTest(code):
                self.assertEqual(self.eval_at("now", f"`{code} ! ANY'").stdout, "E_PERM\n")
        self.assertIn("cannot happen", self.eval_at("now", "suspend()").stderr)
        self.assertEqual(self.files(), before)

    def test_a_time_that_is_not_kept_is_refused_with_the_range(self):
        for when, reason in {"2h": "too long ago", "2999-01-01": "in the future",
                             "10": "ambiguous", "soon": "not a time"}.items():
            with self.subTest(when):
                result = self.eval_at(when, "1")
                self.assertEqual((result.returncode, result.stdout), (1, ""))
                self.assertRegex(result.stderr, f"{reason}.*the history runs from .* to now")

    def test_a_world_of_schema_2_is_read_as_it_is_and_gains_a_history_when_served(self):
        shutil.copyfile(STORED_WORLDS / "v2.sqlite", self.folder / "world.sqlite")
        self.mood("check", "--world", "world.sqlite")
        self.mood("export", "--world", "world.sqlite", "world.db")
        self.assertIn("serve it once", self.eval_at("now", "1").stderr)
        wizard = self.serve().login()
        then = quiet_time()
        wizard.eval("$large = {};")
        self.assertEqual(self.eval_at(then, "length($large)").stdout, "8000\n")


class RestoreAt(harness.Case):
    def test_any_time_gives_a_whole_world_whose_tasks_go_on(self):
        chance = random.Random(SEED)
        server = self.serve("--durability", "process")
        bank.install(server.login())
        self.assertEqual(server.stop(), 0)
        accounts = bank.Bank(self)
        times = []
        for _ in range(4):
            accounts.open(server.start())
            for _ in range(3):
                accounts.trade(chance.uniform(0.1, 0.5))
                times.append((time.time(), accounts.steps))
            server.kill()
            accounts.hear_last_words()
        server.start()

        steps = []
        for index, (then, _) in enumerate(times[2:]):
            copy = f"then-{index}.sqlite"
            self.mood("restore", "--world", self.tiny_world(), "--at", f"{then:.3f}", "--to", copy)
            # A time is answered by the start of its moment, which is at most a second earlier.
            confirmed = max((count for seen, count in times if seen < then - 1), default=0)
            accounts.audit_file(self.folder / copy, confirmed)
            steps.append(int(self.mood("eval", "--world", copy, "$steps")))
            restored = self.serve(world=copy)
            bank.Bank(self).audit_world(restored)
            self.assertEqual(restored.stop(), 0)
        self.assertEqual(steps, sorted(steps))
        self.assertLess(steps[0], steps[-1])
        self.assertLess(steps[0], accounts.steps)

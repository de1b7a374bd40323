"""The commands that reach a running world, and the Prometheus endpoint."""

import http.client
import json
import re
import shutil
import signal
import subprocess
import unittest

import harness
import rpc

PROMTOOL = shutil.which("promtool")
HOSTILE_NAME = '"x\\"\\\\" + chr(27) + "[2J" + chr(10) + "forged" + chr(255)'


class Watched(rpc.Case):
    def start(self, *flags):
        self.running = self.serve(*flags)
        self.control = self.link()

    def run_hostile_verb(self):
        """Leaves a task waiting, with a secret, in a verb whose name tries to forge a line."""
        self.add_verb(self.control, "hostile", "fork (0) suspend(); endfork")
        for _ in range(2):
            names = f'"hostile " + {HOSTILE_NAME}'
            self.control.eval(f'set_verb_info(#0, "hostile", {{#4, "rxd", {names}}})')
            self.control.ask("call", object=0, verb="hostile", args=["hunter2"])
        self.control.eval("suspend(0)")

    def assert_harmless(self, output):
        self.assertIn("forged", output)
        self.assertNotRegex(output, "[\x00-\x09\x0b-\x1f\x7f]|\nforged|hunter2")


class Commands(Watched):
    def setUp(self):
        super().setUp()
        self.start()

    def test_eval_prints_the_same_whether_or_not_the_world_is_served(self):
        def outputs():
            codes = ('{#3, 1.5, "é", ["a" -> E_DIV]}', "x = 2; return x;", "1 / 0", "if (",
                     "rollback()", "create(#1, 1)", HOSTILE_NAME)
            results = [self.run_mood("eval", code) for code in codes]
            return [(each.returncode, each.stdout, each.stderr.splitlines()[-2:])
                    for each in results]

        served = outputs()
        self.running.stop()
        self.assertEqual(served, outputs())
        self.assertEqual([each[0] for each in served], [0, 0, 1, 1, 1, 0, 0])
        self.assert_harmless(served[-1][1])

    def test_call_prints_a_literal_or_json(self):
        self.add_verb(self.control, "echo", "return {player, @args};")
        self.assertEqual(self.mood("call", "#0:echo", '[1, "a,b", {"$obj": 2}]'),
                         '{#3, 1, "a,b", #2}\n')
        self.assertEqual(self.mood("call", "#0:echo", "--json", "--player", "#4"), '[{"$obj":4}]\n')

    def test_each_mistake_gets_one_line(self):
        for arguments, words in {
            ("call", "#0:none"): "#0 has no such callable verb",
            ("call", "none"): "VERB must be like",
            ("call", "#0:x", "{1}"): "ARGS must be a JSON array",
            ("call", "#0:x", "1"): "ARGS must be a JSON array",
            ("kill", "12"): "there is no task 12",
            ("kill", "-12"): "there is no task -12",
            ("kill",): "give either a task's ID or --owner",
            ("kill", "12", "--owner", "#4"): "give either a task's ID or --owner",
            ("kill", "--owner", "Ann"): "`owner` must be an object",
            ("kill", "--owner", "$ann"): "there is no such owner",
            ("kill", "12x"): "ID must be a whole number",
            ("tasks", "--limit", "10001"): "from 0 to 10000",
            ("status", "--world", "other"): "no server answers at other.sock",
        }.items():
            self.assertRegex(self.mood_fails(*arguments), f"^mood: .*{re.escape(words)}.*\n$")

    def test_status_counts_players_and_tasks(self):
        self.running.login().eval("fork (100) endfork")
        self.running.connect().read_line()
        status = json.loads(self.mood("status", "--json"))
        self.assertEqual((status["players"], status["connections"]), (1, 2))
        self.assertEqual((status["healthy"], status["tasks"]["created"]), (True, 1))
        self.assertEqual(status["process"], self.running.process.pid)
        self.assertRegex(self.mood("status"), r"world +world.sqlite, healthy\n(.*\n)+tasks +1 cr")

    def test_status_fails_for_a_server_that_is_stuck_or_dead(self):
        self.running.signal(signal.SIGSTOP)
        self.assertIn("did not answer in time", self.mood_fails("status", "--timeout", 1))
        self.running.kill()
        self.assertIn("no server answers", self.mood_fails("status"))

    def test_a_hog_is_found_and_killed_under_a_flood_of_tasks(self):
        self.add_verb(self.control, "hog", "while (1)\nfor i in [1..9000]\nendfor\n"
                                           "suspend(0);\nendwhile")
        self.add_verb(self.control, "flood", "for i in [1..2000] fork (0) "
                                             "while (1) suspend(0); endwhile endfork endfor")
        self.control.eval('set_verb_info(#0, "hog", {#4, "rxd", "hog"})')
        self.control.send(method="call", params={"object": 0, "verb": "hog"})
        self.control.ask("call", object=0, verb="flood")
        self.assertGreater(json.loads(self.mood("status", "--json"))["queues"]["ready"], 1999)
        listing = self.mood("tasks", "--limit", 3000)
        row = re.search(r"(?m)^(\d+) +#4 +suspended +its turn +[\d.]+ +\d{4,} +4 +#0:hog$", listing)
        self.assertRegex(listing.split("costliest")[1], r"\n[\d.]+ +\d+ +\d+ +#0:hog\n")
        self.assertEqual(self.mood("kill", row[1]), f"Killed task {row[1]}.\n")
        self.assertIn("2000 tasks; the 100 soonest due are shown", self.mood("tasks"))
        self.running.kill()
        self.assertEqual(self.mood("eval", f"valid_task({row[1]})"), "0\n")

    def test_a_fork_bomb_is_ended_by_its_owner_and_other_tasks_are_left(self):
        self.add_verb(self.control, "bomb", "for i in [1..2] fork (0) this:bomb(); endfork endfor")
        self.control.eval('set_verb_info(#0, "bomb", {#4, "rx", "bomb"});'
                          'add_property(#4, "queued_task_limit", 500, {#3, ""});'
                          "fork (600) endfork #0:bomb();")
        harness.wait_until(lambda: self.control.ask("status")["totals"]["forks"] > 5000, "a flood")
        self.assertEqual(self.mood("kill", "--owner", "#4"), "Killed 500 tasks.\n")
        self.assertEqual(self.mood("kill", "--owner", "#4"), "Killed 0 tasks.\n")
        self.running.kill()
        self.assertEqual(self.mood("eval", "slice(queued_tasks(), 5)"), "{#3}\n")

    def test_players_text_stays_text(self):
        self.run_hostile_verb()
        self.assert_harmless(self.mood("tasks"))
        self.assert_harmless(self.mood("tasks", "--json"))
        self.assert_harmless(self.mood_fails("eval", f"raise(E_PERM, {HOSTILE_NAME})"))


class Metrics(Watched):
    def setUp(self):
        super().setUp()
        self.port = self.free_port()
        self.start("--metrics-port", self.port)

    def fetch(self, path="/metrics", method="GET"):
        connection = http.client.HTTPConnection(harness.HOST, self.port, harness.PATIENCE_SECONDS)
        self.addCleanup(connection.close)
        connection.request(method, path)
        response = connection.getresponse()
        return response.status, response.read().decode()

    def busy_page(self):
        self.run_hostile_verb()
        self.link().ask("enrol", types=["job"])
        self.running.login()
        return self.fetch()[1]

    def test_it_listens_on_loopback_and_only_when_asked(self):
        self.assertIn(f"http://127.0.0.1:{self.port}/metrics", self.running.log())
        self.running.stop()
        self.assertNotIn("METRICS", self.serve().log())

    def test_the_page_shows_the_world_with_each_series_once(self):
        page = self.busy_page()
        for sample in ("mood_players 1", "mood_healthy 1", 'mood_tasks{state="suspended"} 2',
                       'mood_workers{type="job"} 1', "mood_task_forks_total 2",
                       'mood_memory_held_bytes{place="channels"} 0'):
            self.assertIn(f"\n{sample}\n", page)
        self.assert_harmless(page)
        series = [line.rsplit(" ", 1)[0] for line in page.splitlines() if line[0] != "#"]
        self.assertEqual(len(series), len(set(series)))

    def test_every_metric_is_documented(self):
        manual = (harness.ROOT / "docs" / "monitoring.md").read_text()
        self.assertEqual(set(re.findall(r"# TYPE (\w+)", self.fetch()[1])),
                         set(re.findall(r"`(mood_\w+)`", manual)))

    @unittest.skipUnless(PROMTOOL, "needs promtool, from Debian's prometheus package")
    def test_promtool_finds_no_fault(self):
        result = subprocess.run([PROMTOOL, "check", "metrics"], input=self.busy_page(),
                                capture_output=True, text=True, check=False)
        self.assertEqual((result.returncode, result.stdout + result.stderr), (0, ""))

    def test_other_requests_are_refused_and_idle_clients_block_nobody(self):
        self.assertEqual(self.fetch("/")[0], 404)
        self.assertEqual(self.fetch(method="POST")[0], 405)
        self.assertEqual(self.fetch(method="HEAD"), (200, ""))
        for line in ("nonsense", "GET /" + "x" * 20_000):
            client = self.running.connect(self.port)
            client.send(line)
            self.assertEqual(client.read_line(), "HTTP/1.1 400 Bad Request")
        for _ in range(100):
            self.running.connect(self.port)
        self.assertEqual(self.fetch("/metrics?x=1")[0], 200)

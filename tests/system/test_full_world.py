"""A world at its limit, or on a disk that is nearly full, refuses programmers' growth first."""

import contextlib
import json
import sqlite3
import subprocess

import harness

MIB = 1024 * 1024
LIMIT_MIB = 8
DISK_MIB = 32
REFUSED = "Task ran out of disk"
NEW_TEXT = 'tostr(random()) + #7.text[1..{size}]'
TEXT = NEW_TEXT.format(size=200_000)

# Each adds a few hundred kilobytes to the file, in a different place.
GROWTH = {
    "properties": f"create(#7).p = {TEXT};",
    "one list": f"#7.p = {{@#7.p, {TEXT}}};",
    "names": f"create(#7).name = {TEXT};",
    "objects": "for i in [1..5000] create(#7); endfor",
    "definitions": 'o = create(#7); for i in [1..2000] add_property(o, tostr("p", i), i, '
                   '{player, ""}); endfor',
    "verbs": 'o = create(#7); add_verb(o, {player, "", "v"}, {"this", "none", "this"}); '
             f'set_verb_code(o, "v", {{toliteral({TEXT}) + ";"}});',
    "waifs": f"w = #7:new(); w.held = {TEXT}; #7.p = {{@#7.p, w}};",
    "variables": f"fork (0) s = {TEXT}; suspend(); endfork suspend(0);",
    "forks": "for i in [1..3000] fork (3600) endfork endfor",
    "channels": f"channel_send(channel_create(1), {TEXT});",
    "outcomes": f"fork (0) fork t (0) return {TEXT}; endfork suspend(); endfork suspend(0.01);",
}
CLEAN_UP = """
for task in (queued_tasks()) kill_task(task[1]); endfor
for child in (children(#7)) recycle(child); endfor
#7.p = {};
"""

# The server runs in a mount namespace of its own, on a copy of the world in a small file system.
ON_SMALL_DISK = ["unshare", "--map-root-user", "--mount", "sh", "-c",
                 f"mkdir -p small && mount -t tmpfs -o size={DISK_MIB}m none small && "
                 'cp world.sqlite small && exec "$@"', "-"]


class FullWorld(harness.Case):
    def prepare(self, server):
        self.running = server
        self.wizard = server.login()
        self.wizard.eval("#6.programmer = 1;")
        for option in ("fg_ticks", "bg_ticks"):
            self.wizard.add_property(option, 10**9, "$server_options")
        self.programmer = server.login("Programmer")
        self.programmer.eval(
            'load = create(#1); s = "text"; for i in [1..21] s = s + s; endfor s = s[1..300000];'
            'for name in ({"p", "text", ":held"}) add_property(load, name, {}, {player, "rc"});'
            "endfor load.text = s;")
        self.programmer.add_verb("#7", "new", "return new_waif();")
        self.bystander = server.login("Guest")
        self.bystander.add_property("note", '""', "#6")

    def is_refused(self, client, code):
        client.send(f";{code} return 1;")
        line = client.read_until(lambda line: line.startswith(("=> ", "!! ", "(End")), "an answer")
        if line.startswith("!! "):
            self.assertIn("E_QUOTA", line)
        return not line.startswith("=> ") or "DISK: refusing" in self.running.log()[self.seen:]

    def fill(self, code):
        self.seen = len(self.running.log())
        for count in range(400):
            if self.is_refused(self.programmer, code):
                return count
        self.fail("it was never refused")

    def used_bytes(self, world="world.sqlite"):
        with contextlib.closing(sqlite3.connect(self.folder / world)) as database:
            return database.execute("SELECT (page_count - freelist_count) * 4096 "
                                    "FROM pragma_page_count, pragma_freelist_count").fetchone()[0]

    def assert_others_can_store(self):
        self.seen = len(self.running.log())
        self.assertFalse(self.is_refused(self.bystander, f"#6.note = {NEW_TEXT.format(size=999)};"))
        larger = NEW_TEXT.format(size=299_000)
        self.assertFalse(self.is_refused(self.wizard, f"#7.text = {larger};"))

    def test_growth_of_every_kind_stops_near_the_limit(self):
        for place, code in GROWTH.items():
            with self.subTest(place):
                world = self.tiny_world(place + ".sqlite")
                self.prepare(self.serve("--max-world", LIMIT_MIB, "--durability", "process",
                                        world=world))
                self.fill(code)
                for _ in range(10):
                    self.is_refused(self.programmer, code)
                self.assertAlmostEqual(self.used_bytes(world) / MIB, LIMIT_MIB,
                                       delta=LIMIT_MIB / 8)
                self.assertIn("DISK: refusing to store more for #4", self.running.log())
                self.assert_others_can_store()
                self.running.stop()

    def test_a_refused_task_is_rolled_back_and_its_owner_can_clean_up(self):
        self.prepare(self.serve("--max-world", LIMIT_MIB))
        made = self.fill(GROWTH["properties"])
        self.assertIn(REFUSED, "\n".join(self.programmer.lines))
        self.assertEqual(self.wizard.eval("return length(children(#7));"), str(made))
        while self.status()["store"]["room_bytes"] > 0:
            self.wizard.eval(GROWTH["properties"].replace("create(#7)", "create(#7, #4)"))
        self.assertIn("only wizards may add", self.mood("status"))
        self.assertEqual(self.status()["totals"]["endings"]["disk"], 1)
        self.assertEqual(self.programmer.eval("return length(#7.text + #7.text);"), "600000")

        self.programmer.eval(" ".join(CLEAN_UP.split()))
        self.assertGreater(self.fill(GROWTH["properties"]), made // 2)

    def status(self):
        return json.loads(self.mood("status", "--json"))

    def test_one_task_cannot_leap_past_the_limit(self):
        self.prepare(self.serve("--max-world", LIMIT_MIB))
        self.seen = 0
        self.assertTrue(self.is_refused(self.programmer,
                                        f"for i in [1..100] {GROWTH['properties']} endfor"))
        self.assertLess(self.used_bytes(), MIB)

    def test_typed_lines_count_and_a_world_far_over_its_limit_can_still_be_played(self):
        self.prepare(self.serve())
        self.wizard.eval(f"for i in [1..50] {GROWTH['properties']} endfor")
        self.wizard.add_verb("#2", "keep", '#7.p = {@#7.p, argstr}; notify(player, "=> 1");',
                             ("any", "any", "any"))
        self.running.stop()
        self.running = self.serve("--max-world", 4)
        self.wizard, self.bystander = self.running.login(), self.running.login("Guest")
        programmer = self.running.login("Programmer")
        programmer.send("keep " + "x" * 100_000)
        programmer.expect(REFUSED)
        self.assert_others_can_store()

    def test_a_nearly_full_disk_leaves_wizards_room_to_clean_up(self):
        self.tiny_world()
        if subprocess.run([*ON_SMALL_DISK, "true"], cwd=self.folder, check=False,
                          capture_output=True).returncode != 0:
            self.skipTest("this system does not let a test mount a file system")
        port = self.free_port()
        server = self.server(["serve", "--world", "small/world.sqlite", "--port", port], port)
        self.prepare(server.start(ON_SMALL_DISK))
        made = self.fill(GROWTH["properties"])
        self.assertGreater(made * 200_000, DISK_MIB * MIB // 2)
        self.assertIn("disk is nearly full", server.log())
        self.assert_others_can_store()

        self.wizard.eval(" ".join(CLEAN_UP.split()))
        self.assertFalse(self.is_refused(self.programmer, GROWTH["properties"]))
        self.assertNotIn("Cannot store", server.log())
        self.assertEqual(server.stop(), 0)

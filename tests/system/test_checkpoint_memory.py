"""Backups and the classic form's dumps keep within the memory cap, and give the same bytes."""

import filecmp
import os
import pathlib
import signal
import subprocess
import unittest

import harness

MIB = 2**20
BY_CHILD = "from a child process"
PAUSED = "with the world paused"

# The classic form takes its cap from its control group. So it is started in a mount namespace of
# its own, where a file of the test's stands in for the group's limit.
UNDER_LIMIT = ["unshare", "--map-root-user", "--mount", "sh", "-c",
               'mount -t tmpfs none /sys/fs/cgroup && echo "$0" >/sys/fs/cgroup/memory.max && '
               'exec "$@"']

# Something of each kind that a dump holds or has to leave out.
VARIED_WORLD = """
add_property(#1, "owned", 1.5, {#3, "rc"}); add_property(#1, "plain", E_DIV, {#4, "r"});
add_property(#1, ":slot", 0, {#3, "rwc"}); add_property(#1, ":unset", 0, {#3, "rwc"});
add_verb(#1, {#3, "rxd", "new"}, {"this", "none", "this"});
set_verb_code(#1, "new", {"return new_waif();"});
other = create(#-1); add_property(other, "second", {}, {#3, "c"});
both = create({#1, other}, #4); below = create(both, #6); both.owner = #3; move(below, both);
set_property_info(both, "plain", {#6, "rw"}); recycle(create(#1));
waif = #1:new(); waif.slot = {#1:new(), {}, [], {{1}}};
anon = create(#1, 1); anon.plain = {anon, create(both, 1), waif};
below.owned = ["b" -> anon, "a" -> "line" + chr(10) + "break", 3 -> waif];
cycle = create(#1, 1); cycle.plain = create(#1, 1); cycle.plain.plain = cycle; cycle = 0;
for delay in ({900, 700, 800, 700}) fork (delay) return waif; endfork endfor
fork (0) for x in ({1, 2}) try suspend(600); finally x = anon; endtry endfor endfork
fork (0) set_task_local({1}); eval("suspend();"); endfork
fork (0) channel_recv(channel_create(1)); endfork
suspend(0);
"""


def doubled(name, times):
    return f'{name} = "x"; for i in [1..{times}] {name} = {name} + {name}; endfor '


def can_set_limit():
    try:
        trial = subprocess.run([*UNDER_LIMIT, "1", "true"], capture_output=True, check=False)
    except FileNotFoundError:
        return False
    return trial.returncode == 0


@unittest.skipIf(harness.SANITIZED, "a sanitizer takes more memory than these caps")
class MemoryCase(harness.Case):
    def log_in(self, server):
        self.running = server
        self.wizard = server.login()
        for name in ("fg_ticks", "fg_seconds"):
            self.wizard.add_property(name, 10**8, "$server_options")
        self.wizard.eval("load_server_options();")
        self.wizard.add_property("p", "0", "#1")

    def fill(self, mebibytes):
        """Adds that much to the world, in strings that share nothing."""
        for _ in range(mebibytes // 2):
            self.wizard.eval(doubled("s", 14) + "x = {}; for i in [1..128] "
                             "x = {@x, (tostr(random()) + s)[1..16320]}; endfor create(#1).p = x;")

    def process_file(self, name):
        return pathlib.Path(f"/proc/{self.running.process.pid}/{name}")

    def mebibytes(self, field):
        return int(self.process_file("status").read_text().split(field + ":")[1].split()[0]) / 1024

    def forget_peak(self):
        self.process_file("clear_refs").write_text("5")

    def checkpoint(self):
        done = self.running.log().count(" finished")
        self.wizard.eval("dump_database();")
        self.running.expect_log(" finished", done + 1)


class Backups(MemoryCase):
    def test_a_backup_takes_little_memory(self):
        self.log_in(self.serve("--max-memory", 160, "--durability", "process"))
        self.fill(100)
        self.forget_peak()
        before = self.mebibytes("VmRSS")
        self.checkpoint()
        self.assertLess(self.mebibytes("VmHWM"), before + 12)
        self.assertGreater(max(path.stat().st_size for path in self.folder.glob("*/*.sqlite")),
                           95 * MIB)


@unittest.skipUnless(can_set_limit(), "needs a mount namespace, to give the classic form a cap")
class Dumps(MemoryCase):
    def start(self, cap_mib):
        port = self.free_port()
        server = self.server(self.classic_arguments(port, "--durability", "process"), port)
        self.log_in(server.start([*UNDER_LIMIT, str(cap_mib * MIB * 4 // 3)]))

    def assert_dump_is_as_exported(self):
        self.mood("export", "--world", "out.db.sqlite", "exported.db")
        self.assertTrue(filecmp.cmp(self.folder / "out.db", self.folder / "exported.db", False))

    def children(self):
        return self.process_file(f"task/{self.running.process.pid}/children").read_text().split()

    def hold_up_child(self):
        """Starts a checkpoint that cannot open its file yet, and returns the child's process id."""
        os.mkfifo(self.folder / "out.db.partial")
        self.wizard.eval("dump_database();")
        child = int(harness.wait_until(self.children, "a child")[0])
        harness.wait_until(lambda: any(path.read_text() == "wait_for_partner"
                                       for path in self.process_file("task").glob("*/wchan")),
                           "the server to open the pipe")
        return child

    def let_checkpoint_go_on(self):
        """The server is waiting to open the pipe, and will find its name free if it tries again."""
        pipe = (self.folder / "out.db.partial").rename(self.folder / "pipe")
        pipe.read_bytes()

    def test_a_world_that_plainly_fits_twice_is_dumped_from_a_copy(self):
        self.start(1024)
        self.checkpoint()
        self.assertNotIn(BY_CHILD, self.running.log())

    def test_a_child_and_a_stopping_server_write_what_a_copy_would(self):
        self.start(48)
        self.wizard.eval(VARIED_WORLD)
        self.running.login("Guest")
        self.running.login("Programmer")
        self.wizard.eval("fork (0) read(#4); endfork suspend(0);")
        self.checkpoint()
        self.assertIn(BY_CHILD, self.running.log())
        self.assertNotIn(PAUSED, self.running.log())
        self.assertIn("a textdump cannot hold a channel; left out: 1", self.running.log())
        self.assert_dump_is_as_exported()
        dump = (self.folder / "out.db").read_text()
        for line in ("2 values pending finalization", "4 queued tasks", "2 suspended tasks",
                     "2 interrupted tasks", "3 active connections with listeners"):
            self.assertIn(f"\n{line}\n", dump)
        self.assertEqual(self.children(), [])
        self.assertEqual(self.running.stop(), 0)
        self.assert_dump_is_as_exported()

    def test_a_world_that_nearly_fills_the_cap_is_dumped_within_it(self):
        self.start(160)
        self.fill(100)
        self.checkpoint()
        self.assertLess(self.mebibytes("VmHWM"), 160 * 1.25)
        self.assertNotIn(PAUSED, self.running.log())
        self.assert_dump_is_as_exported()
        self.wizard.eval('#2.name = "Later";')
        self.running.kill()
        (self.folder / "out.db").rename(self.folder / "in.db")
        self.assertEqual(self.running.start().login().eval("return #2.name;"), '"Later"')

    def test_a_dump_may_be_far_larger_than_the_cap(self):
        self.start(64)
        self.wizard.eval(doubled("s", 22) + "for i in [1..50] create(#1).p = s; endfor")
        self.checkpoint()
        self.assertGreater((self.folder / "out.db").stat().st_size, 200 * MIB)
        self.assertLess(self.mebibytes("VmHWM"), 64 * 1.25)
        self.assertNotIn(PAUSED, self.running.log())

    def test_the_child_holds_only_a_pipe_and_dies_with_the_server(self):
        self.start(64)
        self.fill(4)
        child = pathlib.Path(f"/proc/{self.hold_up_child()}")
        harness.wait_until(lambda: len(list((child / "fd").iterdir())) == 1, "one descriptor")
        self.assertRegex(os.readlink(next((child / "fd").iterdir())), "^pipe:")
        os.kill(int(child.name), signal.SIGSTOP)  # So that it cannot notice the broken pipe.
        self.running.kill()

        def is_dead():
            try:
                return "zombie" in (child / "status").read_text()
            except OSError:
                return True

        harness.wait_until(is_dead, "the child's death")

    def test_the_server_writes_the_dump_if_it_grows_too_far_from_its_child(self):
        self.start(160)
        self.fill(100)
        self.hold_up_child()
        for number in range(7, 57):
            self.wizard.eval(f"o = #{number};"
                             'for i in [1..128] o.p[i] = strsub(o.p[i], "x", "y"); endfor')
        self.let_checkpoint_go_on()
        self.running.expect_log("out.db finished")
        self.assertIn(PAUSED + ", since the server and its child", self.running.log())
        self.assertLess(self.mebibytes("VmHWM"), 160 * 1.25)
        self.assertEqual(self.children(), [])
        self.assert_dump_is_as_exported()

    def test_the_server_writes_the_dump_if_the_child_is_killed(self):
        self.start(64)
        self.fill(4)
        os.kill(self.hold_up_child(), signal.SIGKILL)
        self.let_checkpoint_go_on()
        self.running.expect_log("out.db finished")
        self.assertIn(PAUSED + ", since the child process was killed", self.running.log())
        self.assert_dump_is_as_exported()

    def test_a_file_that_cannot_be_written_ends_the_child_and_keeps_the_last_dump(self):
        self.start(64)
        self.fill(4)
        self.checkpoint()
        before = (self.folder / "out.db").read_bytes()
        (self.folder / "out.db.partial").mkdir()
        self.wizard.eval('#2.name = "Hall"; dump_database();')
        self.running.expect_log("CHECKPOINT FAILED")
        self.assertEqual((self.folder / "out.db").read_bytes(), before)
        self.assertEqual((self.wizard.eval("return #2.name;"), self.children()), ('"Hall"', []))

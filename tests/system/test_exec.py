"""exec(), on scripts that the tests write."""

import pathlib

import harness


def is_running(pid):
    try:
        return ") Z " not in pathlib.Path(f"/proc/{pid}/stat").read_text()
    except (FileNotFoundError, ProcessLookupError):
        return False


class Exec(harness.Case):
    def setUp(self):
        super().setUp()
        self.programs = self.folder / "executables"
        self.programs.mkdir()
        self.running = self.serve("--exec", environment={"SERVER_ONLY": "secret"})
        self.wizard = self.running.login("Wizard")

    def install(self, script):
        path = self.programs / "program"
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)

    def run_program(self, arguments='{"program"}'):
        return self.wizard.eval(f"try return exec({arguments}); except e (ANY) return e[1..2];"
                                "endtry")

    def test_input_output_errors_and_status_pass(self):
        self.install("cat; printf problem >&2; exit 3")
        self.assertEqual(self.run_program('{"program"}, "a~0A~FF"'), '{3, "a~0A~FF", "problem"}')

    def test_arguments_reach_no_shell(self):
        self.install('printf "[%s]" "$@"')
        self.assertEqual(
            self.run_program('{"program", "a b", "$HOME;*"}'), '{0, "[a b][$HOME;*]", ""}'
        )

    def test_the_environment_is_only_what_was_given(self):
        self.install('printf "%s" "$PATH,$GIVEN,$SERVER_ONLY"')
        self.assertEqual(
            self.run_program('{"program"}, "", {"GIVEN=yes"}'), '{0, "/bin:/usr/bin,yes,", ""}'
        )

    def test_no_descriptor_is_inherited(self):
        self.install("exec ls /proc/self/fd")
        # The last is the listing's own.
        self.assertEqual(self.run_program(), '{0, "0~0A1~0A2~0A3~0A", ""}')

    def test_signals_are_back_to_their_defaults(self):
        for name, status in (("PIPE", 141), ("TERM", 143)):
            self.install(f"kill -{name} $$")
            self.assertEqual(self.run_program(), f'{{{status}, "", ""}}')

    def test_large_input_need_not_be_read(self):
        self.install("exit 0")
        answer = self.wizard.eval(
            's = "x"; for i in [1..20] s = s + s; endfor return exec({"program"}, s);'
        )
        self.assertEqual(answer, '{0, "", ""}')

    def test_endless_output_is_cut_off(self):
        self.install("exec yes")
        self.assertEqual(self.run_program(), '{E_QUOTA, "Program wrote too much output"}')

    def test_a_killed_task_takes_the_program_and_its_children(self):
        self.install("sleep 600 & echo $$ $! > pids.new; mv pids.new pids; wait")
        task = self.wizard.eval('fork t (0) exec({"program"}); endfork return t;')
        harness.wait_until((self.folder / "pids").exists, "the program to start")
        pids = (self.folder / "pids").read_text().split()
        self.assertTrue(all(map(is_running, pids)))
        self.wizard.eval(f"kill_task({task});")
        harness.wait_until(lambda: not any(map(is_running, pids)), "the processes to end")

    def test_a_server_that_stops_takes_the_program(self):
        self.install("echo $$ > pid.new; mv pid.new pid; exec sleep 600")
        self.wizard.eval('fork (0) exec({"program"}); endfork')
        harness.wait_until((self.folder / "pid").exists, "the program to start")
        self.assertEqual(self.running.stop(), 0)
        self.assertFalse(is_running((self.folder / "pid").read_text().strip()))

    def test_a_file_that_cannot_run_says_why(self):
        (self.programs / "program").touch()
        self.assertEqual(self.run_program(), '{255, "", "execve: Permission denied~0A"}')

    def test_only_programs_in_the_folder_run(self):
        self.install("exit 0")
        (self.programs / "program").rename(self.folder / "outside")
        (self.programs / "link").symlink_to(self.folder / "outside")
        for name in ("../outside", "a/../../outside", self.folder / "outside", "link"):
            self.assertEqual(self.run_program(f'{{"{name}"}}'), '{E_INVARG, "Invalid path"}')


class ExecTurnedOff(harness.Case):
    def test_it_is_off_by_default_and_the_refusal_names_the_setting(self):
        wizard = self.serve().login("Wizard")
        self.assertEqual(
            wizard.eval('try exec({"program"}); except e (E_PERM) return e[2]; endtry'),
            '"Permission denied: policy.exec is off"',
        )

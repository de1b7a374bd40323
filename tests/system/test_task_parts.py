"""Channels' messages and scopes' outcomes in a real server: too many to report, and exported."""

import harness

HOLDER = """
    fork holder (0)
      task_scope();
      $pipe = channel_create(300);
      for i in [1..300] channel_send($pipe, i); endfor
      channel_recv($pipe);
      for i in [1..3] fork (0) return i; endfork endfor
      suspend();
      return {slice(scope_wait(), 2), channel_recv($pipe), channel_recv($pipe)};
    endfork
    suspend(0); suspend(0);
    return holder;
"""
REPORT = '{{{"returned", 1}, {"returned", 2}, {"returned", 3}}, {"value", 2}, {"value", 3}}'


class Parts(harness.Case):
    def store_holder(self):
        server = self.serve()
        wizard = server.login()
        wizard.add_property("pipe", "0")
        holder = wizard.eval(HOLDER)
        server.stop()
        return holder

    def test_a_tree_keeps_them_in_whatever_order_its_records_are(self):
        holder = self.store_holder()
        self.mood("export", "--world", "world.sqlite", "--format", "tree", "tree")
        path = self.folder / "tree" / "tasks.moo"
        head, task, tail = path.read_text().partition("\ntask ")
        records = ["record " + text.strip() + "\n" for text in head.split("record ")[1:]]
        self.assertEqual(len(records), 299 + 3 + 3)
        path.write_text("".join(reversed(records)) + task + tail)
        self.mood("import", "tree", "--world", "copy.sqlite")
        wizard = self.serve(world="copy.sqlite").login()
        self.assertEqual(wizard.eval(f"resume({holder}); return wait_task({holder})[2];"), REPORT)

    def test_a_dump_says_what_it_leaves_out(self):
        self.store_holder()
        result = self.run_mood("export", "--world", "world.sqlite", "out.db")
        self.assertEqual(result.returncode, 0)
        self.assertIn("cannot hold a channel;", result.stderr)
        self.assertIn("cannot hold a scope;", result.stderr)
        self.mood("import", "out.db", "--world", "copy.sqlite")
        self.assertEqual(self.serve(world="copy.sqlite").login().eval("return channels();"), "{}")

    def test_a_scope_wait_that_is_too_large_holds_up_nobody(self):
        server = self.serve()
        programmer = server.login("Programmer")
        outcome = programmer.eval("""
            fork t (0)
              s = "x";
              for i in [1..20] s = s + s; endfor
              task_scope();
              for i in [1..22] fork (0) return {s, s, s, s}; endfork endfor
              r = scope_wait();
              suspend(3600);
            endfork
            return wait_task(t)[1] != "returned";
        """)
        self.assertEqual(outcome, "1")
        self.assertEqual(server.login().eval("return queued_tasks();"), "{}")

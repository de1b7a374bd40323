"""What scripts/lint refuses in the layout of folders."""

import pathlib
import sys
import unittest

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[2] / "scripts"))
from checks import layout  # noqa: E402


def faults(*includes):
    """Checks a project that is given as (file, what it includes) pairs."""
    files = {header: "" for _, header in includes}
    for source, header in includes:
        files[source] = files.get(source, "") + f'#include "{header}"\n'
    return layout.faults_of(files)


class Cycles(unittest.TestCase):
    def test_folders_in_layers_pass(self):
        self.assertEqual(faults(("vm/vm.h", "vm/a/a.h"), ("vm/a/a.h", "vm/b/c/c.h"),
                                ("vm/b/c/c.h", "db/value/value.h")), [])

    def test_files_of_one_folder_may_include_each_other(self):
        self.assertEqual(faults(("vm/a/x.cpp", "vm/a/y.h"), ("vm/a/y.cpp", "vm/a/x.h")), [])

    def test_a_cycle_is_shown_with_an_include_for_each_step(self):
        [fault] = faults(("vm/a/a.cpp", "vm/b/b.h"), ("vm/b/b.cpp", "vm/c/c.h"),
                         ("vm/c/c.cpp", "vm/a/a.h"))
        self.assertEqual(sorted(fault.splitlines()[1:]), ["  vm/a/a.cpp:1: includes vm/b/b.h",
                                                          "  vm/b/b.cpp:1: includes vm/c/c.h",
                                                          "  vm/c/c.cpp:1: includes vm/a/a.h"])

    def test_a_folder_and_its_subfolder_may_not_include_each_other(self):
        [fault] = faults(("vm/a/a.cpp", "vm/a/b/b.h"), ("vm/a/b/b.cpp", "vm/a/a.h"))
        self.assertIn("vm/a/* -> vm/a/b/", fault)

    def test_subfolders_count_toward_the_folder_that_holds_them(self):
        [fault] = faults(("vm/a/x/x.cpp", "vm/b/b.h"), ("vm/b/b.cpp", "vm/a/y/y.h"))
        self.assertIn("vm/a/ -> vm/b/", fault)

    def test_every_cycle_is_shown(self):
        self.assertEqual(len(faults(("vm/a/a.cpp", "vm/b/b.h"), ("vm/b/b.cpp", "vm/a/a.h"),
                                    ("db/a/a.cpp", "db/b/b.h"), ("db/b/b.cpp", "db/a/a.h"))), 2)

    def test_no_spelling_of_an_include_hides_it(self):
        for line in ('#include "../a/a.h"', "#include <vm/a/a.h>", '  # include"vm/b/../a/a.h"'):
            with self.subTest(line):
                files = {"vm/a/a.h": '#include "vm/b/b.h"', "vm/b/b.h": "", "vm/b/b.cpp": line}
                self.assertEqual(len(layout.cycles(files)), 1)


class Permissions(unittest.TestCase):
    def test_a_top_folder_includes_only_those_that_it_is_allowed(self):
        self.assertEqual(faults(("net/tls.cpp", "db/value/value.h")),
                         ["net/tls.cpp:1: includes db/value/value.h, which net/ may not"])

    def test_internals_stay_in_their_top_folder(self):
        internals = "db/world/world_internals.h"
        self.assertEqual(faults(("db/loading/a.cpp", internals), ("vm/a.cpp", internals)),
                         [f"vm/a.cpp:1: includes {internals}, which is only for db/"])


class PrivateFunctions(unittest.TestCase):
    @staticmethod
    def private(parameter):
        return f"namespace {{\n\nconst Value& describe({parameter}) {{\n}}\n\n}}  // namespace\n"

    def test_two_of_one_name_in_a_folder_are_refused(self):
        files = {"vm/a.cpp": self.private("Int"), "vm/b.cpp": self.private("Value"),
                 "db/c.cpp": self.private("Int")}
        self.assertEqual(layout.faults_of(files),
                         ["vm/a.cpp and vm/b.cpp each have a private describe(); rename one"])


class Types(unittest.TestCase):
    def test_two_of_one_name_are_refused_unless_one_is_private_or_in_another_namespace(self):
        files = {"db/a.h": "namespace mood {\nstruct File {\n};\n",
                 "vm/b.h": "namespace mood {\nclass File final : public Base {\n};\n",
                 "vm/c.h": "namespace mood {\nclass File;\n",
                 "net/d.h": "namespace mood::net {\nclass File {\n};\n",
                 "vm/e.cpp": "namespace mood {\nnamespace {\nclass File {\n};\n}  // namespace\n"}
        self.assertEqual(layout.faults_of(files),
                         ["db/a.h and vm/b.h each define mood::File; rename one"])

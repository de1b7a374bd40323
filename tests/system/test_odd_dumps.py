"""A dump with odd properties is imported, checked, served, and exported in both forms."""

import harness

WORLD = ("--world", "world.sqlite")

# Each is a name, its value on the parent, and its value on the child, or None if that is clear.
PROPERTIES = (("x", 1, None), ("X", 2, 3), ("name", 4, 5), ("wizard", 1, None), ("y", 6, None))
READINGS = ("{#3.x, #3.x_2, #3.y, #3.unplaced_values_3, #2.name, #3.name, #2.wizard,"
            " `#2.nothing_defines_this ! E_PROPNF', properties(#2)}")
EXPECTED = ('{1, 3, 6, {{6, 7}}, "Parent", "Child", 0, E_PROPNF,'
            ' {"x", "X_2", "name", "wizard", "y"}}')


def object_lines(number, name, flags=0, parent=-1, children=(), names=(), values=()):
    lines = [f"#{number}", name, flags, 1, 1, -1, 10, 0, 4, 0, 1, parent, 4, len(children)]
    for child in children:
        lines += [1, child]
    lines += [0, len(names), *names, len(values)]
    for value in values:
        lines += [5, 1, 7] if value is None else [0, value, 1, 7]
    return lines


def odd_dump():
    names, of_parent, of_child = zip(*PROPERTIES)
    lines = ["** LambdaMOO Database, Format Version 17 **", 1, 1, "0 values pending finalization",
             "0 clocks", "0 queued tasks", "0 suspended tasks", "0 interrupted tasks",
             "0 active connections with listeners", 4,
             *object_lines(0, "System"), *object_lines(1, "Wizard", flags=7),
             *object_lines(2, "Parent", children=[3], names=names, values=of_parent),
             *object_lines(3, "Child", parent=2, values=[*of_child, 7]), 0, 0]
    return "".join(f"{line}\n" for line in lines)


class OddProperties(harness.Case):
    def setUp(self):
        super().setUp()
        (self.folder / "odd.db").write_text(odd_dump())
        self.imported = self.run_mood("import", "odd.db", *WORLD)

    def eval(self, code, world="world.sqlite"):
        return self.mood("eval", "--world", world, "--", code).removesuffix("\n")

    def test_the_import_warns_of_each_oddity(self):
        self.assertEqual(self.imported.returncode, 0)
        for warning in ('#2 defines "X" twice', "#2.name has a reserved name",
                        "#3 has 6 property values for 5", "new property unplaced_values_3"):
            self.assertIn(warning, self.imported.stderr)

    def test_the_world_reads_the_same_after_serving_and_each_round_trip(self):
        self.assertEqual(self.eval(READINGS), EXPECTED)
        self.serve(world="world.sqlite").stop()
        for form in ("textdump", "tree"):
            self.mood("export", *WORLD, "--format", form, form)
            self.mood("import", form, "--world", f"{form}.sqlite")
            self.mood("check", "--world", f"{form}.sqlite")
            self.assertEqual(self.eval(READINGS, f"{form}.sqlite"), EXPECTED)

    def test_a_built_in_property_hides_a_defined_one_from_assignments_too(self):
        self.assertEqual(self.eval('for n in ({"a", "b"}) #3.name = n; endfor #3.name[1] = "c";'
                                   ' return {#3.name, #3.y};'), '{"c", 6}')

"""The runner that compares builtins with a peer. Here mood stands in for the peer."""

import contextlib
import io
import pathlib
import sys

import harness

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[2] / "scripts"))
from measure import builtin_sweep, edge_cases  # noqa: E402
from measure.servers import Contender  # noqa: E402


def mood_as(dialect):
    return Contender(pathlib.Path(harness.MOOD), is_mood=True, dialect=dialect)


def calls_of(description, caller=builtin_sweep.WIZARD):
    (signature,) = builtin_sweep.read_signatures(description)
    trials = builtin_sweep.trials_of(signature, caller, has_newer_types=False)
    return [trial.call for trial in trials]


class EdgeCases(harness.Case):
    def test_a_difference_counts_unless_it_is_excused_for_that_peer(self):
        path = self.folder / "cases.moo"
        path.write_text(
            "// A comment.\nreturn 1;\n\n"
            "// differs from stunt: a reason\nreturn string_hash(\"a\");\n"
            "// differs from lambdamoo: another\nreturn string_hash(\"b\");\n"
            "// not for stunt\nreturn string_hash(\"c\");\n"
        )
        tally = edge_cases.Tally(show=5)
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            edge_cases.run_file(mood_as("lambdamoo"), mood_as("stunt"), path, tally)
        self.assertEqual(
            tally.verdicts, {edge_cases.SAME: 1, "a reason": 1, edge_cases.DIFFERENT: 1}
        )
        self.assertEqual(tally.reached, {"string_hash"})
        self.assertIn("--- cases.moo:7\n", printed.getvalue())

    def test_the_sweep_tries_each_count_and_each_wrong_type(self):
        calls = calls_of('{"floatstr", 2, 3, {9, 0, -1}}')
        for call in ("floatstr()", "floatstr(1)", 'floatstr("x", 1)', "floatstr(0.5, 1, {})"):
            self.assertIn(call, calls)

    def test_the_sweep_names_no_port_or_host_and_stops_no_server(self):
        for description, forbidden in (
            ('{"listen", 2, 3, {1, -1, -1}}', r"listen\(#-?\d+, \(?-?\d+[,) ]"),
            ('{"open_network_connection", 0, -1, {}}', r'\("'),
            ('{"shutdown", 0, 1, {2}}', r'\([")]'),
        ):
            calls = calls_of(description)
            self.assertTrue(calls)
            self.assertNotRegex("\n".join(calls), forbidden)

"""Runs Litestream beside a server, with the example config and a replica in a folder."""

import os
import re
import shutil
import signal
import subprocess
import unittest

import harness

PROGRAM = shutil.which("litestream")
EXAMPLE = harness.ROOT / "config" / "litestream.yml"
# At this pace a short test sees many of Litestream's WAL checkpoints.
HASTY = {"monitor-interval": "20ms", "max-checkpoint-page-count": 1500}


class Litestream:
    """One process that follows `world`, and may be stopped and started again."""

    def __init__(self, folder, world, settings):
        self.world = folder / world
        self.replica = folder / "replica"
        self.config = folder / "litestream.yml"
        self.log_path = folder / "litestream.log"
        self.process = None
        added = "".join(f"\n    {key}: {value}" for key, value in settings.items())
        text = EXAMPLE.read_text().replace("level: warn", "level: info")
        for key in settings:
            text = re.sub(rf"\n +{key}: .*", "", text)
        text = text.replace("/var/lib/mood/world.sqlite", f"{self.world}{added}")
        text = text.replace("/mnt/replica/world", str(self.replica))
        interval = settings.get("monitor-interval", "1s")
        self.config.write_text(text.replace("sync-interval: 1s", f"sync-interval: {interval}"))

    def start(self, launcher=()):
        with self.log_path.open("ab") as log:
            self.process = subprocess.Popen(
                [*launcher, PROGRAM, "replicate", "-config", self.config],
                stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        return self

    def log(self):
        return self.log_path.read_text(errors="replace")

    def generation(self):
        """The name of the generation that is being written, once the replica can restore it."""
        state = self.world.with_name(f".{self.world.name}-litestream")
        try:
            name = (state / "generation").read_text()
        except FileNotFoundError:
            return None
        folder = self.replica / "generations" / name.strip()
        return name if any(folder.glob("wal/*.lz4")) else None

    def await_generation(self):
        return harness.wait_until(self.generation, "a generation in the replica")

    def rounds(self):
        """How often the log has started over, as far as the replica has heard."""
        return len(set(re.findall(r"position=(\w+/(?!0{8})\w+):0\b", self.log())))

    def restore(self, path):
        """Restores the replica as another machine would, with no config. Gives what went wrong."""
        for left in path.parent.glob(path.name + "*"):
            left.unlink()
        result = subprocess.run([PROGRAM, "restore", "-o", path, self.replica.as_uri()],
                                capture_output=True, text=True, timeout=harness.PATIENCE_SECONDS)
        said = result.stdout + result.stderr
        # A generation's first copy of the file is not whole without the log that follows it.
        return said if result.returncode != 0 or "snapshot only" in said else ""

    def stop(self):
        self.process.send_signal(signal.SIGTERM)
        return self.process.wait(harness.PATIENCE_SECONDS)

    def kill(self):
        if self.process is not None:
            self.process.kill()
            self.process.wait()


@unittest.skipUnless(PROGRAM or os.environ.get("MOOD_NEEDS_LITESTREAM"), "needs litestream")
class Case(harness.Case):
    def setUp(self):
        super().setUp()
        self.assertTrue(PROGRAM, "there is no litestream on the PATH; scripts/test fetches it")

    def litestream(self, world="world.sqlite", settings=HASTY):
        """A follower that is not yet started, and will not outlive the test."""
        follower = Litestream(self.folder, world, settings)
        self.addCleanup(follower.kill)
        return follower

    def follow(self, world="world.sqlite", settings=HASTY):
        follower = self.litestream(world, settings).start()
        follower.await_generation()
        return follower

"""One `cmst solve` under mpirun, whose ranks can be found and killed."""

import contextlib
import os
import signal
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

PATIENCE_SECONDS = 300
LAUNCHER_SECONDS = 10

MPI_SETTINGS = {
    "oob_tcp_if_include": "lo",
    "btl_tcp_if_include": "lo",
    "pml": "ob1",
    "rmaps_base_oversubscribe": "1",
    "hwloc_base_binding_policy": "none",
    # When one rank dies the others get no time to save, as under srun or when a node fails.
    "odls_base_sigkill_timeout": "0",
}


class Fault(Exception):
    """The solver did something wrong."""


def mpi_environment(scratch: Path) -> dict[str, str]:
    settings = MPI_SETTINGS | {
        "orte_execute_quiet": "1",
        "orte_tmpdir_base": str(scratch),
        "btl_vader_backing_directory": str(scratch),
    }
    environment = dict(os.environ) | {f"OMPI_MCA_{key}": value for key, value in settings.items()}
    if os.geteuid() == 0:
        environment |= {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
    return environment


def is_alive(process: int) -> bool:
    """Whether any thread is left. One that waits for the disk can outlast the main thread."""
    try:
        status = Path(f"/proc/{process}/status").read_text()
    except OSError:
        return False
    return "State:\tZ" not in status or "Threads:\t1\n" not in status


class Job:
    """With 0 ranks the command runs without a launcher, and counts as rank 0."""

    def __init__(self, command: list[str], ranks: int, scratch: Path) -> None:
        self.ranks = ranks
        self.log = scratch / "job.log"
        launcher = ["mpirun", "-np", str(ranks)] if ranks else []
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                launcher + command,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                env=mpi_environment(scratch),
            )

    def rank_processes(self) -> dict[int, int]:
        """The process id of each rank that is running."""
        if not self.ranks:
            return {0: self.process.pid} if self.process.poll() is None else {}
        found = {}
        for folder in Path("/proc").glob("[0-9]*"):
            with contextlib.suppress(OSError):
                if f"\nPPid:\t{self.process.pid}\n" not in (folder / "status").read_text():
                    continue
                for entry in (folder / "environ").read_bytes().split(b"\0"):
                    if entry.startswith(b"OMPI_COMM_WORLD_RANK="):
                        found[int(entry.partition(b"=")[2])] = int(folder.name)
        return found

    def run_until(self, condition: Callable[[], bool], pause: float = 0.002) -> bool:
        """Waits for the condition; false if the job ends first."""
        deadline = time.monotonic() + PATIENCE_SECONDS
        while self.process.poll() is None:
            if condition():
                return True
            if time.monotonic() > deadline:
                raise Fault(f"the job hangs:\n{self.log.read_text()}")
            time.sleep(pause)
        return False

    def wait(self) -> int:
        self.run_until(lambda: False, pause=0.01)
        return self.process.wait()

    def kill_rank(self, processes: dict[int, int], rank: int) -> None:
        """Returns once the whole job has gone; mpirun can end before its ranks do."""
        with contextlib.suppress(ProcessLookupError):
            os.kill(processes[rank], signal.SIGKILL)
        # When a rank dies early, Open MPI 4.1's mpirun can deadlock after all its ranks have ended.
        overdue = time.monotonic() + LAUNCHER_SECONDS
        if self.run_until(lambda: time.monotonic() > overdue and not self.rank_processes(), 0.01):
            self.process.kill()
        self.process.wait()
        deadline = time.monotonic() + PATIENCE_SECONDS
        while any(map(is_alive, processes.values())):
            if time.monotonic() > deadline:
                raise Fault("a rank outlives its job")
            time.sleep(0.002)

    def close(self) -> None:
        if self.process.poll() is None:
            for process in self.rank_processes().values():
                with contextlib.suppress(ProcessLookupError):
                    os.kill(process, signal.SIGKILL)
            self.process.kill()
            self.process.wait()

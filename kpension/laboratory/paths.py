"""The cash flows of many paths, shared among the computer's processors.

The other processes are started directly. `multiprocessing` would run the caller's script again in
each of them, and fails inside a spreadsheet host.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

from kpension.laboratory.progress import Progress, reporting
from kpension.projection import Assumptions
from kpension.projection.axes import Table
from kpension.projection.finance import flows_of
from kpension.projection.scheme import frame_of, scheme_of

Shocks = dict[str, Any]
"""One path's wages, prices, fertility and life expectancy, by the keys of those inputs."""

_FEWEST_PATHS_EACH = 100
_MOST_PROCESSES = 8
# Isolated, so that nothing in the working folder is imported; it then takes the caller's own path.
_SERVE = (  # not translated
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    f"from {__name__} import serve; serve()"
)


def flows_of_paths(
    a: Assumptions, paths: Sequence[Shocks], progress: Progress | None = None
) -> list[Table]:
    """`flows_of` for each path, in order. The number of processors does not change them."""
    count = max(min(processors(), len(paths) // _FEWEST_PATHS_EACH), 1)
    own, *others = (
        paths[n * len(paths) // count : (n + 1) * len(paths) // count] for n in range(count)
    )
    with ExitStack() as running:
        answers = [_started(running, a, share) for share in others]
        flows = list(_flows(a, own, progress))
        for share, answer in zip(others, answers, strict=True):
            # A share that failed is run here, where an error in its inputs can be raised.
            flows += answer() or _flows(a, share, progress and (lambda _: progress(1)))
    return flows


def processors() -> int:
    """How many processes a long job may use."""
    if not Path(sys.executable).name.lower().startswith("python"):
        return 1
    allowed = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count()
    return min(allowed or 1, _MOST_PROCESSES)


def serve() -> None:
    """Run the paths that another process sends."""
    a, paths = pickle.load(sys.stdin.buffer)
    pickle.dump(list(_flows(a, paths)), sys.stdout.buffer)


def _flows(
    a: Assumptions, paths: Sequence[Shocks], progress: Progress | None = None
) -> Iterator[Table]:
    frame = frame_of(a)
    for shocks in reporting(paths, progress):
        shocked = replace(a, **shocks)
        yield flows_of(shocked, scheme_of(shocked, frame))


def _started(
    running: ExitStack, a: Assumptions, paths: Sequence[Shocks]
) -> Callable[[], list[Table]]:
    """Starts a process that ends with `running`, as when the job is cancelled; gives its answer.

    It is spoken to through files. On Windows an environment's Python starts another, which may
    keep a pipe open when the first is killed.
    """
    with suppress(OSError):
        asked, answered = (running.enter_context(tempfile.TemporaryFile()) for _ in range(2))  # noqa: SIM115
        asked.write(pickle.dumps(sys.path) + pickle.dumps((a, paths)))
        asked.seek(0)
        process = subprocess.Popen(
            [sys.executable, "-I", "-c", _SERVE],
            stdin=asked,
            stdout=answered,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        running.callback(process.wait)
        running.callback(process.kill)
        return lambda: _answer(process, answered)
    return list


def _answer(process: subprocess.Popen[bytes], answered: IO[bytes]) -> list[Table]:
    """Empty if the process failed."""
    process.wait()
    answered.seek(0)
    with suppress(pickle.UnpicklingError, EOFError):
        return pickle.load(answered)
    return []

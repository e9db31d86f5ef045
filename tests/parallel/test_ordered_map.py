import argparse
import itertools
import multiprocessing
import os
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.parallel.local_cluster import local_cluster
from upe_ref import InputError, LimitError, parallel
from upe_ref.cli.options import add_parallel_arguments
from upe_ref.parallel import ordered_map


@pytest.fixture(scope="module")
def address():
    with local_cluster() as local:
        yield local.scheduler_address


@pytest.fixture(params=["inline", "pool", "cluster"])
def where(request):
    if request.param == "cluster":
        return {"scheduler": request.getfixturevalue("address")}
    return {"jobs": 2 if request.param == "pool" else 1}


def test_results_come_in_order_and_an_error_comes_in_its_place(where):
    seen = []
    items = [str(i) for i in range(30)] + ["x", "1"]
    with pytest.raises(ValueError, match="'x'"), ordered_map(int, items, **where) as results:
        seen.extend(results)
    assert seen == list(range(30))


def test_an_endless_supply_is_read_only_a_little_ahead(where):
    supply = itertools.count()
    with ordered_map(abs, supply, **where) as results:
        assert list(itertools.islice(results, 5)) == [0, 1, 2, 3, 4]
    assert next(supply) <= 5 + 8
    assert not multiprocessing.active_children()


def test_leaving_the_block_stops_running_calls():
    with ordered_map(time.sleep, [0, 10**6, 10**6, 10**6], jobs=2) as results:
        next(results)
    assert not multiprocessing.active_children()


def test_a_dead_worker_is_an_error():
    with pytest.raises(LimitError, match="worker"), ordered_map(os._exit, [1], jobs=2) as results:
        list(results)


SLEEPER = """
import pathlib, sys, time
from upe_ref.parallel import ordered_map

def sleep(name):
    try:
        print("asleep", flush=True)
        time.sleep(10**6)
    finally:
        pathlib.Path(name).touch()

if __name__ == "__main__":
    try:
        with ordered_map(sleep, sys.argv[1:], jobs=2) as results:
            list(results)
    except KeyboardInterrupt:
        sys.exit(3)
"""


def test_ctrl_c_unwinds_the_workers_without_a_traceback(tmp_path: Path):
    (tmp_path / "sleeper.py").write_text(SLEEPER)
    with subprocess.Popen(
        [sys.executable, "sleeper.py", "a", "b"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdout.readline(), process.stdout.readline()
        os.killpg(process.pid, signal.SIGINT)
        assert process.communicate()[1] == b""
    assert process.returncode == 3
    assert (tmp_path / "a").exists() and (tmp_path / "b").exists()


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"\[cluster\]"), ordered_map(abs, [], scheduler="unused"):
        pass


def test_an_unreachable_scheduler_is_named(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(parallel, "_WAIT_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(InputError, match="cannot reach"), ordered_map(abs, [], scheduler=address):
            pass


def test_a_cluster_that_loses_its_last_worker_ends_the_run(monkeypatch):
    monkeypatch.setattr(parallel, "_WAIT_SECONDS", 0.5)
    monkeypatch.setattr(parallel, "_POLL_SECONDS", 0.1)
    with (
        local_cluster() as local,
        pytest.raises(LimitError, match=r"no worker left, and none came in 0\.5 s"),
        ordered_map(abs, itertools.count(), scheduler=local.scheduler_address) as results,
    ):
        assert next(results) == 0
        for worker in list(local.workers.values()):
            local.sync(worker.close)
        list(itertools.islice(results, 50))


def test_a_slow_or_timed_out_call_is_not_taken_for_a_lost_worker(address, monkeypatch):
    monkeypatch.setattr(parallel, "_POLL_SECONDS", 0.05)
    with ordered_map(time.sleep, [0.3], scheduler=address) as results:
        assert list(results) == [None]
    failing = ordered_map(exec, ["raise TimeoutError('its own')"], scheduler=address)
    with pytest.raises(TimeoutError, match="its own"), failing as results:
        list(results)


def test_options():
    parser = argparse.ArgumentParser()
    add_parallel_arguments(parser)
    assert vars(parser.parse_args([])) == {"jobs": 1, "scheduler": None}
    assert parser.parse_args(["--jobs", "3"]).jobs == 3
    assert parser.parse_args(["--jobs"]).jobs == parser.parse_args(["--jobs", "all"]).jobs >= 1
    for wrong in (["--jobs", "0"], ["--jobs", "2", "--scheduler", "x"]):
        with pytest.raises(SystemExit):
            parser.parse_args(wrong)

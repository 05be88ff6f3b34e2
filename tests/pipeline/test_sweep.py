import csv
import math
import os
import time

import pytest
from matplotlib.image import imread

import camgen
from camgen.pipeline import parallel
from camgen.pipeline.sweep import sweep, write_sweep
from tests.support import programs
from tests.support.checks import results_of


def rows_of(folder):
    with (folder / "sweep.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_the_command_maps_the_feasible_region(tmp_path):
    vary = "--vary", "β=1,3:1,5:5", "--vary", "cam.D=12mm:9:4"
    run = programs.camgen("sweep", "ko2-cam", *vary, cwd=tmp_path)
    assert run.returncode == 0, run.stderr
    folder = tmp_path / "output" / "ko2-cam"
    rows = rows_of(folder)
    assert len(rows) == 20
    for row in rows:
        beta, d = float(row["cam.beta"]), float(row["cam.d"])
        angle = math.degrees(math.atan(beta * 11 / d))
        # A wavy sextic is steepest away from its middle.
        assert beta < 4 / 3 or float(row["cam.peak_angle_deg"]) == pytest.approx(angle, abs=1e-5)
        assert (row["ok"] == "true") == (angle <= 56 and beta > 4 / 3)
    least = min(float(row["cam.peak_butt_force_N"]) for row in rows if row["ok"] == "true")
    best = results_of(folder / "sweep-best.toml")["cam"]
    assert best["peak_butt_force_N"] == pytest.approx(least, abs=1e-6)
    assert "lowest cam.peak_butt_force_N" in run.stdout and "cam.d = 12" in run.stdout
    assert imread(folder / "sweep.png").std() > 0.1


def test_with_no_passing_design_it_exits_1_and_leaves_no_stale_best(tmp_path):
    write_sweep(sweep(camgen.load("ko2-cam"), ["d=10:11:2"]), tmp_path)
    assert (tmp_path / "sweep-best.toml").exists()
    run = programs.camgen("sweep", "ko2-cam", "--vary", "d=5:6:2", "-o", tmp_path)
    assert run.returncode == 1 and "0 of 2" in run.stdout
    assert not (tmp_path / "sweep-best.toml").exists()


def test_a_segment_varies_and_any_result_ranks():
    vary = ["cam.segments.3.length=8:12:3"]
    result = sweep(camgen.load("ko2-track"), vary, "Peak_Acceleration_m_s2", highest=True)
    assert [bool(point.failed) for point in result.points] == [True, False, False]
    assert result.best.values == {"cam.segments.3.length": 10}


def test_a_contradictory_point_is_listed_with_its_cause(tmp_path):
    write_sweep(sweep(camgen.load("ko2-cam"), ["needle.butt_height=0.2:3:2"]), tmp_path)
    first, second = rows_of(tmp_path)
    assert first["failed"].startswith("unusable") and "butt_thickness" in first["failed"]
    assert second["ok"] == "true"


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ([], "one or two keys"),
        (["d=1:2:2"] * 3, "one or two keys"),
        (["d=1:2:2", "cam.d=3:4:2"], "varied twice"),
        (["d=1:2"], "KEY=FROM:TO:COUNT"),
        (["d=a:2:2"], "not a number"),
        (["d=0:2:2"], "0.1 to 1000 mm"),
        (["d=1:2:1"], "at least 2"),
        (["d=1:2:2.5"], "whole number"),
        (["d=1:2:1e9"], "whole number"),
        (["d=1:2:200", "h=1:2:200"], "40000 points"),
        (["cam.law=1:2:2"], "cam.law: this key is not numeric"),
        (["cam.thicknes=1:2:2"], "thickness"),
        (["cam.segments.1.length=1:2:2"], "no such list"),
    ],
)
def test_bad_ranges_are_refused(vary, words):
    with pytest.raises(camgen.DesignError, match=words):
        sweep(camgen.load("ko2-cam"), vary)


def test_an_unknown_measure_is_refused():
    with pytest.raises(camgen.DesignError, match=r"did you mean cam\.max_speed_m_s"):
        sweep(camgen.load("ko2-cam"), ["d=9:10:2"], "cam.max_speed")


def test_a_plain_script_gets_the_same_points_from_workers_without_the_kernel(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import sys, camgen\n"
        "from camgen.pipeline import sweep, parallel\n"
        "design, vary, seen = camgen.load('ko2-cam'), ['d=9:14:80'], []\n"
        "parallel._cores = lambda: 1\n"
        "alone = sweep.sweep(design, vary)\n"
        "parallel._cores, parallel._WORTH_SHARING = lambda: 2, 1e-6\n"
        "shared = sweep.sweep(design, vary, step=lambda what, done, total: seen.append(done))\n"
        "print(repr(alone.points) == repr(shared.points), seen[-1], 'OCP' in sys.modules)\n"
    )
    run = programs.python(script)
    assert run.stdout.split() == ["True", "80", "False"], run.stderr


def where_done(item):
    """Dawdles in the test's process until a worker has had an item, and may end that worker."""
    parent, signal, dies = item
    if os.getpid() != parent:
        signal.touch()
        if dies:
            os._exit(1)
    elif not signal.exists():
        time.sleep(0.1)
    return os.getpid()


@pytest.mark.parametrize("dies", [False, True])
def test_a_worker_takes_a_share_and_its_death_loses_nothing(dies, tmp_path, monkeypatch):
    monkeypatch.setattr(parallel, "_cores", lambda: 2)
    items = [(os.getpid(), tmp_path / "signal", dies)] * 1000
    places = parallel.parallel_map(where_done, items, lambda done: None)
    assert (tmp_path / "signal").exists()
    assert (len(places), len(set(places))) == (1000, 1 if dies else 2)

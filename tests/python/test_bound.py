"""Lower bounds from Python."""

import json
import math
import subprocess
import sys

import pytest

import ovalpack
from support import COMMAND, command


def circles(count, container="circle"):
    return ovalpack.Instance([{"r": 1, "count": count}], container=container)


def test_a_bound_closes_and_the_installed_script_accepts_it():
    proved = ovalpack.bound(circles(4), certificate="proof", output="best.yaml")
    assert 0 < 1 - proved.lower_bound / (1 + math.sqrt(2)) <= 1e-6 and proved.gap <= 1e-6
    assert (proved.measure, proved.method) == ("circumradius", "branch-and-bound")
    assert proved.packing == ovalpack.load("best.yaml") and ovalpack.verify(proved.packing, tol=0)
    assert str(proved.lower_bound) in str(proved)
    assert proved.summary.keys() == json.loads(command("bound", "kpc:1", "--json").stdout).keys()
    checker = COMMAND.with_name("check_bound.py")
    assert checker.read_text().splitlines()[1:] == ovalpack.BOUND_CHECKER.splitlines()[1:]
    assert subprocess.run([sys.executable, checker, "proof"]).returncode == 0


def test_a_given_container_is_settled():
    assert ovalpack.bound(circles(2, {"shape": "circle", "radius": 1.99})).fits is False


def test_a_callback_ends_it_with_the_bound_so_far():
    def stop(progress):
        if progress.best is not None:
            raise StopIteration

    proved = ovalpack.bound("kpc:38", time=3600, progress=stop)
    assert proved.summary["interrupted"] and 1 < proved.lower_bound < proved.upper_bound


@pytest.mark.parametrize("keywords", [{"gap": 0}, {"gap": 1}, {"time": -1}, {"threads": 0}])
def test_a_bad_keyword_is_named(keywords):
    with pytest.raises(ovalpack.InputError, match=next(iter(keywords))):
        ovalpack.bound("kpc:1", **keywords)

"""The examples in the manual, the README and the docstrings, as a reader would run them."""

import doctest
import inspect
import re
import subprocess
import sys
from pathlib import Path

import pytest

import ovalpack
from support import REPOSITORY


def examples(page):
    return re.findall(r"^```python\n(.*?)^```", (REPOSITORY / page).read_text(), re.M | re.S)


@pytest.mark.parametrize("page", ["docs/reference/python.md", "README.md"])
def test_the_examples_run(page):
    assert examples("docs/reference/python.md")
    names = {}
    for number, example in enumerate(examples(page), 1):
        exec(compile(example, f"{page}, example {number}", "exec"), names)


def test_everything_public_has_a_docstring_whose_examples_run():
    runner, public = (
        doctest.DocTestRunner(),
        {name: getattr(ovalpack, name) for name in ovalpack.__all__},
    )
    for name, thing in [("ovalpack", ovalpack), *public.items()]:
        assert thing.__doc__, name
        runner.run(doctest.DocTestParser().get_doctest(thing.__doc__, public, name, None, 0))
        for member, value in inspect.getmembers(thing) if isinstance(thing, type) else []:
            if not member.startswith("_") and (inspect.isroutine(value) or type(value) is property):
                assert value.__doc__, f"{name}.{member}"
    assert runner.tries > 0 and runner.failures == 0


def test_a_type_checker_sees_the_installed_types():
    Path("user.py").write_text(
        "import numpy as np, ovalpack\n"
        "packing = ovalpack.Packing.from_circles(np.zeros((1, 2)), [1], container='circle')\n"
        "bound: float = ovalpack.verify(packing, tol=0, margin='1/3').upper\n"
        "ovalpack.solve(ovalpack.Instance([{'r': 1}], 'circle'), time=1).poses.sum()\n"
        "ovalpack.verify(packing, angles='gradians')\n"
    )
    arguments = ["--strict", f"--cache-dir={REPOSITORY}/target/mypy-user", "user.py"]
    run = subprocess.run([sys.executable, "-m", "mypy", *arguments], capture_output=True, text=True)
    assert re.findall(r"user.py:(\d+): error", run.stdout) == ["5"], run.stdout

"""Writes the solutions in tests/command/formats/nesting, when it is run there.

It needs spyrrow 0.10, and takes the command line of packingsolver_irregular.
"""

import json
import subprocess
import sys
from pathlib import Path

import spyrrow

hook = [(0, 0), (3, 0), (3, 1), (1, 1), (1, 6), (0, 6)]
items = [
    spyrrow.Item("hook", hook, 5, [0], reflection_axis=90),
    spyrrow.Item("wedge", [(0, 0), (4, 0), (1, 2)], 3, None, rotation_step=24),
]
instance = spyrrow.StripPackingInstance("hooks", 7, items)
config = spyrrow.StripPackingConfig(
    total_computation_time=2, num_workers=1, seed=1, min_items_separation=0.1
)
Path("sparrow.json").write_text(instance.to_sparrow_json_str(config, instance.solve(config)))
files = ["--input", "bins.json", "--certificate", "bins-solution.json"]
subprocess.run([*sys.argv[1:], *files, "--time-limit", "2"], check=True)
for path in map(Path, ["sparrow.json", "bins-solution.json"]):
    path.write_text(json.dumps(json.loads(path.read_text())) + "\n")

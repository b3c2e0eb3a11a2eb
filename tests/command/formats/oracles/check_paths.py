"""Generates SVG paths, and compares the outlines that ovalpack reads with Chromium's points.

usage: check_paths.py CHROMIUM CHROMEDRIVER PAGE OVALPACK
"""

import json
import math
import random
import subprocess
import sys

import shapely
from browser import opened_page
from rings import polygon_of

TRACE = """
document.body.innerHTML = arguments[0];
const shape = document.getElementById("a"), length = shape.getTotalLength();
return Array.from({length: 60}, (_, at) => {
  const point = DOMPoint.fromPoint(shape.getPointAtLength(length * at / 60));
  const {x, y} = point.matrixTransform(shape.getCTM());
  return [x, y];
});
"""
TRANSFORMS = ["", "scale(-1 1)", "rotate(20)", "skewX(20)", "scale(1.5 .8)", "translate(3)scale(2)"]


def path(pick) -> str:
    """Each command once or so, in either case, around a hexagon."""
    corners = [(round(50 * math.cos(k * 1.05)), round(50 * math.sin(k * 1.05))) for k in range(6)]
    data = "M50,0"
    for (x, y), end in zip(corners, corners[1:], strict=False):
        letter = pick.choice("LlCcSsQqTAaAa" if data[-1] != " " else "LlCcSsQqAaAa")
        base = (x, y) if letter.islower() else (0, 0)

        def point(share, out=0.0, x=x, y=y, end=end, base=base):
            along = [(1 + out) * (own + share * (end[k] - own)) for k, own in enumerate((x, y))]
            return f"{along[0] - base[0]:.2f}{along[1] - base[1]:+.2f}"

        radii = pick.choice(["40 40 0", "60,35,25", "30 30 9", "90 70 -50"])
        controls = {
            "C": f"{point(0.3, 0.1)} {point(0.6, -0.1)} ",
            "S": f"{point(0.7, 0.1)} ",
            "Q": f"{point(0.5, 0.1)} ",
            "A": f"{radii} 0{pick.choice('011')}",
        }
        data += letter + controls.get(letter.upper(), "") + point(1) + " " * (letter == "T")
    return f'path d="{data}{pick.choice(["z", "H50V0Z", "h9v9", "A28 28 0 1 1 50 0"])}"'


def generated(seed: int) -> str:
    pick = random.Random(seed)
    rounded = pick.choice(['rx="5"', 'ry="50"', 'rx="9" ry="4"', 'rx="10%"'])
    other = [f'rect x="3" width="60" height="30" {rounded}', 'polygon points="0,0 9-4 5 0 7,8"']
    shape = pick.choice([path(pick)] * 6 + other)
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" width="200" height="200">'
        f'<{shape} id="a" transform="{pick.choice(TRANSFORMS)}"/></svg>'
    )


def main() -> None:
    command = [sys.argv[4], "convert", "-", "-o", "-", "--to", "json", "--container", "circle"]
    read, crossing, misread = 0, 0, []
    with opened_page() as browser:
        for seed in range(60):
            svg = generated(seed)
            done = subprocess.run(command, input=svg, capture_output=True, text=True, check=False)
            if "cross" in done.stderr:
                crossing += 1
                continue
            read += 1
            items = json.loads(done.stdout or '{"items": []}')["items"]
            points = shapely.points(browser.execute_script(TRACE, svg))
            # Chromium draws an arc as Bézier curves, which stray by a few ten-thousandths.
            if len(items) != 1 or polygon_of(items[0], 1e-3).boundary.distance(points).max() > 0.05:
                misread.append([svg, done.stderr])
    print(json.dumps({"read": read, "crossing": crossing, "misread": misread}))


main()

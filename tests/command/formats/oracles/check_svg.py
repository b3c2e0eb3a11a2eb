"""Generates SVGs, and compares the ovals that ovalpack reads with the pixels that Chromium paints.

usage: check_svg.py CHROMIUM CHROMEDRIVER PAGE OVALPACK
"""

import json
import math
import random
import subprocess
import sys
from fractions import Fraction

from browser import opened_page

SIZE = 120
PAINT = """
const [svg, size, done] = arguments, image = new Image();
image.onload = () => {
  const canvas = new OffscreenCanvas(size, size).getContext("2d");
  canvas.drawImage(image, 0, 0);
  const bytes = canvas.getImageData(0, 0, size, size).data;
  done(Array.from({length: size * size}, (_, at) => +(bytes[4 * at + 3] > 20)).join(""));
};
image.src = "data:image/svg+xml," + encodeURIComponent(svg);
"""
PROPERTIES = """display:none display:block display:contents display:nonsense display:NONE
visibility:hidden visibility:collapse visibility:initial visibility:unset visibility:revert
visibility:visible opacity:0 opacity:0.9 r:14px r:14 r:8% cx:70px cy:40 rx:15px ry:auto x:20px
width:30px transform:translate(20px,5px) transform:translate(20,5) transform:translate(20px_5px)
transform:rotate(20deg) transform:rotate(20) transform:rotate(20deg,5,5) transform:scale(1.3,0.8)
transform:skewX(0.2rad) transform:matrix(1,0.2,0,1,4,2) transform:matrix(1_0.2_0_1_4_2)
transform:none transform:translateY(1pc)scale(0.8) transform:translate(10%) translate:20px
transform:scale(1.4);transform-origin:center transform:scale(1.4);transform-box:fill-box
rotate:20deg scale:1.5 zoom:2 offset-path:path('M20,20h9') -webkit-transform:scale(1.5) all:unset
clip-path:circle(4px) clip-path:url(#wide) clip-path:url(#narrow) mask:url(#none) fill:red
overflow:visible font-size:30px position:static;left:20px display:none!maybe
r:5px!important content-visibility:hidden d:path('M0,0h9v9z') --size:3px;r:var(--size)""".split()
ATTRIBUTES = """transform="translate(15_5)" transform="translate(15px,5px)"
transform="rotate(25,50,50)" transform="translateX(15)" transform="rotate(25deg)"
transform="scale(1.2),translate(3)"
transform="skewx(20)" transform="skewY(20)" transform="translate(15,)" visibility="hidden"
display="none" opacity="0" systemLanguage="xx" requiredExtensions="x" requiredFeatures="x"
clip-path="url(#narrow)" clip-path="url(#wide)" hidden="" overflow="visible" zoom="2"
transform-origin="50_50"_transform="scale(1.2)" translate="20" fill="blue" """.split()
SELECTORS = "#a .k circle g svg use g>circle defs_circle g_* :first-child [id] #a:hover *".split()
SHEETS = ["<style>{}</style>"] * 4 + [
    '<style media="print">{}</style>',
    '<style media="screen">{}</style>',
    '<style media="(min-width:9999px)">{}</style>',
    '<style type="text/plain">{}</style>',
    "<style>@media print{{{}}}</style>",
    "<defs><style>/*/ }} */{}</style></defs>",
]
WRAPPERS = [
    "{inner}",
    "<g {own}>{inner}</g>",
    "<a {own}>{inner}</a>",
    "<switch {own}>{inner}<circle r='9'/></switch>",
    "<switch><title/>{inner}</switch>",
    "<defs><g id='u'>{inner}</g></defs><use href='#u' x='8' {own}/>",
    "<symbol id='s' viewBox='0 0 90 90' {own}>{inner}</symbol>"
    "<use href='#s' width='110' height='99'/>",
    "<svg x='9' y='4' width='100' height='80' viewBox='0 0 90 90' {own}>{inner}</svg>",
    "<svg width='45' height='80' {own}>{inner}</svg>",
    "<blink>{inner}</blink>",
]
CLIPS = """<clipPath id="wide"><rect width="110" height="110"/></clipPath>
<clipPath id="narrow"><circle cx="40" cy="45" r="9"/></clipPath>"""


def generated(seed: int) -> str:
    """One circle that stays put, and one oval with a few constructs around it."""
    pick = random.Random(seed).choice

    def own() -> str:
        style = f'style="{pick(PROPERTIES)}"'
        return pick(["", "", style, pick(ATTRIBUTES)]).replace("_", " ")

    shape = pick(['circle r="10"', 'ellipse rx="14" ry="7"'])
    inner = f'<{shape} id="a" class="k" cx="45" cy="45" {own()}/>'
    body = pick(WRAPPERS).format(inner=inner, own=own())
    rule = f"{pick(SELECTORS)}{{{pick(PROPERTIES)}}}".replace("_", " ")
    sheet = pick(["", pick(SHEETS).format(rule)])
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{SIZE}" height="{SIZE}">{sheet}{CLIPS}'
        f'<ellipse cx="105" cy="105" rx="6" ry="5"/>{body}</svg>'
    )


def level(item: dict[str, float], x: float, y: float) -> float:
    """About how many pixels a point lies outside an item."""
    a, b = (item["r"], item["r"]) if "r" in item else (item["a"], item["b"])
    cos, sin = math.cos(item.get("theta", 0)), math.sin(item.get("theta", 0))
    x, y = x - item["x"], y - item["y"]
    return (math.hypot((x * cos + y * sin) / a, (y * cos - x * sin) / b) - 1) * min(a, b)


def differs(items: list[dict[str, float]], pixels: str) -> bool:
    for at in range(0, SIZE * SIZE, 7):
        outside = min(level(item, at % SIZE + 0.5, at // SIZE + 0.5) for item in items)
        if abs(outside) > 1.5 and (outside < 0) != (pixels[at] == "1"):
            return True
    return False


def main() -> None:
    command = [sys.argv[4], "convert", "-", "-o", "-", "--to", "json", "--container", "circle"]
    read, refused, misread = 0, 0, []
    with opened_page() as browser:
        for seed in range(int(sys.argv[5]) if sys.argv[5:] else 300):
            svg = generated(seed)
            done = subprocess.run(command, input=svg, capture_output=True, text=True, check=False)
            if done.returncode == 2:
                refused += 1
                continue
            read += 1
            keys = json.loads(done.stdout)["items"]
            items = [{key: float(Fraction(size)) for key, size in item.items()} for item in keys]
            if differs(items, browser.execute_async_script(PAINT, svg, SIZE)):
                misread.append(svg.replace(CLIPS, ""))
    print(json.dumps({"read": read, "refused": refused, "misread": misread}))


main()

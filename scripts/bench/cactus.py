"""A cactus plot as SVG: how many problems each solver decides within a given time."""
import math
from typing import Mapping, Sequence

WIDTH, HEIGHT, LEFT, TOP, RIGHT, BOTTOM = 760, 400, 70, 20, 600, 350
COLOURS = ["#000000", "#e69f00", "#56b4e9", "#009e73", "#0072b2", "#d55e00", "#cc79a7"]
FASTEST = 0.004


def cactus(series: Mapping[str, Sequence[float]], problems: int, limit: float) -> str:
    def x(count: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * count / problems, 1)

    def y(seconds: float) -> float:
        share = math.log(max(seconds, FASTEST) / FASTEST) / math.log(limit / FASTEST)
        return round(BOTTOM - (BOTTOM - TOP) * share, 1)

    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" '
             'font-family="sans-serif" font-size="13">',
             f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>',
             f'<path d="M{LEFT} {TOP}V{BOTTOM}H{RIGHT}" fill="none" stroke="black"/>',
             f'<text x="{(LEFT + RIGHT) / 2}" y="{HEIGHT - 10}" text-anchor="middle">problems decided</text>']
    for seconds in (tick for tick in (0.01, 0.1, 1, 10, 100) if tick <= limit):
        parts += [f'<path d="M{LEFT} {y(seconds)}H{RIGHT}" stroke="#ddd"/>',
                  f'<text x="{LEFT - 8}" y="{y(seconds) + 4}" text-anchor="end">{seconds:g} s</text>']
    parts += [f'<text x="{x(count)}" y="{BOTTOM + 18}" text-anchor="middle">{count}</text>'
              for count in range(0, problems + 1, 50 if problems > 100 else 10)]
    for row, (colour, (name, times)) in enumerate(zip(COLOURS, series.items())):
        points = " ".join(f"{x(i + 1)},{y(seconds)}" for i, seconds in enumerate(times))
        parts += [f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2"/>',
                  f'<text x="{RIGHT + 12}" y="{TOP + 14 + 20 * row}" fill="{colour}">{name}</text>']
    return "\n".join([*parts, "</svg>\n"])

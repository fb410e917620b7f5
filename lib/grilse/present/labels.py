"""Names beside the points of a chart."""

from itertools import product

from matplotlib.axes import Axes
from matplotlib.transforms import Bbox

from grilse.present import style

_SIDES = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1))
_HALO = {"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 0.6}


def label_points(ax: Axes, points: dict[str, tuple[float, float]], size: float = 6.5) -> None:
    """Name points, each on a side where it covers no other. Set the axes' limits first.

    A name with no room beside its point moves further off, on a leader line.
    """
    to_points = 72 / ax.figure.dpi
    places = {name: ax.transData.transform(xy) * to_points for name, xy in points.items()}
    frame = Bbox(ax.bbox.get_points() * to_points)
    # A name keeps further from other points than from its own, so as not to be read as theirs.
    around = {name: Bbox.from_bounds(x - 7, y - 7, 14, 14) for name, (x, y) in places.items()}
    taken: list[Bbox] = []
    for name, (x, y) in places.items():
        others = [box for other, box in around.items() if other != name]
        width, height = 0.66 * size * len(name) + 1, size + 2
        for gap, (right, up) in product((4, 12, 22, 34), _SIDES):
            dx, dy = right * (gap + width / 2), up * (gap + height / 2)
            box = Bbox.from_bounds(x + dx - width / 2, y + dy - height / 2, width, height)
            if not box.count_overlaps(taken + others) and frame.count_contains(box.corners()) == 4:
                break
        taken.append(box)
        leader = {"arrowstyle": "-", "color": style.GREY, "linewidth": 0.4, "shrinkA": 0}
        ax.annotate(
            name,
            points[name],
            (dx, dy),
            textcoords="offset points",
            arrowprops=leader if gap > 4 else None,
            ha="center",
            va="center",
            size=size,
            in_layout=False,
            bbox=_HALO,
            zorder=2.5,
        )

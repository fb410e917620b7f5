"""A figure's legend."""

import pytest

from grilse.present import style


@pytest.mark.parametrize(
    "label", ["Run", "Une montaison comme la plus faible des dernières années"]
)
def test_a_legend_is_no_wider_than_its_figure(label):
    figure, (ax,) = style.panels()
    for number in range(4):
        ax.plot([0, 1], [0, number], label=f"{label} {number}")
    style.legend(figure)
    style.Chart(figure, "Four lines.", "Four lines.")
    (legend,) = figure.legends
    assert [text.get_text() for text in legend.texts] == [f"{label} {n}" for n in range(4)]
    assert legend.get_window_extent().width <= figure.bbox.width

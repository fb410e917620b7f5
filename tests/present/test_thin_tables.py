"""A river with a thin record: its tables print nothing idle, and mark only what is estimated."""

import grilse
from grilse.present import tables, topics


def printed(table):
    layout = tables.Layout(table.frame, table.columns, table.summary, table.group)
    return [row["cells"] for row in layout.rows()], layout.csv()


def test_only_the_size_whose_catch_is_estimated_is_marked():
    rows, _csv = printed(topics.eggs.table(grilse.assess("Crabbes River")))
    # 1996: 870 small and 249 large returned. Only the catch of small salmon is estimated.
    assert rows[0][:3] + rows[0][4:5] == ["1996", "870", "249", "249"]
    assert rows[0][3].endswith("*")


def test_a_column_of_dashes_is_left_to_the_csv_file():
    stock = grilse.assess("Indian Bay Brook")
    rows, csv = printed(topics.returns.table(stock))
    assert rows == [["1999", "2,270", "Reported", "2009/044"]]
    assert csv.startswith("year,small,large,all,proportion_large,")
    assert topics.spawners.steps(stock).frame["large"].isna().all()


def test_the_interval_of_a_mean_is_not_called_a_limit_but_keeps_its_label_in_the_csv_file():
    rows, csv = printed(topics.returns.table(grilse.assess("Crabbes River")))
    assert "± 95% confidence" in [row[0] for row in rows] and "limit" not in str(rows)
    assert "± 95% limit," in csv


def test_a_table_says_what_it_lacks():
    stock = grilse.assess("Crabbes River")  # one year's retained catch, and no effort
    assert topics.fishery.table(stock).caption == "Recreational catch in Crabbes River, 2005."
    assert "assumed to be none" in " ".join(topics.spawners.steps(stock).notes)


def test_the_zone_on_page_one_says_how_sure_it_is():
    def under_zone(river):
        return topics.summary.key_figures(grilse.assess(river))[-1][-1]

    assert under_zone("Humber River") == "probability unknown"  # its returns have no interval
    assert "critical" in under_zone("Biscay Bay River")


def test_a_catch_that_is_not_deducted_is_said_to_be_outside_the_assessed_area():
    def notes(river):
        return " ".join(topics.fishery.table(grilse.assess(river)).notes)

    # 97/41 deducts only 1,036 of the 1,268 retained in 1992.
    assert "The catch of 1992 includes fish taken outside" in notes("Gander River")
    assert "outside" not in notes("Crabbes River")


def test_only_the_bounds_in_a_table_are_explained():
    notes = " ".join(topics.eggs.table(grilse.assess("Crabbes River")).notes)
    assert "“At most”: an unknown loss" in notes
    assert "At least" not in notes and "eggs" not in notes


def test_a_bound_that_settles_the_zone_does_not_put_it_in_doubt():
    def notes(river):
        return " ".join(topics.eggs.table(grilse.assess(river, year=2008)).notes)

    # Terra Nova's eggs are at most 68% in 2008, which is critical whatever the loss.
    assert "that year's eggs" in notes("Terra Nova River")
    assert "2008" not in notes("Terra Nova River")
    assert "The zone is therefore in doubt in" in notes("Western Arm Brook")

"""Made-up data in the layouts of real files: read rightly, or refused with the cause."""

import pytest

from grilse import inputs


def values(frame, *columns):
    return frame[list(columns)].astype(object).where(frame.notna(), None).to_numpy().tolist()


def told(problems):
    return " ".join(map(str, problems))


def test_totals_with_no_sizes(desk):
    records = desk.load(counts="River,Year,Total\nA,2022,1050\nA,2023,500")
    assert values(records.counts, "small", "large", "total") == [
        [None, None, n] for n in (1050, 500)
    ]
    assert not records.warnings


def test_a_total_that_is_not_the_sum_gives_way_to_the_sizes(desk):
    records = desk.load(counts="year,small,large,total\n2021,90,10,101\n2022,80,10,130\n2023,8,1,x")
    assert values(records.counts, "total") == [[100], [90], [None]]
    assert [warning.row for warning in records.warnings] == [3, 4]


def test_total_returns_less_a_count_of_small_is_not_a_count_of_large(desk):
    records = desk.load(counts="year,small,Total returns\n2021,90,130")
    assert values(records.counts, "small", "large", "total") == [[90, None, None]]
    assert records.warnings[0].column == "Total returns"


def test_a_total_is_compared_with_the_bundled_series_of_sizes(desk):
    records = desk.load("island", counts="river,year,total\nMiddle Brook,2009,23100")
    assert "times the usual figure" in told(records.warnings)


def test_sea_ages_are_summed_and_the_assumption_is_stated(desk):
    records = desk.load(returns="Year,1SW,2SW,3SW,Repeat spawners\n2020,125,400,30,20")
    assert values(records.returns, "small", "large") == [[125, 450]]
    assert "salmon were assumed to be small, and all others large" in told(records.notices)
    assert not records.warnings


def test_a_sum_with_an_unknown_part_is_unknown(desk):
    records = desk.load(returns="Year,1SW,2SW,3SW\n2019,500,40,\n2020,600,,")
    assert values(records.returns, "small", "large") == [[500, None], [600, None]]
    assert [warning.row for warning in records.warnings] == [2]


@pytest.mark.parametrize("header", ["Small,Large,2SW,3SW", "1SW,MSW,2SW,3SW"])
def test_the_parts_of_a_column_are_not_added_to_it(desk, header):
    records = desk.load(returns=f"Year,{header}\n2020,500,50,40,10")
    assert (values(records.returns, "small", "large"), records.warnings) == ([[500, 50]], [])


def test_parts_that_are_given_where_the_whole_is_not_are_warned_of(desk):
    records = desk.load(returns="Year,Small,Large,2SW\n2019,400,50,\n2020,500,,40")
    assert [warning.column for warning in records.warnings] == ["2SW"]


@pytest.mark.parametrize(
    ("name", "header"),
    [("returns", "year,smolts,small,large"), ("series", "year,smolts,returns_grilse,returns_2sw")],
)
def test_returns_and_smolts_in_one_file(desk, name, header):
    records = desk.load(**{name: f"{header}\n2019,10400,540,50\n2020,NA,550,50"})
    assert values(records.returns, "year", "small", "large") == [[2019, 540, 50], [2020, 550, 50]]
    assert values(records.smolts, "year", "smolts") == [[2019, 10400]]


@pytest.mark.parametrize(
    ("header", "large"),
    [
        ("Small,Large,Previous year total", 50),
        ("Small,Water temp,Last year total", None),
        ("Small,Water temp,Last year large", None),
        ("1SW,MSW,Repeat spawners", 50),
        ("Small,Water temp,Repeat spawners", None),
        ("Small,Large,Small released", 50),
    ],
)
def test_a_column_that_may_be_other_fish_is_left_with_a_warning(desk, header, large):
    records = desk.load(counts=f"Year,{header}\n2020,100,50,140")
    assert values(records.counts, "small", "large", "total") == [[100, large, None]]
    assert [warning.column for warning in records.warnings] == header.split(",")[-1:]
    assert list(records.given) == ["counts"]


@pytest.mark.parametrize(
    ("name", "title", "warned"),
    [
        ("redd counts", "", True),
        ("counts", "Angling catch", True),
        ("counts", "Kelts", True),
        ("counts", "Counts, excluding kelts", False),
    ],
)
def test_a_name_or_title_that_speaks_of_other_fish_is_warned_of(desk, name, title, warned):
    records = desk.load(**{name: f"{title}\nYear,Total\n2020,100"})
    assert ("adult salmon moving upstream" in told(records.warnings)) == warned


@pytest.mark.parametrize("label", ["Total annuel", "Toute la saison", "Whole season", "All months"])
def test_a_seasons_total_is_not_added_to_its_months(desk, label):
    text = f"year,month,small kept\n2020,5,0\n2020,June,10\n2020,July,10\n2020,{label},20"
    assert values(desk.load(angling=text).angling, "small_retained") == [[20]]


def test_a_month_may_equal_the_others_but_a_span_of_months_may_not(desk):
    text = "year,month,small kept\n2020,June,10\n2020,July,20\n2020,{},30"
    assert values(desk.load(angling=text.format("Aug")).angling, "small_retained") == [[60]]
    (error,) = desk.errors(angling=text.format("June-July"))
    assert (error.row, "sum of the year's other rows" in error.message) == (4, True)


@pytest.mark.parametrize("label", ["SFA 4 total", "Total SFA 14A", "Total général"])
def test_the_total_of_an_area_is_not_a_river(desk, label):
    records = desk.load(counts=f"River,Size,2019,2020\nA,Small,1,2\nA,Large,3,4\n{label},,4,6")
    assert (values(records.counts, "small", "large"), records.warnings) == ([[1, 3], [2, 4]], [])
    assert desk.load(counts=f"river,year,small\nA,2019,1\n{label},2019,1").river_names == ["A"]


def test_daily_figures_beside_their_running_totals_are_read_as_they_are(desk):
    text = ",Daily,Cumulative\nDate,Small,Small\n2019-06-01,1,1\n2019-06-02,2,3\n2019-06-03,2,5"
    records = desk.load(daily_counts=text)
    assert (records.daily_counts["small"].tolist(), records.warnings) == ([1, 2, 2], [])


def test_days_with_no_row_for_a_size_are_warned_of(desk):
    days = "".join(f"\n2019-06-{day},small,{day % 3}" for day in range(10, 25))
    records = desk.load(daily_counts=f"date,size,count\n2019-06-10,large,2{days}")
    assert 'blanks = "zero"' in told(records.warnings)


def test_footnote_marks_are_one_warning_which_each_marked_river_has(desk):
    records = desk.load(counts="river,year,small\nAny Brook*,2023,9\nFar Brook**,2023,9\nC,2023,9")
    assert len(records.warnings) == 1
    assert [len(records.river(name).warnings) for name in records.river_names] == [1, 0, 1]


def test_a_column_beside_another_table_gives_way_to_its_own_file(desk):
    records = desk.load(
        counts="year,small,Small retained\n2019,540,30\n2020,550,40",
        angling="year,section,small_retained\n2020,above,25\n2020,below,15",
    )
    assert values(records.angling, "year", "small_retained") == [[2019, 30], [2020, 25], [2020, 15]]


def test_the_adults_in_a_table_of_smolt_years_are_not_given_that_year(desk):
    records = desk.load(survival="Smolt year,Smolts,Small returns\n2019,10400,540")
    assert values(records.smolts, "year", "smolts") == [[2019, 10400]]
    assert (records.returns.empty, records.warnings[0].column) == (True, "Small returns")


def test_french_returns_escapement_and_smolts(desk):
    header = "Année,Tacon 0+,Smolts (tous),Total retour,1HM (retour),PHM (retour),Total échappement"
    records = desk.load(bilan=f"{header}\n1993,9000,NA,NA,NA,NA,NA\n1994,8000,5000,501,440,60,430")
    assert values(records.returns, "year", "small", "large") == [[1994, 440, 60]]
    assert values(records.spawners, "year", "total") == [[1994, 430]]
    assert values(records.smolts, "year", "smolts") == [[1994, 5000]]
    assert [warning.column for warning in records.warnings] == ["Tacon 0+"]


def test_unread_numbers_are_a_warning_unless_plainly_not_fish(desk):
    others = "Jacks,Kelts,Water temp,SPECIESID,% large,Week,Observer,10-year mean"
    records = desk.load(counts=f"year,small,large,{others}\n2020,90,10,4,7,15.5,410,10,23,JD,88")
    assert [warning.column for warning in records.warnings] == ["Jacks", "Kelts"]


def test_a_column_that_adds_up_others_is_no_warning(desk):
    text = ",Retained,,\nYear,Small,Large,Total\n2020,90,10,100"
    records = desk.load(angling=text)
    assert values(records.angling, "small_retained", "large_retained") == [[90, 10]]
    assert (records.warnings, list(records.given)) == ([], ["angling"])


def test_rows_of_an_unknown_size_are_warned_of(desk):
    records = desk.load(counts="year,size,count\n2020,small,90\n2020,kelt,7\n2020,large,(10)")
    assert values(records.counts, "small", "large", "status") == [[90, 10, "partial"]]
    assert (records.warnings[0].row, '"kelt"' in told(records.warnings)) == (3, True)


def test_effort_written_beside_each_size_is_counted_once(desk):
    text = "year,size,rod days,retained\n2020,small,300,90\n2020,large,300,10"
    angling = desk.load(angling=text).angling
    assert values(angling, "rod_days", "small_retained", "large_retained") == [[300, 90, 10]]


def test_catch_by_month(desk):
    text = "River,Year,Month,Grilse retained\nA,2020,June,10\nA,2020,July,25"
    assert values(desk.load(angling=text).angling, "small_retained") == [[35]]


def test_removals_by_date_are_not_daily_counts(desk):
    records = desk.load(removals="date,small\n2020-07-01,3\n2020-07-20,4")
    assert (values(records.removals, "year", "small"), len(records.daily_counts)) == (
        [[2020, 7]],
        0,
    )


DAYS = "2019-06-11,1,0\n2019-06-12,4,1\n2019-06-13,14,2\n2019-06-14,34,5"


@pytest.mark.parametrize(
    "header",
    [
        ",Cumulative,\nDate,Small,Large",
        "Date,Cum. small,Large to date",
        "Running totals\nDate,Sm,Lg",
    ],
)
def test_running_totals_give_their_differences(desk, header):
    daily = desk.load(daily_counts=f"{header}\n{DAYS}").daily_counts
    assert values(daily, "small", "large") == [[1, 0], [3, 1], [10, 1], [20, 3]]


def test_figures_that_only_ever_rise_are_warned_of(desk):
    days = "".join(f"\n2019-06-{day},{day * day}" for day in range(10, 25))
    assert "running totals" in told(desk.load(daily_counts="date,small" + days).warnings)


def test_a_running_total_beside_one_size_does_not_give_the_other(desk):
    text = "date,small,total\n2019-06-11,3,3\n2019-06-12,4,7\n2019-06-13,2,9"
    daily = desk.load(daily_counts=text).daily_counts
    assert values(daily, "small", "large", "total") == [[n, None, None] for n in (3, 4, 2)]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("daily smolt counts", "date,count\n2021-05-01,200"),
        ("daily_smolts", "date,smolts\n2021-05-01,200"),
        ("fence counts", "Smolt fence\ndate,fish\n2021-05-01,200"),
        ("daily_counts", "date,stage,count\n2021-05-01,smolt,200"),
    ],
)
def test_daily_smolts_are_not_adults(desk, name, text):
    records = desk.load(**{name: text})
    assert (list(records.given), records.daily_smolts["smolts"].sum()) == (["daily_smolts"], 200)


def test_a_net_daily_count_may_be_negative(desk):
    records = desk.load(daily_counts="date,small\n2020-07-02,12\n2020-07-03,-2\n2020-07-04,5")
    assert (records.daily_counts["small"].sum(), records.warnings) == (15, [])
    assert "net counts" in told(records.notices)


def test_agency_labels_join_the_bundled_rivers(desk):
    names = [
        "SFA 14A - Torrent River",
        "SFA 11 - Conne River3**",
        "SFA 2 - Northwest River",
        "SFA 10 - Bay de L'Eau9",
        "SFA 5 - Lower Terra Nova River4",
        "*Deer Arm Brook",
        "Test Brook1",
        "Test Brook2",
    ]
    records = desk.load(counts="river,year,small" + "".join(f"\n{name},2023,9" for name in names))
    assert list(map(records.resolve, names)) == [
        "Torrent River",
        "Conne River",
        "Northwest River (SFA 2)",
        "Bay de L'Eau",
        "Lower Terra Nova River",
        "Deer Arm Brook",
        "Test Brook1",
        "Test Brook2",
    ]
    assert "footnote mark" in told(records.river("Conne").warnings)
    assert "close to Terra Nova River" in told(records.river("Terra Nova").warnings)
    assert records.river("Bay de L'Eau").facts["sfa"] == "10"


def test_an_agencys_page_with_years_across_and_averages(desk):
    columns = "\t2023 Total\t2017-2022 Average Total\tPrevious Year 2022 Total\n"
    text = f"Island{columns}First Brook\t500\t550\t600\nLabrador{columns}Second Brook\t40\tN/A\tN/A"
    records = desk.load(fishway_counts_2023=text)
    assert values(records.counts, "river", "year", "total") == [
        ["First Brook", 2022, 600],
        ["First Brook", 2023, 500],
        ["Second Brook", 2023, 40],
    ]
    assert (records.warnings, "column was read as a year" in told(records.notices)) == ([], True)


def test_a_table_turned_on_its_side(desk):
    counts = desk.load(counts="Year,2019,2020\nSmall,100,120\nLarge,10,12").counts
    assert values(counts, "year", "small", "large") == [[2019, 100, 10], [2020, 120, 12]]


def test_bare_years_across_are_totals_with_a_warning(desk):
    records = desk.load(counts="River,2022,2023\nA,600,500")
    assert values(records.counts, "total") == [[600], [500]]
    assert "do not say which fish" in told(records.warnings)


@pytest.mark.parametrize(
    ("name", "text", "table"),
    [
        ("fish passage", "date,small,large\n2020-07-01,12,1", "daily_counts"),
        ("smolt trap site", "date,small,large\n2020-07-01,12,1", "daily_counts"),
        ("fish ladder", "year,small returns,large returns,weight\n2020,12,1,1.6", "returns"),
        ("catch samples", "year,length,weight,sex\n2020,55,1.6,F", "fish"),
    ],
)
def test_a_stray_word_in_a_name_does_not_override_the_columns(desk, name, text, table):
    assert list(desk.load(**{name: text}).given) == [table]


def test_files_named_after_rivers_are_not_merged(desk):
    one, other = "year,small\n2019,404", "year,small\n2020,985"
    records = desk.load(**{"Any Brook counts": one, "Far Brook counts": other})
    assert values(records.counts, "river", "small") == [["Any Brook", 404], ["Far Brook", 985]]


def test_eggs_per_female_sea_ages_as_sizes_and_square_metres(desk):
    records = desk.load(
        biology="size,proportion_female,eggs per female\n1SW,0.5,3000\nMSW,0.8,6000",
        rivers="river,fluvial habitat (m2)\nAny Brook,200000",
    )
    assert values(records.biology, "size", "eggs_per_female") == [["small", 3000], ["large", 6000]]
    assert records.river("Any Brook").facts["fluvial_units"] == 2000


def test_fish_take_their_year_from_their_date(desk):
    fish = desk.load(fish="Date,Size,Smolt age,Sea age,Weight\n2020-07-01,S,3+,1SW,1.6").fish
    assert values(fish, "year", "size", "river_age", "sea_age") == [[2020, "small", 3, 1]]


def test_a_fish_is_kept_though_a_column_that_it_does_not_need_is_unreadable(desk):
    records = desk.load(fish="year,date,size,weight\n2020,03/04/2020,55,1.6")
    assert values(records.fish, "year", "size", "weight_kg") == [[2020, "", 1.6]]
    assert [warning.column for warning in records.warnings] == ["date", "size"]


def test_marks_between_traps_are_not_a_study_of_anglers_tags(desk):
    records = desk.load(**{"mark recapture": "year,marked,recaptured,unmarked\n2020,100,20,30"})
    assert list(records.given) == ["recaptures"]
    assert values(records.recaptures, "stage", "marked", "caught") == [["small", 100, 50]]


def test_daily_releases_with_recaptures_by_day_since_release(desk):
    header = "date,unmarked_caught,marked,recaptured_day_0,recaptured_day_1"
    records = desk.load(smolt_mark_recapture=f"{header}\n1987-05-01,200,90,2,7\n1987-05-02,59,,,")
    assert values(records.recaptures, "year", "stage", "stratum", "recaptured", "caught") == [
        [1987, "smolt", "1987-05-01", 9, 209],
        [1987, "smolt", "1987-05-02", None, 59],
    ]


def test_records_until_a_day(desk):
    records = desk.load(
        counts="year,small\n2023,500\n2024,600",
        daily_counts="date,small\n2024-07-15,5\n2024-07-16,6",
    ).until("2024-07-15")
    assert (records.counts["year"].tolist(), records.daily_counts["small"].tolist()) == (
        [2023],
        [5],
    )


@pytest.mark.parametrize(
    ("table", "text", "row", "cause"),
    [
        ("test_fish_passage", "Date,Adults,Jacks\n2020-07-02,12,1", 1, "appear to be daily counts"),
        ("counts", "River,2022 Total,2023 Total\nA,5,many", 2, "is not a number"),
        ("counts", "year,size,count\n2020,small,9\n2020,large,1\n2020,small,8", 4, "duplicate"),
        ("counts", "river,year,small\nA,2019,1\nA,2020,2\n,2021,3", 4, "needs its river"),
        ("counts", "year,Any Brook,Far Brook\n2020,9,8", 1, "appears to be a river"),
        ("counts", "year,June,July\n2020,9,8", 1, "months seem to be across"),
        ("counts", "year,small,total\n2020,90,80", 2, "less than small"),
        ("angling", "year,month,small kept\n2020,June,9\n2020,June,9", 3, "duplicate"),
        ("angling", "year,month,small kept\n2020,June,9\n2020,,9", 3, "duplicate"),
        ("angling", "year,week,small kept to date\n2020,1,4\n2020,2,9", 1, "running totals"),
        ("daily", "date,cumulative small\n2020-07-01,4\n2020-07-08,90", 3, "cannot be given a day"),
        ("daily", "date,cumulative small\n2020-07-01,40\n2020-07-02,9", 3, "falls here"),
        ("daily", "date,small\n2020-07-01,4000\n2020-07-02,-999", 3, "code for a day"),
        ("daily", "date,small\n2020-07-01,4\n2020-07-02,-9", 3, "whole season"),
        ("recaptures", "year,marked,caught,recaptured\n2020,90,10,20", 2, "more than caught"),
        ("series", "year,count\n2020,90", None, "could be counts, returns, spawners or smolts"),
        ("series", "year,small,smolts\n2020,90,900", None, "could be counts"),
    ],
)
def test_what_is_ambiguous_is_refused_at_its_row(desk, table, text, row, cause):
    (error,) = desk.errors(**{table: text})
    assert (error.row, cause in error.message) == (row, True), error


def test_more_cannot_be_removed_than_a_total(desk):
    with pytest.raises(inputs.DataError, match="110 salmon were removed"):
        desk.load(counts="year,total\n2020,100", removals="year,small,large\n2020,90,20")

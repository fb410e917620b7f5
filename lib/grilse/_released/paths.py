"""The modules of `grilse.present` that are gone, and where each of their names is now."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

from grilse.present import language

# Released module → today's module → its names. `old=new` was renamed, `*` is every name, and
# `@fr` is the same function writing in French.
_MOVED = {
    "certainty": {
        "words": "chance",
        "topics.egg_limits": "ROUNDED_CHANCES mortality",
        "_released.methods": "quotable",
        "_released.status": "NOTE results columns verdict influence too_narrow unknown_catch",
    },
    "charts": {},
    "charts.abundance": {
        "topics.returns": "runs",
        "topics.eggs": "percent_of_requirement",
        "_released.charts": "survival",
    },
    "charts.advice": {"_released.charts": "hindcasts harvest change"},
    "charts.heat_maps": {"topics.region": "against_mean zones"},
    "charts.indices": {"documents.trends.charts": "*"},
    "charts.labels": {"labels": "*"},
    "charts.maps": {"topics.maps": "*"},
    "charts.prediction": {
        "_released.charts": "season_so_far",
        "documents.humber.charts": "regressions predicted_total",
    },
    "charts.reconstruction": {"documents.island.charts": "*"},
    "charts.stock": {
        "topics.recruits": "recruitment=cohort_chart replacement=against_parents",
        "documents.gander": "trade_off",
    },
    "charts.tagging": {"documents.humber.charts": "*"},
    "charts.timing": {"topics.timing": "*", "documents.humber.charts": "weekly"},
    "creel_tables": {"documents.humber.creel_tables": "*"},
    "french": {
        "words": "number@fr",
        "topics.sizes": "salmon@fr",
        "topics.returns": "run@fr",
        "topics.eggs": "status=achieved@fr",
        "topics.trend": "trend=line@fr",
        "topics.recruits": "anticipation@fr",
        "topics.fishery": "net_marks@fr",
        "_released.sentences": "BOUNDS changes@fr zone@fr",
    },
    "harvest_options": {
        "topics.harvest": "COLUMNS=_COLUMNS",
        "_released.advice": "NOT_A_DECISION labelled verdict=harvest_verdict "
        "assumptions=harvest_assumptions",
    },
    "island_tables": {"documents.island.tables": "*"},
    "island_text": {"documents.island.findings": "* resume=abstract@fr"},
    "layouts": {
        "tables": "side_by_side half_widths limits",
        "topics.sizes": "sizes=columns",
        "topics.returns": "counts=count_columns",
        "topics.fishery": "catch_and_effort=columns net_marks=net_mark_columns",
        "topics.eggs": "egg_deposition=columns",
        "topics.survival": "survival=columns",
        "topics.recruits": "recruits_per_spawner=cohort_columns anticipated=anticipated_columns "
        "named_cases precision=precision_columns",
        "documents.gander": "small_salmon_samples=sample_columns rank_tests=rank_test_columns "
        "condition=condition_columns",
    },
    "ledger": {"_released.status": "COLUMNS=STEP_COLUMNS steps"},
    "long_term": {
        "topics.trend": "COLUMNS=_COLUMNS",
        "_released.advice": "table=trend_table verdicts=trend_verdicts",
    },
    "outlook": {
        "topics.outlook": "METHOD_COLUMNS=_METHOD_COLUMNS",
        "_released.advice": "METHOD_NOTE other_rivers expected track_record cautions methods "
        "doubts_about_neighbours hindcast_columns",
    },
    "river_data": {
        "topics.returns": "RETURNS_COLUMNS=_COLUMNS",
        "topics.eggs": "BIOLOGY_COLUMNS=_BIOLOGY_COLUMNS",
        "_released.river_data": "*",
    },
    "river_summary": {"_released.summary": "Answer steep_declines"},
    "sample_tables": {"documents.humber.sample_tables": "*"},
    "seasons": {
        "topics.timing": "TOTALS=_TOTALS repairs",
        "topics.in_season": "PREDICTIONS=_COLUMNS",
        "_released.seasons": "*",
    },
    "sentences": {
        "topics.returns": "standing",
        "topics.spawners": "catch_assumptions",
        "topics.eggs": "status=achieved",
        "topics.trend": "trend=line",
        "topics.recruits": "anticipation replacement",
        "topics.fishery": "net_marks",
        "documents.gander": "hindsight differences condition",
        "_released.sentences": "run bound short_but_partial survival",
    },
    "several_rivers": {"documents.eight_rivers.tables": "*"},
    "several_rivers_text": {
        "documents.eight_rivers.findings": "* targets_in_french=targets@fr "
        "anticipated_in_french=anticipated@fr",
    },
    "tagging": {
        "words": "interval",
        "topics.tagging": "ADJUSTMENTS ESTIMATES latest bias_warning caveats",
        "documents.humber.tagging_tables": "TOTALS STATUS STEPS steps totals",
        "_released.sentences": "in_brief=tags_in_brief percent_limits",
    },
    "trap_tables": {"documents.humber.trap_tables": "*"},
    "trends_text": {
        "documents.trends.findings": "* coasts_in_french=coasts@fr "
        "exploitation_in_french=exploitation@fr",
    },
}
_PACKAGE = "grilse.present"


class _Finder:
    """Makes a released module from the table when it is imported."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name.startswith(f"{_PACKAGE}.") and name.removeprefix(f"{_PACKAGE}.") in _MOVED:
            return ModuleSpec(name, self, is_package=name.endswith(".charts"))  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        for place, names in _MOVED[module.__name__.removeprefix(f"{_PACKAGE}.")].items():
            package = "grilse" if place.startswith("_released") else _PACKAGE
            found_in = import_module(f".{place}", package)
            for entry in names.split():
                if entry == "*":
                    vars(module).update({k: v for k, v in vars(found_in).items() if k[0] != "_"})
                    continue
                old, _, new = entry.removesuffix("@fr").partition("=")
                found = getattr(found_in, new or old)
                setattr(module, old, language.using("fr")(found) if "@" in entry else found)


def install() -> None:
    sys.meta_path.append(_Finder())

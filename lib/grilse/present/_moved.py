"""Released import paths, and where each name is now. Nothing in the project uses them."""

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
        "..methods.uncertainty": "quotable",
        "topics.egg_limits": "ROUNDED_CHANCES NOTE=_NOTE results=_results columns=_columns "
        "verdict=_verdict influence=_influence too_narrow=_too_narrow mortality "
        "unknown_catch=_unknown_catch",
    },
    "charts": {},
    "charts.abundance": {
        "topics.returns": "runs",
        "topics.eggs": "percent_of_requirement",
        "topics.survival": "survival=_smolts_and_survival",
    },
    "charts.advice": {
        "topics.outlook": "hindcasts=_hindcast_chart",
        "topics.harvest": "harvest=_chances",
        "topics.trend": "change=_fitted",
    },
    "charts.heat_maps": {"topics.region": "against_mean zones"},
    "charts.indices": {"documents.trends.charts": "*"},
    "charts.labels": {"labels": "*"},
    "charts.maps": {"topics.maps": "*"},
    "charts.prediction": {
        "topics.in_season": "season_so_far=_season_so_far",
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
        "_adapters": "BOUNDS changes@fr zone@fr",
    },
    "harvest_options": {
        "topics.harvest": "NOT_A_DECISION=_NOT_A_DECISION COLUMNS=_COLUMNS labelled=_labelled "
        "verdict=_verdict assumptions=_assumed",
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
    "ledger": {"topics.spawners": "COLUMNS=_STEP_COLUMNS steps=_steps"},
    "long_term": {"topics.trend": "COLUMNS=_COLUMNS table=_rows verdicts=_verdicts"},
    "outlook": {
        "..assessment._outlook": "other_rivers=published_rivers",
        "topics.outlook": "METHOD_COLUMNS=_METHOD_COLUMNS METHOD_NOTE=_METHOD_NOTE "
        "expected=_expected track_record=_track_record doubts_about_neighbours=_doubts "
        "cautions=_cautions methods=_method_rows hindcast_columns=_hindcast_columns",
    },
    "river_data": {
        "topics.returns": "RETURNS_COLUMNS=_COLUMNS setting=_setting with_basis=_with_basis "
        "known_means=_known_means",
        "topics.sources": "year_assessed=_year_assessed set_aside=_set_aside "
        "disagreements=_disagreements wanted=_wanted",
        "topics.spawners": "left_to_spawn=_left_to_spawn caveats=_caveats releases=_releases",
        "topics.eggs": "BIOLOGY_COLUMNS=_BIOLOGY_COLUMNS requirement_source=_requirement_source "
        "biology_used=_biology_used egg_deposition=_deposition default_biology=_default_biology "
        "one_size_only=_one_size_only",
        "topics.fishery": "catch_columns=_filled_columns",
    },
    "river_summary": {"topics.returns": "steep_declines=_steep_declines", "_adapters": "Answer"},
    "sample_tables": {"documents.humber.sample_tables": "*"},
    "seasons": {
        "topics.timing": "TOTALS=_TOTALS repairs repair_warning=_repair_warning "
        "not_used=_not_used dates=_dates timing=_median_date weeks=_weeks",
        "topics.in_season": "PREDICTIONS=_COLUMNS predictions=_rows so_far=_so_far "
        "in_progress_warning=_in_progress_warning",
        "_adapters": "in_brief=season_in_brief",
    },
    "sentences": {
        "topics.returns": "standing",
        "topics.spawners": "catch_assumptions",
        "topics.eggs": "status=achieved short_but_partial=_short_but_partial",
        "topics.trend": "trend=line",
        "topics.recruits": "anticipation replacement",
        "topics.survival": "survival=_latest",
        "topics.fishery": "net_marks",
        "documents.gander": "hindsight differences condition",
        "_adapters": "run bound",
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
        "_adapters": "in_brief=tags_in_brief percent_limits",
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
            home = vars(import_module(place if place[0] == "." else f".{place}", _PACKAGE))
            for entry in names.split():
                if entry == "*":
                    vars(module).update({k: v for k, v in home.items() if not k.startswith("_")})
                    continue
                old, _, new = entry.removesuffix("@fr").partition("=")
                found = home[new or old]
                setattr(module, old, language.using("fr")(found) if "@" in entry else found)


def install() -> None:
    sys.meta_path.append(_Finder())

import pytest

from fishstock.tables.names import meaning_of

USUAL = {
    "spawners": [
        "SSB",
        "ssb_t",
        "SSB ('000 t)",
        "Spawning stock biomass",
        "spawn.biomass",
        "ＳＳＢ",
        "親魚量(千トン)",
    ],
    "recruits": [
        "R",
        "Rec [millions]",
        "Recruits at age 1",
        "recruitment_1000s",
        "加入量",
        "加入尾数（億尾）",
    ],
    "year": ["YEAR", "yr", "年度", "漁期年"],
    "spawner_year": ["broodYr", "ssb_year", "yrclass"],
    "natural_mortality": ["M", "M (1/yr)", "Natural mortality", "natmor", "自然死亡係数"],
    "maturity": ["mat", "Prop. mature", "Maturity (%)", "成熟割合"],
    "weight": ["stock.wt", "Mean weight at age (kg)", "Weight (stock)", "WEST", "平均体重(g)"],
    "catch_weight": ["catch.wt", "Weight in the catch", "Weight (catch)", "WECA"],
    "selectivity": ["Sel", "F_current", "harvest", "漁獲係数"],
    "m_before_spawning": ["m.spwn", "Prop. of M before spawning"],
}


@pytest.mark.parametrize(("field", "heading"), [(field, name) for field in USUAL for name in USUAL[field]])
def test_a_usual_heading_is_recognised(field, heading):
    assert meaning_of(heading) == (field, True)


@pytest.mark.parametrize(
    "heading",
    [
        "R/SSB",
        "log R",
        "SSB (low)",
        "SSB/SSBmsy",
        "Spawners per recruit",
        "rec_age",
        "Total biomass",
        "資源量",
    ],
)
def test_a_related_quantity_is_not_taken_for_the_field(heading):
    assert meaning_of(heading) is None


@pytest.mark.parametrize("heading", ["SSB survey", "R0", "age3"])
def test_an_unusual_heading_is_only_a_guess(heading):
    assert not meaning_of(heading).sure

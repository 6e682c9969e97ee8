import pytest

from fishstock.tables.biology import read_biology
from tests.tables.files import codes, read, refusal

BY_YEAR = "year,age,m,stock.wt\n2018,1,0.1,1\n2018,2,0.1,2\n2019,1,0.1,3\n2019,2,0.1,6\n"


def test_ages_are_put_in_order():
    biology, _ = read(read_biology, "age,M\n2,0.2\n1,0.3\n")
    assert (biology.age, biology.columns, biology.plus_group) == (
        [1, 2],
        {"natural_mortality": [0.3, 0.2]},
        False,
    )


def test_a_plus_group_with_no_number_follows_the_age_before():
    biology, _ = read(read_biology, "age,M\n1,0.3\n+gp,0.2\n")
    assert (biology.age, biology.plus_group) == ([1, 2], True)


@pytest.mark.parametrize(
    "file", ["age,Mat (%)\n1,0\n2,50\n", "age,mat\n1,0%\n2,50%\n", "age,Mat (%)\n1,0\n2,0.5\n"]
)
def test_percentages_become_fractions_once(file):
    assert read(read_biology, file)[0].columns == {"maturity": [0, 0.5]}


@pytest.mark.parametrize("value", ["50", "-0.1", "NA", ""])
def test_a_value_that_a_biology_cannot_take_is_refused_by_its_address(value):
    error = refusal(read_biology, f"age,M,mat\n1,0.2,0\n2,0.2,{value}\n")
    assert ("C3" in error.detail, error.loc) == (True, ("maturity",))


def test_a_column_can_be_left_out():
    assert list(read(read_biology, "age,M,mat\n1,0.2,NA\n", {"maturity": "none"})[0].columns) == [
        "natural_mortality"
    ]


def test_selectivity_beside_f_is_asked_about():
    assert refusal(read_biology, "age,sel,F\n1,1,0.3\n").loc == ("selectivity",)


def test_ages_under_no_heading_are_a_guess():
    biology, reading = read(read_biology, ",M\n0,0.3\n1,0.2\n")
    assert (biology.age, codes(reading)) == ([0, 1], ["column_guessed"])


@pytest.mark.parametrize(
    ("ages", "code"), [((1, 3), "missing_rows"), ((1, 1), "repeated_rows"), (("1+", 2), "invalid_cell")]
)
def test_ages_that_do_not_make_one_run_are_refused(ages, code):
    assert refusal(read_biology, "age,M\n{},0.2\n{},0.2\n".format(*ages)).code == code


@pytest.mark.parametrize("years", [None, "2017", "2019-2018"])
def test_a_table_by_year_needs_years_that_it_has(years):
    assert refusal(read_biology, BY_YEAR, years=years).loc == ("years",)


@pytest.mark.parametrize(("years", "weight"), [("2019", [3, 6]), ("2018-2019", [2, 4])])
def test_years_are_taken_or_averaged(years, weight):
    biology, _ = read(read_biology, BY_YEAR, years=years)
    assert biology.columns == {"natural_mortality": [0.1, 0.1], "weight": weight}


def test_a_mean_is_not_taken_over_fewer_years_than_asked():
    assert refusal(read_biology, BY_YEAR + "2019,3,0.1,9\n", years="2018-2019").code == "missing_rows"


def test_one_of_several_stocks_is_selected():
    file = "stock,age,M\nCod,1,0.1\nCod,2,0.2\nSole,1,0.3\nSole,2,0.4\n"
    error = refusal(read_biology, file)
    assert ("`Cod`, `Sole`" in error.detail, error.loc) == (True, ("select",))
    assert read(read_biology, file, select="sole")[0].columns == {"natural_mortality": [0.3, 0.4]}

import pytest

from fishstock.tables.at_age import AtAge, read_at_age
from fishstock.tables.series import read_series
from fishstock.tables.sheet import TooLarge
from tests.tables.files import codes, read, refusal

TABLE = AtAge([1, 2], [2018, 2019], [[5, 7], [6, 8]], plus_group=False)


def lowestoft(code, values, years="2018 2019", ages="1 2"):
    return f"Invented\n1 2\n{years}\n{ages}\n{code}\n{values}\n"


@pytest.mark.parametrize(
    "file",
    [
        ",2019,2018\n2,8,6\n1,7,5\n",
        "age,X2018,X2019,Total\n1,5,7,12\n2,6,8,14\nTotal,11,15,26\n",
        "Year,Age,\n,1,2\n2018,5,6\n2019,7,8\n",
        "Assessment,2020\n\nyear,age1,age2\n2018,5,6\n2019,7,8\n",
        "age,code,2018,2019\n1,3,5,7\n2,4,6,8\n",
        "     1 2\n2018 5 6\n2019 7 8\n",
        "age,2018\n1,5\n2,6\n\nage,2019\n1,7\n2,8\n",
        "year,age,catch\n2018,1,5\n2018,2,6\n2019,1,7\n2019,2,8\nTotal,6,26\n",
        "year,age,catch\n2018,1,5\n,2,6\n2019,1,7\n,2,8\n",
        "age,year,area,iter,data\n1,2018,all,1,5\n2,2018,all,1,6\n1,2019,all,1,7\n2,2019,all,1,8\n",
        lowestoft(1, "5 6 #2018\n7 8 #2019"),
        lowestoft("1 layout", "5 6 first year\n\n7 8 2019\nChecked in 2020", "2018 2019 - years"),
        lowestoft(1, "5,6,\n7,8,", "2018,2019", "1,2"),
        lowestoft(1, "5\n6\n7\n8"),
        lowestoft(1, "5 6\n7 8").removeprefix("Invented"),
    ],
)
def test_every_layout_gives_the_same_table(file):
    assert read(read_at_age, file)[0] == TABLE


def test_values_that_look_like_years_or_ages_are_values():
    assert read(read_at_age, "age,2018,2019\n1,2001,2002\n2,1,2\n")[0].values == [[2001, 2002], [1, 2]]


@pytest.mark.parametrize(
    ("file", "address"),
    [
        ("year,1,2\n2018,5,6\n2O19,3,4\n2020,7,8\n", "A3"),
        ("year,1,2\n2018,5,6\n,3,4\n2020,7,8\n", "A3"),
        ("year,1,2,3-5\n2018,5,6,7\n", "D1"),
        ("year,,1,2\n2018,5,6,7\n", "B1"),
    ],
)
def test_a_faulty_label_is_refused_by_its_address(file, address):
    assert f"Cell {address}" in refusal(read_at_age, file).detail


def test_a_long_table_of_several_quantities_needs_one_named():
    file = "year,age,catch.n,stock.n\n2018,1,5,50\n2019,2,8,80\n"
    error = refusal(read_at_age, file)
    assert ("`catch.n` (column C), `stock.n` (column D)" in error.detail, error.loc) == (True, ("value",))
    assert read(read_at_age, file, {"value": "stock.n"})[0].values == [[50, None], [None, 80]]


@pytest.mark.parametrize(
    "file",
    [
        "stock,year,1,2\nCod,2018,1,2\nCod,2019,3,4\nSole,2018,5,6\nSole,2019,7,8\n",
        "Cod\nage,2018,2019\n1,1,2\n2,3,4\n\nSole\nage,2018,2019\n1,5,7\n2,6,8\n",
        "stock,year,age,n\nCod,2018,1,1\nSole,2018,1,5\nSole,2018,2,6\nSole,2019,1,7\nSole,2019,2,8\n",
    ],
)
def test_one_of_several_stocks_is_selected(file):
    error = refusal(read_at_age, file)
    assert ("`Cod`, `Sole`" in error.detail, error.loc) == (True, ("select",))
    assert read(read_at_age, file, select="Sole")[0] == TABLE


def test_a_repeated_year_is_refused():
    assert refusal(read_at_age, "age,2018,2018\n1,5,7\n").code == "repeated_rows"


@pytest.mark.parametrize(
    ("file", "code"),
    [
        ("year,1,2\n2018,5,6\n", "plus_group_unmarked"),
        ("year,1,3+\n2018,5,6\n", "labels_skipped"),
        ("year,1,2+\n2018,-1,6\n", "negative_values"),
        ("year,1,2+,Total\n2018,5,6,11\n", "columns_left_out"),
        (lowestoft(1, "5 6 9\n7 8 9"), "values_left_out"),
        (lowestoft(1, "5 6\n7 8\n9 9"), "values_left_out"),
        (lowestoft(5, "5\n7"), "not_by_age"),
    ],
)
def test_what_needs_care_is_warned_of(file, code):
    assert code in codes(read(read_at_age, file)[1])


@pytest.mark.parametrize(
    ("code", "lines", "values"),
    [
        (1, "5 NA\n7 8", [[5, 7], [None, 8]]),
        (2, "5 6", [[5, 5], [6, 6]]),
        (3, "0.67", [[0.67, 0.67], [0.67, 0.67]]),
        (5, "5\n7", [[5, 7], [5, 7]]),
    ],
)
def test_each_lowestoft_layout_code(code, lines, values):
    assert read(read_at_age, lowestoft(code, lines))[0].values == values


@pytest.mark.parametrize(
    "file",
    [
        lowestoft(4, "5 6"),
        lowestoft(1, "5 6"),
        lowestoft(1, "5 6\n7"),
        lowestoft(1, "2018 5 6\n2019 7 8"),
        lowestoft(3, "1", years="2019 2018"),
    ],
)
def test_lowestoft_values_that_do_not_fit_the_head_are_refused(file):
    assert refusal(read_at_age, file).code == "invalid_lowestoft"


def test_a_lowestoft_head_cannot_call_for_a_vast_table():
    with pytest.raises(TooLarge):
        read(read_at_age, lowestoft(3, "1", "1000 2999", "0 999"))


@pytest.mark.parametrize(
    ("file", "kind"),
    [
        ("Invented\n1\ncaton.txt\ncanum.txt\n", "index file"),
        ("Invented\n101\nSurvey\n2018 2019\n1 1 0.5 0.6\n1 2\n1 5 6\n1 7 8\n", "fleet file"),
    ],
)
@pytest.mark.parametrize("reader", [read_at_age, read_series])
def test_a_lowestoft_file_that_is_not_one_table_is_named_for_what_it_is(reader, file, kind):
    assert kind in refusal(reader, file).detail


def test_a_lowestoft_table_sent_as_a_series_is_pointed_to_its_route():
    assert "/v1/tables/at-age" in refusal(read_series, lowestoft(3, "1")).detail

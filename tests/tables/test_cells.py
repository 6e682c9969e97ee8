import pytest

from fishstock.tables.cells import age_of, calendar_year_of, is_missing, is_number, number_of


@pytest.mark.parametrize(
    ("cell", "point", "comma"),
    [
        ("1,234", 1234, 1.234),
        ("1.234", 1.234, 1234),
        ("0,234", None, 0.234),
        ("1234.567", 1234.567, None),
        ("1,234,567", 1234567, None),
        ("1 234,5", None, 1234.5),
        ("1'234.5", 1234.5, None),
        ("１，２３４．５", 1234.5, None),
        ("−1.5D2", -150, None),
        ("7%", 0.07, 0.07),
    ],
)
def test_a_number_under_each_decimal_mark(cell, point, comma):
    assert (number_of(cell, "point"), number_of(cell, "comma")) == (point, comma)


@pytest.mark.parametrize("cell", ["10²", "1_000", "inf", "1,23,4", "12 34", "<5", "12 t", "0x10", "9" * 100])
def test_what_only_looks_like_a_number_is_not_one(cell):
    assert not is_number(cell)


@pytest.mark.parametrize(
    "cell", ["", "NA", "n/a", "N.A.", "NaN", "NULL", "<NA>", "-", "－", "—", ".", "欠測"]
)
def test_the_relatives_of_na_are_missing(cell):
    assert is_missing(cell)


@pytest.mark.parametrize(
    "cell",
    [2015.0, "2015.0", "X2015", "2015年度", "2015/16", "平成27年", "H27", "2015*", "2015-04-01", "2.015e+03"],
)
def test_a_year_as_it_is_written(cell):
    assert calendar_year_of(cell) == 2015


@pytest.mark.parametrize("cell", ["2015-2019", "2015.5", "42005"])
def test_a_span_or_a_serial_number_is_not_a_year(cell):
    assert calendar_year_of(cell) is None


@pytest.mark.parametrize("cell", ["3+", "3歳以上", "３＋歳", "age3+", "3 and older", "≥3", "3plus"])
def test_a_plus_group_as_it_is_written(cell):
    assert age_of(cell) == (3, True)


@pytest.mark.parametrize("cell", [3.0, "3歳", "Age 3", "X3", "3才魚"])
def test_an_age_as_it_is_written(cell):
    assert age_of(cell) == (3, False)

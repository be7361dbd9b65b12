import datetime

import pytest

from kpension import InputError, values


@pytest.mark.parametrize(
    ("typed", "number"),
    [
        ("9%", 0.09),
        (" ９．５ ％ ", 0.095),
        ("3,000,000원", 3_000_000),
        ("₩3,000,000", 3_000_000),
        ("300만 원", 3_000_000),
        ("1,458조", 1458e12),
        ("−0.5%p", -0.005),
        ("1458e12", 1458e12),
        ("65세", 65),
        (7, 7),
    ],
)
def test_numbers_as_people_type_them(typed, number):
    assert values.number(typed) == number


@pytest.mark.parametrize(
    "typed",
    ["", None, "9,5", "0,021", "1 2", "nine", True, float("nan"), "1e999", 10**400, "9" * 5000],
)
def test_doubtful_numbers_are_refused(typed):
    with pytest.raises(InputError):
        values.number(typed)


def test_words_in_either_language():
    assert [values.sex(word) for word in ("남", " Male", "여자", "F")] == [0, 0, 1, 1]
    assert [values.flag(word) for word in (True, "예", 0.0, "No")] == [True, True, False, False]
    assert values.choice(" Fifth_2023", ["current", "fifth-2023"]) == "fifth-2023"


def test_an_unknown_choice_lists_the_known_ones():
    with pytest.raises(InputError, match="one of: a, b"):
        values.choice("c", "ab")


@pytest.mark.parametrize(
    ("typed", "unit", "number"),
    [
        ("20년 6개월", "years", 20.5),
        ("20 years and 3 months", "years", 20.25),
        ("2년 반", "months", 30),
        ("-1년6개월", "years", -1.5),
        ("6개월", "years", 0.5),
        ("만 27세", "age", 27),
        ("65세 3개월", "age", 65.25),
        ("3월", "month", 3),
        ("Sept.", "month", 9),
        ("319만 3511원", "won a month", 3_193_511),
        ("월 300만원", "won a month", 3e6),
        ("월 백만원", "won a month", 1e6),
        ("연봉 3,600만 원", "won a month", 3e6),
        ("300만원/월", "won a year", 36e6),
        ("3백5십만", "won", 3.5e6),
        ("일금 삼백이십만원정", "won", 3.2e6),
        ("1조 2천억", "won", 1.2e12),
        ("1,200백만원", "won", 1.2e9),
        ("\\3,000,000", "won", 3e6),
        ("KRW 1.5 trillion", "won", 1.5e12),
        ("3 000 000", "won", 3e6),
        ("△100", "won", -100),
        ("(1,234)", "persons", -1234),
        ("연 4.5퍼센트", "rate", 0.045),
        ("50bp", "fraction", 0.005),
        ("1.5배", "ratio", 1.5),
        ("2급", "grade", 2),
    ],
)
def test_a_typed_unit_is_converted(typed, unit, number):
    assert values.number(typed, unit) == number


@pytest.mark.parametrize(
    ("typed", "unit"),
    [
        ("40세", "years"),
        ("3월", "years"),
        ("2026년 3월", "year"),
        ("20년 13개월", "years"),
        ("1.5년 3개월", "years"),
        ("3개월", "month"),
        ("9원", "rate"),
        ("2%p", "rate"),
        ("월 0.5%", "rate"),
        ("300만명", "won"),
        ("월 300만원", "won"),
        ("월 300만원/년", "won a month"),
        ("1억 5천", "won"),
        ("3만 5억", "won"),
        ("3만 12000", "won"),
        ("백만원", "won"),
        ("만 5", "won"),
        ("약 300만원", "won"),
        ("300~400만원", "won"),
        ("$3,000", "won"),
        ("3000000¹", "won"),
        ("300 ¹²³", "won"),
        ("① 500", "won"),
        ("삼백²만원", "won"),
        ("(3백²)", "won"),
        ("(300 ¹²³)", "won"),
        ("△-100", "won"),
    ],
)
def test_a_unit_that_does_not_suit_is_refused(typed, unit):
    with pytest.raises(InputError, match=r"; (enter|correct)"):
        values.number(typed, unit)


@pytest.mark.parametrize(
    "typed",
    [
        *(
            19700315,
            25642,
            25642.5,
            datetime.datetime(1970, 3, 15, 9),
            "1970-03-15",
            "1970. 3. 15.",
        ),
        *("1970년 3월 15일생", "3/15/1970", "15.03.1970", "March 15, 1970", "1970-03-15 00:00:00"),
    ],
)
def test_a_day_as_people_write_it(typed):
    assert values.date(typed) == (1970, 3, 15)


@pytest.mark.parametrize(
    "typed",
    [700315, "70년생", "19700", "1970-02-30", "1970-13", "3/4/1970", 1970.1, "Mar-70", True],
)
def test_a_doubtful_date_is_refused(typed):
    with pytest.raises(InputError):
        values.period(typed)


def test_households_and_coded_sexes():
    words = ("단독", "부부 가구", "부부(1인 수급)", "One of couple")
    assert list(map(values.household, words)) == ["single", "couple", *["one-of-couple"] * 2]
    assert [values.sex(code) for code in (1, 2.0, "2")] == [0, 1, 1]

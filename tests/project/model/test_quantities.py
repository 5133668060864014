"""Quantities, bars and places as engineers write them. Expected values are from the definitions of the units."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rcdraft.project.model import bar_notation
from rcdraft.project.model import quantities as q
from rcdraft.project.model.building import Place, place

LBF = 0.45359237 * 9.80665
PSI = LBF / 645.16
FORMS = [
    (q.LENGTH, 2819.4, ["9′-3″", "9' 3\"", "9'3\"", "9’-3”", "9'-3''", "9 ft 3 in", "9 ft. 3 in.", "9.25 FT", "111in"]),
    (q.LENGTH, 2832.1, ["9'-3 1/2\"", "9'-3½\"", "9' – 3.5\"", '111-1/2"']),
    (q.LENGTH, 450, ["45 cm", "0,45 m", ".45m", " 450\u00a0MM ", "4.5e2 mm", "0.45 metres"]),
    (q.LENGTH, 1250.5, ["1 250,5 mm", "1,250.5 mm", "1.250,5 mm"]),
    (q.PRESSURE, 0.002, ["2 kN/m²", "2 KN/m^2", "2 kPa", "2kn/m2", "2000 Pa", "2 kN / m2"]),
    (q.PRESSURE, 40 * PSI / 144, ["40 psf", "40 lb/ft2", "0.04 ksf"]),
    (q.STRESS, 28, ["28 Mpa", "28 N/mm2", "28 N/mm²"]),
    (q.STRESS, 24.516625, ["250 kgf/cm2", "250 kg/cm²"]),
    (q.STRESS, 3000 * PSI, ["3,000 psi", "3 ksi", "3000 lb/in2"]),
    (q.LINE_LOAD, 1650 * LBF / 304.8, ["1.65 k/ft", "1.65 klf", "1,650 plf", "1.65 kip/ft"]),
    (q.MOMENT, 220e6, ["220 kN.m", "220 kNm", "220 kN·m", "220 kN-m", "220 kN m"]),
    (q.MOMENT, -120000 * LBF * 304.8, ["-120 kip*ft", "−120 k-ft", "-120 ft-kips", "-1440 kip*in"]),
    (q.FORCE, 9806.65, ["1 tf", "1000 kgf", "1 tonne", "1'000 kg", "980.665 daN"]),
    (q.MOMENT, 9806650, ["1 t-m", "1 tonf-m", "1 T.m", "1 tm", "1 ton·m", "1000 kg-m", "100 t-cm"]),
    (q.LINE_LOAD, 9.80665, ["1 t/m", "1 ton/m", "1 tonne per metre", "1 t/m run"]),
    (q.PRESSURE, 0.002, ["2 kN/sqm", "2 kN/sq.m.", "2 kN per square metre", "2 kN m-2", "2 kN·m⁻²"]),
    (q.PRESSURE, 40 * PSI / 144, ["40 lb/sq ft", "40 lbs./sq. ft.", "40 lb/sft", "40 pounds per square foot"]),
    (q.UNIT_WEIGHT, 2400 * 9.80665e-9, ["2.4 t/m3", "2400 kg/cum", "2400 kg/cu.m"]),
    (q.LENGTH, -1320.8, ["-4 ft 4 in", "-4'-4\"", "− 4′ 4″"]),
    (q.LENGTH, -152.4, ["-0'-6\""]),
    (q.LENGTH, 6248.4, ["20'-6", "20' 6"]),
    (q.FORCE, 0, [0, "0", "0 kN"]),
]


@pytest.mark.parametrize(("dimension", "value", "text"), [(d, v, text) for d, v, texts in FORMS for text in texts])
def test_a_quantity_is_read(dimension, value, text):
    assert q.quantity(text, dimension) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "dimension", "words"),
    [
        ("1,250 kN", q.FORCE, "may be 1250 or 1.250"),
        (450, q.LENGTH, '"450 mm" or "450 m" or "450 in" or "450 ft"'),
        ("20 ton", q.FORCE, "1000 kgf or 2000 lb"),
        ("2 t/sq ft", q.PRESSURE, "1000 kgf or 2000 lb"),
        ("2 kN/m2", q.LINE_LOAD, "is a pressure"),
        ("9'-30\"", q.LENGTH, "12 inches or more"),
        ("3 furlong", q.LENGTH, "not known"),
        ("1/0 in", q.LENGTH, "zero"),
        ("1.2.3 m", q.LENGTH, "not a number"),
        ("nan m", q.LENGTH, "cannot be read"),
        (math.inf, q.LENGTH, "cannot be read"),
        (True, q.LENGTH, "in quotes"),
    ],
)
def test_what_has_no_one_reading_is_refused(text, dimension, words):
    with pytest.raises(ValueError, match=words):
        q.quantity(text, dimension)


def test_a_bare_ton_is_a_tonne_in_a_metric_project_alone():
    with q.written_in("SI"):
        assert q.quantity("20 t", q.FORCE) == q.quantity("20 ton", q.FORCE) == pytest.approx(196133)
    with q.written_in("US"), pytest.raises(ValueError, match="2000 lb"):
        q.quantity("20 t", q.FORCE)


def test_a_bare_side_takes_no_unit_from_feet_and_inches():
    with pytest.raises(ValueError, match="no unit"):
        q.quantity(q.two_lengths("4 x 4'-6\"")[0], q.LENGTH)


@pytest.mark.parametrize("text", ['18"x24"', "18 x 24 in", "18″ × 24″", "18X24in", "1'-6\" x 2'", "18 in by 24 in"])
def test_a_size_is_read(text):
    assert [q.quantity(side, q.LENGTH) for side in q.two_lengths(text)] == pytest.approx([457.2, 609.6])


@pytest.mark.parametrize(
    "text", ["4Ø25", "4φ25", "4T25", "4-D25", "4 ø 25", "4Φ25", "4⌀25", "4-25 mm", "4-25Ø", "4Ф25"]
)
def test_metric_bars_are_read(text):
    assert (bar_notation.bars(text).count, bar_notation.bars(text).size.diameter) == (4, 25)


@pytest.mark.parametrize("text", ["4-#8 + 2-#8", "4#8+2#8", "(4+2)-#8", "4 No. 8 + 2–#8"])
def test_layers_are_read(text):
    assert [(layer.count, layer.size.diameter) for layer in bar_notation.layers(text).layers] == [(4, 25.4), (2, 25.4)]


@pytest.mark.parametrize("text", ['#3@9" c/c', "#3 @ 9 in", "#3 @ 9″ O.C.", "#3 at 9 in", "#3 @ 9 c/c in"])
def test_spaced_bars_are_read(text):
    assert (bar_notation.spaced(text).size.name, bar_notation.spaced(text).spacing) == ("#3", pytest.approx(228.6))


@pytest.mark.parametrize(
    ("parse", "text"),
    [
        (bar_notation.bars, "425"),
        (bar_notation.bars, "25 mm"),
        (bar_notation.bars, "0-#8"),
        (bar_notation.bar_size, "#12"),
        (bar_notation.spaced, "Ø10 200 mm"),
        (place, "A:2"),
    ],
)
def test_doubtful_bars_and_places_are_refused(parse, text):
    with pytest.raises(ValueError, match=text):
        parse(text)


def test_places_are_read():
    assert place(" b ") == Place((), ("B",))
    assert place("9:2") == Place(("9", "2"), ())
    assert place("A-1 : aa5") == Place(("1", "5"), ("A", "AA"))
    assert place("a.1/3:B/2.1") == Place(("3", "2.1"), ("A.1", "B"))


PIECES = [
    *"0123456789.,/-+ '\"@#x()^*:ØφT²½′″٣e",
    "in",
    "ft",
    "mm",
    "m",
    "kN",
    "kip",
    "psi",
    "A",
    "c/c",
    "e99",
    "9" * 90,
]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=9).map("".join)
SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=600)


def outcome(parse, *arguments):
    try:
        return parse(*arguments)
    except ValueError as error:
        assert type(error) is ValueError and "could not convert" not in str(error) and "literal" not in str(error)
        return None


@SEEDED
@given(TEXTS | st.text(max_size=12) | st.floats() | st.integers() | st.none())
def test_any_value_gives_a_finite_quantity_or_a_refusal(value):
    for dimension in (q.LENGTH, q.MOMENT, q.STRESS):
        assert math.isfinite(outcome(q.quantity, value, dimension) or 0)
    assert len(outcome(q.repeated, value) or ()) <= 100
    assert len(outcome(q.two_lengths, value) or "xy") == 2


@SEEDED
@given(TEXTS | st.text(max_size=12))
def test_any_text_gives_bars_or_a_place_or_a_refusal(text):
    for parse in (bar_notation.bar_size, bar_notation.bars, bar_notation.layers):
        found = outcome(parse, text)
        assert found is None or parse(str(found)) == found
    assert (found := outcome(bar_notation.spaced, text)) is None or found.spacing > found.size.diameter
    assert (found := outcome(place, text)) is None or found.numbers or found.letters


@SEEDED
@given(st.integers(0, 99), st.integers(0, 11), st.integers(1, 7), st.sampled_from(["'-", "' ", "′-", " ft "]))
def test_feet_and_inches_add_up(feet, inches, eighths, mark):
    text = f'{feet}{mark}{inches} {eighths}/8"'
    assert q.quantity(text, q.LENGTH) == pytest.approx((feet * 12 + inches + eighths / 8) * 25.4)

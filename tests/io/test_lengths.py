import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import linefish as lf
from tests.support import quietly

LOWER = [20, 22, 24, 26, 28]
COUNTS = {2021: [3, 9, 0, 4, 1], 2022: [2, 0, 7, 5, 6]}


def lines(*rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def long(header, label=str, year=str, **form):
    rows = [(year(y), label(x), n) for y in COUNTS for x, n in zip(LOWER, COUNTS[y], strict=True)]
    return lines(header.split(","), *rows, **form)


def down(*header, label=str):
    return lines(*header, *zip(map(label, LOWER), *COUNTS.values(), strict=True))


def across(label=str, year=str, corner="Year"):
    return lines([corner, *map(label, LOWER)], *([year(y), *n] for y, n in COUNTS.items()))


def season(year):
    return f"{year}/{(year + 1) % 100:02d}"


SINGLE = {year: np.repeat(LOWER, counts) for year, counts in COUNTS.items()}
LAYOUTS = {
    "long": long("Year,Length,CatchNo"),
    "long, plain n": long("yr,TL_cm,n"),
    "long, Spanish": long("Año,Talla (cm),Frecuencia", separator=";"),
    "long, Portuguese": long("Ano,Classe de comprimento,Frequência"),
    "long, French": long("Année,Longueur,Effectif"),
    "long, Indonesian": long("Tahun,Panjang (cm),Jumlah"),
    "long, survey": long("Year,LngtClass,HLNoAtLngt"),
    "long, seasons": long("Season,Length,Number", year=season),
    "long, spaces": long("year,length,count", separator="   "),
    "long, midpoints": long("year,mid,count", lambda x: x + 1),
    "long, upper limits": long("year,upper,count", lambda x: x + 2),
    "long, ranges": long("Year,Length class,Count", lambda x: f"{x}-{x + 2}"),
    "long, ranges that stop short": long("Year,Length,Count", lambda x: f"{x} - {x + 1.9}"),
    "long, intervals": long("Year,Length,Count", lambda x: f'"[{x},{x + 2})"'),
    "years across": down(["Length", 2021, 2022]),
    "years across, from R": down(["LMin", "X2021", "X2022"]),
    "years across, no corner": down(["", 2021, 2022]),
    "years across, any corner": down(["cm class", 2021, 2022]),
    "years across, worded": down(["Length", "n_2021", "n_2022"]),
    "seasons across": down(["Size", "2021/22", "2022/23"]),
    "years across, under a name": down(["Length", "Number of fish", ""], ["", 2021, 2022]),
    "years across, ranges": down(["Length", 2021, 2022], label=lambda x: f"{x}–{x + 2}"),
    "years across, open class": down(["Length", 2021, 2022]).replace("\n28", "\n28+"),
    "years across, blanks": down(["Length", 2021, 2022]).replace(",0", ","),
    "years across, totals": lines(
        ["Length", 2021, 2022, "Total"],
        *((x, a, b, a + b) for x, a, b in zip(LOWER, *COUNTS.values(), strict=True)),
        ["Total", 17, 20, 37],
    ),
    "long, under Fish": long("Year,Length,Fish"),
    "long, beside a total": long("Year,TotalNo,LngtClass,HLNoAtLngt", year=lambda y: f"{y},{y}"),
    "years across, as R writes a table": '"2021" "2022"\n'
    + down(label=lambda x: f'"{x}"').replace(",", " "),
    "a pair of columns a year": lines(
        [2021, "", 2022, ""],
        ["Length", "N"] * 2,
        *zip(LOWER, COUNTS[2021], LOWER, COUNTS[2022], strict=True),
    ),
    "classes across": across(),
    "classes across, like seasons": across(lambda x: f"{x}-{x + 1}"),
    "classes across, no corner": across(corner=""),
    "classes across, named": across(lambda x: f"L{x}"),
    "classes across, ranges": across(lambda x: f"{x}-{x + 2} cm", season),
    "classes across, under a name": ",Length (cm),,,,\n" + across(),
    "single": lines(["Year", "FL"], *((y, x) for y in SINGLE for x in SINGLE[y])),
    "single, a column a year": pd.DataFrame({y: pd.Series(x) for y, x in SINGLE.items()}).to_csv(
        index=False
    ),
    "single, with row numbers": pd.DataFrame({y: pd.Series(x) for y, x in SINGLE.items()}).to_csv(),
}


@pytest.fixture
def read(saved):
    return lambda content, **options: lf.io.read_lengths(saved(content), **options)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_counts(read, layout):
    assert read(LAYOUTS[layout]).to_dict("list") == {
        "year": [2021] * 5 + [2022] * 5,
        "lower": LOWER * 2,
        "count": COUNTS[2021] + COUNTS[2022],
    }


@pytest.mark.parametrize(
    "content",
    [
        down(["Length", "2021-03-01", "2021-04-01"]),
        down(["Length", "Mar-21", "Apr-21"]),
        down(["Talla", "marzo 2021", "abril 2021"]),
        down(["Length", "2021-03", "2021-04"]),
        down(["Length", "X2021.03.01", "X2021.04.01"]),
        down(["", 2021, ""], ["Length", "Mar", "Apr"]),
        long("Date,Length,Count", year=lambda y: f"1 {'Mar' if y == 2021 else 'Apr'} 2021"),
        long("Year,Month,Length,Count", year=lambda y: f"2021,{y - 2018}"),
        across(year=lambda y: f"2021-0{y - 2018}-01", corner="Date"),
    ],
)
def test_months_give_dates(read, content):
    totals = read(content).groupby("date")["count"].sum()
    assert totals.to_dict() == {pd.Timestamp("2021-03"): 17, pd.Timestamp("2021-04"): 20}


@pytest.mark.parametrize("header", [["Mar", "Apr"], ["Maret", "April"], [3, 4]])
def test_months_without_a_year(read, header):
    content = lines(["Length", *header], *zip(LOWER, *reversed(COUNTS.values()), strict=True))
    assert read(content).groupby("month")["count"].sum().to_dict() == {3: 20, 4: 17}


@pytest.mark.parametrize(
    "header", [["Males", "Females"], ["M", "F"], ["Age 1", "Age 2"], ["Immature", "Mature"]]
)
def test_groups_across_are_added(read, header):
    assert read(down(["Length", *header]))["count"].tolist() == [5, 9, 7, 9, 7]


def test_one_sex_can_be_chosen(read):
    found = read(down(["Length", "Males", "Females"]), where={"sex": "F"})
    assert found["count"].tolist() == COUNTS[2022]


def test_no_header(read):
    assert read("21\n25\n20\n21.5\n", width=5)["count"].tolist() == [3, 1]
    with pytest.warns(lf.AssumptionWarning, match="no header"):
        assert read(down())["count"].tolist() == [5, 9, 7, 9, 7]


@pytest.mark.parametrize(
    ("first", "classes", "lower", "words"),
    [
        (20, None, 20, "taken as lower limits.*classes='midpoint'"),
        (22.5, None, 20, "taken as midpoints.*classes='lower'"),
        (20, "midpoint", 17.5, "taken as midpoints"),
        (22.5, "lower", 22.5, "taken as lower limits"),
    ],
)
def test_the_labels_are_explained_and_an_option_decides(read, first, classes, lower, words):
    found = read(lines(["Length", "n"], [first, 4], [first + 5, 9]), classes=classes)
    assert found["lower"].tolist() == [lower, lower + 5]
    assert pd.Series(found.attrs["notes"]).str.contains(words).any()


def test_counts_are_never_made_into_rows(read):
    assert read("Length,Count\n20,4000000000\n21,2.5\n")["count"].tolist() == [4e9, 2.5]


def test_empty_classes_are_listed_and_classes_can_be_widened(read):
    content = "Length,Count\n20,4\n22,1\n28,2\n"
    assert read(content)["count"].tolist() == [4, 1, 0, 0, 2]
    assert read(content, width=4)["count"].tolist() == [5, 0, 2]
    with pytest.raises(lf.DataError, match="multiple"):
        read(content, width=3)


def test_classes_of_two_widths_are_regrouped(read):
    limits = [20, 22, 24, 26, 28, 32, 36, 40]
    with pytest.warns(lf.AssumptionWarning, match="differ in width"):
        found = read(lines(["Length", "n"], *zip(limits, [0, 7, 2, 9, 4, 4, 1, 3], strict=True)))
    assert found["count"].tolist() == [7, 11, 4, 4, 1, 3]


@pytest.mark.parametrize("header", ["No", "Number", "n", "Fish"])
def test_a_fishs_own_number_is_no_count(read, header):
    assert read(lines([header, "Length"], *enumerate(SINGLE[2021], 1)))["count"].sum() == 17


def test_what_may_be_counts_stops_the_reading(read):
    content = down(["Length", "North", "South"])
    with pytest.raises(lf.DataError, match=r"'North' and 'South' may count.*'count': None"):
        read(content)
    assert read(content, columns={"count": ["North", "South"]})["count"].sum() == 37
    assert read(content, columns={"count": None})["count"].sum() == 5


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("Species", ["kob", "elf"]),
        ("Stock", ["N", "S"]),
        ("Survey", ["spring", "autumn"]),
        ("What", ["Argyrosomus inodorus", "Pomatomus saltatrix"]),
    ],
)
def test_stocks_are_never_added_unasked(read, header, names):
    content = long(f"{header},Length,Count", year=lambda y: names[y - 2021])
    with pytest.raises(lf.DataError, match=names[1]):
        read(content)
    assert read(content, where={header: names[1].upper()})["count"].sum() == 20
    assert read(content, species=names[0])["count"].sum() == 17
    with pytest.warns(lf.AssumptionWarning, match="taken (together|as one)"):
        assert read(content, pool=header)["count"].sum() == 37


@given(
    st.lists(st.integers(0, 500), min_size=15, max_size=60).filter(any),
    st.sampled_from([0.5, 1, 2, 5, 10]),
    st.integers(10, 30),
    st.sampled_from(["long", "down", "across"]),
    st.randoms(use_true_random=False),
)
def test_any_table_of_counts_comes_back(counts, width, first, layout, random):
    cells = np.reshape(counts[: len(counts) // 3 * 3], (3, -1)) + np.eye(3, len(counts) // 3) * 2
    lower = pd.Index(width * (first + np.arange(cells.shape[1])), name="Length")
    table = pd.DataFrame(cells, pd.Index([2001, 2002, 2005], name="Year"), lower)
    rows = table.stack().rename("Frequency")
    shuffled = rows.iloc[random.sample(range(len(rows)), len(rows))]
    text = {"long": shuffled, "down": table.T, "across": table}[layout].to_csv()
    with quietly():
        found = lf.io.read_lengths(io.BytesIO(text.encode()))
    np.testing.assert_array_equal(found, rows.reset_index())


def test_a_table_with_no_header_is_not_one_column_with_decimal_commas(read):
    with pytest.warns(lf.AssumptionWarning, match="no header"):
        assert read(lines(*zip(LOWER, [3, 120, 45, 8, 1], strict=True)))["count"].sum() == 177


@pytest.mark.parametrize("header", ["Number of fish", "Frequency", "Catch No"])
def test_single_fish_are_not_multiplied_by_a_number_beside_them(read, header):
    lengths = np.random.default_rng(1).uniform(20, 50, 60).round(1)
    rows = [(n, 10 + n // 20, x) for n, x in enumerate(lengths)]
    with pytest.warns(lf.AssumptionWarning, match="read as one fish"):
        assert read(lines(["Fish ID", header, "Length"], *rows))["count"].sum() == 60
    with pytest.raises(lf.DataError, match="may count"):
        read(lines([header, "Length"], *(row[1:] for row in rows)))


def test_no_column_of_counts_is_left_out_or_counted_twice(read):
    rows = [(x, a, b, b) for x, a, b in zip(LOWER, *COUNTS.values(), strict=True)]
    assert read(lines(["Length", "Male", "Female", "Juv."], *rows))["count"].sum() == 57
    with pytest.raises(lf.DataError, match="'Jan', 'Feb' and 'Mar-Apr' may count"):
        read(lines(["Length", "Jan", "Feb", "Mar-Apr"], *rows))
    sums = lines(*(("All gears", x, a + b) for x, a, b, _ in rows))
    with pytest.warns(lf.AssumptionWarning, match="sums of the others"):
        assert read(long("Gear,Length,N", year="g{}".format) + sums)["count"].sum() == 37


@pytest.mark.parametrize(
    ("slip", "total", "words"), [(345, 300, "mistyped"), (34.5, 301, "not one")]
)
def test_one_mistyped_class_does_not_set_the_width(read, slip, total, words):
    with pytest.warns(lf.AssumptionWarning, match=words):
        found = read(lines(["Length", "Count"], *((x, 20) for x in range(20, 50, 2)), (slip, 1)))
    assert (found.attrs["width"], len(found), found["count"].sum()) == (2, 15, total)


@pytest.mark.parametrize(
    ("header", "second", "message"),
    [
        ("Year,Length", lambda x: (2022, 10 * x), "Put them in one unit"),
        ("Length unit,Length", lambda x: ("mm", 10 * x), "more than one way"),
        ("Year,Length", lambda x: (2021, 999), r"missing=\['Length=999'\]"),
    ],
)
def test_lengths_of_two_kinds_are_refused(read, header, second, message):
    first = [("cm" if "unit" in header else 2021, x) for x in SINGLE[2022]]
    with pytest.raises(lf.DataError, match=message):
        read(lines(header.split(","), *first, *map(second, SINGLE[2022])))


def test_the_order_of_dates_across_is_never_guessed(read):
    content = down(["Length", "01/03/2021", "01/04/2021"])
    with pytest.raises(lf.DataError, match="dayfirst="):
        read(content)
    assert read(content, dayfirst=True)["date"].dt.month.unique().tolist() == [3, 4]


def test_counts_in_thousands(read):
    assert read(long("Year,Length,Number (thousands)"))["count"].sum() == 37_000


def test_a_tally_of_weighed_fish_is_asked_about(read):
    rows = [(20 + n // 2, 100 + 7 * n, 1 + n % 3) for n in range(30)]
    with pytest.raises(lf.DataError, match="'Count' may count"):
        read(lines(["Length", "Weight", "Count"], *rows))

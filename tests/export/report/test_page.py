"""The page, read back and measured."""

import re
from dataclasses import replace
from html.parser import HTMLParser

import numpy as np
import pytest
import shapely

from camgen.export.report.page import export_html
from camgen.model.content import Animation, Body, Plot, Scene, Section, Series
from camgen.stamp import FAILED
from tests.support.sample_page import box, ramp_field, sample_page


class Elements(HTMLParser):
    """Every element as its attributes, with "tag" and "text" added."""

    def __init__(self, html):
        super().__init__()
        self.all = []
        self.feed(html.decode())

    def handle_starttag(self, tag, attributes):
        self.all.append(dict(attributes, tag=tag, text=""))

    def handle_data(self, data):
        if self.all:
            self.all[-1]["text"] += data

    def find(self, tag, style=None):
        return [
            one
            for one in self.all
            if one["tag"] == tag and (style is None or style in one.get("class", "").split())
        ]

    def values(self, path):
        """A path's points in the axes' units, found from the ticks' text as a reader would."""
        ticks = [one for one in self.find("text") if re.fullmatch(r"[−\d.e]+\s*", one["text"])]
        scales = []
        for key, style, baseline in (("x", None, 0), ("y", "end", 4)):
            own = [one for one in ticks if one.get("class") == style]
            places = [float(one[key]) - baseline for one in own]
            scales.append(
                np.polyfit(places, [float(one["text"].replace("−", "-")) for one in own], 1)
            )
        return np.column_stack(list(map(np.polyval, scales, pixels(path).T)))


def pixels(path):
    return np.array(re.findall(r"(-?[\d.]+),(-?[\d.]+)", path), dtype=float)


def page_with(block):
    return Elements(export_html(replace(sample_page(), sections=[Section("Only", (block,))])))


def test_a_curve_and_its_limit_read_true_against_the_ticks():
    x = np.linspace(-3, 17, 5000)
    page = page_with(
        Plot("P", "x, mm", "y, N", (Series("s", x, 40 * np.sin(x) + 100),), (("Limit", 170),))
    )
    drawn = page.values(page.find("path", "series")[0]["d"])
    assert 30 < len(drawn) < 300
    assert drawn[:, 1] == pytest.approx(40 * np.sin(drawn[:, 0]) + 100, abs=0.3)
    assert np.interp(x, *drawn.T) == pytest.approx(40 * np.sin(x) + 100, abs=0.5)
    assert page.values(page.find("path", "limit")[0]["d"])[:, 1] == pytest.approx(170, abs=0.1)


def test_a_curve_breaks_where_it_is_unbounded_and_keeps_a_narrow_spike():
    x, y = np.arange(10_000.0), np.zeros(10_000)
    y[2000:3000], y[7001] = np.inf, 5
    page = page_with(Plot("P", "x, mm", "y, N", (Series("", x, y),)))
    path = page.find("path", "series")[0]["d"]
    assert path.count("M") == 2
    assert page.values(path)[:, 1].max() == pytest.approx(5, abs=0.01)


def test_a_scene_is_to_scale():
    shape = box(-20, 3, 55, 18, "metal")
    page = page_with(Scene("S", (shape,)))
    path = page.find("path", "metal")[0]["d"]
    assert page.values(path) == pytest.approx(shape.points, abs=0.02)
    width, height = np.ptp(pixels(path), axis=0)
    assert width / height == pytest.approx(5, rel=1e-3)


def test_a_linear_field_gives_bands_of_equal_area():
    field = ramp_field()
    page = page_with(replace(field, values=field.values * 0.4))
    regions = [
        shapely.union_all(
            [shapely.Polygon(pixels(piece)).buffer(0) for piece in band["d"].split("z") if piece]
        )
        for band in page.find("path", "band")
    ]
    seen = [
        region.difference(shapely.union_all(regions[index + 1 :])).area
        for index, region in enumerate(regions)
    ]
    assert seen == pytest.approx([sum(seen) / 12] * 12, rel=0.01)


def test_a_turning_body_never_spins_back():
    angles = np.arange(8) * np.pi / 4
    body = Body((box(0, 0, 1, 1, "metal"),), np.column_stack([0 * angles, 0 * angles, angles]))
    page = page_with(Animation("A", (Scene("V", window=(-2, -2, 2, 2), bodies=(body,)),), 2.0))
    frames = re.findall(r"rotate\((.*?)deg", page.find("style")[-1]["text"])
    # Counter-clockwise, on a screen whose y runs down.
    assert list(map(float, frames)) == pytest.approx(-45 * np.arange(9))


def test_an_animation_starts_at_its_still_instant_with_its_neighbours_drawn():
    poses = np.column_stack([np.arange(4), np.zeros((4, 2))])
    slider = Body((box(0, 0, 1, 1, "accent"),), poses)
    ground = (box(0, 0, 4, 1, "metal"),)
    page = page_with(Animation("A", (Scene("S", ground, bodies=(slider,), period=4),), 2, still=3))
    frames = re.findall(r"transform:(.*?)}", page.find("style")[-1]["text"])
    (moving,) = page.find("g", "moving")
    assert moving["style"].startswith(f"transform:{frames[3]};")
    assert "animation-delay:-1.500s" in moving["style"]
    assert len({one["d"] for one in page.find("path", "metal")}) == 3


def test_a_window_sets_the_axes_of_a_scene():
    page = page_with(Scene("S", (box(0, 0, 900, 900, "metal"),), window=(10, 10, 12, 13)))
    ticks = [float(one["text"]) for one in page.find("text", "end")]
    assert 9 < min(ticks) < max(ticks) < 14


def test_typed_names_stay_text():
    name = '</title></style><b x="1">Кулак & {{ 7*7 }}'
    plain, odd = Elements(export_html(sample_page())), Elements(export_html(sample_page(name)))
    assert [one["tag"] for one in odd.all] == [one["tag"] for one in plain.all]
    assert odd.find("h1")[0]["text"].strip() == name
    assert odd.find("svg")[0]["aria-label"] == name


def test_it_needs_no_script_and_nothing_outside():
    html = export_html(sample_page())
    page = Elements(html)
    assert not page.find("script")
    assert not re.search(rb"url\(|@import|src=|https?:", html)
    links = [one["href"] for one in page.all if "href" in one]
    places = {f"#{one['id']}" for one in page.all if "id" in one}
    assert [link for link in links if link not in places] == ["a%20b%231.nc", "report.json"]


def test_the_verdict_leads_and_failures_come_first():
    html = export_html(sample_page())
    assert html.index(FAILED.encode()) < html.index(b"<table")
    page = Elements(html)
    assert [one["text"] for one in page.find("span", "status")] == ["fail", "note", "pass"]
    assert [one["text"] for one in page.find("td", "number")[:2]] == ["56.00002°", "at most 56°"]


def test_no_number_is_broken():
    assert not re.search(rb"[^a-z-](nan|inf)\b", export_html(sample_page()))

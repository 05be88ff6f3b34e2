"""Reading a drawing back from its DXF, with ezdxf's measures and none of camgen's."""

import io
import math
import re
from functools import cache, cached_property
from importlib.util import find_spec
from pathlib import Path

import ezdxf
import numpy as np
import shapely
from ezdxf import path as paths
from ezdxf.fonts import fonts
from shapely import affinity

import camgen
from camgen.design.values import fingerprint
from camgen.pipeline.job import Job
from camgen.pipeline.kinds import drawing
from camgen.resources import TEMPLATES
from camgen.stamp import Stamp
from tests.support.evaluations import evaluated

TEMPLATE_NAMES = sorted(path.stem for path in (TEMPLATES / "designs").glob("*.toml"))
NUMBER = r"-?\d+(?:\.\d+)?"
ISO_SIZES = {
    "A4": (210, 297),
    "A3": (420, 297),
    "A2": (594, 420),
    "A1": (841, 594),
    "A0": (1189, 841),
}


def make_drawings(source, values=None):
    """A design's evaluation and its drawings' files, whether or not its checks hold."""
    evaluation = evaluated(camgen.load(source, values))
    stamp = Stamp(evaluation.design.name, fingerprint(evaluation.design))
    return evaluation, drawing.produce(Job(evaluation, stamp)).files


template_drawings = cache(make_drawings)


@cache
def _width(text):
    return _font().text_width(text)


@cache
def _font():
    folder = Path(find_spec("matplotlib").origin).parent / "mpl-data" / "fonts" / "ttf"
    return fonts.sideload_ttf(folder / "DejaVuSans.ttf", 1.0)


def xy(vector):
    return np.array([vector[0], vector[1]])


def polyline(entity):
    if entity.dxftype() == "LINE":
        return np.array([xy(entity.dxf.start), xy(entity.dxf.end)])
    return np.array([xy(point) for point in paths.make_path(entity).flattening(0.01)])


class ReadSheet:
    def __init__(self, content):
        self.document = ezdxf.read(io.StringIO(content.decode("utf-8")))
        self.space = self.document.modelspace()
        self.dimensions = list(self.space.query("DIMENSION"))
        pictured = [entity for one in self.dimensions for entity in one.get_geometry_block()]
        self.entities = [one for one in (*self.space, *pictured) if one.dxftype() != "DIMENSION"]
        self.texts = [one for one in self.entities if one.dxftype() == "TEXT"]
        self.words = [one.dxf.text for one in self.texts]

    @cached_property
    def boxes(self):
        """Around each text, from its baseline to the top of its capitals."""
        boxes = []
        for text in self.texts:
            align, at, end = text.get_placement()
            width = _width(text.dxf.text) * text.dxf.height * text.dxf.width
            width = at.distance(end) if align.name == "FIT" else width
            left = at.x - width * {"LEFT": 0, "FIT": 0, "CENTER": 0.5, "RIGHT": 1}[align.name]
            box = shapely.box(left, at.y, left + width, at.y + text.dxf.height)
            turn = text.dxf.rotation
            boxes.append(affinity.rotate(box, turn, origin=(at.x, at.y)) if turn else box)
        return boxes

    @cached_property
    def lines(self):
        return [
            shapely.LineString(polyline(one)) for one in self.entities if one.dxftype() != "TEXT"
        ]

    @cached_property
    def frame(self):
        return shapely.Polygon(polyline(self.space.query("LWPOLYLINE[layer=='FRAME']")[0]))

    @cached_property
    def scale(self):
        """As the title block states it."""
        paper, true = self.field("Scale").split(":")
        return float(paper) / float(true)

    def field(self, label):
        return self.words[self.words.index(label) + 1]

    def table(self, first_heading):
        """Its rows by heading, found from where the texts stand."""
        cells = [(text.get_placement()[1], text.dxf.text) for text in self.texts]
        rows = []
        for start in (at for at, word in enumerate(self.words) if word == first_heading):
            top, columns = cells[start][0].y, []
            for at, word in cells[start:]:
                if math.isclose(at.y, top) and not (columns and word == first_heading):
                    columns.append((at.x, word, {}))
                elif at.y < top and math.isclose(at.x, columns[-1][0]):
                    columns[-1][2][round(at.y, 3)] = word
                else:
                    break
            rows += [{name: own.get(y, "") for _, name, own in columns} for y in columns[0][2]]
        return rows


read_sheet = cache(ReadSheet)


def printed(dimension):
    """The number that a dimension shows, without its count or tolerance."""
    (label,) = dimension.get_geometry_block().query("TEXT")
    assert label.dxf.text == dimension.dxf.text
    return float(re.search(NUMBER, re.sub(r"^\d+× ", "", label.dxf.text)).group())


def assert_tidy(stem, sheet):
    first, second = shapely.STRtree(sheet.boxes).query(sheet.boxes, "intersects")
    overlaps = [
        (sheet.words[a], sheet.words[b]) for a, b in zip(first, second, strict=True) if a < b
    ]
    assert overlaps == [], stem
    struck, _ = shapely.STRtree(sheet.lines).query(sheet.boxes, "intersects")
    assert [sheet.words[at] for at in struck] == [], stem

    width, height = ISO_SIZES[sheet.field("Size")]
    assert sheet.frame.bounds == (20, 10, width - 10, height - 10)
    assert re.fullmatch(r"[125]0*:1|1:[125]0*", sheet.field("Scale"))
    inside = sheet.frame.buffer(1e-6)
    # Outside the frame is only its grid reference, which reaches nowhere into it.
    for box, word in zip(sheet.boxes, sheet.words, strict=True):
        assert inside.contains(box) or (inside.disjoint(box) and re.fullmatch(r"\d\d?|[A-Z]", word))
    drawn = [one for one in sheet.entities if one.dxftype() != "TEXT"]
    for line, entity in zip(sheet.lines, drawn, strict=True):
        if not inside.contains(line):
            assert entity.dxf.layer in ("NOTES", "FRAME"), stem
            assert inside.intersection(line).length < 1e-3, stem

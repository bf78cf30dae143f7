"""Writes src/core/world/crs-table.json from PROJ's copy of the EPSG dataset. Needs pyproj.

No npm package has a grid's axis order, or the datum shifts to choose from where PROJ would use a grid file.
Run `npx tsx bench/import/crs.ts` afterwards.
"""
import json
import math
import re
import sqlite3
import warnings
from pathlib import Path

from pyproj import CRS, database, datadir
from pyproj.exceptions import ProjError
from pyproj.transformer import Transformer, TransformerGroup

warnings.simplefilter("ignore")
KINDS = ["PROJECTED_CRS", "GEOGRAPHIC_2D_CRS", "GEOGRAPHIC_3D_CRS", "COMPOUND_CRS"]
PLAIN_STEPS = {"pipeline", "axisswap", "unitconvert", "push", "pop", "cart", "longlat", "noop"}
ELLIPSOID = re.compile(r" \+(?:ellps|a|b|rf|R|pm)=\S+")
DATUM_ELLIPSOIDS = {"WGS84": "WGS84", "NAD83": "GRS80", "NAD27": "clrk66"}
db = sqlite3.connect(Path(datadir.get_data_dir()) / "proj.db")
lists = {"areas": {}, "projections": {}, "ellipsoids": {}}
datums = {}


def index(name, value):
    return lists[name].setdefault(value, len(lists[name]))


def area_index(area):
    return index("areas", area.bounds if area else (-180, -90, 180, 90))


def helmert(pipeline, meridian_deg):
    """The pipeline as one +towgs84, or None if it needs more. Shifts are small, so those in a row add up."""
    total = [0.0] * 7
    for step in re.split(r"\+?step ", pipeline):
        words = dict(word.lstrip("+").partition("=")[::2] for word in step.split())
        # A step may count longitudes from another meridian than the datum's own. That is a turn about the Earth's axis.
        if words.get("proj") == "longlat" and "inv" in words and re.fullmatch(r"[-\d.]+", words.get("pm", "")):
            total[5] += round((float(words["pm"]) - meridian_deg) * 3600, 4)
        if words.get("proj", "noop") in PLAIN_STEPS:
            continue
        if words["proj"] not in ("helmert", "molobadekas"):
            return None
        x, y, z, rx, ry, rz, s, px, py, pz = (float(words.get(key, 0)) for key in "x y z rx ry rz s px py pz".split())
        if words.get("convention") == "coordinate_frame":
            rx, ry, rz = -rx, -ry, -rz
        # Molodensky-Badekas turns and scales about a point of its own.
        a, b, c = (math.radians(angle / 3600) for angle in (rx, ry, rz))
        x -= s * 1e-6 * px - c * py + b * pz
        y -= c * px + s * 1e-6 * py - a * pz
        z -= -b * px + a * py + s * 1e-6 * pz
        sign = -1 if "inv" in words else 1
        total = [old + sign * new for old, new in zip(total, (x, y, z, rx, ry, rz, s))]
    return ",".join(f"{round(value, 6) + 0:.10g}" for value in (total if any(total[3:]) else total[:3]))


def usable(ways, crs):
    meridian_deg = math.degrees(crs.prime_meridian.longitude * crs.prime_meridian.unit_conversion_factor)
    return [(each, shift) for each in ways if (shift := helmert(each.definition, meridian_deg)) and "allpark" not in each.description]


def ways_to_wgs84(crs):
    try:
        found = usable(TransformerGroup(crs.geodetic_crs, 4326).transformers, crs)
    except ProjError:
        found = []
    # PROJ may offer only a grid file, or nothing. Then a shift to any datum on GRS 80 or WGS 84's ellipsoid will do.
    direct = db.execute(
        "select h.code from helmert_transformation_table h, geodetic_crs a, geodetic_datum d, geodetic_crs b, geodetic_datum e"
        " where h.auth_name = 'EPSG' and not h.deprecated and a.code = h.source_crs_code and d.code = a.datum_code"
        " and b.code = h.target_crs_code and e.code = b.datum_code and e.ellipsoid_code in (7019, 7030)"
        " and d.ellipsoid_code not in (7019, 7030) and d.name = ? group by h.code",
        (crs.datum.name,),
    )
    return found or usable((Transformer.from_pipeline(f"urn:ogc:def:coordinateOperation:EPSG::{code}") for code, in direct), crs)


def datum_index(crs):
    name = crs.datum.name
    if name not in datums:
        shifts = []
        for each, shift in ways_to_wgs84(crs):
            offshore = each.area_of_use and "- offshore" in each.area_of_use.name
            rank = (each.accuracy if each.accuracy >= 0 else 999) + (1000 if offshore else 0)
            shifts.append((rank, [area_index(each.area_of_use), shift]))
        aliases = db.execute(
            "select alt_name from alias_name a join geodetic_datum d on a.code = d.code and a.auth_name = d.auth_name"
            " where a.table_name = 'geodetic_datum' and d.name = ?",
            (name,),
        )
        names = {re.sub(r"[^a-z0-9]", "", re.sub(r"^d_| ensemble$", "", each.lower())) for each in [name, *(a for a, in aliases)]}
        datums[name] = (len(datums), [" ".join(sorted(names)), [shift for _, shift in sorted(shifts, key=lambda s: s[0])]])
    return datums[name][0]


def entry(crs):
    area = crs.area_of_use
    crs = crs.sub_crs_list[0] if crs.is_compound else crs
    if not (crs.is_projected or (crs.is_geographic and crs.axis_info[0].unit_name.startswith("degree"))):
        return None
    try:
        text = crs.to_proj4()
    except Exception:
        return None
    if not text:
        return None
    text = re.sub(r"\+datum=(\w+)", lambda match: "+ellps=" + DATUM_ELLIPSOIDS[match[1]], text)
    text = re.sub(r" \+(no_defs|type=crs|units=m|vunits=\S+|towgs84=\S+)(?!\S)", "", text)
    axes = crs.axis_info[:2]
    along = [axis.direction in ("north", "south") for axis in axes]
    x_north = crs.is_projected and along[0] != along[1] and (along[0] or axes[1].abbrev.upper() == "X")
    projection = index("projections", ELLIPSOID.sub("", text))
    return [projection, index("ellipsoids", "".join(ELLIPSOID.findall(text))), datum_index(crs), area_index(area), int(x_north)]


# Current systems come first, since a deprecated datum may have the name of its successor.
codes = dict.fromkeys(
    code for old in (False, True) for kind in KINDS for code in sorted(map(int, database.get_codes("EPSG", kind, old)))
)
systems = sorted([code, *found] for code in codes if (found := entry(CRS.from_epsg(code))))
parts = {**{name: list(values) for name, values in lists.items()}, "datums": [d for _, d in datums.values()], "systems": systems}
source = f"EPSG Geodetic Parameter Dataset {database.get_database_metadata('EPSG.VERSION')}, (c) IOGP, https://epsg.org/terms-of-use.html"
blocks = [f'"source":{json.dumps(source)}'] + [
    f'"{name}":[\n' + ",\n".join(json.dumps(row, separators=(",", ":")) for row in rows) + "\n]" for name, rows in parts.items()
]
(Path(__file__).parent.parent / "src/core/world/crs-table.json").write_text("{" + ",\n".join(blocks) + "}\n")
print(len(systems), "systems,", len(datums), "datums")

"""Prints, as JSON lines, points in every EPSG system of pyproj with their latitude and longitude. See crs.ts."""
import json
import random
import sys
import warnings

from pyproj import CRS, Transformer, database

warnings.simplefilter("ignore")
random.seed(1)
codes = sorted(int(code) for kind in ["PROJECTED_CRS", "GEOGRAPHIC_2D_CRS"] for code in database.get_codes("EPSG", kind))
for code in codes[:: int(sys.argv[1])]:
    crs = CRS.from_epsg(code)
    west, south, east, north = crs.area_of_use.bounds
    lon = (west + (east - west) % 360.0001 * random.uniform(0.3, 0.7) + 180) % 360 - 180
    lat = south + (north - south) * random.uniform(0.3, 0.7)
    try:
        x, y = Transformer.from_crs(4326, crs, always_xy=True).transform(lon, lat)
    except Exception:
        continue
    texts = {"code": f"EPSG:{code}"}
    for form in ["WKT1_GDAL", "WKT1_ESRI", "WKT2_2019"]:
        try:
            texts[form] = crs.to_wkt(form)
        except Exception:
            pass
    if abs(x + y) < 1e12:
        print(json.dumps({"code": code, "x": x, "y": y, "latDeg": lat, "lonDeg": lon, "texts": texts}))

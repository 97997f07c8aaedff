"""Small synthetic map layers."""

import json

from support.sample_files import feature

UTM = "EPSG:25832"


def line(*points, **properties):
    return feature("LineString", list(points), **properties)


def layer(*features, crs=UTM):
    """GeoJSON text, by default in metres."""
    system = {} if crs is None else {"crs": {"type": "name", "properties": {"name": crs}}}
    return json.dumps({"type": "FeatureCollection", **system, "features": features})

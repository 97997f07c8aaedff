"""One small synthetic file in each format."""

import io
import json

import openpyxl

TNTP = """<NUMBER OF NODES> 4\t\t
<NUMBER OF LINKS> 2
<ORIGINAL HEADER>~ \tTail\tHead\tLength\t;
<END OF METADATA>

~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\t;
\t1\t2\t900\t0\t1.5\t;
~ a remark
\t2\t70\t900\t3\t2.5\t;
"""
TSPLIB = """NAME : three
DIMENSION: 3
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 2.5 0
3 0 4e0
EOF
"""
EXPLICIT = """DIMENSION: 3
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: LOWER_DIAG_ROW
EDGE_WEIGHT_SECTION
0 7 0 8
9 0
"""
GML = """# A remark [
graph [
  node [ id 0 label "Gen&#232;ve" Longitude 0 Latitude 0 ]
  node [ id 5 label "None" Longitude 1 Latitude 0 ]
  node [ id 6 label "None" ]
  node [ id 7 label "Alone" ]
  edge [ source 0 target 5 cost 0 ]
  edge [ source 0 target 5 cost 0.1 graphics [ width 2 ] ]
  edge [ source 6 target 5 cost -2 ]
]
"""
GRAPHML = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="c" for="edge" attr.name="cost"><default>0</default></key>
<key id="l" for="node" attr.name="label"/>
<graph edgedefault="directed">
<node id="0"><data key="l">Genève</data></node>
<node id="5"><data key="l">None</data></node>
<node id="6"><data key="l">None</data></node><node id="7"/>
<edge source="0" target="5"/>
<edge source="0" target="5"><data key="c">0.1</data></edge>
<edge source="6" target="5"><data key="c">-2</data></edge>
</graph></graphml>
"""
STEINLIB = """33D32945 STP File, STP Format Version 1.0
SECTION Graph
Nodes 4
Edges 2
E 1 2 0
E 2 3 46
END
SECTION Coordinates
DD 1 0 0
DD 2 3 4
DD 3 3 5
END
EOF
"""
DIMACS = "c two roads\np sp 4 2\na 1 2 0\na 2 3 46\n"
PAJEK = """*Vertices 3
1 "Old Mill" 0.1 0.2 0.5
2 "Old Mill" 0.3 0.2 0.5
*Edges
1 2 2.5 c Blue
*Arcslist
3 1 2
"""
GEXF = """<?xml version="1.0" encoding="UTF-8"?>
<gexf xmlns="http://gexf.net/1.3" version="1.3"><graph>
<attributes class="edge"><attribute id="0" title="cost"><default>7</default></attribute>
</attributes>
<nodes><node id="a" label="Ash"/><node id="b"/></nodes>
<edges><edge source="a" target="b"/>
<edge source="b" target="a" weight="4"><attvalues><attvalue for="0" value="0.5"/></attvalues></edge>
</edges></graph></gexf>
"""
MATRIX_MARKET = (
    "%%MatrixMarket matrix coordinate real symmetric\n% two roads\n3 3 2\n2 1 3\n3 2 4\n"
)
NODE_LINK = """{"nodes": [{"id": "a", "pos": [0, 0]}, {"id": 2, "pos": [3, 4]}],
"edges": [{"source": "a", "target": 2, "weight": 0.5}]}
"""
MATPOWER = """function mpc = feeder
mpc.bus = [ 1 3 0; 2 1 0; 3 3 0 ];
mpc.bus_name = { 'North'; 'Mill 50%'; 'South' };
%% branch data
mpc.branch = [
\t1\t2\t0.5\t1\t0\t0\t0\t0\t0\t0\t1;  % closed
%\t1\t3\t0.1\t1\t0\t0\t0\t0\t0\t0\t1;
\t2, 3, 0.25, 1, 0, 0, ...
\t0, 0, 0, 0, 0
];
"""


def feature(kind, coordinates, **properties):
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def geojson(*features):
    return json.dumps({"type": "FeatureCollection", "features": features}, indent=1)


def workbook(**sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(data)
    return data.getvalue()


GEOJSON = geojson(
    feature("LineString", [[0, 0], [3, 0], [3, 4]], cost=1),
    feature("MultiLineString", [[[3.0, 4.0, 99], [3, 5]], [[3, 5], [3, 6]]], cost=0.5),
    feature("Point", [3, 4], name="Mill"),
)

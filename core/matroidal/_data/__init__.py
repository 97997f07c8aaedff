"""Tables and networks. Data goes one way: file → table → network.

`opening` hands a file to its reader, and `steps` to the plugins that rework a table. `linking` then
settles the end columns, ids and vertices, which `joining`, `locating` and `sources` only read.
`reading` runs all that in order.
"""

from matroidal._data import sources as sources  # It registers the conversions to a network.

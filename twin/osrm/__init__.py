"""OSRM's `table` and `route` services, version 1, on a city's times. docs/workbench.md says where the two differ."""

from twin.osrm.request import RequestError, Timing, read_request
from twin.osrm.route import route_answer
from twin.osrm.table import table_answer

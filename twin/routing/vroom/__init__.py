"""VROOM's problems with matrices, and its solutions, with the meanings of its API for version 1.15."""

from twin.routing.vroom.documents import is_vroom
from twin.routing.vroom.export import to_vroom
from twin.routing.vroom.locating import with_matrices
from twin.routing.vroom.solution import solution_content
from twin.routing.vroom.solving import solve_vroom
from twin.routing.vroom.translation import VroomProblem, translate

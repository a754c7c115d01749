"""Planning the rest of a day from the present state. docs/replanning.md gives the rules."""

from twin.policies.replanning.dispatcher import Replanner, Replanning
from twin.policies.replanning.roads import UsualRoads

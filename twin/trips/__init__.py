"""The times of any trips between two points, with their ranges, on the days that plans are judged on."""

from twin.trips.estimate import Sampled, TravelTimes, range_quantiles
from twin.trips.placed import FARTHEST_M, Parking, Routed, Trips
from twin.trips.router import NO_TURN, TripPaths

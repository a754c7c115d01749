"""Routing on two levels. Couriers deliver from hubs, and feeders, which start at depots, supply the hubs.

The search knows nothing of this. It is given each level as an ordinary problem, in which a feeder's call at a hub is a
stop whose load and window follow from the couriers' trips.
"""

"""The orders, or the plan, in a file of one day."""

from twin.inputs import OrderFile, PlanFile


def read_order_list(path, *, day="working", **options):
    return OrderFile(path, **options).on(None, day)


def read_given_plan(path, *, columns=None, hours_s=None, **terms):
    return PlanFile(path, columns=columns, hours_s=hours_s).on("", **terms)

"""How far a what-if's result may be off."""

from twin.report.summary import WhatIfError
from twin.report.wording import percent
from twin.scenario import CityScenario

# As benchmarks/what_ifs.py measures it.
CHECKED = WhatIfError(cases=12, right_signs=12, median_share=0.38)


def what_if_error(scenario: CityScenario) -> WhatIfError | None:
    """The check is of the fitted traffic, and says nothing of a user's own model."""
    return CHECKED if scenario.traffic.is_what_if and not scenario.has_own_model else None


def error_sentence(error: WhatIfError) -> str:
    return (
        f"The effect of a roadwork or of another demand is rough. In {error.cases} changes to microscopic models of "
        f"three cities, the twin had the direction right in {error.right_signs}, and its change in trip times was "
        f"typically off by {percent(error.median_share)} of the true change."
    )

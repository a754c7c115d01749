"""One simulation in libsumo, as a program that answers TraCI's commands on its standard input and output.

The `sumo` program would take them on a port that is open to every machine, and libsumo runs one simulation a process.
Each command is a line of JSON, `[function, arguments, named arguments]`, and so is each answer, `[value, error]`.
The function `map` takes the name of another and lists of its arguments, and so makes many calls at once.
"""

import json
import os
import sys
from operator import attrgetter
from pathlib import Path


def serve(options: list[str]) -> None:
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # what SUMO prints goes to its log
    sys.modules.update(dict.fromkeys(("numpy", "scipy", "pyproj")))  # type: ignore[arg-type]  # optional, and slow to import
    sys.path.append(str(Path(os.environ["SUMO_HOME"], "tools")))  # where a SUMO that pip did not install has it
    os.environ["LIBSUMO_AS_TRACI"] = "quiet"  # or it warns of pyarrow, which is not loaded here
    import libsumo

    try:
        libsumo.start(["sumo", *options])
    except (libsumo.TraCIException, libsumo.FatalTraCIError) as error:
        sys.exit(f"Error: {error}")
    libsumo.map = lambda function, *lists: list(map(attrgetter(function)(libsumo), *lists))

    def step_to_arrival(now_s: float, until_s: float, prefix: str) -> float:
        """Second by second, until a vehicle arrives whose id has this prefix. Returns the time."""
        while now_s < until_s:
            libsumo.simulationStep(now_s := min(now_s + 1, until_s))
            if any(vehicle.startswith(prefix) for vehicle in libsumo.simulation.getArrivedIDList()):
                break
        return now_s

    libsumo.step_to_arrival = step_to_arrival
    for line in sys.stdin:
        function, arguments, named = json.loads(line)
        try:
            answer = [attrgetter(function)(libsumo)(*arguments, **named), None]
        except libsumo.TraCIException as error:
            answer = [None, str(error)]
        except libsumo.FatalTraCIError as error:
            sys.exit(f"Error: {error}")
        answers.write(json.dumps(answer) + "\n")
        answers.flush()
    libsumo.close()


if __name__ == "__main__":
    serve(sys.argv[1:])

"""`twin serve`."""

import logging
import secrets
import signal
import threading
import webbrowser
from pathlib import Path

import typer
import waitress

from twin.errors import TwinError
from twin.osrm import Timing
from twin.pipeline.results_folder import ResultsFolder
from twin.workbench import MAX_UPLOAD_BYTES, MAX_URL_BYTES, Project, Workbench, make_app

_LOOPBACK = "127.0.0.1"
_THREADS = 8  # an edit, a long table, and the polls of several tabs


def run_server(scenario: str, out: Path, port: int, opens_browser: bool, depart: str, quantile: float | None) -> None:
    Timing.of(depart, quantile)
    project, token = Project.open(scenario, out), secrets.token_urlsafe(24)
    with ResultsFolder(project.out, typer.echo).locked():  # which refuses a folder that is not fit for results
        bench = Workbench(project)
    app = make_app(bench, token, {"depart": depart} | ({} if quantile is None else {"quantile": str(quantile)}))
    limits = {"max_request_body_size": MAX_UPLOAD_BYTES + 1, "max_request_header_size": MAX_URL_BYTES}
    logging.getLogger("waitress").setLevel(logging.ERROR)
    try:
        server = waitress.create_server(
            app, host=_LOOPBACK, port=port, threads=_THREADS, ident="freight-twin", **limits
        )
    except OSError as error:
        raise TwinError(f"Port {port} cannot be used ({error.strerror}); give another with --port") from None
    address = f"http://{_LOOPBACK}:{server.effective_port}"
    for ending in (signal.SIGINT, signal.SIGTERM):  # it is how a server ends, and no failure
        signal.signal(ending, signal.default_int_handler)
    typer.echo(f"The workbench for {project.scenario}: {address}/#{token}")
    typer.echo("Every edit is saved at once. Ctrl-C ends the server.")
    bench.reload()
    threading.Thread(target=_announce, args=(bench, address), daemon=True).start()
    if opens_browser:
        threading.Thread(target=webbrowser.open, args=(f"{address}/#{token}",), daemon=True).start()
    server.run()
    bench.jobs.stop()
    bench.jobs.wait(None)


def _announce(bench: Workbench, address: str) -> None:
    bench.jobs.wait(None)
    for fault in [*bench.state.faults, *[bench.news.text] * bench.news.is_bad]:
        typer.echo(fault, err=True)
    if bench.loader.times_of("", bench.state.scenario):
        typer.echo(f"The city is ready. OSRM's clients can use {address}")

"""Keeping other web pages, and other users of this computer, away from the project."""

import secrets

from flask import Request, Response, abort

MAX_UPLOAD_BYTES = 20_000_000
MAX_JSON_BYTES = 1_000_000
MAX_URL_BYTES = 250_000  # with the headers

# A page can make its own name lead to this computer, but not these. The last is what VROOM asks for by default.
_HOSTS = "127.0.0.1", "localhost", "0.0.0.0"
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
    "connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def refuse_other_origins(request: Request) -> None:
    """Programs send neither of a browser's two headers. Any page may link to ours, which holds no data."""
    host = request.headers.get("Host", "")
    if host.lower().partition(":")[0] not in _HOSTS:
        abort(403, "This server answers only to 127.0.0.1 and localhost.")
    is_foreign = request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin") and request.path != "/"
    if is_foreign or request.headers.get("Origin", f"http://{host}") != f"http://{host}":
        abort(403, "Other web pages may not use this server.")


def require_token(request: Request, token: str) -> None:
    """A cookie would also go to every other server on this computer. Only a link may have the token in its address."""
    given = request.headers.get("X-Token") or (request.args.get("token", "") if request.method == "GET" else "")
    if not secrets.compare_digest(given.encode(), token.encode()):
        abort(401, "Open the address that twin serve printed when it last started.")


def with_safe_headers(response: Response) -> Response:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    return response

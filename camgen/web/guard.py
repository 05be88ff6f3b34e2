"""Keep other sites away from the server, and their content out of the page."""

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

MOST_BYTES = 16 * 2**20
"""The size limit of a request. A dropped scan is by far the largest."""
_HEADERS = {
    "content-security-policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "font-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'",
    "x-content-type-options": "nosniff",
    "cross-origin-resource-policy": "same-origin",
    "referrer-policy": "same-origin",
    "cache-control": "no-cache",
}


class Guard:
    """Middleware that accepts only requests that the page itself could have sent."""

    def __init__(self, app: ASGIApp, port: int) -> None:
        self._app = app
        suffix = "" if port == 80 else f":{port}"
        self._hosts = {f"127.0.0.1{suffix}", f"localhost{suffix}"}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        """Handle one request, and add the security headers to its response."""

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        app = self._refusal(scope["method"], Headers(scope=scope)) or self._app
        await app(scope, receive, send_with_headers)

    def _refusal(self, method: str, headers: Headers) -> PlainTextResponse | None:
        # Another site can point its name at this machine, but the Host header then has that name.
        if (host := headers.get("host", "").lower()) not in self._hosts:
            return PlainTextResponse("camgen answers only to 127.0.0.1 and localhost", 403)
        if headers.get("origin", f"http://{host}") != f"http://{host}":
            return PlainTextResponse("camgen answers only its own page", 403)
        if method in ("GET", "HEAD"):
            return None
        # A browser sends JSON to another site only after a preflight, which is never approved.
        if headers.get("content-type", "").partition(";")[0] != "application/json":
            return PlainTextResponse("a request must be JSON", 415)
        length = headers.get("content-length", "")
        if "transfer-encoding" in headers or not length.isdecimal():
            return PlainTextResponse("a request must give its length", 411)
        if int(length) > MOST_BYTES:
            return PlainTextResponse(f"a request may have up to {MOST_BYTES // 2**20} MB", 413)
        return None

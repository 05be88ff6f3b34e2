"""Keep the files of recent builds in memory, so that a link never serves a later build."""

import base64
import io
import secrets
import zipfile
from typing import Any
from urllib.parse import quote

from starlette.responses import PlainTextResponse, Response

_MAX_BUILDS = 4
_REPORT = "report.html"
_REPORT_POLICY = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'"
"""The report has inline styles and no scripts."""


class Downloads:
    """The files of the most recent builds, each under a random token."""

    def __init__(self) -> None:
        self._builds: dict[str, tuple[str, dict[str, bytes]]] = {}

    def keep(self, built: dict[str, Any]) -> dict[str, Any]:
        """Store a build's files, and return its last step with links and sizes for them."""
        files = {name: base64.b64decode(content) for name, content in built["files"].items()}
        token, archive = secrets.token_hex(8), f"{built['folder'].rpartition('/')[2]}.zip"
        self._builds = dict([*self._builds.items(), (token, (archive, files))][-_MAX_BUILDS:])
        listed = [
            {"name": name, "bytes": len(content), "link": f"/builds/{token}/{quote(name)}"}
            for name, content in files.items()
        ]
        return built | {"files": listed, "zip": f"/builds/{token}/{quote(archive)}"}

    def response(self, token: str, name: str) -> Response:
        """Return the response for one file of a build, or for its ZIP archive."""
        archive, files = self._builds.get(token, ("", {}))
        if name == _REPORT and files:
            policy = {"content-security-policy": _REPORT_POLICY}
            return Response(files[name], media_type="text/html", headers=policy)
        if name not in (archive, *files):
            return PlainTextResponse("This build is no longer available: build again.", 404)
        return Response(
            _zipped(files) if name == archive else files[name],
            media_type="application/octet-stream",
            headers={"content-disposition": f"attachment; filename*=UTF-8''{quote(name)}"},
        )


def _zipped(files: dict[str, bytes]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()

"""The document that a browser first loads: Streamlit's own, with a script that names the tab.

A component could report the name too, but the first screen would have to wait for it.
"""

from pathlib import Path

from starlette.responses import HTMLResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send
from streamlit.file_util import get_static_dir

PATHS = ("/", "/compare", "/learn", "/experiments")
HOME = "/solve"  # Streamlit knows its default page only as "/"


class FrontPage:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        script = Path(__file__).with_name("tab.js").read_text("utf-8")
        document = Path(get_static_dir(), "index.html").read_text("utf-8")
        self._document = document.replace("</head>", f"<script>{script}</script></head>", 1)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        await (self._response(scope) or self._app)(scope, receive, send)

    def _response(self, scope: Scope) -> Response | None:
        if scope["type"] != "http" or scope["method"] != "GET":
            return None
        if scope["path"].rstrip("/") == HOME:
            query = scope["query_string"].decode("latin-1")
            return RedirectResponse(f"/?{query}" if query else "/")
        if scope["path"] in PATHS:
            return HTMLResponse(self._document, headers={"Cache-Control": "no-cache"})
        return None

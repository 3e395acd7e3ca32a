"""The Gantt chart's scripts and plotly.js, at addresses that change when they do.

So a browser keeps them for good. Streamlit's own routes for components would compress the 5 MB of
plotly.js again for every visit.
"""

from functools import cache
from hashlib import sha256
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import Any

BOARD = Path(__file__).parents[1] / "solve" / "board" / "browser"
MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css"}  # Windows may map them otherwise
KEPT = {"Cache-Control": "public, max-age=31536000, immutable"}


@cache
def files() -> dict[str, Path]:
    """By address, relative to a page."""
    own = sorted(path for path in BOARD.iterdir() if path.suffix in MEDIA_TYPES)
    digest = sha256(b"".join(path.read_bytes() for path in own)).hexdigest()[:12]
    spec = find_spec("plotly")
    assert spec and spec.origin
    plotly = Path(spec.origin).with_name("package_data") / "plotly.min.js"
    found = {f"static/plotly-{version('plotly')}/{plotly.name}": plotly}
    return found | {f"static/board-{digest}/{path.name}": path for path in own}


def addresses() -> dict[str, str]:
    """By file name."""
    return {path.name: f"./{address}" for address, path in files().items()}


def routes() -> list[Any]:
    from starlette.requests import Request
    from starlette.responses import FileResponse
    from starlette.routing import Route

    def route(address: str, path: Path) -> Route:
        async def send(_: Request) -> FileResponse:
            return FileResponse(path, headers=KEPT, media_type=MEDIA_TYPES[path.suffix])

        return Route(f"/{address}", send)

    return [route(address, path) for address, path in files().items()]

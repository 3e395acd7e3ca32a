"""The Gantt chart's first drawing and a step of its zoom, beside a plain Plotly chart.

The peer is one bar trace of the same bars, with no labels, in a box of the same size. A first
drawing is the server's work, from the answer to JSON, and the browser's, from that to a painted
frame. Both have plotly.js loaded and warm. Ours is timed as it opens, and with all rows in view.
"""

import argparse
import json
import statistics
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any

import numpy as np
import plotly.graph_objects as go

import fjscore
from benchmarks.common import run_parts, seconds_of
from benchmarks.waits import chromium
from dashboard.server import assets
from dashboard.solve.board.component import Link, board_data
from dashboard.solve.board.drawing import Drawing
from dashboard.state.workspace import Answer, Workspace
from fjscore.model.time_scale import DAY
from fjscore.workers import Request

TARGETS = {1_500: 1, 30_000: 5}  # by the number of jobs, how many times quicker ours must be
SIZE = {"width": 1000, "height": 600}

# Each returns the milliseconds of the first drawing, and of each of four steps in.
TIMING = """
const timed = async (work) => {
    const began = performance.now();
    await work();
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    return performance.now() - began;
};
const holder = document.createElement("section");
holder.append(document.createElement("div"));
document.body.replaceChildren(holder);
const times = [];
"""
OURS = f"""async ([text, files]) => {{ {TIMING}
    const {{ show }} = await import(files["main.js"]);
    const component = {{ parentElement: holder, setTriggerValue() {{}} }};
    times.push(await timed(() => show({{ ...component, data: JSON.parse(text) }}, files)));
    const {{ board }} = holder.firstChild;
    for (let step = 0; step < 4; step++) times.push(await timed(() => board.zoom(2)));
    if (!holder.querySelector("path[data-index], .bars .point")) throw new Error("No bars.");
    board.close();
    return times;
}}"""
PLAIN = f"""async (text) => {{ {TIMING}
    const plot = holder.firstChild;
    times.push(await timed(() => Plotly.newPlot(plot, JSON.parse(text))));
    for (let step = 0; step < 4; step++) {{
        const [low, high] = plot.layout.xaxis.range, cut = (high - low) / 4;
        const closer = {{ "xaxis.range": [low + cut, high - cut] }};
        times.push(await timed(() => Plotly.relayout(plot, closer)));
    }}
    Plotly.purge(plot);
    return times;
}}"""


def trips(count: int) -> Answer:
    """Some 1,500 a day, each of 20 to 90 minutes, on as few machines as will do."""
    random = np.random.default_rng(0)
    days = random.integers(max(1, count // 1500), size=count)
    starts = days * DAY + 60 * random.integers(5 * 60, 23 * 60, count)
    ends = starts + 60 * random.integers(20, 91, count)
    spans = enumerate(zip(starts.tolist(), ends.tolist(), strict=True))
    jobs = [{"id": f"T{n}", "start": start, "end": end} for n, (start, end) in spans]
    data = {"format": 1, "problem": "tactical", "machines": [{"id": "Bus"}], "jobs": jobs}
    instance = fjscore.from_dict(data)
    return Answer(Request(instance), fjscore.solve(instance))


def our_json(work: Workspace, answer: Answer) -> str:
    drawing = Drawing(answer)
    scene = drawing.scene(answer.result.schedule, work.board.display)
    return json.dumps(board_data(work, answer, drawing, scene, Link()))


def plain_json(answer: Answer) -> str:
    rows = answer.result.schedule
    bars = go.Bar(base=rows.start, x=rows.end - rows.start, y=rows.unit, width=0.7, orientation="h")
    return go.Figure(bars, {**SIZE, "barmode": "overlay", "template": "none"}).to_json()


class _Files(BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        path = assets.files().get(self.path[1:])
        self.send_response(200)
        self.send_header("Content-Type", assets.MEDIA_TYPES[path.suffix] if path else "text/html")
        self.end_headers()
        self.wfile.write(path.read_bytes() if path else b"<!doctype html><body style='margin:0'>")

    def log_message(self, *_: Any) -> None:
        """It would print every request."""


@contextmanager
def blank_page() -> Iterator[Any]:
    """On a loopback server of the benchmark's own, which has the chart's files."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Files) as server, chromium() as browser:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        page = browser.new_page(viewport=SIZE)
        page.goto(f"http://127.0.0.1:{server.server_port}/")
        try:
            yield page
        finally:
            server.shutdown()


def drawing_and_zoom(options: argparse.Namespace) -> None:
    work, address = Workspace(), assets.addresses()

    def measured(answer: Answer, row_height: float | None, plain: bool = False) -> list[float]:
        """The least of several first drawings, and of their median steps, in milliseconds."""
        work.board.row_height = row_height
        make = (lambda: plain_json(answer)) if plain else (lambda: our_json(work, answer))
        served, sent = 1000 * seconds_of(make, options.repeats), make()
        script, argument = (PLAIN, sent) if plain else (OURS, [sent, address])
        runs = [page.evaluate(script, argument) for _ in range(options.repeats)]
        return [served + min(r[0] for r in runs), min(statistics.median(r[1:]) for r in runs)]

    with blank_page() as page:
        for plain in (False, True):
            measured(trips(200), None, plain)
        print("| Jobs | Rows | Wait | Ours, ms | Plain Plotly, ms | Times quicker | Target |")
        print("|---|---|---|---|---|---|---|")
        for count, target in TARGETS.items():
            answer = trips(count)
            peer = measured(answer, None, plain=True)
            for rows, height in (("as it opens", None), ("all in view", 1)):
                timings = zip(
                    ("first drawing", "zoom step"), measured(answer, height), peer, strict=True
                )
                for wait, ours, theirs in timings:
                    met = "met" if theirs / ours >= target else "missed"
                    figures = f"{ours:,.0f} | {theirs:,.0f} | {theirs / ours:.1f}"
                    print(
                        f"| {count:,} | {rows} | {wait} | {figures} | {target}: {met} |", flush=True
                    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    run_parts(parser, {"drawing": drawing_and_zoom}, None)

"""Choosing the instance: a sample, a generated one, or a file."""

from functools import partial

import streamlit as st

from dashboard.panels.upload import follow_goal, upload_panel
from dashboard.state.workspace import Workspace, generated
from dashboard.widgets import text
from dashboard.widgets.bound import bound, parameter_fields
from fjscore.generate import SCHEMES
from fjscore.model import InputError
from fjscore.solve import LARGEST_SEED
from sample_data import SAMPLES

FIELDS_IN_VIEW = 2


def instance_picker(work: Workspace) -> None:
    follow_goal(work)
    panels = {"Sample": _sample_panel, "Generate": _generate_panel, "Upload": upload_panel}
    form = work.forms.setdefault("picker", {"way": "Sample"})
    bound(
        st.segmented_control,
        "Instance",
        form["way"],
        partial(form.__setitem__, "way"),
        "way",
        options=list(panels),
        required=True,
        label_visibility="collapsed",
        width="stretch",
    )
    with st.container():
        panels[form["way"]](work)


def _sample_panel(work: Workspace) -> None:
    bound(
        st.selectbox,
        "Sample",
        work.source.sample,
        work.open_sample,
        "sample",
        options=list(SAMPLES),
        format_func=lambda key: SAMPLES[key].title,
        placeholder="Choose a sample",
        label_visibility="collapsed",
    )


def _generate_panel(work: Workspace) -> None:
    form = work.forms.setdefault("generate", {"scheme": next(iter(SCHEMES)), "seed": 0})
    scheme = SCHEMES[form["scheme"]]
    bound(
        st.selectbox,
        "Scheme",
        scheme.name,
        partial(form.__setitem__, "scheme"),
        "scheme",
        options=list(SCHEMES),
        format_func=lambda name: SCHEMES[name].title,
        help=f"{scheme.explanation}\n\n{scheme.citation}",
    )
    values = work.forms.setdefault(f"generate-{scheme.name}", {})
    parameter_fields(scheme.parameters[:FIELDS_IN_VIEW], values, f"generate-{scheme.name}")
    with st.expander("More settings"):
        parameter_fields(scheme.parameters[FIELDS_IN_VIEW:], values, f"generate-{scheme.name}")
        change = partial(form.__setitem__, "seed")
        seeds = {"min_value": 0, "max_value": LARGEST_SEED}
        bound(st.number_input, "Instance seed", form["seed"], change, "generate-seed", **seeds)
    if st.button("Generate instance", icon=":material/casino:", width="stretch"):
        try:
            work.open(*generated(scheme.name, form["seed"], values))
        except InputError as error:
            text.notice(str(error), "error")

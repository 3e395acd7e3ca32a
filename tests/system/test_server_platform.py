"""The launcher where ports are reserved, or Streamlit has changed."""

import errno
import socket
from unittest.mock import MagicMock

import pytest

from dashboard.server import launch
from fjscore import InputError


def test_reserved_ports_are_passed_over_unless_asked_for(monkeypatch):
    def bind(place):
        if place[1] < 8650:
            raise OSError(errno.EACCES, "Permission denied")

    sockets = MagicMock()
    sockets.socket.return_value.__enter__.return_value.bind = bind
    monkeypatch.setattr(launch, "socket", sockets)
    assert launch._free_port(socket.AF_INET, "127.0.0.1", "localhost", None) == 8650
    with pytest.raises(InputError, match=r"port 8600: Permission denied\. Choose another"):
        launch._free_port(socket.AF_INET, "127.0.0.1", "localhost", 8600)


def test_a_streamlit_without_a_part_in_use_is_refused_by_name(monkeypatch):
    launch._check_streamlit()
    monkeypatch.delattr("streamlit.runtime.Runtime.is_active_session")
    with pytest.raises(InputError, match=r"cannot run on Streamlit 1\..*is_active_session"):
        launch._check_streamlit()

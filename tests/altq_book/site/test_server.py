"""The server of `altq serve`."""

import socket
import sys

import pytest

from altq_book.site.server import open_server


@pytest.mark.parametrize(("platform", "reuses"), [("win32", False), ("linux", True)])
def test_it_reuses_no_address_where_that_would_share_a_port(folder, monkeypatch, platform, reuses):
    monkeypatch.setattr(sys, "platform", platform)
    with open_server(folder, 0) as server:
        assert bool(server.socket.getsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR)) == reuses
        with pytest.raises(OSError):
            open_server(folder, server.server_port)

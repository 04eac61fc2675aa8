"""Real servers, each started here on loopback."""

import os
import signal
import socket
import subprocess
import sys
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPResponse
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import psutil
import pytest

from solver.web import guards
from solver.web.server import serve_app, who_can_reach
from solver.web.workers import Workers
from tests.web.stand_ins import PATIENCE, is_gone, wait_for, wait_until_ground_away
from tools.benchmark import visitors
from tools.benchmark.serving import serving
from tools.benchmark.timing import Failed

ROOT = Path(__file__).parents[2]
needs_posix_signals = pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send these signals")


def stand_in_server(*arguments, **options):
    return serving(*arguments, program=["-m", "tests.web.stand_ins"], cwd=ROOT, stderr=subprocess.PIPE, **options)


@pytest.fixture(scope="module")
def url():
    with stand_in_server() as running:
        yield running.url


def read(reply):
    assert {name: reply.getheader(name) for name in guards.HEADERS} == guards.HEADERS
    return reply.status, reply.read().decode()


def ask(url, path="/", body=None, **headers):
    with closing(HTTPConnection(urlsplit(url).netloc, timeout=PATIENCE)) as connection:
        connection.request("GET" if body is None else "POST", path, body, headers)
        return read(connection.getresponse())


def having_sent(url, text):
    connection = socket.create_connection(("127.0.0.1", urlsplit(url).port), PATIENCE)
    connection.sendall(text.encode())
    return connection


def reply_on(connection):
    with connection, HTTPResponse(connection) as reply:
        reply.begin()
        return read(reply)


def test_the_command_serves_its_home_page_on_loopback(server):
    assert urlsplit(server).hostname == "127.0.0.1"
    status, page = ask(server)
    assert (status, "dspsolve" in page) == (200, True)
    # Away from loopback, only the Origin shows that a form is our own, and no-referrer alone would blank it.
    assert '<meta name="referrer" content="same-origin">' in page
    assert ask(server, Host="other.example")[0] == 400


def test_the_benchmark_tells_an_answer_from_a_refusal(server):
    visitors.solve(server)
    visitors.check(server)
    with pytest.raises(Failed, match="no answer"):
        visitors.ask(server, "solve", "<figure", passband="nonsense(")


def test_every_refusal_is_plain_and_has_the_headers(url):
    assert ask(url, body=iter([b"ab", b"c"])) == (200, "3")
    assert ask(url, "/nowhere")[0] == 404
    assert ask(url, body=b"x", Origin="http://other.example")[0] == 403
    assert ask(url, body=b"x" * 3_000_000)[0] == 413
    assert ask(url, body=iter([b"x" * 100_000] * 30))[0] == 413
    assert ask(url, "/?" + "x" * 70_000)[0] == 414
    assert ask(url, "/job/stumble") == (500, "Internal Server Error")
    for text in ("nonsense\r\n\r\n", "GET /" + "x" * 2 * guards.MOST_URL_BYTES):
        status, message = reply_on(having_sent(url, text))
        assert (status, "malformed" in message) == (400, True)


HALF_A_HEAD = "GET / HTTP/1.1\r\nHost: local"
HALF_A_BODY = "POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: 5\r\n\r\nab"


def test_slow_senders_hold_nobody_up(url):
    slow = [having_sent(url, HALF_A_BODY) for _ in range(20)]
    assert ask(url) == (200, "0")
    for connection in slow:
        connection.sendall(b"cde")
    assert [reply_on(connection) for connection in slow] == [(200, "5")] * 20


def test_a_sender_who_stalls_is_dropped_and_a_long_job_is_not(tmp_path):
    note = tmp_path / "note"
    with stand_in_server(1) as running:
        patient = having_sent(
            running.url, f"GET /job/hold?{urlencode({'note': note})} HTTP/1.1\r\nHost: localhost\r\n\r\n"
        )
        wait_for(note.exists)
        silent, halfway, bodiless = (having_sent(running.url, text) for text in ("", HALF_A_HEAD, HALF_A_BODY))
        assert reply_on(bodiless)[0] == 408
        for connection in (silent, halfway):
            with connection, suppress(ConnectionResetError):
                assert connection.recv(1) == b""
        note.unlink()
        assert reply_on(patient) == (200, "let go")


@needs_posix_signals
@pytest.mark.parametrize(("stop", "status"), [("SIGINT", 0), ("SIGTERM", 0), ("SIGKILL", -9)])
def test_nothing_outlives_the_server_and_nothing_is_logged(stop, status, tmp_path):
    note, scratch = tmp_path / "note", tmp_path / "scratch"
    scratch.mkdir()
    environment = {**os.environ, "TMPDIR": str(scratch), "DSPSOLVE_DEBUG": ""}
    with stand_in_server(env=environment, start_new_session=True) as (url, process):
        assert ask(url, "/job/stumble")[0] == 500
        request = f"GET /job/grind?{urlencode({'note': note})} HTTP/1.1\r\nHost: localhost\r\n\r\n"
        with having_sent(url, request), having_sent(url, HALF_A_BODY):
            wait_for(note.exists)
            family = psutil.Process(process.pid).children(recursive=True)
            os.killpg(process.pid, signal.Signals[stop])  # as a terminal does
            said = process.communicate(timeout=PATIENCE)
    assert (process.returncode, *said) == (status, "", "Only this machine can reach it. Press Ctrl-C to stop.\n")
    wait_until_ground_away(note)
    wait_for(lambda: all(is_gone(member.pid) for member in family))
    assert list(scratch.iterdir()) == []


@needs_posix_signals
def test_it_can_be_stopped_while_it_warms_up():
    script = (
        "import functools, time; from solver.web.server import *;"
        "serve_app(None, Workers(functools.partial(time.sleep, 600)), '127.0.0.1', 0, False)"
    )
    with psutil.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        wait_for(lambda: len(process.children()) == 3)
        family = process.children()
        process.terminate()
        assert process.communicate(timeout=PATIENCE) == (b"", b"")
    wait_for(lambda: all(is_gone(member.pid) for member in family))


def test_the_browser_is_sent_to_the_printed_address(monkeypatch, capfd):
    opened = []

    def browse(url):
        opened.append(url)
        signal.raise_signal(signal.SIGTERM)

    monkeypatch.setattr("webbrowser.open", browse)
    serve_app(None, Workers(os.getpid, cores=1), "127.0.0.1", 0, opens_browser=True)
    assert opened == [capfd.readouterr().out.split()[-1]]


def test_bad_arguments_are_clear_errors(command):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        status, output, message = command("serve", "--no-browser", "--port", port)
    assert (status, output) == (2, "")
    assert f"--port: port {port} is in use. Give another" in message
    status, output, message = command("serve", "--no-browser", "--port", 0, "missing.toml")
    assert (status, output, "missing.toml" in message) == (2, "", True)


def test_a_host_that_is_not_this_machine_is_a_clear_error(command, monkeypatch):
    def unknown(*arguments, **options):
        raise socket.gaierror(socket.EAI_NONAME, "unknown")

    monkeypatch.setattr("socket.getaddrinfo", unknown)
    status, _, message = command("serve", "--no-browser", "--host", "other.example")
    assert (status, '--host: cannot listen on "other.example"' in message) == (2, True)


def test_it_says_who_can_reach_it(monkeypatch):
    monkeypatch.setattr("socket.gethostname", lambda: "lectern")
    assert who_can_reach("localhost", "::1", 80).startswith("Only this machine")
    for host, url in (("0.0.0.0", "http://lectern:80/"), ("2001:db8::7", "http://[2001:db8::7]:80/")):
        text = who_can_reach(host, host, 80)
        assert text.startswith("Anyone") and url in text

"""Slow servers, proxies and private certificates, all on the loopback interface."""

import shutil
import socket
import ssl
import subprocess
from dataclasses import replace

import pytest
from support.server import Server, redirect, silent

from gapcore.data import download, route
from gapcore.data.download import DownloadFailed, Limits, get

pytest_plugins = ["support.sources"]

BODY = b"a,b\n" * 100
QUICK = Limits(pause=0)


def busy(wait):
    def reply(handler):
        handler.send_response(429)
        handler.send_header("Retry-After", wait)
        handler.end_headers()

    return reply


def test_one_slow_reply_is_retried_and_does_not_bar_the_host(server):
    server.serve("/slow", silent, BODY)
    server.serve("/next", BODY)
    for name in ("slow", "next"):
        assert get(f"{server.url}/{name}", replace(QUICK, silence=0.5)) == BODY


def test_retry_after_is_waited_for_within_a_limit(server, monkeypatch):
    pauses = []
    monkeypatch.setattr(download.time, "sleep", pauses.append)
    server.serve("/file", busy("60"), busy("Wed, 21 Oct 2015 07:28:00 GMT"), BODY)
    assert get(f"{server.url}/file", QUICK) == BODY
    assert pauses == [60, 0]
    server.serve("/file", busy("3600"))
    with pytest.raises(DownloadFailed, match="asks to wait 3600 s"):
        get(f"{server.url}/file", QUICK)


def test_a_server_that_asks_for_a_long_wait_is_left_alone(server):
    server.serve("/file", busy("3600"))
    for name in ("file", "other"):
        with pytest.raises(DownloadFailed, match="asks to wait"):
            get(f"{server.url}/{name}", QUICK)
    assert server.requests == ["/file"]


def test_a_file_that_never_comes_does_not_bar_a_host_that_answers(server):
    server.serve("/stuck", silent)
    server.serve("/file", BODY)
    get(f"{server.url}/file", QUICK)
    with pytest.raises(DownloadFailed, match="did not answer"):
        get(f"{server.url}/stuck", replace(QUICK, silence=0.1))
    assert get(f"{server.url}/file", QUICK) == BODY


@pytest.mark.parametrize("mark", "#/?")
def test_a_mirrors_unescaped_password_is_not_taken_for_its_host(server, mark):
    place = server.url.removeprefix("http://")
    with pytest.raises(DownloadFailed, match=r"password in .* cannot be read") as caught:
        get(f"http://localhost:{server.server_port}{mark}secret@{place}/file", QUICK)
    assert "localhost" not in str(caught.value) and "secret" not in str(caught.value)


def test_files_share_a_connection_under_the_librarys_user_agent(server):
    clients = set()

    def reply(handler):
        clients.add((handler.client_address, handler.headers["User-Agent"].partition("/")[0]))
        handler.protocol_version, handler.close_connection = "HTTP/1.1", False
        handler.begin(len(BODY))
        handler.wfile.write(BODY)

    server.serve("/file", reply)
    assert [get(f"{server.url}/file", QUICK) for _ in range(3)] == [BODY] * 3
    assert [agent for _, agent in clients] == ["python-requests"]


def test_a_redirect_to_a_page_that_refuses_means_absent(server):
    server.serve("/month", redirect("/landing"))
    server.serve("/landing", 403)
    for path, is_absent in (("month", True), ("landing", False)):
        with pytest.raises(DownloadFailed) as caught:
            get(f"{server.url}/{path}", QUICK)
        assert caught.value.absent == is_absent


def failure_through(proxy, url, monkeypatch):
    for name in ("no_proxy", "NO_PROXY"):
        monkeypatch.delenv(name, raising=False)
    for name in ("http_proxy", "https_proxy"):
        monkeypatch.setenv(name, proxy)
    with pytest.raises(DownloadFailed) as caught:
        get(url, QUICK)
    return str(caught.value)


@pytest.mark.parametrize("scheme", ["http", "https"])
@pytest.mark.parametrize("status", [403, 407])
def test_a_proxy_that_refuses_is_named_with_its_status(server, monkeypatch, scheme, status):
    place = server.url.removeprefix("http://")
    for path in (place, f"{server.url}/file"):
        server.serve(path, status)
    cause = failure_through(f"http://anna:secret@{place}", f"{scheme}://{place}/file", monkeypatch)
    assert f"the proxy {place}" in cause and f"HTTP {status}" in cause
    assert "anna" not in cause and "secret" not in cause


@pytest.mark.parametrize(
    "password", ["secret", "sec#ret", "12#secret", "sec/ret", "sec?ret", "a@secret"]
)
def test_no_part_of_a_password_reaches_the_message(server, monkeypatch, password):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        proxy = f"http://localhost:{password}@127.0.0.1:{deaf.getsockname()[1]}"
        cause = failure_through(proxy, f"{server.url}/file", monkeypatch)
    assert "the proxy" in cause
    assert "sec" not in cause and "localhost" not in cause
    assert not server.requests


@pytest.mark.parametrize("variable", route.BUNDLES)
def test_a_mistyped_file_of_certificates_is_named(server, monkeypatch, variable):
    monkeypatch.setenv(variable, "no-such.pem")
    with pytest.raises(DownloadFailed, match=f"{variable} is no-such.pem"):
        get(f"{server.url}/file", QUICK)


@pytest.mark.skipif(not shutil.which("openssl"), reason="it needs the program openssl")
def test_a_private_certificate_is_trusted_once_named_and_https_is_never_left(
    server, monkeypatch, tmp_path
):
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    request = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext"
    names = ["subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate]
    subprocess.run([*request.split(), *names], check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    secure = Server()
    secure.socket = context.wrap_socket(secure.socket, server_side=True)
    url = secure.url.replace("http", "https")
    secure.serve("/file", BODY)
    secure.serve("/away", redirect(f"{server.url}/file"))
    with secure:
        with pytest.raises(DownloadFailed, match="SSL_CERT_FILE"):
            get(f"{url}/file", QUICK)
        monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
        assert get(f"{url}/file", QUICK) == BODY
        with pytest.raises(DownloadFailed, match="not secure"):
            get(f"{url}/away", QUICK)
    assert not server.requests

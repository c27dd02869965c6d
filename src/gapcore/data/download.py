"""HTTP downloads that end in bounded time and never pass off a web page as data."""

from __future__ import annotations

import os
import re
import socket
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from email.utils import parsedate_to_datetime
from typing import TYPE_CHECKING, Any, TypeVar
from urllib.parse import urljoin, urlsplit

from gapcore.data.route import BadSetting, Route, session, without_credentials

if TYPE_CHECKING:
    import requests

T = TypeVar("T")


@dataclass(frozen=True)
class Limits:
    """How long a download may take, in seconds, and how large it may be."""

    silence: float = 60.0
    """The wait for an answer, and then for each further piece of it. A proxy may scan a file."""
    total: float = 600.0
    attempts: int = 3
    pause: float = 1.0
    """The wait before the second attempt; it doubles each time."""
    size: int = 200_000_000
    connect: float = 8.0
    """The wait for a host to take a connection, the look-up of its name included."""
    longest_pause: float = 300.0
    """The longest `Retry-After` that is waited for."""


class DownloadFailed(Exception):
    """The message is the cause, as a clause.

    `transient`: another attempt may help, after at least `wait` seconds. `absent`: the server
    works, but has no such file.
    """

    def __init__(
        self, cause: str, *, transient: bool = False, absent: bool = False, wait: float = 0.0
    ) -> None:
        super().__init__(cause)
        self.transient, self.absent, self.wait = transient, absent, wait


class _NoAnswer(DownloadFailed):
    """The host took the connection, and then said nothing."""


# A host that could not be reached is left alone for a minute: with no network, a run then waits
# once, not once per file.
_RETRY_HOST_AFTER = 60.0
_unreachable: dict[Route, tuple[float, str]] = {}
_reached: set[Route] = set()
_answered: set[Route] = set()
_asked_to_wait: dict[str, tuple[float, str]] = {}  # by server, also behind a proxy

_WEB_PAGE = re.compile(
    rb"(\xef\xbb\xbf)?\s*<(!doctype|!--|html|head|body|meta|script|br|div)", re.I
)


def get(url: str, limits: Limits) -> bytes:
    """The body at `url`. Time-outs, broken transfers and server errors are retried."""
    if os.environ.get("GAPCORE_OFFLINE", "0").lower() not in ("", "0", "false", "no"):
        raise DownloadFailed("downloads are off (GAPCORE_OFFLINE is set)")
    try:
        route, client = Route.to(url), session()
    except BadSetting as error:
        raise DownloadFailed(str(error)) from None
    until, cause = _asked_to_wait.get(urlsplit(url).netloc, (0.0, ""))
    if time.monotonic() < until:
        raise DownloadFailed(cause)
    _check_reachable(route, limits)
    attempt = 1
    while True:
        try:
            return _attempt(client, url, route, limits)
        except DownloadFailed as failure:
            if not failure.transient:
                raise
            if failure.wait > limits.longest_pause:
                cause = f"{failure}, and asks to wait {failure.wait:.0f} s"
                _asked_to_wait[urlsplit(url).netloc] = time.monotonic() + failure.wait, cause
                raise DownloadFailed(cause) from None
            if attempt == limits.attempts:
                cause = f"{failure} ({attempt} attempts)"
                if isinstance(failure, _NoAnswer) and not route.is_proxy and route not in _answered:
                    _unreachable[route] = time.monotonic() + _RETRY_HOST_AFTER, cause
                raise DownloadFailed(cause) from None
            pause = max(limits.pause * 2 ** (attempt - 1), failure.wait)
            print(f"{failure}; trying again in {pause:.0f} s.", file=sys.stderr)
        time.sleep(pause)
        attempt += 1


def _check_reachable(route: Route, limits: Limits) -> None:
    """Tell a host that cannot be reached from a slow one, by one bare connection."""
    until, cause = _unreachable.get(route, (0.0, ""))
    if time.monotonic() < until:
        raise DownloadFailed(cause)
    if route in _reached:
        return
    try:
        address = route.host, route.port
        _within(limits.connect, lambda: socket.create_connection(address, limits.connect).close())
    except (OSError, UnicodeError):
        cause = f"{route} cannot be reached"
        _unreachable[route] = time.monotonic() + _RETRY_HOST_AFTER, cause
        raise DownloadFailed(cause) from None
    _reached.add(route)


def _attempt(client: requests.Session, url: str, route: Route, limits: Limits) -> bytes:
    from urllib3.exceptions import HTTPError, ReadTimeoutError

    deadline, shown = time.monotonic() + limits.total, without_credentials(url)
    body = bytearray()
    with _open(client, url, route, limits) as response:
        _answered.add(route)
        if (status := response.status_code) != 200:
            through = f" through {route}" if route.is_proxy else ""
            raise DownloadFailed(
                f"{shown}{through} answered with HTTP {status}",
                transient=status in (408, 429) or status >= 500,
                # A server may send the request for a missing file to a page that it then refuses.
                absent=status == 404 or (status == 403 and bool(response.history)),
                wait=_retry_after(response.headers.get("Retry-After", "")),
            )
        try:
            # read1 returns whatever has come, so that a trickle cannot outlast the deadline.
            while piece := response.raw.read1(1 << 16, decode_content=True):
                body += piece
                if len(body) > limits.size:
                    raise DownloadFailed(f"{shown} sent more than {limits.size:,} bytes")
                if time.monotonic() > deadline:
                    raise DownloadFailed(f"{shown} took more than {limits.total:g} seconds")
        except ReadTimeoutError:
            raise DownloadFailed(f"the download of {shown} stalled", transient=True) from None
        except (HTTPError, OSError):
            raise DownloadFailed(f"the download of {shown} broke off", transient=True) from None
        response.raw.release_conn()  # for the next file
    if not body.strip():
        raise DownloadFailed(f"{shown} sent an empty reply")
    if _WEB_PAGE.match(body):
        raise DownloadFailed(f"{shown} sent a web page in place of data", absent=True)
    return bytes(body)


def _open(client: requests.Session, url: str, route: Route, limits: Limits) -> requests.Response:
    """The response's headers. The library's messages may hold a password, so none is passed on."""
    import requests

    shown = without_credentials(url)

    def stay_secure(response: requests.Response, **_: Any) -> None:
        target = urljoin(response.url, response.headers.get("Location", "")).lower()
        if response.is_redirect and response.url.startswith("https") and target[:5] != "https":
            raise DownloadFailed(f"{shown} redirects to an address that is not secure")

    def ask() -> requests.Response:
        waits = limits.connect, limits.silence
        return client.get(url, timeout=waits, stream=True, hooks={"response": stay_secure})

    try:
        return _within(limits.connect + limits.silence, ask)
    except requests.exceptions.SSLError:
        raise DownloadFailed(
            f"no secure connection to {shown} could be made; if a proxy has a certificate of its "
            "own, add it to the system's store or name its file in SSL_CERT_FILE"
        ) from None
    except (TimeoutError, requests.Timeout):
        cause = f"{route} did not answer within {limits.silence:g} seconds"
        raise _NoAnswer(cause, transient=True) from None
    except requests.ConnectionError as error:
        _reached.discard(route)
        if refusal := re.search(r"Tunnel connection failed: (\d{3})", str(error)):
            cause = f"{route} refused {shown} with HTTP {refusal[1]}"
            raise DownloadFailed(cause, transient=refusal[1] >= "500") from None
        raise DownloadFailed(f"{route} closed the connection", transient=True) from None
    except (requests.RequestException, ValueError) as error:
        raise DownloadFailed(f"{shown} cannot be requested ({type(error).__name__})") from None


def _retry_after(header: str) -> float:
    """The seconds that a server asks for, as a number or a date; zero if it names none."""
    if header.strip().isdecimal():
        return float(header)
    try:
        return max(parsedate_to_datetime(header).timestamp() - time.time(), 0.0)
    except (ValueError, OverflowError):
        return 0.0


def _within(seconds: float, call: Callable[[], T]) -> T:
    """The call's result, or a `TimeoutError`.

    A socket's time-out leaves out the name look-up and starts again for each of a host's IP
    addresses, so the call runs in a thread that can be abandoned.
    """
    answer: Future[T] = Future()

    def run() -> None:
        try:
            answer.set_result(call())
        except Exception as error:
            answer.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return answer.result(seconds)

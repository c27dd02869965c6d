"""How a request leaves this machine: through which proxy, and trusting which certificates.

No name or message made here holds any part of a user name or a password.
"""

from __future__ import annotations

import os
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import urlsplit

if TYPE_CHECKING:
    import requests

BUNDLES = ("SSL_CERT_FILE", "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE")
"""The variables that name further certificate authorities."""

_PORTS = {"http": 80, "https": 443}
_ESCAPES = "write %23 for #, %2F for / and %3F for ?"


class BadSetting(Exception):
    """An address, a proxy or a file of certificates cannot be used. The message is a clause."""


def without_credentials(url: str) -> str:
    """The address less anything up to its last @, since a password can hold any character."""
    return re.sub(r"^(\w+://)?.*@", r"\1", url, flags=re.S)


@dataclass(frozen=True)
class Route:
    """The first machine that a request goes to."""

    host: str
    port: int
    is_proxy: bool

    def __str__(self) -> str:
        return f"the proxy {self.host}:{self.port}" if self.is_proxy else self.host

    @classmethod
    def to(cls, url: str) -> Route:
        """The proxy that the environment names for `url`, or else the server itself."""
        from requests.utils import get_environ_proxies, select_proxy

        if (server := _host_and_port(url)) is None:
            raise BadSetting(
                f"{without_credentials(url)} cannot be requested: it is no web address"
            )
        if re.match(r"\w+://[^/@]*:[^@]*[#/?][^@]*@", url):
            raise BadSetting(f"a password in {without_credentials(url)} cannot be read; {_ESCAPES}")
        if not (proxy := select_proxy(url, get_environ_proxies(url))):
            return cls(*server, is_proxy=False)
        proxy = proxy if "://" in proxy else f"http://{proxy}"
        found = _host_and_port(proxy)
        if found is None or found != _host_and_port(without_credentials(proxy)):
            raise BadSetting(
                "the proxy in HTTPS_PROXY or HTTP_PROXY cannot be read; write it as "
                f"http://user:password@host:port, and {_ESCAPES}"
            )
        return cls(*found, is_proxy=True)


def _host_and_port(url: str) -> tuple[str, int] | None:
    try:
        parts = urlsplit(url)
        port = parts.port or _PORTS.get(parts.scheme)
    except ValueError:
        return None
    return (parts.hostname, port) if parts.hostname and parts.scheme and port else None


def session() -> requests.Session:
    """The session that keeps connections open, and trusts the system's store and `BUNDLES`."""
    named = {name: os.environ[name] for name in BUNDLES if os.environ.get(name)}
    return _session(tuple(named.items()))


@cache
def _session(bundles: tuple[tuple[str, str], ...]) -> requests.Session:
    import ssl

    import requests
    import truststore

    context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    for name, path in (("the bundle of requests", requests.utils.DEFAULT_CA_BUNDLE_PATH), *bundles):
        try:
            context.load_verify_locations(**{"capath" if Path(path).is_dir() else "cafile": path})
        except OSError:
            raise BadSetting(f"{name} is {path}, which is no file of certificates") from None

    class Trusting(requests.adapters.HTTPAdapter):
        def init_poolmanager(self, *args: Any, **keys: Any) -> None:
            super().init_poolmanager(*args, ssl_context=context, **keys)

        def proxy_manager_for(self, proxy: str, **keys: Any) -> Any:
            return super().proxy_manager_for(proxy, ssl_context=context, **keys)

    # The User-Agent stays the library's own, since FRED is reported to ignore unknown ones.
    opened = requests.Session()
    opened.mount("https://", Trusting())
    return opened

"""Who may use the server: the API key, and a guard against web pages that reach for it."""

import hashlib
import hmac
import ipaddress
from collections.abc import Mapping
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from topline.inputs.options import shown
from topline.server.limits import Refusal


@dataclass(frozen=True, kw_only=True)
class Access:
    key: str | None = field(default=None, repr=False)
    loopback: bool = True
    """Whether only this machine can connect."""
    hosts: frozenset[str] = frozenset()
    """Further names by which it is reached, in lower case."""

    def check_site(self, headers: Mapping[str, str]) -> None:
        """Any page in a browser can post to loopback, or point its own name there."""
        host, origin = headers.get("host"), headers.get("origin")
        name = _parts(f"//{host}")[1]
        if host is not None and self.loopback and not (is_loopback(name) or name in self.hosts):
            raise Refusal(
                403,
                "foreign_host",
                f"{shown(host)} is not this server's name; use localhost, or see --allow-host",
            )
        if origin is not None:
            site, name = _parts(origin)
            if not (site and site == (host or "").lower()) and name not in self.hosts:
                raise Refusal(
                    403,
                    "foreign_origin",
                    f"a page from {shown(origin)} may not call this server; use its own page",
                )

    def check_key(self, headers: Mapping[str, str]) -> None:
        if self.key is None:
            return
        scheme, _, given = headers.get("authorization", "").partition(" ")
        # Digests have one length, so the time taken does not tell even the key's.
        fits = hmac.compare_digest(_digest(given.strip()), _digest(self.key))
        if not fits or scheme.lower() != "bearer":
            message = "the API key is missing or wrong; send it as `Authorization: Bearer KEY`"
            raise Refusal(401, "invalid_api_key", message)


def is_loopback(name: str) -> bool:
    try:
        return ipaddress.ip_address(name).is_loopback
    except ValueError:
        return name.removesuffix(".") == "localhost"


def _parts(address: str) -> tuple[str, str]:
    """The host with its port, and without."""
    try:
        parts = urlsplit(address)
    except ValueError:
        return "", ""
    return parts.netloc.lower(), parts.hostname or ""


def _digest(key: str) -> bytes:
    return hashlib.sha256(key.encode()).digest()

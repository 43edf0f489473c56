"""Announce the Wyoming port by multicast DNS, so that Home Assistant finds it unasked."""

import ipaddress
import re
import socket
from collections.abc import Iterator
from contextlib import contextmanager

from topline.core.errors import InputError, ToplineError
from topline.core.extras import install_command

_SERVICE = "_wyoming._tcp.local."
_LONGEST_LABEL = 63


@contextmanager
def announced(host: str, port: int, name: str) -> Iterator[None]:
    """Announce on the interfaces that the server listens on, and withdraw at the end."""
    try:
        import zeroconf
    except ImportError:
        raise ToplineError(
            f"--zeroconf needs zeroconf, which is not installed; run `{install_command('serve')}`"
        ) from None
    name = name or "topline-" + re.sub(r"[^\w-].*", "", socket.gethostname(), flags=re.A)[:40]
    if not re.fullmatch(rf"[\w-]{{1,{_LONGEST_LABEL}}}", name, re.A):
        raise InputError(f"{name!r} cannot be announced; use letters, digits and hyphens")
    addresses = _own_addresses() if ipaddress.ip_address(host).is_unspecified else [host]
    service = zeroconf.ServiceInfo(
        _SERVICE, f"{name}.{_SERVICE}", port, parsed_addresses=addresses, server=f"{name}.local."
    )
    try:
        responder = zeroconf.Zeroconf(interfaces=addresses)
    except (OSError, RuntimeError) as error:
        raise InputError(f"cannot announce on {host}: {error}; leave out --zeroconf") from None
    try:
        responder.register_service(service, allow_name_change=True)
        yield
    finally:
        responder.close()


def _own_addresses() -> list[str]:
    import ifaddr  # comes with zeroconf

    found = [each.ip for adapter in ifaddr.get_adapters() for each in adapter.ips]
    outward = [ip for ip in found if isinstance(ip, str) and not ip.startswith("127.")]
    return outward or ["127.0.0.1"]

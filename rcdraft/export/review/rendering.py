"""Templates, and the ways in which anything enters a page: escaped for HTML or CSS, or packed as data."""

from __future__ import annotations

import base64
import io
import json
import zlib
from collections.abc import Hashable
from functools import cache, lru_cache
from importlib import resources
from itertools import islice

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from rcdraft.version import VERSION

_PIECES_AT_ONCE = 10_000


def asset(name: str) -> Markup:
    return Markup((resources.files(__package__) / "static" / name).read_text("utf-8"))


def packed(value: object) -> str:
    """JSON, deflated, in base 64. The page unpacks it when it is first needed."""
    text = json.dumps(value, separators=(",", ":"), allow_nan=False)
    return base64.b64encode(zlib.compress(text.encode())).decode()


def css(text: str) -> Markup:
    """For the inside of a string in a style sheet."""
    return Markup("".join(letter if letter.isalnum() else f"\\{ord(letter):x} " for letter in text))


@lru_cache(maxsize=1024)
def as_attribute(value: Hashable) -> Markup:
    """As JSON. Thousands of checks point at the same few places."""
    return escape(json.dumps(value))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {"asset": asset, "version": VERSION}
    environment.filters |= {"packed": packed, "css": css, "as_attribute": as_attribute}
    return environment


def render(template: str, **values: object) -> bytes:
    page, pieces = io.BytesIO(), _environment().get_template(template).generate(values)
    while text := list(islice(pieces, _PIECES_AT_ONCE)):
        page.write("".join(text).encode(errors="replace"))
    return page.getvalue()

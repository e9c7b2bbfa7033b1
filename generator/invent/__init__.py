"""Invented structures: a new, ordinary template for each wish and seed."""

from ..template import Template
from .search import search
from .wish import Wish, checked

__all__ = ["Wish", "invent"]


def invent(wish: Wish, seed: str) -> Template:
    return search(checked(wish), seed)

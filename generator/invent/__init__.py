"""Invented structures: a new, ordinary template for each wish and seed."""

from ..formats.template import Template
from .search import template_for
from .wish import Wish, checked, wish_of

__all__ = ["Wish", "invent", "wish_of"]


def invent(wish: Wish, seed: str) -> Template:
    return template_for(checked(wish), seed)

"""Finding templates in the bundled library."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ...solver.tasks.registry import AUTO, rank_of
from .template import Template


def methods_of(template: Template) -> list[str]:
    return list(dict.fromkeys(task.method for task in template.spec.tasks if task.method))


def main_method(template: Template) -> str:
    return [*methods_of(template), AUTO][0]


@dataclass(frozen=True)
class TemplateSearch:
    """What is None does not matter. Every word must occur in the name, topic, methods or a title."""

    words: Sequence[str] = ()
    method: str | None = None
    topic: str | None = None
    difficulty: int | None = None
    minutes: int | None = None

    def fits(self, template: Template) -> bool:
        spec, methods = template.spec, methods_of(template)
        text = " ".join([template.name, spec.topic or "", *methods, *(spec.title or {}).values()])
        return (
            all(word.casefold() in text.casefold() for word in self.words)
            and self.method in (None, *methods)
            and self.topic in (None, spec.topic)
            and self.difficulty in (None, spec.difficulty)
            and (self.minutes is None or (spec.minutes or 0) <= self.minutes)
        )


def in_teaching_order(templates: Iterable[Template]) -> list[Template]:
    """By the first task's method, then from easy to hard."""

    def rank(template: Template) -> tuple[int, int, int, str]:
        method, spec = main_method(template), template.spec
        return rank_of(method), spec.difficulty or 0, spec.minutes or 0, template.name

    return sorted(templates, key=rank)

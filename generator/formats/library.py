"""Finding templates in the bundled library."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ...solver.tasks.registry import AUTO, rank_of
from .template import Template


def methods_of(template: Template) -> list[str]:
    return list(dict.fromkeys(task.method for task in template.spec.tasks if task.method))


def main_method(template: Template) -> str:
    methods = methods_of(template)
    if not methods:
        return AUTO
    return methods[0]


@dataclass(frozen=True)
class TemplateSearch:
    """What is None does not matter. Every word must occur in the name, topic, methods or a title."""

    words: Sequence[str] = ()
    method: str | None = None
    topic: str | None = None
    difficulty: int | None = None
    minutes: int | None = None

    def fits(self, template: Template) -> bool:
        spec = template.spec
        if self.method is not None and self.method not in methods_of(template):
            return False
        if self.topic is not None and self.topic != spec.topic:
            return False
        if self.difficulty is not None and self.difficulty != spec.difficulty:
            return False
        return self._has_time_for(template) and self._finds_words_in(template)

    def _has_time_for(self, template: Template) -> bool:
        needed = template.spec.minutes or 0
        return self.minutes is None or needed <= self.minutes

    def _finds_words_in(self, template: Template) -> bool:
        spec = template.spec
        texts = [template.name, spec.topic or "", *methods_of(template)]
        if spec.title:
            texts += spec.title.values()
        text = " ".join(texts).casefold()
        return all(word.casefold() in text for word in self.words)


def in_teaching_order(templates: Iterable[Template]) -> list[Template]:
    """By the first task's method, then from easy to hard."""

    def rank(template: Template) -> tuple[int, int, int, str]:
        spec = template.spec
        method = main_method(template)
        return rank_of(method), spec.difficulty or 0, spec.minutes or 0, template.name

    return sorted(templates, key=rank)

"""A quick way to copy a frozen dataclass with changes."""

from typing import Any, Self


class Replaceable:
    """Adds `replace`, which every stage calls for every word."""

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed: `dataclasses.replace` without the cost of `__init__`."""
        copy = object.__new__(type(self))
        copy.__dict__.update(self.__dict__, **changes)
        if len(copy.__dict__) != len(self.__dict__):
            # An earlier release's pickle lacks the later fields, whose defaults the class holds.
            fields = getattr(self, "__dataclass_fields__", self.__dict__)
            if unknown := ", ".join(sorted(changes.keys() - fields.keys())):
                raise TypeError(f"{type(self).__name__} has no field named {unknown}")
        return copy

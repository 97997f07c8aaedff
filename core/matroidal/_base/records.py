"""What all problems and solutions share: frozen attrs classes with keyword fields."""

from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeVar, dataclass_transform

import attrs

Class = TypeVar("Class", bound=type)


@dataclass_transform(kw_only_default=True, field_specifiers=(attrs.field,))
def record(cls: Class) -> Class:
    """Make a problem or a solution a frozen attrs class with keyword fields."""
    return attrs.frozen(cls, kw_only=True, slots=False, eq=False, repr=False)


class Record:
    """The base of the classes that `record` decorates."""

    if TYPE_CHECKING:
        __attrs_attrs__: ClassVar[Any]

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed, checked like a new one."""
        fields = (field for field in attrs.fields(type(self)) if field.init)
        return type(self)(**{field.alias: getattr(self, field.name) for field in fields} | changes)

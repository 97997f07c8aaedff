"""What all problems and solutions share: frozen attrs classes with keyword fields."""

from typing import TYPE_CHECKING, Any, ClassVar, Generic, Self, TypeVar

import attrs

Kept = TypeVar("Kept")
Given = TypeVar("Given")


class Field(Generic[Kept, Given]):
    """The annotation of a field that converts: `Field[what it keeps, what a user may give]`.

    Only type checkers read it. They take it for a descriptor, whose two types may differ.

    >>> import matroidal as mt
    >>> from matroidal import fields
    >>> @mt.record
    ... class Budget:
    ...     amount: fields.Field[mt.Exact, mt.Number | str] = fields.field(lambda v, _: mt.exact(v))
    >>> Budget(amount="3/2").amount
    Fraction(3, 2)
    """

    if TYPE_CHECKING:

        def __get__(self, instance: object, owner: type | None = None) -> Kept: ...

        def __set__(self, instance: object, value: Given) -> None: ...


class Record:
    """The base of the classes that `record` decorates."""

    if TYPE_CHECKING:
        __attrs_attrs__: ClassVar[Any]

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed, checked like a new one."""
        fields = (field for field in attrs.fields(type(self)) if field.init)
        return type(self)(**{field.alias: getattr(self, field.name) for field in fields} | changes)

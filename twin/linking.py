"""Parts of a compiled loop, which are turned into machine code once, with the function that Python calls.

numba optimises and assembles every function on its own and then again within each of its callers, and does all that
anew for each caller's options. For the search's two hundred small functions that takes minutes.
"""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, TypeVar

from numba import types
from numba.core import cgutils
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Flags, compile_extra
from numba.core.registry import cpu_target
from numba.core.typeconv import Conversion
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_getattr, infer_global
from numba.cpython import slicing
from numba.extending import lower_builtin, lower_cast, lower_getattr_generic, models, register_model

Function = TypeVar("Function", bound=Callable[..., Any])


def as_part(function: Function, *, inline: bool) -> Function:
    """Let compiled code call this function, which allocates nothing and uses no negative index or step.

    For Python it stays as it is.
    """

    @cache
    def translated(arguments: tuple[types.Type, ...]) -> Any:
        context = cpu_target.target_context
        flags: Any = Flags()  # its options are descriptors that numba gives no types
        flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
        flags.nrt, flags.error_model, flags.forceinline = False, "numpy", inline
        library = _Unassembled(context.codegen(), function.__qualname__)
        with _without_collecting(), _without_wraparound():
            return compile_extra(cpu_target.typing_context, context, function, arguments, None, flags, {}, library)

    class Typing(AbstractTemplate):
        key = function

        def generic(self, arguments: tuple[types.Type, ...], _: dict[str, types.Type]) -> Any:
            return translated(tuple(map(_as_passed, arguments))).signature

    infer_global(function, types.Function(Typing))

    @lower_builtin(function, types.VarArg(types.Any))
    def call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        part = translated(signature.args)
        context.add_linking_libs([part.library, *part.library._linking_libraries])
        return context.call_internal(builder, part.fndesc, signature, arguments)

    return function


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Translating makes millions of objects that live on, and looking through them would take a fifth of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@contextmanager
def _without_wraparound() -> Iterator[None]:
    """numba tests every index for a negative value, which takes a fifth of the search's time."""

    def cut_at_the_end(builder: Any, bounds: Any, size: Any) -> None:
        bounds.stop = builder.select(builder.icmp_signed("<", bounds.stop, size), bounds.stop, size)

    usual = {name: getattr(slicing, name) for name in ("fix_index", "fix_slice")}
    vars(slicing).update(fix_index=lambda _builder, index, _size: index, fix_slice=cut_at_the_end)
    try:
        yield
    finally:
        vars(slicing).update(usual)


def _as_passed(kind: types.Type) -> types.Type:
    """One translation serves constants and narrow integers too."""
    kind = types.unliteral(kind)
    if isinstance(kind, types.NamedTuple) and any(isinstance(member, types.Array) for member in kind):
        return _Reference(kind)
    return types.int64 if kind == types.int32 else kind


class _Reference(types.Type):
    """A named tuple of arrays, handed on by its address and not as the hundred numbers that describe them."""

    def __init__(self, target: types.NamedTuple) -> None:
        self.target = target
        super().__init__(f"reference({target})")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        return self.target.instance_class.__name__, ()

    def can_convert_from(self, _: Any, other: types.Type) -> Conversion | None:
        return Conversion.safe if other == self.target else None


@register_model(_Reference)
class _ReferenceModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Reference) -> None:
        super().__init__(manager, kind, manager.lookup(kind.target).get_value_type().as_pointer())

    def from_argument(self, _: Any, address: Any) -> Any:
        address.add_attribute("noalias")  # a tuple never changes, so what was read from it need not be read again
        return address


@lower_cast(types.NamedTuple, _Reference)
def _address_of(_context: Any, builder: Any, _from: types.Type, _to: types.Type, value: Any) -> Any:
    return cgutils.alloca_once_value(builder, value)


@infer_getattr
class _MemberTyping(AttributeTemplate):
    key = _Reference

    def resolve(self, value: _Reference, attr: str) -> types.Type:
        member = value.target[value.target.fields.index(attr)]
        return _as_passed(member) if isinstance(member, types.NamedTuple) else member


@lower_getattr_generic(_Reference)
def _member(context: Any, builder: Any, kind: _Reference, address: Any, name: str) -> Any:
    address = cgutils.gep_inbounds(builder, address, 0, kind.target.fields.index(name))
    is_nested = isinstance(context.typing_context.resolve_getattr(kind, name), _Reference)
    return address if is_nested else builder.load(address)


class _Unassembled(JITCodeLibrary):
    """Holds one function's own code. Whoever links it also links what it calls."""

    def finalize(self) -> None:
        self._linking_libraries = list(dict.fromkeys(self._linking_libraries))
        self._finalized = True

"""Starting values as arguments, so that a lecturer can prepare a case: `lqr_weights(R=0.1)`."""

from collections.abc import Callable
from functools import update_wrapper
from inspect import Parameter, Signature, signature
from typing import Any, TypeVar

from lstheory import LinearSystemError

from .listing import literal
from .panel import Panel
from .work import Maker

AnyPanel = TypeVar("AnyPanel", bound=Panel)


def with_starting_values(build: Callable[..., AnyPanel]) -> Callable[..., AnyPanel]:
    """Let a panel's function take, after its own arguments, a value for any control by name. Reset returns to these."""
    own = signature(build)

    def prepared(*given: Any, pinned: dict[str, Any] | None = None, **values: Any) -> AnyPanel:
        call = own.bind(*given, **{name: values.pop(name) for name in own.parameters if name in values})
        panel = build(*call.args, **call.kwargs)
        # Data is too long to write out, so the call names it.
        simple = {
            name: literal(v) if isinstance(v, str | int | float | None) else name for name, v in call.arguments.items()
        }
        panel.maker = Maker(build.__name__, simple, build.__module__.startswith("widgets."))
        try:
            panel.start_at(values, pinned)
        except LinearSystemError:
            panel.close()
            raise
        return panel

    update_wrapper(prepared, build)
    prepared.__doc__ = (
        f"{build.__doc__}\n\nAny of its `.controls` and `.settings` can be given a starting value, by name. "
        "`pinned` is a dict of such values for a design to pin."
    )
    extra = [Parameter("pinned", Parameter.KEYWORD_ONLY, default=None), Parameter("values", Parameter.VAR_KEYWORD)]
    vars(prepared)["__signature__"] = Signature([*own.parameters.values(), *extra])
    return prepared

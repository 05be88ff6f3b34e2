"""CadQuery without its viewer, its solvers and its own DXF files, which take half of its import.

CadQuery imports them all at once and offers no way to leave them out, so empty modules stand in
for them. That lasts as long as the process, so it is only for one that just makes solids.
"""

import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

_UNUSED = (
    "vtk",
    "vtkmodules",
    "casadi",
    "nlopt",
    "cadquery.occ_impl.exporters.dxf",
    "cadquery.occ_impl.importers.dxf",
)


def preload_lean_kernel() -> None:
    """Import CadQuery without its unused parts. If that fails, leave it to the ordinary import."""
    with suppress(ImportError):
        # The kernel's own libraries are linked to the viewer's, and must find the real ones.
        import_module("OCP")
        before, finder = set(sys.modules), _LeftOut()
        sys.meta_path.insert(0, finder)
        try:
            import_module("cadquery")
        except Exception:
            # Another release may use one of them as it loads.
            for name in set(sys.modules) - before:
                if name.partition(".")[0] in (*_UNUSED, "cadquery"):
                    del sys.modules[name]
        finally:
            sys.meta_path.remove(finder)


class _LeftOut(MetaPathFinder, Loader):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        is_unused = name in _UNUSED or name.partition(".")[0] in _UNUSED
        return ModuleSpec(name, self, is_package=True) if is_unused else None

    def exec_module(self, module: ModuleType) -> None:
        def refuse(*arguments: object, **named: object) -> None:
            raise RuntimeError(f"{module.__name__} is left out of the kernel's process")

        def attribute(name: str) -> type:
            if name.startswith("__"):
                raise AttributeError(name)
            # A class, as CadQuery names many in its annotations.
            return type(name, (), {"__init__": refuse})

        vars(module)["__getattr__"] = attribute

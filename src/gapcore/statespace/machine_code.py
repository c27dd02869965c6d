"""From a kernel that is written on `Lanes` to a function of arrays, through LLVM.

A kernel is compiled for each structure of a model, which takes a fraction of a second, and is then
kept on disk. numba needs several seconds for one kernel that takes any structure, and that kernel
is about four times slower, since it keeps its matrices in memory and loops over their entries.
"""

import ctypes
import hashlib
import inspect
import os
import threading
from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import cache
from itertools import count
from pathlib import Path
from typing import Any

import llvmlite
import llvmlite.binding as llvm

from gapcore.files import atomic_path
from gapcore.statespace.buffers import Buffer, declarations
from gapcore.statespace.kernel_cache import announce_compiling, cache_folder
from gapcore.statespace.lanes import Index, Program

Kernel = Callable[..., None]
"""Its first argument says what to compile for; each other is annotated as `Buffer` or a named
tuple of buffers, whose fields the compiled function takes one by one. One may be an `Index`."""

_FIRST_ITEM = tuple.__basicsize__  # a tuple's items follow its header
_LOCK = threading.Lock()
_ENGINES: list[Any] = []  # each owns the memory of its function


@cache
def _processor() -> tuple[str, str]:
    """Its name and features. As for numba, NUMBA_CPU_NAME=generic forgoes the features."""
    if name := os.environ.get("NUMBA_CPU_NAME"):
        return name, os.environ.get("NUMBA_CPU_FEATURES", "")
    try:
        return llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot list the features on every system
        return llvm.get_host_cpu_name(), ""


def width(batch: int | None = None) -> int:
    """The models in lockstep: two vector registers, so that one works while the other waits.

    A `batch` that fits into one register gets that one, which compiles and runs in half the time.
    """
    register = _register()
    return register if batch is not None and batch <= register else 2 * register


@cache
def _register() -> int:
    features = _processor()[1].split(",")
    return 8 if "+avx512f" in features else 4 if "+avx" in features else 2


@cache
def specialised(kernel: Kernel, structure: Hashable, lanes: int = 0) -> Callable[..., None]:
    """The compiled kernel, which takes arrays of floats and integers for the other arguments."""
    lanes = lanes or width()
    machine_and_version = _processor(), llvmlite.__version__
    identity = kernel.__module__, kernel.__name__, structure, lanes, machine_and_version
    name = f"kernel_{hashlib.sha256(repr(identity).encode()).hexdigest()[:24]}"
    is_ours = kernel.__module__.startswith("gapcore.")
    folder = cache_folder(Path(inspect.getfile(kernel)).parent) if is_ours else ""
    path = Path(folder, f"{name}.o") if folder else None
    with _LOCK:
        machine = _target_machine()
        if path and path.exists():
            code = path.read_bytes()
        else:
            announce_compiling()
            code = object_code(program_text(kernel, structure, name, lanes), machine)
            if path:
                with suppress(OSError), atomic_path(path) as scratch:  # it is only a cache
                    scratch.write_bytes(code)
        _ENGINES.append(engine := llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine))
        engine.add_object_file(llvm.ObjectFileRef.from_data(code))
        engine.finalize_object()
        address = engine.get_function_address(name)
    # ctypes takes long over each argument, so the kernel finds its arrays in one tuple.
    kinds = [kind for each in _annotations(kernel) for kind in getattr(each, "_fields", [each])]
    function = ctypes.CFUNCTYPE(None, ctypes.py_object, ctypes.c_int64)(address)
    if Index not in kinds:
        return lambda *arguments: function(arguments, 0)
    at = kinds.index(Index)
    return lambda *arguments: function(arguments, arguments[at])


def program_text(kernel: Kernel, structure: Hashable, name: str, lanes: int) -> str:
    """The kernel in LLVM's intermediate language."""
    program, places = Program(lanes), count(_FIRST_ITEM, 8)

    def argument(kind: Any) -> Any:
        if kind not in (Buffer, Index):
            return kind(*(argument(Buffer) for _ in kind._fields))
        item = program.at_start(f"getelementptr i8, ptr %arguments, i64 {next(places)}")
        return kind(
            program, "%index" if kind is Index else program.at_start(f"load ptr, ptr {item}")
        )

    kernel(structure, *map(argument, _annotations(kernel)))
    # Scheduling for one kind of processor would add a third to the time of compiling.
    head = f'define void @{name}(ptr %arguments, i64 %index) nounwind "tune-cpu"="generic"'
    return f"{declarations(program)}{head} {{\nstart:\n{program.text()}\nret void\n}}"


def object_code(text: str, machine: Any) -> bytes:
    """A program compiled for a machine."""
    module = llvm.parse_assembly(text)
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    module.verify()
    return bytes(machine.emit_object(module))


def _annotations(kernel: Kernel) -> list[Any]:
    return [each.annotation for each in inspect.signature(kernel).parameters.values()][1:]


def _target_machine() -> Any:
    """With the options that numba gives its own code."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target, (name, features) = llvm.Target.from_triple(llvm.get_process_triple()), _processor()
    relocation = {"x86": "static", "ppc": "pic"}.get(target.name[:3], "default")
    return target.create_target_machine(
        name, features, reloc=relocation, codemodel="jitdefault", jit=True
    )

"""What an estimation carries along: its random stream, its messages and a progress report."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

Progress = Callable[[str, float], None]
"""Called with a task's label and the share of it that is done, from 0 to 1."""


def derive_seed(seed: int, name: str) -> int:
    """A seed for the job `name` that depends on no other job."""
    return int.from_bytes(hashlib.sha256(f"{seed}/{name}".encode()).digest()[:6], "big")


def _quiet(label: str, share: float) -> None:
    """Report nothing."""


@dataclass
class Run:
    """One estimation in progress. Its warnings and notes end up in its result."""

    seed: int = 0
    progress: Progress = _quiet
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @cached_property
    def rng(self) -> np.random.Generator:
        return np.random.default_rng(self.seed)

    def warn(self, message: str) -> None:
        """Say why the result may mislead."""
        if message not in self.warnings:
            self.warnings.append(message)

    def note(self, message: str) -> None:
        """Say what is merely true of the fit, such as a variance at its bound or a substitution."""
        if message not in self.notes:
            self.notes.append(message)

    def take_over(self, part: Run, lead: str = "") -> None:
        """Repeat the warnings and notes of a part of the work, each after `lead`."""
        for message in part.warnings:
            self.warn(lead + message)
        for message in part.notes:
            self.note(lead + message)

    def child(self, name: str) -> Run:
        """A run for one part of the work, with its own stream and its own messages."""
        return Run(derive_seed(self.seed, name), self.progress)

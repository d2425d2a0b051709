"""An input that has been read, which the results of a job share."""

import hashlib
import os
from collections.abc import Hashable, Mapping
from typing import Any

from ._cells import label
from ._errors import InputError, input_errors, warn
from ._native import Session
from ._options import as_json, path_text
from ._units import Units, units_of


class Input:
    """A pickle holds a frame or a graph whole, and of a file only the path."""

    def __init__(self, data: Any, options: Mapping[str, Any]) -> None:
        is_path = isinstance(data, str | os.PathLike)
        is_in_config = data is None and options.get("config") is not None
        self.units = None if is_path or is_in_config else units_of(data)
        self.source: str | Units | None = path_text("data", data) if is_path else self.units
        self.folder = os.getcwd()
        ids = {}
        if self.units and options.get("id") is None and {"link", "unlink"} & options.keys():
            ids = dict(zip(self.units.keys, self.units.ids, strict=True))
        self.keywords = as_json(options, lambda unit: label(ids.get(unit, unit)))
        with input_errors():
            session = Session(self.source, self.keywords, self.folder)
        self._session: Session | None = session
        self._fingerprint = b""
        warn(session.take_warnings())

        # By row, with the units that are excluded.
        self.keys: list[Hashable] = self.units.keys if self.units else [*session.ids()]
        self.original_keys = (self.units and self.units.original_keys) or self.keys
        self.kept_rows = session.kept_rows()
        # The districts of the plans that were given, by their labels.
        self.districts: dict[str, Hashable] = {}

    @property
    def session(self) -> Session:
        """After unpickling, the input is read again when a file or a picture needs it."""
        if self._session is None:
            with input_errors():
                session = Session(self.source, self.keywords, self.folder)
            if _fingerprint(session) != self._fingerprint:
                name = self.source if isinstance(self.source, str) else "the input"
                raise InputError(f"{name}: this, or a file read with it, has changed since the run")
            session.take_warnings()
            self._session = session
        return self._session

    def keep_districts_of(self, column: Any) -> None:
        """So that they come back as the frame or the graph has them."""
        for name, values in self.units.columns if self.units else []:
            if name == column:
                self.districts |= {label(value): value for value in set(values) - {None}}

    def district(self, text: str) -> Hashable:
        """The district with this label: as it was given, or else a number if it reads as one."""
        if text in self.districts:
            return self.districts[text]
        are_texts = self.districts and all(isinstance(d, str) for d in self.districts.values())
        is_number = text.removeprefix("-").isdecimal() and str(int(text)) == text
        return int(text) if is_number and not are_texts else text

    def __getstate__(self) -> dict[str, Any]:
        fingerprint = self._fingerprint if self._session is None else _fingerprint(self._session)
        return {**self.__dict__, "_session": None, "_fingerprint": fingerprint}


def _fingerprint(session: Session) -> bytes:
    return hashlib.sha256(session.dump_input()).digest()

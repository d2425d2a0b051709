"""An input that has been read, which the results of a job share."""

import hashlib
import os
from collections.abc import Hashable, Mapping
from typing import Any

from ._cells import label
from ._errors import InputError, input_errors, warn
from ._native import Session
from ._options import FILES, as_text, path_text
from ._units import Units, units_of


class Input:
    """A pickle holds a frame or a graph whole, and of a file only the path."""

    def __init__(self, data: Any, options: Mapping[str, Any]) -> None:
        is_path = isinstance(data, str | os.PathLike)
        self.source: str | Units = path_text("data", data) if is_path else units_of(data)
        self.units = None if isinstance(self.source, str) else self.source
        ids = {}
        if self.units and options.get("id") is None and {"link", "unlink"} & options.keys():
            ids = dict(zip(self.units.keys, self.units.ids, strict=True))
        self.keywords = as_text(options, lambda unit: label(ids.get(unit, unit)))
        with input_errors():
            session = Session(self.source, self.keywords)
        self._session: Session | None = session
        self._dump = (b"", b"")
        warn(session.take_notices())

        # By row, with the units that are excluded.
        self.keys: list[Hashable] = self.units.keys if self.units else [*session.ids()]
        self.original_keys = (self.units and self.units.original_keys) or self.keys
        self.kept_rows = session.kept_rows()
        self.files = [path for name in FILES for path in self.keywords.get(name, [])]
        self.files += [self.source] if isinstance(self.source, str) else []
        # The districts of the plans that were given, by their labels.
        self.districts: dict[str, Hashable] = {}

    @property
    def session(self) -> Session:
        """After unpickling, the input is read again when a file or a picture needs it."""
        if self._session is None:
            fingerprint, instance = self._dump
            with input_errors():
                session = Session(self.source, self.keywords)
                if _fingerprint(session) != fingerprint:
                    raise InputError(f"{', '.join(self.files)}: this has changed since the run")
                session.load_instance(instance)
            session.take_notices()
            self._session = session
        return self._session

    def district(self, text: str) -> Hashable:
        """The district with this label: as it was given, or else a number if it reads as one."""
        if text in self.districts:
            return self.districts[text]
        are_texts = self.districts and all(isinstance(d, str) for d in self.districts.values())
        is_number = text.removeprefix("-").isdecimal() and str(int(text)) == text
        return int(text) if is_number and not are_texts else text

    def __getstate__(self) -> dict[str, Any]:
        dump = self._dump
        if self._session is not None:
            dump = (_fingerprint(self._session), self._session.dump_instance())
        return {**self.__dict__, "_session": None, "_dump": dump}


def _fingerprint(session: Session) -> bytes:
    return hashlib.sha256(session.dump_input()).digest()

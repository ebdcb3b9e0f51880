"""Reads the tool's CSV tables exactly."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

# These can look like numbers: an id of digits alone, or a label such as "007".
_TEXT_COLUMNS = ["job", "problem", "regularizer", "method", "label", "baseline", "message", "node"]
_SPREADSHEET_GUARD = r"^'(?=\s*[-=+@])"


def read_table(path: Path) -> pd.DataFrame:
    import pandas as pd  # here, since a plugin needs NumPy alone

    table = pd.read_csv(
        path,
        dtype=dict.fromkeys(_TEXT_COLUMNS, str),
        float_precision="round_trip",
        keep_default_na=False,
        na_values=[""],
        low_memory=False,
    )
    for name in table.columns:
        content = pd.api.types.infer_dtype(table[name], skipna=True)
        if content == "string":
            table[name] = table[name].str.replace(_SPREADSHEET_GUARD, "", regex=True)
        elif content == "boolean" and table[name].hasnans:
            # As objects, flags with gaps could not select rows.
            table[name] = table[name].astype("boolean")
    return table

"""A student's numbers and series as JSON, from which they come back exactly."""

from typing import Any

import numpy as np
import pandas as pd

from tsedu.checks.judging.collect import pack, unpack


def encoded(value: Any) -> Any:
    if isinstance(value, pd.Series):
        return {"series": [encoded(each) for each in (value.to_numpy(), value.index, value.name)]}
    if isinstance(value, pd.DataFrame):
        return {"table": encoded({name: value[name] for name in value})}
    if isinstance(value, pd.Index):
        return {"index": _encoded_index(value), "name": encoded(value.name)}
    if isinstance(value, dict):
        return {"dict": [[encoded(key), encoded(item)] for key, item in value.items()]}
    if isinstance(value, list | tuple):
        return {"list" if isinstance(value, list) else "items": [encoded(item) for item in value]}
    if isinstance(value, np.ndarray | np.generic) and value.dtype.kind not in "biuf":
        if all(isinstance(item, str) for item in np.ravel(value)):
            return {"array": value.tolist(), "dtype": "str"} if value.ndim else str(value)
    elif value is None or isinstance(value, int | float | str | np.ndarray | np.generic):
        return pack(value)
    raise ValueError(
        f"a hand-out cannot hold this {type(value).__name__}; draw real numbers, text, arrays, "
        "series, tables, or lists, tuples and dicts of them, or start its name with _ to keep it "
        "from the students"
    )


def decoded(data: Any) -> Any:
    match data:
        case {"series": [values, index, name]}:
            return pd.Series(decoded(values), decoded(index), name=decoded(name))
        case {"table": columns}:
            return pd.DataFrame(decoded(columns))
        case {"index": index, "name": name}:
            return _decoded_index(index).rename(decoded(name))
        case {"dict": pairs}:
            return {decoded(key): decoded(item) for key, item in pairs}
        case {"list": items}:
            return [decoded(item) for item in items]
        case {"items": items}:
            return tuple(decoded(item) for item in items)
    return unpack(data)


def _encoded_index(index: pd.Index) -> Any:
    if isinstance(index, pd.RangeIndex):
        return {"range": [index.start, index.stop, index.step]}
    if isinstance(index, pd.PeriodIndex):
        return {"periods": index.asi8.tolist(), "freq": index.freqstr}
    if isinstance(index, pd.DatetimeIndex):
        zone = index.tz and str(index.tz)
        return {"dates": index.asi8.tolist(), "unit": index.unit, "tz": zone, "freq": index.freqstr}
    return encoded(index.to_numpy())


def _decoded_index(data: Any) -> pd.Index:
    match data:
        case {"range": bounds}:
            return pd.RangeIndex(*bounds)
        case {"periods": ordinals, "freq": freq}:
            return pd.PeriodIndex.from_ordinals(ordinals, freq=freq)
        case {"dates": ticks, "unit": unit, "tz": zone, "freq": freq}:
            dates = pd.DatetimeIndex(np.array(ticks, f"datetime64[{unit}]"))
            local = dates.tz_localize("UTC").tz_convert(zone) if zone else dates
            return pd.DatetimeIndex(local, freq=freq)
    return pd.Index(decoded(data))

"""The kinds of answer that a question can ask for: a value, a choice, a model, a function."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, TypeAlias

import numpy as np

from tsedu.checks.collect import collect, pack, plain, unpack
from tsedu.checks.compare import Tolerance, as_numbers, common_slip, difference, shown, spelling
from tsedu.checks.feedback import Verdict

Json: TypeAlias = dict[str, Any]


@dataclass(frozen=True)
class Mistake:
    """A usual mistake. `wrong` is called like the part's `right`, and makes the mistake."""

    name: str
    message: str
    wrong: Callable[..., Any]


@dataclass(frozen=True)
class Part:
    """One answer, which the student stores under `name`; `right(given)` computes it."""

    name: str
    right: Callable[..., Any]
    _: KW_ONLY
    mistakes: Sequence[Mistake] = ()
    weight: float = 1.0
    atol: float = 1e-9
    rtol: float = 1e-6

    def probe(self, rng: np.random.Generator) -> Json:
        """What `collect` must read in the student's namespace."""
        return {"name": self.name}

    def answer(self, method: Callable[..., Any], given: Any) -> Any:
        """What a student who follows `method` (`right`, or a mistake's `wrong`) would store."""
        return method(given)

    def judge(self, outcome: Json, probe: Json, given: Any) -> Verdict:
        """The verdict on what `collect` read."""
        if outcome.get("blank"):
            return Verdict(self.name, "blank")
        fault = self._fault(outcome, probe, self.outcome_of(self.right, probe, given), given)
        if fault is None:
            return Verdict(self.name, "right")
        for mistake in self.mistakes:
            if self._same(outcome, self.outcome_of(mistake.wrong, probe, given)):
                return named(fault, mistake.name, mistake.message)
        return fault

    def outcome_of(self, method: Callable[..., Any], probe: Json, given: Any) -> Json:
        """What `collect` reads from a student who follows `method`."""
        return collect({self.name: self.answer(method, given)}, probe | {"may_use": None})

    def _fault(self, outcome: Json, probe: Json, right: Json, given: Any) -> Verdict | None:
        if "error" in outcome:
            return self._wrong(f"`{self.name}` could not be read: {outcome['error']['text']}")
        return self._compare(outcome["value"], right["value"], f"`{self.name}`")

    def _same(self, outcome: Json, other: Json) -> bool:
        readable = "value" in outcome and "value" in other
        return readable and self._compare(outcome["value"], other["value"], "it") is None

    def _compare(self, got: Any, want: Any, label: str) -> Verdict | None:
        tolerance = Tolerance(self.atol, self.rtol)
        sentence = difference(got, want, tolerance, label)
        if sentence is None:
            return None
        slip = common_slip(got, want, tolerance)
        return self._wrong(sentence, *slip) if slip else self._wrong(sentence)

    def _wrong(self, sentence: str, mistake: str | None = None, advice: str = "") -> Verdict:
        verdict = Verdict(self.name, "wrong", sentence)
        return named(verdict, mistake, advice) if mistake else verdict


@dataclass(frozen=True, kw_only=True)
class Value(Part):
    """A number or an array. Where several are right, `accept(answer, given)` admits the others."""

    accept: Callable[[Any, Any], bool] | None = None

    def _fault(self, outcome: Json, probe: Json, right: Json, given: Any) -> Verdict | None:
        fault = super()._fault(outcome, probe, right, given)
        if fault and self.accept and "value" in outcome:
            want = np.array(right["value"], dtype=float)
            got = as_numbers(outcome["value"], want)
            if got is not None and got.shape == want.shape and np.isfinite(got).all():
                return None if self.accept(got[()], given) else fault
        return fault


@dataclass(frozen=True, kw_only=True)
class Choice(Part):
    """One of `options`, in any case and spacing."""

    options: Sequence[Any]

    def _compare(self, got: Any, want: Any, label: str) -> Verdict | None:
        if spelling(got) == spelling(want):
            return None
        if spelling(got) in {spelling(plain(option)) for option in self.options}:
            typed = f"{got:g}" if isinstance(got, float) else shown(got)
            return self._wrong(f"{label} is {typed}, which is not the right choice.")
        options = ", ".join(map(repr, self.options))
        return self._wrong(f"{label} is {shown(got)}; it must be one of {options}.")


@dataclass(frozen=True, kw_only=True)
class Model(Part):
    """A fitted model or a process, which must agree with the right one on `attributes`."""

    attributes: Sequence[str]

    def probe(self, rng: np.random.Generator) -> Json:
        return {"name": self.name, "attributes": list(self.attributes)}

    def _compare(self, got: Any, want: Any, label: str) -> Verdict | None:
        if "object" in got:
            return self._wrong(f"{label} is {shown(got)}, not the kind of model that is asked for.")
        for name in self.attributes:
            where = f"`{self.name}.{name}`"
            if want[name] is None and got[name] is not None:
                return self._wrong(f"{where} is {shown(got[name])}, but the model has no {name}.")
            if want[name] is not None and got[name] is None:
                return self._wrong(f"{where} is None, but the model needs it.")
            if want[name] is not None and (fault := super()._compare(got[name], want[name], where)):
                return self._wrong(fault.message if not fault.mistake else _unnamed(fault))
        return None


@dataclass(frozen=True, kw_only=True)
class Function(Part):
    """A function, held against `right` on the argument tuples of `cases(rng)`, smallest first.

    `returns` names its results, if there are several. It may call nothing of tsedu's but the
    functions, classes and methods in `may_use`.
    """

    cases: Callable[[np.random.Generator], Iterable[tuple[Any, ...]]]
    returns: Sequence[str] = ()
    may_use: Sequence[str] = ()

    def probe(self, rng: np.random.Generator) -> Json:
        calls = [pack(list(case)) for case in self.cases(rng)]
        return {"name": self.name, "calls": calls, "may_use": list(self.may_use)}

    def answer(self, method: Callable[..., Any], given: Any) -> Any:
        return method

    def _fault(self, outcome: Json, probe: Json, right: Json, given: Any) -> Verdict | None:
        if "error" in right:
            raise RuntimeError(f"the right `{self.name}` fails: {right['error']['text']}")
        if "borrowed" in outcome:
            allowed = ", ".join(f"`{name}`" for name in self.may_use) or "nothing"
            return self._wrong(
                f"`{self.name}` calls tsedu's `{outcome['borrowed']}`.",
                "library call",
                f"Write the steps yourself. From tsedu, this function may use {allowed}.",
            )
        if "results" not in outcome:
            return self._wrong(f"`{self.name}` must be a function: define it with `def`.")
        for i, (packed, want) in enumerate(zip(probe["calls"], right["results"], strict=True)):
            call = f"`{self.name}({', '.join(shown(item, 12) for item in unpack(packed))})`"
            if i == len(outcome["results"]):
                crash = _crash(call, outcome["error"])
                return Verdict(self.name, "wrong", crash, "exception", "A call ends in an error.")
            if fault := self._compare(outcome["results"][i], want, f"The result of {call}"):
                return fault
        return None

    def _same(self, outcome: Json, other: Json) -> bool:
        mine, theirs = outcome.get("results", []), other["results"]
        if "borrowed" in outcome or len(mine) != len(theirs):
            return False
        errors = {each.get("error", {}).get("text", "").split(":")[0] for each in (outcome, other)}
        pairs = zip(mine, theirs, strict=True)
        return len(errors) == 1 and not any(self._compare(a, b, "it") for a, b in pairs)

    def _compare(self, got: Any, want: Any, label: str) -> Verdict | None:
        if not self.returns or got is None:
            return super()._compare(got, 0.0 if self.returns else want, label)
        if isinstance(got, dict):
            got = [got[name] for name in self.returns if name in got]
        if not isinstance(got, list) or len(got) != len(self.returns):
            return self._wrong(f"{label} must be ({', '.join(self.returns)}), in this order.")
        for name, mine, theirs in zip(self.returns, got, want, strict=True):
            if fault := super()._compare(mine, theirs, label.replace("result", f"`{name}`", 1)):
                return fault
        return None


def named(fault: Verdict, mistake: str, advice: str) -> Verdict:
    """`fault`, with this diagnosis in place of any that it had."""
    message = f"{_unnamed(fault)} Likely cause: {mistake}. {advice}"
    return Verdict(fault.part, "wrong", message, mistake, advice)


def _unnamed(fault: Verdict) -> str:
    return fault.message.partition(" Likely cause: ")[0]


def _crash(call: str, error: Json) -> str:
    place = f" at line {error['line']} of its cell, `{error['code']}`," if "line" in error else ""
    return f"{call} stops{place} with {error['text'].rstrip('.')}."

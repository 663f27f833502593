"""The kinds of answer that a question can ask for: a value, a choice, a model, a function."""

import contextlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, TypeAlias

import numpy as np

from tsedu._support.inputs import Array
from tsedu.checks.judging.collect import collect, pack, plain, unpack
from tsedu.checks.judging.compare import Tolerance, as_numbers, difference, shown, wrong_form
from tsedu.checks.judging.forms import option_meant, spelling
from tsedu.checks.judging.models import SCORES, differing_choice
from tsedu.checks.judging.verdict import Cause, Verdict, found, together

Json: TypeAlias = dict[str, Any]

TWINS = 3  # further draws of each small case

# For `Function(forbid=...)`: what solves a linear system in one call.
DIRECT_SOLVE = (
    *(f"numpy.linalg.{name}" for name in ("solve", "inv", "pinv", "lstsq", "cholesky", "qr")),
    *(f"scipy.linalg.{name}" for name in ("solve", "inv", "pinv", "lstsq", "cholesky", "qr")),
    *(f"scipy.linalg.{name}" for name in ("solve_toeplitz", "cho_factor", "lu_factor", "ldl")),
)


@dataclass(frozen=True)
class Mistake:
    """A row of a question's table. `wrong` is called like the part's `right`, and makes it.

    In code to mend, what is left when one fault is gone `earns` a share of the points.
    One that is `shared` would spoil every part that declares it, and is named only if it fits all.
    It can be tried together with another if it is known as `edits` of the solution's text, or as
    what it makes `around` any other function.
    """

    name: str
    message: str
    wrong: Callable[..., Any]
    earns: float = 0.0
    shared: bool = False
    edits: Mapping[tuple[int, int], str] = field(default_factory=dict, compare=False)
    around: Callable[[Callable[..., Any]], Callable[..., Any]] | None = None

    def __post_init__(self) -> None:
        if not 0 <= self.earns < 1:
            raise ValueError(f"the mistake {self.name!r} must earn a share from 0 to below 1")

    @property
    def cause(self) -> Cause:
        return Cause(self.name, self.message)


@dataclass(frozen=True)
class Part:
    """One answer, which the student stores under `name`; `right(given)` computes it.

    `mistakes` are wrong for every student; those in `sometimes` are, for some numbers, right.
    `allowed` holds other ways to the answer, which the audit must see pass.
    """

    name: str
    right: Callable[..., Any]
    _: KW_ONLY
    mistakes: Sequence[Mistake] = ()
    weight: float = 1.0
    atol: float = 1e-9
    rtol: float = 1e-6
    sometimes: Sequence[Mistake] = ()
    allowed: Sequence[Callable[..., Any]] = ()

    @property
    def tolerance(self) -> Tolerance:
        return Tolerance(self.atol, self.rtol)

    def probe(self, rng: np.random.Generator) -> Json:
        """What `collect` must read in the student's namespace."""
        return {"name": self.name}

    def answer(self, method: Callable[..., Any], given: Any) -> Any:
        """What a student who follows `method` (`right`, or a mistake's `wrong`) would store."""
        return method(given)

    def judge(self, outcome: Json, probe: Json, given: Any) -> Verdict:
        """The verdict on what `collect` read; `diagnosis.explain` adds the undeclared causes."""
        if outcome.get("blank"):
            return Verdict(self.name, "blank")
        fault = self.fault(outcome, probe, self.outcome_of(self.right, probe, given), given)
        if fault is None:
            return Verdict(self.name, "right")
        made = []
        for mistake in (*self.mistakes, *self.sometimes):
            # A mistake whose code fails is for the audit to report, not for a student to meet.
            with contextlib.suppress(Exception):
                if self.same(outcome, self.outcome_of(mistake.wrong, probe, given)):
                    made.append(mistake)
        earned = min((mistake.earns for mistake in made), default=0)
        if share := max(earned, self.mended(outcome, probe)):
            findings = found("half mended", share=share), *fault.findings
            fault = replace(fault, findings=findings, share=share)
        return fault.blaming(*(mistake.cause for mistake in made))

    def mended(self, outcome: Json, probe: Json) -> float:
        """The share of the points that a wrong answer is seen to earn, whatever its mistake."""
        return 0

    def outcome_of(self, method: Callable[..., Any], probe: Json, given: Any) -> Json:
        """What `collect` reads from a student who follows `method`."""
        unwatched: Json = probe | {"may_use": None, "spare": []}
        return collect({self.name: self.answer(method, given)}, unwatched)

    def fault(self, outcome: Json, probe: Json, right: Json, given: Any) -> Verdict | None:
        """How `outcome` falls short of the `right` one, before any mistake is tried."""
        if "error" in outcome:
            return self.wrong("unreadable", error=outcome["error"]["text"])
        return self._compare(outcome["value"], right["value"], f"`{self.name}`")

    def outdated(self, namespace: dict[str, Any]) -> str | None:
        """A warning in a running notebook, if the answer has not kept up with what made it."""
        return None

    def same(self, outcome: Json, other: Json) -> bool:
        """Whether `outcome` would pass if `other` were right."""
        readable = "value" in outcome and "value" in other
        return readable and self._compare(outcome["value"], other["value"], "it") is None

    def _compare(self, got: Any, want: Any, it: str) -> Verdict | None:
        if (finding := difference(got, want, self.tolerance, it)) is None:
            return None
        cause = wrong_form(got, want)
        return Verdict(self.name, "wrong", (finding,), (cause,) if cause else ())

    def wrong(self, kind: str, *causes: Cause, **facts: Any) -> Verdict:
        """The verdict for one finding, which is on the whole answer unless `it` is given."""
        finding = found(kind, **{"it": f"`{self.name}`"} | facts)
        return Verdict(self.name, "wrong", (finding,), causes)


@dataclass(frozen=True, kw_only=True)
class Value(Part):
    """A number or an array. Where several are right, `accept(answer, given)` admits the others.

    The statement asks for so many `decimals`. Where the question's `worked` cannot tell,
    `follows(given, answers)` computes this answer from the student's own earlier ones.
    """

    accept: Callable[[Any, Any], bool] | None = None
    decimals: int | None = None
    follows: Callable[[Any, Any], Any] | None = None

    def fault(self, outcome: Json, probe: Json, right: Json, given: Any) -> Verdict | None:
        fault = super().fault(outcome, probe, right, given)
        if fault and self.accept and "value" in outcome:
            want = np.array(right["value"], dtype=float)
            got = as_numbers(outcome["value"], want)
            if got is not None and got.shape == want.shape and np.isfinite(got).all():
                return None if self.accept(got[()], given) else fault
        return fault


@dataclass(frozen=True, kw_only=True)
class Choice(Part):
    """One of `options`, under any name that has one meaning.

    `why_not` says what speaks against a wrong option: by option, or as `why_not(option, given)`.
    """

    options: Sequence[Any]
    why_not: Mapping[Any, str] | Callable[[Any, Any], str | None] | None = None

    def meant(self, answer: Any) -> str | None:
        """The spelling of the option that `answer` stands for."""
        return option_meant(answer, map(plain, self.options))

    def option(self, answer: Any) -> Any:
        """The option that `answer` stands for, or None."""
        meant = self.meant(answer)
        return next((each for each in self.options if spelling(plain(each)) == meant), None)

    def judge(self, outcome: Json, probe: Json, given: Any) -> Verdict:
        verdict, why = super().judge(outcome, probe, given), self.why_not
        if verdict.status != "wrong" or verdict.causes or not why or "value" not in outcome:
            return verdict
        option = self.option(outcome["value"])
        advice = why(option, given) if callable(why) else why.get(option)
        return verdict.blaming(Cause("evidence misread", advice)) if advice else verdict

    def _compare(self, got: Any, want: Any, it: str) -> Verdict | None:
        meant = self.meant(got)
        if spelling(want) in (meant, spelling(got)):
            return None
        if meant is not None:
            typed = f"{got:g}" if isinstance(got, float) else shown(got)
            return self.wrong("wrong option", got=typed)
        advice = f"It must be one of {', '.join(map(repr, self.options))}."
        return self.wrong("no option", Cause("not one of the options", advice), got=shown(got))


@dataclass(frozen=True, kw_only=True)
class Model(Part):
    """A fitted model or a process, which must agree with the right one on `attributes`."""

    attributes: Sequence[str]

    def probe(self, rng: np.random.Generator) -> Json:
        return {"name": self.name, "attributes": list(self.attributes)}

    def _compare(self, got: Any, want: Any, it: str) -> Verdict | None:
        if "object" in got:
            advice = (
                "Store the object that tsedu gives: not its name or order, nor another library's."
            )
            return self.wrong("no model", Cause("form", advice), got=shown(got))
        differing = [name for name in self.attributes if self._differs(got[name], want[name])]
        if not differing:
            return None
        # A score differs whenever a choice does, so it is spoken of only when it stands alone.
        choices = [name for name in differing if name not in SCORES] or differing[:1]
        if "seasonal" in choices and None in (got["seasonal"], want["seasonal"]):
            choices = [name for name in choices if name != "period"]
        causes = [differing_choice(name, got[name], want[name], self.tolerance) for name in choices]
        return self.wrong("wrong model", together(causes))

    def _differs(self, got: Any, want: Any) -> bool:
        if got is None or want is None:
            return got is not want
        return difference(got, want, self.tolerance, "it") is not None


@dataclass(frozen=True, kw_only=True)
class Function(Part):
    """A function, held against `right` on the argument tuples of `cases(rng)`, smallest first.

    `returns` names its results, if there are several. It may call nothing of tsedu's but the
    functions, classes and methods in `may_use`, and nothing in `forbid`: whole packages
    ("statsmodels") or functions ("numpy.linalg.solve"). The worked solution follows `right`
    through the arguments in `example`, or through a small case.

    Code to mend has one of `signs` for each fault: it calls the function that it is given, and
    reads off a value which that fault alone spoils.
    """

    cases: Callable[[np.random.Generator], Iterable[tuple[Any, ...]]]
    returns: Sequence[str] = ()
    may_use: Sequence[str] = ()
    forbid: Sequence[str] = ()
    example: tuple[Any, ...] | None = None
    signs: Sequence[Callable[[Callable[..., Any]], Any]] = ()

    def probe(self, rng: np.random.Generator) -> Json:
        calls = [pack(list(case)) for case in self.cases(rng)]
        rules = {"may_use": list(self.may_use), "forbid": list(self.forbid)}
        # Small cases are drawn again, so that a cause that shows on one alone can be confirmed.
        twins = [
            (number, packed)
            for _ in range(TWINS)
            for number, case in enumerate(self.cases(rng))
            if is_small(packed := pack(list(case)))
        ]
        spare = [packed for _, packed in twins]

        def noting(*arguments: Any) -> Any:
            spare.append(pack(list(arguments)))
            return self.right(*arguments)

        for sign in self.signs:
            sign(noting)
        more = {"spare": spare, "twin_of": [number for number, _ in twins]}
        return {"name": self.name, "calls": calls} | more | rules

    def mended(self, outcome: Json, probe: Json) -> float:
        if not self.signs or outcome.keys() & {"borrowed", "forbidden"}:
            return 0
        spare = outcome.get("spare", [])
        results = dict(zip(map(str, probe["spare"]), spare, strict=False))
        # A stub may have a sign by chance, but it gives the same when a case is drawn again.
        redrawn = set(zip(probe["twin_of"], map(str, spare), strict=False))
        if 0 < len(redrawn) == len(set(probe["twin_of"])):
            return 0

        def recalled(*arguments: Any) -> Any:
            members = self.members(results[str(pack(list(arguments)))])
            return members if self.returns else members[0]

        gone = 0
        for sign in self.signs:
            with contextlib.suppress(Exception), np.errstate(all="ignore"):
                mine, theirs = plain(sign(recalled)), plain(sign(self.right))
                gone += difference(mine, theirs, self.tolerance, "it") is None
        # With every fault gone, something else is wrong.
        return min(gone, len(self.signs) - 1) / len(self.signs)

    def members(self, result: Any) -> list[Array | None]:
        """Each of the things that were returned, as numbers if it is that."""
        if isinstance(result, dict) and self.returns:
            result = [result.get(name) for name in self.returns]
        if not self.returns:
            result = [result]
        elif not isinstance(result, list) or len(result) != len(self.returns):
            result = [None] * len(self.returns)
        return [as_numbers(each, np.zeros(0)) for each in result]

    def answer(self, method: Callable[..., Any], given: Any) -> Any:
        return method

    def fault(self, outcome: Json, probe: Json, right: Json, given: Any) -> Verdict | None:
        if "error" in right:
            raise RuntimeError(f"the right `{self.name}` fails: {right['error']['text']}")
        if "borrowed" in outcome:
            allowed = ", ".join(f"`{name}`" for name in self.may_use) or "nothing"
            advice = f"Write the steps yourself. From tsedu, this function may use {allowed}."
            return self.wrong("borrowed", Cause("library call", advice), called=outcome["borrowed"])
        if "forbidden" in outcome:
            advice = "Write the steps yourself. To compare with that call, make it in another cell."
            cause = Cause("library call", advice)
            return self.wrong("forbidden", cause, called=outcome["forbidden"])
        if "results" not in outcome:
            advice = "Define it with `def`, and give its name to nothing else."
            return self.wrong("no function", Cause("form", advice))
        for i, (packed, want) in enumerate(zip(probe["calls"], right["results"], strict=True)):
            if i == len(outcome["results"]):
                return self._crash(packed, outcome["error"])
            if fault := self._compare(got := outcome["results"][i], want, "its result"):
                return self._wrong_result(fault, packed, got, want, simpler=i)
        return None

    def _crash(self, packed: Any, error: Json) -> Verdict:
        place = {"line": error.get("line", 0), "code": error.get("code", "")}
        if error.get("type") == "TooSlow":
            advice = "See that each `while` comes to an end, and that no work is done many times."
            cause = Cause("a loop that is endless or very slow", advice)
            finding = found("too slow", call=self._call(packed), **place)
            return Verdict(self.name, "wrong", (finding,), (cause,))
        finding = found("crash", call=self._call(packed), error=str(error["text"]), **place)
        return Verdict(self.name, "wrong", (finding,), (_crash_cause(error),))

    def _wrong_result(
        self, fault: Verdict, packed: Any, got: Any, want: Any, simpler: int
    ) -> Verdict:
        mine, theirs = (
            shown(tuple(each) if self.returns and isinstance(each, list) else each)
            for each in (got, want)
        )
        findings = [found("wrong result", call=self._call(packed), got=mine, want=theirs)]
        # Results that are shown whole speak for themselves.
        findings += fault.findings if "…" in mine + theirs else []
        findings += [found("simpler inputs", right=simpler)] if simpler else []
        # Results are computed, not typed: whole numbers among them are no decimal commas.
        causes = (cause for cause in fault.causes if cause.name != "decimal comma")
        return Verdict(self.name, "wrong", tuple(findings), tuple(causes))

    def _call(self, packed: Any) -> str:
        return f"{self.name}({', '.join(shown(item, 12) for item in unpack(packed))})"

    def same(self, outcome: Json, other: Json) -> bool:
        mine, theirs = outcome.get("results", []), other["results"]
        if outcome.keys() & {"borrowed", "forbidden"} or len(mine) != len(theirs):
            return False
        errors = {each.get("error", {}).get("type") for each in (outcome, other)}
        pairs = zip(mine, theirs, strict=True)
        return len(errors) == 1 and not any(self._compare(a, b, "it") for a, b in pairs)

    def _compare(self, got: Any, want: Any, it: str) -> Verdict | None:
        if not self.returns or got is None:
            return super()._compare(got, 0.0 if self.returns else want, it)
        if isinstance(got, dict):
            got = [got[name] for name in self.returns if name in got]
        if not isinstance(got, list) or len(got) != len(self.returns):
            advice = f"End with `return {', '.join(self.returns)}`, in this order."
            return self.wrong("another form", Cause("form", advice), it=it)
        for name, mine, theirs in zip(self.returns, got, want, strict=True):
            if fault := super()._compare(mine, theirs, f"its `{name}`"):
                return fault
        return None


def is_small(packed: Any) -> bool:
    """Whether an input could be written on a few lines, and so takes no time to try."""
    return len(str(packed)) <= 400


def _crash_cause(error: Json) -> Cause:
    advice = {
        "IndexError": "An index runs past the end: Python counts from 0, and stops at n − 1.",
        "NameError": "A name is used that is not defined: is it mistyped, or its cell not run?",
        "ZeroDivisionError": "A divisor is 0 for this input: is a range or a list empty?",
    }
    if "for ^" in error["text"] or "bitwise_xor" in error["text"]:
        return Cause("exception", "In Python, a power is written `**`, not `^`.")
    if "could not be broadcast" in error["text"] or "must match exactly" in error["text"]:
        return Cause("exception", "Two arrays differ in length: print the length of each slice.")
    return Cause("exception", advice.get(error.get("type", ""), "Try this call in a cell."))

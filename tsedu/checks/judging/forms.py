"""Read an answer in any form that has one meaning."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Any

_NUMBER = r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?"
_SIGNS = str.maketrans("−–—‐", "----", "±%≈")
_HYPHEN = re.compile(r"([^(\[,;=])[-–]+")  # but not the minus of "AR(-1)"

# Words around an option that add nothing to it.
_FILLERS = re.compile(
    r"\b(an?(?= \w)|the|le|la|une?|de|panel|panneau|figure|plot|graph|graphique|series|serie|"
    r"model|modele|process|processus|method|methode|order|ordre|lag|similarity|similarite|"
    r"blocks?|blocs?|effects?|effets?|intervals?|[pqd] ?=)(?!(?<=\w)\w)|'s\b"
)
# Other names, and the lessons' French ones, as `spelling` leaves them.
_NAMES = {
    r"ari?ma0,(0,)?0|ar0|ma0|bruitblanc|wn|noise|iid": "whitenoise",
    r"arima0,1,0|marchealeatoire|rw": "randomwalk",
    r"(?:arma(\d+)|arima(\d+),0),0": r"ar\1\2",
    r"(?:arma|arima0,)0,(\d+)": r"ma\1",
    r"seasonal(ity)?|saison(nalite|nier|niere)?": "season",
    r"(simple|single)(exponential)?(smoothing)?|lissage(exponentiel)?simple|les": "ses",
    r"holtlinear(trend)?|lissageholt": "holt",
    r"(?:holtwinters|hw)?,?(addit|multiplicat)i(?:f|ve)(?:holtwinters|hw|season)?": r"\1ive",
    r"brute?s?": "raw",
    r"centree?s?": "centred",
    r"(standardise|normalise|centree?s?reduit)e?s?": "standardised",
    r"oui|vrai|y": "yes",
    r"non|faux|n": "no",
    r"aucune?|rien|nothing": "none",
    r"asymetrie|skew(ed)?": "skewness",
    r"(conditional)?heteros[ck]edasticit[ye]": "arch",
    r"honnete": "honest",
    r"tropetroite?s?|narrow": "toonarrow",
    r"troplarges?|wide": "toowide",
}


def spelling(choice: Any) -> str:
    """A choice without the case, spaces, punctuation and spelling that tell no options apart."""
    if isinstance(choice, list):
        return ",".join(map(spelling, choice))
    if isinstance(choice, bool):
        return "yes" if choice else "no"
    text = f"{choice:g}" if isinstance(choice, int | float) else str(choice).casefold()
    text = _HYPHEN.sub(r"\1", text.rstrip(". ").replace(" ", ""))
    text = "".join(sign for sign in text if sign not in "_()")
    text = text.replace("centered", "centred").replace("ized", "ised")
    return {"true": "yes", "false": "no"}.get(text, text)


def option_meant(answer: Any, options: Iterable[Any]) -> str | None:
    """The `spelling` of the one option that `answer` stands for."""
    meanings = {spelling(option): _meaning(option) for option in options}
    if spelling(answer) in meanings:
        return spelling(answer)
    meant = [option for option, meaning in meanings.items() if meaning == _meaning(answer)]
    return meant[0] if len(meant) == 1 else None


def unwrapped(answer: Any, single: bool) -> Any:
    """`answer` with numbers in place of text, and lists in place of dicts, where that is plain.

    With `single`, one number is due, so that a comma in a text can only be a decimal one.
    """
    if isinstance(answer, str):
        return _numbers_in(answer, single)
    if isinstance(answer, dict) and answer and "object" not in answer:
        numbered = [re.findall(r"\d+", key) for key in answer]
        places = [[int(digits) for digits in each] for each in numbered]
        # Only keys that count upwards say in which order the values stand.
        if len(answer) > 1 and not (all(places) and places == sorted(places)):
            return answer
        answer = list(answer.values())
    if isinstance(answer, list):
        return [unwrapped(item, single or len(answer) > 1) for item in answer]
    return answer


def _numbers_in(text: str, single: bool) -> Any:
    bare = " ".join(text.translate(_SIGNS).casefold().split()).strip("[]() ")
    if single or (re.fullmatch(rf"{_NUMBER}", bare) and "," not in bare):
        number = _number(re.sub(r"(?<=[-+/]) | (?=/|\d{3}\b)", "", bare))
        return text if number is None else number
    separator = r" ?; ?" if ";" in bare else r" ?, ?| " if "." in bare else r",? "
    numbers = [_number(word) for word in re.split(separator, bare)]
    return text if None in numbers or ("," in bare and len(numbers) == 1) else numbers


def _number(word: str) -> float | None:
    found = re.fullmatch(rf"({_NUMBER})(?:/({_NUMBER}))?", word)
    if not found or re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", word):  # 1,234 has two meanings
        return None
    top, bottom = (float((part or "1").replace(",", ".")) for part in found.groups())
    return top / bottom if bottom else None


def _meaning(choice: Any) -> str:
    if isinstance(choice, dict) and len(choice) == 1 and "object" not in choice:
        choice = list(choice.values())
    if isinstance(choice, list) and len(choice) == 1:
        choice = choice[0]
    if isinstance(choice, str):
        letters = unicodedata.normalize("NFKD", choice.casefold().replace("’", "'"))
        bare = "".join(sign for sign in letters if not unicodedata.combining(sign))
        choice = _FILLERS.sub("", bare.replace("_", " ")).strip(" '\"") or bare
        if re.fullmatch(r"\d+[.,]0", choice):
            choice = choice[:-2]
    text = spelling(choice)
    for pattern, name in _NAMES.items():
        if found := re.fullmatch(pattern, text):
            return found.expand(name)
    return text

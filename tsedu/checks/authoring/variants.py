"""A teacher's own questions draw their numbers in advance, so that a hand-out can hold them."""

from dataclasses import dataclass

from tsedu.checks.authoring.question import Given, Question, canonical, digest_of, seeded


@dataclass(frozen=True, kw_only=True)
class OwnQuestion(Question):
    """Its numbers come in so many `variants`, which a hand-out can hold without the code."""

    variants: int
    secret: str

    def variant(self, number: int) -> Given:
        rng = seeded(self.secret, f"variant {number}", self.id)
        return Given(**self.draw(rng)) if self.draw else Given()

    def given(self, identifier: str) -> Given:
        return self.variant(variant_of(identifier, self.id, self.variants))


def variant_of(identifier: str, question: str, variants: int) -> int:
    """Chosen for each question apart, so that two students hardly ever share a whole sheet."""
    return digest_of(canonical(identifier), question) % variants

"""The exact law of a randomised function of the reference, by trying every outcome of its draws."""

from collections import defaultdict
from fractions import Fraction

from negweights_reference.streams import Stream


class ScriptedStream(Stream):
    """Replays a script. Past its end it takes the first outcome, and notes the others."""

    def __init__(self, script, untried):
        self.script, self.untried = script, untried
        self.made, self.numerator, self.denominator = [], 1, 1

    def below(self, bound):
        return self.choose([1] * bound)

    def choose(self, weights):
        if len(self.made) < len(self.script):
            outcome = self.script[len(self.made)]
        else:
            outcome, *others = (index for index, weight in enumerate(weights) if weight)
            self.untried += [[*self.made, other] for other in others]
        self.made.append(outcome)
        self.numerator *= weights[outcome]
        self.denominator *= sum(weights)
        return outcome

    def happens(self, chance):
        return bool(self.choose([1 - chance, chance]))


def law_of(function):
    law, untried = defaultdict(Fraction), [[]]
    while untried:
        stream = ScriptedStream(untried.pop(), untried)
        result = function(stream)
        law[result] += Fraction(stream.numerator, stream.denominator)
    assert sum(law.values()) == 1
    return dict(law)

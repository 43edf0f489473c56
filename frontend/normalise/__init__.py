"""Text normalisation: written tokens to spoken words, each word keeping its token's span."""

from topline.frontend.normalise.interpretations import say_as
from topline.frontend.normalise.scanner import tokenize
from topline.frontend.normalise.sentence_ends import ends_sentence
from topline.frontend.normalise.tokens import Spoken, Token

__all__ = ["Spoken", "Token", "ends_sentence", "say_as", "tokenize"]

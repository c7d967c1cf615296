"""The same skillset, laid out as no sane author would."""

from random import Random

from skillset_ls.languages.skillset.document import read_document

_GAPS = [" "] * 8 + [
    "\n",
    "\n  ",
    "\n\t",
    "\n\n",
    " // }{ {n}\n",
    " /* {n} */ ",
    "/* {n}\n\n*/",
    "\n// {n}\n ",
]


def scrambled(text, seed):
    random = Random(seed)
    line_end = random.choice(["\n", "\r\n", "\r"])
    tokens = [token for piece in read_document(text).tree.pieces for token in piece.node.tokens()]
    parts = []
    for number, token in enumerate(tokens):
        gaps = _GAPS + [""] * 4 if token.text in ("{", "}") else _GAPS
        parts += [token.text, random.choice(gaps).replace("{n}", str(number))]
    return ("".join(parts) + "\n").replace("\n", line_end)

"""What every parser shares: one LALR driver, with trees, error recovery and spelling suggestions.

A new language needs a Lark grammar whose start rule is `file`, and these lines:

    GRAMMAR = Grammar(Path(__file__).with_name("robot.lark"))  # automaton.py
    tokens, comments = tokenize(GRAMMAR, text)                 # lexer.py
    tree, errors = parse(GRAMMAR, TokenStream(text, tokens))   # parser.py
    findings = capped([error.finding() for error in errors if error.message])

`parse` never fails. It gets past an error by skipping tokens or by making them up, so every node has the
full shape of its rule; a made-up token has no text. Nodes keep all their tokens, punctuation included.
A finding with a `suggestion`, such as a misspelt keyword, gets its fix from the base analysis.

To go further:
- Behind a preprocessor, make the tokens yourself, each with its `file`. Nodes and errors then have it too.
- `Grammar` takes the keywords that may also be names, the usual slips, and where to resume after an error.
- A subclass of `ErrorMessages` (messages.py) gives terminals and mistakes the language's own words.
- `Grammar.read_all` and `build_tree` parse without recovery, and `Stack.expected` serves completion.
"""

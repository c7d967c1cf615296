"""Runs checks in a second process, which can be killed when it overruns or its work is stale."""

import logging

# Without a handler, logging would print a crashed check's traceback on the user's terminal.
logging.getLogger(__name__).addHandler(logging.NullHandler())

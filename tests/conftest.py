"""The product always loads the registry, which declares each language's finding codes."""

import skillset_ls.registry  # noqa: F401

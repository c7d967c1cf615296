"""Works out why a verdict is bad: which clause is at fault."""

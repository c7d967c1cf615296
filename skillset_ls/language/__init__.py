"""What every language gets, and the interfaces through which the rest of the product reaches one."""

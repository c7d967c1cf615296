"""What every parser shares: LALR tables and their driver, syntax trees, and spelling suggestions."""

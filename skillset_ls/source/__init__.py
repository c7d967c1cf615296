"""The plain values that everything shares: text, findings, reports and budgets."""

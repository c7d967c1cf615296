"""Proposes edits for findings, and keeps those that a check of the edited text bears out."""

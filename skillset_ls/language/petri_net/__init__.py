"""Findings, hovers and the view for any language whose models are place/transition nets, paged or timed."""

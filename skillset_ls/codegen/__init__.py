"""Writes programs that play a Time Petri net, after Montano, García and Villarroel.

What is the same for every net is source text in `templates/`. The modules here fill in the rest.
"""

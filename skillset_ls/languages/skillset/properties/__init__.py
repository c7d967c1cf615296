"""`// @check FORMULA`: the properties that users write in comments. docs/properties.md gives the rules."""

"""From text to trees: TDL is parsed, and the C++ around it is only matched and skipped."""

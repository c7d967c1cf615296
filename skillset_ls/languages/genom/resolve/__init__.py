"""From the syntax tree to the model, with the checks that genom3 makes on declarations."""

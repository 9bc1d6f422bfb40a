"""The drawing code that the kinds in `fishsim.figures` share: data preparation, colours, scales and layout."""

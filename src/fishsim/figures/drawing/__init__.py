"""What the kinds of figure share: the data of a chart, its panels, colours, scales and text."""

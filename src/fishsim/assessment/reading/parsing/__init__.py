"""The interpretation of the text in cells: numbers, lengths, units, dates, headings and names."""

"""The HTML pages and the scoreboard, from stored results alone."""

"""The HTML report and the scoreboard, built from stored results alone."""

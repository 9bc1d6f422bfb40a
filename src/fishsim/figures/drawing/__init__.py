"""What the kinds of figure share. Nothing here knows of any kind.

A chart's settings (`chart_settings`) select its rows (`chart_data`), which are given colours (`encoding`, `colours`)
and split into panels (`panel_grid`). The kind draws each panel, with `positions`, `marks`, `point_labels` and
`trade_offs`. Then `panel_layout` places the panels, with `ticks` and `text`, and `captions` supplies the words.
`rendering` draws a figure of any kind in the common `style`, and saves it.
"""

# Every file in model/, experiment/ and assessment/ joins this tree by itself. Any other folder is a config
# group of your own, from which `defaults` can choose. See docs/overrides.md.
defaults:
  - size: paper
  - _self_

seed: 0
output_dir: results
plot: {} # format, dpi, style, palette

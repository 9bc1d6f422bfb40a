"""Worker processes, which share runs among cores and end a run that passes its time limit."""

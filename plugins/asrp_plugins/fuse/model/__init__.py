"""The statistics and the verdicts. `assessment.Assessment` is the way in; nothing here is worded."""

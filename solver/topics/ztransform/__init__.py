"""The z-transform and what is solved with it."""

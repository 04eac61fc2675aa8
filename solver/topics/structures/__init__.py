"""Filter structures, as signal flow graphs."""

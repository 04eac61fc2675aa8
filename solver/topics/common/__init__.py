"""Working that several topics share."""

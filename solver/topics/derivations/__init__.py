"""The derive-and-prove questions."""

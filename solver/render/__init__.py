"""Page formats, figures and typesetters. They know the record, and no topic."""

"""Variants of a paper, the class key, and Moodle quizzes."""

"""A case worked by hand: each formula, the numbers put in, and the result that was calculated."""

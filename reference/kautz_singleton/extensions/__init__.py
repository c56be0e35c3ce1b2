"""What is not in the paper, written as plainly as `spec/` and on top of it."""
